"""Refine a far code's bounding box. At arm's length, a 6-pixel cell is a tenth of the code."""

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.results import Region

MARGIN = 0.25  # of the patch's length, searched beyond each end
RISE = 26  # pixels searched to each side of its centre line
CROSS_PENALTY = 1.3  # weight of the gradient along the bars, which digits and borders have
FAINTEST = 0.3  # of the patch's mean gradient: the cost of blank paper
# Likewise: the gradient is clipped here, so that a label's border counts for little.
HARDEST = 1.5


def snug(gray: Gray, patch: Region) -> Region:
    """The box in and around `patch` with most gradient across the bars, and least along them."""
    reach = round((0.5 + MARGIN) * patch.length)
    wide = Region(patch.point_at(-reach), patch.point_at(reach), patch.score)
    grid = grid_on(gray, wide, 2 * reach, RISE + 1, 2 * RISE)
    top, bottom, left, right = _best_box(_merits(grid))
    (x0, y0), (x1, y1) = patch.point_at(left - reach), patch.point_at(right - reach)
    rise = (top + bottom - 1 - RISE) / max(right - left, 1)
    x, y = (y0 - y1) * rise, (x1 - x0) * rise
    return Region((x0 + x, y0 + y), (x1 + x, y1 + y), patch.score, 2.0 * (bottom - top))


@kernel
def _merits(grid: Floats) -> Floats:
    """Each pixel's gradient across the bars, less its penalties, in grey levels."""
    rows, columns = grid.shape
    usual = np.float32(0)
    for row in range(rows // 2 - 2, rows // 2 + 3):
        for at in range(columns // 3, 2 * columns // 3):
            usual += abs(grid[row, at + 1] - grid[row, at - 1]) / np.float32(5 * columns / 3)
    merits = np.full_like(grid, -usual)
    for row in range(1, rows - 1):
        for at in range(1, columns - 1):
            across = min(abs(grid[row, at + 1] - grid[row, at - 1]), np.float32(HARDEST) * usual)
            along = abs(grid[row + 1, at] - grid[row - 1, at]) / np.float32(2)
            cost = np.float32(CROSS_PENALTY) * along + np.float32(FAINTEST) * usual
            merits[row, at] = across - cost
    return merits


@kernel
def _best_box(merits: Floats) -> tuple[int, int, int, int]:
    """Top, bottom, left and right of the maximum-sum rectangle near the middle row (Kadane)."""
    rows, columns = merits.shape
    most, box = -np.inf, (0, 1, 0, 1)
    sums = np.empty(columns, np.float32)
    for top in range(rows // 2 + 2):
        sums[:] = 0
        for bottom in range(top, rows):
            for at in range(columns):
                sums[at] += merits[bottom, at]
            if bottom < rows // 2 - 1:
                continue
            total, left = 0.0, 0
            for at in range(columns):
                if total <= 0:
                    total, left = 0.0, at
                total += sums[at]
                if total > most:
                    most, box = total, (top, bottom + 1, left, at + 1)
    return box
