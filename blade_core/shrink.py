"""Reduce an image by a whole factor."""

import numpy as np

from blade_core.arrays import Gray
from blade_core.kernel import kernel


def shrink(gray: Gray, factor: int) -> Gray:
    """Each pixel is the mean of a `factor` by `factor` block."""
    if factor == 1:
        return gray
    reduced = _block_means(gray, factor)
    reduced.flags.writeable = False
    return reduced


@kernel
def _block_means(gray: Gray, factor: int) -> Gray:
    rows, columns = gray.shape[0] // factor, gray.shape[1] // factor
    reduced = np.empty((rows, columns), np.uint8)
    width = columns * factor
    column_sums = np.empty(width + factor, np.uint32)
    block_sums = np.empty(width, np.uint32)
    scale = np.float32(1 / factor**2)
    for row in range(rows):
        column_sums[:] = 0
        block_sums[:] = 0
        for line in range(row * factor, (row + 1) * factor):
            source = gray[line]
            for x in range(width):
                column_sums[x] += source[x]
        # Summing at every x wastes work, but it vectorises and a strided loop does not.
        for shift in range(factor):
            shifted = column_sums[shift:]
            for x in range(width):
                block_sums[x] += shifted[x]
        means, kept = reduced[row], block_sums[::factor]
        for x in range(columns):
            means[x] = np.uint8(np.float32(kept[x]) * scale + np.float32(0.5))
    return reduced
