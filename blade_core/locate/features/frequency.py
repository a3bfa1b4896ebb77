"""Measure, pixel by pixel, how finely and how fully a small box is striped."""

from typing import NamedTuple

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.results import Region

FEWEST_ROWS, MAX_ROWS = 4, 17
STRETCHES = 5


class FrequencyFeatures(NamedTuple):
    frequency: float  # how much the slope changes in one pixel, in slopes: 2 at the very most
    coverage: float  # the slopes of the barest stretch, as a share of the average stretch's


def frequency_features(gray: Gray, region: Region) -> FrequencyFeatures:
    rows = min(max(int(region.height) - 1, FEWEST_ROWS), MAX_ROWS)
    return FrequencyFeatures(*_measure(grid_on(gray, region, int(region.length), rows, rows - 1)))


@kernel
def _measure(grid: Floats) -> tuple[float, float]:
    rows, columns = grid.shape[0] - 1, grid.shape[1] - 1
    shared = np.zeros(columns)
    steepness = change = before = 0.0
    for row in range(rows):
        for at in range(columns):
            upper = grid[row, at + 1] - grid[row, at]
            slope = (upper + grid[row + 1, at + 1] - grid[row + 1, at]) / 2
            shared[at] += slope / rows
            steepness += abs(slope) / (rows * columns)
            if at:
                change += abs(slope - before) / (rows * (columns - 1))
            before = slope
    stretches = np.zeros(STRETCHES)
    for at in range(columns):
        stretches[at * STRETCHES // columns] += abs(shared[at]) * STRETCHES / columns
    return change / (steepness + 0.1), stretches.min() / (stretches.mean() + 0.1)
