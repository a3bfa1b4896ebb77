"""Scharr gradients (BLaDE section 2.1), and what the locators compute from them.

numba's cache needs kernels that call each other to share a file.
"""

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel

CELL = 6  # pixels


@kernel
def scharr(gray: Gray) -> tuple[Floats, Floats]:
    """x and y gradients in grey levels per two pixels, 0 on the border (BLaDE equations 1-2)."""
    dx, dy = np.zeros(gray.shape, np.float32), np.zeros(gray.shape, np.float32)
    for y in range(1, gray.shape[0] - 1):
        _scharr_row(gray, y, dx[y, 1:], dy[y, 1:])
    return dx, dy


@kernel
def _scharr_row(gray: Gray, y: int, dx: Floats, dy: Floats) -> None:
    """A row's gradients from column 1 on. In floats: numba's 64-bit integers vectorise badly."""
    single = np.float32
    above, level, below = gray[y - 1], gray[y], gray[y + 1]
    for x in range(gray.shape[1] - 2):
        falling = single(below[x + 2]) - single(above[x])
        rising = single(above[x + 2]) - single(below[x])
        across = single(level[x + 2]) - single(level[x])
        down = single(below[x + 1]) - single(above[x + 1])
        dx[x] = single(3 / 16) * (falling + rising) + single(10 / 16) * across
        dy[x] = single(3 / 16) * (falling - rising) + single(10 / 16) * down


@kernel
def cell_moments(gray: Gray, saturation: float) -> Floats:
    """The structure tensor and mean gradient of each cell: means of dx, dy, dx^2, dy^2 and dx dy.

    Gradients well over `saturation` grey levels count as 1, so that a label's hard border cannot
    drown faint bars.
    """
    single = np.float32
    rows, columns = gray.shape[0] // CELL, gray.shape[1] // CELL
    moments = np.empty((5, rows, columns), single)
    dx, dy = np.zeros(gray.shape[1], np.float32), np.zeros(gray.shape[1], np.float32)
    sums = np.empty((5, columns * CELL), single)
    sum_x, sum_y, sum_xx, sum_yy, sum_xy = sums[0], sums[1], sums[2], sums[3], sums[4]
    floor = single(saturation * saturation)
    for row in range(rows):
        sums[:] = 0
        # Every second line is enough: the operator spans three.
        for y in range(row * CELL + 1, (row + 1) * CELL, 2):
            _scharr_row(gray, min(y, gray.shape[0] - 2), dx[1:], dy[1:])
            for at in range(columns * CELL):
                across, down = dx[at], dy[at]
                scale = single(1) / np.sqrt(across * across + down * down + floor)
                across, down = across * scale, down * scale
                sum_x[at] += across
                sum_y[at] += down
                sum_xx[at] += across * across
                sum_yy[at] += down * down
                sum_xy[at] += across * down
        for moment in range(5):
            source, means = sums[moment], moments[moment, row]
            for column in range(columns):
                total = single(0)
                for at in range(CELL):
                    total += source[np.uint64(column * CELL + at)]
                means[column] = total / single(CELL * CELL / 2)
    return moments


@kernel
def polar(dx: Floats, dy: Floats, weakest: float, directions: int) -> tuple[Gray, Gray]:
    """Gradient magnitude, 0 up to `weakest`, and direction in bins (BLaDE equations 3-4)."""
    single = np.float32
    magnitude = np.empty(dx.shape, np.uint8)
    direction = np.empty(dx.shape, np.uint8)
    for row in range(dx.shape[0]):
        xs, ys, magnitudes, bins = dx[row], dy[row], magnitude[row], direction[row]
        for column in range(len(xs)):
            x, y = xs[column], ys[column]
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
