"""Features of a small ROI at pixel scale: its spatial frequency, and how much of it is striped."""

from typing import NamedTuple

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.results import Region

MIN_ROWS, MAX_ROWS = 4, 17
SEGMENTS = 5  # equal lengths of the ROI, for `coverage`


class FrequencyFeatures(NamedTuple):
    # Mean second difference over mean first difference: 2 at the Nyquist limit.
    frequency: float
    coverage: float  # the mean gradient of the blankest segment, over that of the average one


def frequency_features(gray: Gray, region: Region) -> FrequencyFeatures:
    rows = min(max(int(region.height) - 1, MIN_ROWS), MAX_ROWS)
    return FrequencyFeatures(*_measure(grid_on(gray, region, int(region.length), rows, rows - 1)))


@kernel
def _measure(grid: Floats) -> tuple[float, float]:
    """`FrequencyFeatures` of a rectified ROI, with one sample to a pixel."""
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
    segments = np.zeros(SEGMENTS)
    for at in range(columns):
        segments[at * SEGMENTS // columns] += abs(shared[at]) * SEGMENTS / columns
    return change / (steepness + 0.1), segments.min() / (segments.mean() + 0.1)
