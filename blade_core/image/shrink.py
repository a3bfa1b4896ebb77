"""Downsample an image by an integer factor, with a box filter."""

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.image.kernel import kernel


def shrink(gray: Gray, factor: int) -> Gray:
    """Each pixel is the mean of a `factor` by `factor` block."""
    if factor == 1:
        return gray
    reduced = _block_means(gray, factor)
    reduced.flags.writeable = False
    return reduced


@kernel
def _block_means(gray: Gray, factor: int) -> Gray:
    """The rounded mean of each `factor` by `factor` block. Spare rows and columns are dropped."""
    rows, columns = gray.shape[0] // factor, gray.shape[1] // factor
    reduced = np.empty((rows, columns), np.uint8)
    sums = np.empty(columns * factor, np.uint16)
    for row in range(rows):
        sums[:] = 0
        for line in range(row * factor, (row + 1) * factor):
            source = gray[line]
            for x in range(len(sums)):
                sums[x] += source[x]
        # With a constant stride the compiler vectorises the loop, so spell out the common ones.
        if factor == 2:
            _merge_columns(sums, 2, reduced[row])
        elif factor == 3:
            _merge_columns(sums, 3, reduced[row])
        else:
            _merge_columns(sums, factor, reduced[row])
    return reduced


@kernel
def _merge_columns(sums: NDArray[np.uint16], factor: int, means: Gray) -> None:
    """Fills one row of `means` from column `sums` over `factor` rows."""
    scale = np.float32(1 / (factor * factor))
    for x in range(len(means)):
        total = np.int32(0)
        for offset in range(factor):
            total = np.int32(total + sums[np.uint64(x * factor + offset)])
        means[x] = np.int32(np.float32(total) * scale + np.float32(0.5))
