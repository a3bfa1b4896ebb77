"""Seed points for 2D codes: places with strong gradients in every direction."""

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.results import Point

CELL = 10  # pixels
LINE_STEP = 5  # Two lines of each cell are enough.
LAG = 2  # pixels between the two samples of a difference
MIN_TEXTURE = 5.0  # grey levels; noise alone gives less
MIN_SPACING = 4  # cells between two seeds


def textured_points(gray: Gray, count: int) -> list[Point]:
    """At most `count` points, the most textured first."""
    if min(gray.shape) < 4 * CELL:
        return []
    texture = _pooled(_moravec(gray))
    points: list[Point] = []
    for _ in range(count):
        row, column = divmod(int(texture.argmax()), texture.shape[1])
        if texture[row, column] < MIN_TEXTURE:
            break
        points.append(((column + 1.5) * CELL, (row + 1.5) * CELL))
        top, left = max(row - MIN_SPACING, 0), max(column - MIN_SPACING, 0)
        texture[top : row + MIN_SPACING + 1, left : column + MIN_SPACING + 1] = 0
    return points


@kernel
def _moravec(gray: Gray) -> Floats:
    """Moravec's measure: each cell's least mean difference of grey level, over four directions."""
    rows, columns = (gray.shape[0] - LAG) // CELL, (gray.shape[1] - LAG) // CELL
    texture = np.empty((rows, columns), np.float32)
    sums = np.empty((4, columns * CELL), np.uint16)
    for row in range(rows):
        sums[:] = 0
        for y in range(row * CELL + LAG, (row + 1) * CELL, LINE_STEP):
            upper, lower = gray[y], gray[y + LAG]
            _add_differences(upper, upper[LAG:], sums[0])
            _add_differences(upper, lower, sums[1])
            _add_differences(upper, lower[LAG:], sums[2])
            _add_differences(upper[LAG:], lower, sums[3])
        for column in range(columns):
            least = np.uint32(2**16)
            for direction in range(4):
                total = np.uint32(0)
                for at in range(CELL):
                    total = np.uint32(total + sums[direction, np.uint64(column * CELL + at)])
                least = min(least, total)
            texture[row, column] = least / (CELL * CELL / LINE_STEP)
    return texture


@kernel
def _add_differences(first: Gray, second: Gray, sums: NDArray[np.uint16]) -> None:
    for at in range(len(sums)):
        sums[at] += np.uint8(max(first[at], second[at]) - min(first[at], second[at]))


@kernel
def _pooled(cells: Floats) -> Floats:
    """Pools each 3 by 3 cells. Their weakest row or column counts most, because text has gaps."""
    rows, columns = cells.shape[0] - 2, cells.shape[1] - 2
    result = np.empty((rows, columns), np.float32)
    for row in range(rows):
        top, middle, bottom = cells[row], cells[row + 1], cells[row + 2]
        for at in range(columns):
            upper = top[at] + top[at + 1] + top[at + 2]
            level = middle[at] + middle[at + 1] + middle[at + 2]
            lower = bottom[at] + bottom[at + 1] + bottom[at + 2]
            left = top[at] + middle[at] + bottom[at]
            right = top[at + 2] + middle[at + 2] + bottom[at + 2]
            quietest = min(min(min(upper, level), lower), min(left, right))
            result[row, at] = quietest / np.float32(6) + (upper + level + lower) / np.float32(18)
    return result
