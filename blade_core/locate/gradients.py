"""Scharr gradients (BLaDE section 2.1), shared by the locators."""

import numpy as np
from numpy.typing import NDArray

from blade_core.arrays import Doubles, Floats, Gray
from blade_core.kernel import kernel

Gradient = NDArray[np.int16]
CELL = 6  # pixels


@kernel
def scharr(gray: Gray) -> tuple[Gradient, Gradient]:
    """The x and y gradients in grey levels per two pixels, zero on the border (equations 1-2)."""
    dx, dy = np.zeros(gray.shape, np.int16), np.zeros(gray.shape, np.int16)
    for y in range(1, gray.shape[0] - 1):
        _scharr_row(gray, y, dx[y, 1:], dy[y, 1:])
    return dx, dy


@kernel
def _scharr_row(gray: Gray, y: int, dx: Gradient, dy: Gradient) -> None:
    """For the pixels from column 1 on. The casts keep the vector lanes 16 bits wide."""
    short = np.int16
    above, level, below = gray[y - 1], gray[y], gray[y + 1]
    for x in range(gray.shape[1] - 2):
        falling = short(below[x + 2]) - short(above[x])
        rising = short(above[x + 2]) - short(below[x])
        across, down = (
            short(level[x + 2]) - short(level[x]),
            short(below[x + 1]) - short(above[x + 1]),
        )
        dx[x] = short(3 * (falling + rising) + 10 * across + 8) >> 4
        dy[x] = short(3 * (falling - rising) + 10 * down + 8) >> 4


@kernel
def cell_moments(gray: Gray, softening: float) -> Floats:
    """For each cell, the means of dx, dy, dx^2, dy^2 and dx dy.

    Gradients well over `softening` count as 1, so a label's hard border cannot drown faint bars.
    """
    single = np.float32
    rows, columns = gray.shape[0] // CELL, gray.shape[1] // CELL
    moments = np.empty((5, rows, columns), single)
    dx, dy = np.zeros((CELL, gray.shape[1]), np.int16), np.zeros((CELL, gray.shape[1]), np.int16)
    sums = np.empty((5, columns * CELL), single)
    floor = single(softening * softening)
    for row in range(rows):
        for line in range(CELL):
            y = min(max(row * CELL + line, 1), gray.shape[0] - 2)
            _scharr_row(gray, y, dx[line, 1:], dy[line, 1:])
        sums[:] = 0
        sum_x, sum_y, sum_xx, sum_yy, sum_xy = sums[0], sums[1], sums[2], sums[3], sums[4]
        for line in range(CELL):
            xs, ys = dx[line], dy[line]
            for at in range(columns * CELL):
                across, down = single(xs[at]), single(ys[at])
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
                means[column] = total / single(CELL * CELL)
    return moments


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
