"""Refine a far code's bounding box. At arm's length, a 6-pixel cell is a tenth of the code."""

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.results import Region

MARGIN = 0.25  # of the patch's length, searched beyond each end
SIDE_REACH = 26  # pixels searched to each side of its centre line
CROSS_PENALTY = 1.3  # weight of the gradient along the bars, which digits and borders have
MIN_GRADIENT = 0.3  # of the patch's mean gradient: the cost of blank paper
# Likewise: the gradient is clipped here, so that a label's border counts for little.
MAX_GRADIENT = 1.5


def refine_box(gray: Gray, patch: Region) -> Region:
    """The box in and around `patch` with most gradient across the bars, and least along them."""
    reach = round((0.5 + MARGIN) * patch.length)
    wide = Region(patch.point_at(-reach), patch.point_at(reach), patch.score)
    grid = grid_on(gray, wide, 2 * reach, SIDE_REACH + 1, 2 * SIDE_REACH)
    top, bottom, left, right = _best_box(_bar_scores(grid))
    (x0, y0), (x1, y1) = patch.point_at(left - reach), patch.point_at(right - reach)
    rise = (top + bottom - 1 - SIDE_REACH) / max(right - left, 1)
    x, y = (y0 - y1) * rise, (x1 - x0) * rise
    return Region((x0 + x, y0 + y), (x1 + x, y1 + y), patch.score, 2.0 * (bottom - top))


@kernel
def _bar_scores(grid: Floats) -> Floats:
    """Each pixel's gradient across the bars, less its penalties, in grey levels."""
    rows, columns = grid.shape
    usual = np.float32(0)
    for row in range(rows // 2 - 2, rows // 2 + 3):
        for at in range(columns // 3, 2 * columns // 3):
            usual += abs(grid[row, at + 1] - grid[row, at - 1]) / np.float32(5 * columns / 3)
    scores = np.full_like(grid, -usual)
    for row in range(1, rows - 1):
        for at in range(1, columns - 1):
            across = min(
                abs(grid[row, at + 1] - grid[row, at - 1]), np.float32(MAX_GRADIENT) * usual
            )
            along = abs(grid[row + 1, at] - grid[row - 1, at]) / np.float32(2)
            cost = np.float32(CROSS_PENALTY) * along + np.float32(MIN_GRADIENT) * usual
            scores[row, at] = across - cost
    return scores


@kernel
def _best_box(scores: Floats) -> tuple[int, int, int, int]:
    """Top, bottom, left and right of the maximum-sum rectangle near the middle row (Kadane)."""
    rows, columns = scores.shape
    most, box = -np.inf, (0, 1, 0, 1)
    sums = np.empty(columns, np.float32)
    for top in range(rows // 2 + 2):
        sums[:] = 0
        for bottom in range(top, rows):
            for at in range(columns):
                sums[at] += scores[bottom, at]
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
