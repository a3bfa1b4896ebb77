"""Rectify an ROI, by bilinear sampling on an affine grid."""

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.results import Region


def grid_on(gray: Gray, region: Region, columns: int, rows: int, height: float) -> Floats:
    """The ROI rectified: rows that run from its start to its end, spread over `height` pixels."""
    (x0, y0), (x1, y1) = region.start, region.end
    column_x, column_y = (x1 - x0) / columns, (y1 - y0) / columns
    rise = height / max(rows - 1, 1) / max(region.length, 1.0)
    row_x, row_y = (y0 - y1) * rise, (x1 - x0) * rise
    x = x0 + column_x / 2 - row_x * (rows - 1) / 2
    y = y0 + column_y / 2 - row_y * (rows - 1) / 2
    return _grid(gray, x, y, row_x, row_y, column_x, column_y, rows, columns)


def lattice_on(gray: Gray, origin: Doubles, axes: Doubles, reach: int) -> Floats:
    """Grey levels on a lattice: `reach` steps of each of two `axes`, to both sides of `origin`."""
    corner = origin - reach * axes.sum(axis=0)
    x, y = corner.tolist()
    (row_x, row_y), (column_x, column_y) = axes.tolist()
    return _grid(gray, x, y, row_x, row_y, column_x, column_y, 2 * reach + 1, 2 * reach + 1)


@kernel
def _grid(
    gray: Gray,
    first_x: float,
    first_y: float,
    row_x: float,
    row_y: float,
    column_x: float,
    column_y: float,
    rows: int,
    columns: int,
) -> Floats:
    """Bilinear samples, given the steps in pixels to the next row and column. Borders repeat."""
    grid = np.empty((rows, columns), np.float32)
    right, bottom = gray.shape[1] - 1.001, gray.shape[0] - 1.001
    for row in range(rows):
        for column in range(columns):
            x = min(max(first_x + row * row_x + column * column_x, 0.0), right)
            y = min(max(first_y + row * row_y + column * column_y, 0.0), bottom)
            left, top = np.uint64(x), np.uint64(y)
            beside, below = left + np.uint64(1), top + np.uint64(1)
            upper = gray[top, left] * (beside - x) + gray[top, beside] * (x - left)
            lower = gray[below, left] * (beside - x) + gray[below, beside] * (x - left)
            grid[row, column] = upper + (lower - upper) * (y - top)
    return grid
