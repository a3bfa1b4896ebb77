"""Scharr gradients (BLaDE section 2.1), shared by the locators."""

import numpy as np
from numpy.typing import NDArray

from blade_core.arrays import Doubles, Floats, Gray
from blade_core.kernel import kernel

Gradient = NDArray[np.int16]


@kernel
def scharr(gray: Gray) -> tuple[Gradient, Gradient]:
    """The x and y gradients in grey levels per two pixels, zero on the border (equations 1-2)."""
    rows, columns = gray.shape
    dx = np.zeros((rows, columns), np.int16)
    dy = np.zeros((rows, columns), np.int16)
    smoothed = np.empty(columns, np.int16)
    differenced = np.empty(columns, np.int16)
    for y in range(1, rows - 1):
        above, level, below = gray[y - 1], gray[y], gray[y + 1]
        for x in range(columns):
            smoothed[x] = 3 * (np.int16(above[x]) + np.int16(below[x])) + 10 * np.int16(level[x])
            differenced[x] = np.int16(below[x]) - np.int16(above[x])
        across, down = dx[y, 1:], dy[y, 1:]
        for x in range(columns - 2):
            across[x] = np.int16(smoothed[x + 2] - smoothed[x] + 8) >> 4
        for x in range(columns - 2):
            sides = differenced[x] + differenced[x + 2]
            down[x] = np.int16(3 * sides + 10 * differenced[x + 1] + 8) >> 4
    return dx, dy


@kernel
def polar(dx: Gradient, dy: Gradient, weakest: float, directions: int) -> tuple[Gray, Gray]:
    """Magnitude, zero up to `weakest`, and direction in `directions` bins (equations 3-4)."""
    single = np.float32
    magnitude = np.empty(dx.shape, np.uint8)
    direction = np.empty(dx.shape, np.uint8)
    for row in range(dx.shape[0]):
        xs, ys, magnitudes, bins = dx[row], dy[row], magnitude[row], direction[row]
        for column in range(len(xs)):
            x, y = single(xs[column]), single(ys[column])
            length = np.sqrt(x * x + y * y)
            magnitudes[column] = np.int32(
                min(length, single(255)) if length > single(weakest) else single(0)
            )
            nearest = np.int32(_turns(x, y) * single(directions) + single(0.5))
            bins[column] = nearest if nearest < directions else 0
    return magnitude, direction


@kernel
def _turns(x: np.float32, y: np.float32) -> np.float32:
    """atan2 in turns from 0 to 1, good to a quarter of a degree. Unlike libm's, it vectorises."""
    single = np.float32
    ratio = min(abs(x), abs(y)) / max(abs(x), abs(y), single(1))
    turns = ratio * (single(0.125) + single(0.04345) * (single(1) - ratio))
    turns = single(0.25) - turns if abs(y) > abs(x) else turns
    turns = single(0.5) - turns if x < 0 else turns
    return single(1) - turns if y < 0 else turns


@kernel
def entropies(histograms: Floats) -> Doubles:
    """Each row's Shannon entropy in nats (BLaDE equation 6); infinite if it has no votes."""
    result = np.full(len(histograms), np.inf)
    for row in range(len(histograms)):
        total = weighted = 0.0
        for votes in histograms[row]:
            if votes > 0:
                total += votes
                weighted += votes * np.log(votes)
        if total > 0:
            result[row] = np.log(total) - weighted / total
    return result
