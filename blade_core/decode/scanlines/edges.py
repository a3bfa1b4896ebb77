"""The peaks and troughs of a scanline, and the edges between them."""

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel

CONTRAST_REACH = 2  # blocks on each side that set the local contrast


def edges_of(light: Floats, contrasts: Floats, ripple: float) -> Doubles:
    """Sub-sample edge positions. Even ones begin a dark stripe, and the last ends one."""
    return _halfway(light, extrema(light, contrasts, ripple))


@kernel
def local_contrasts(light: Floats) -> Floats:
    """Lightest minus darkest around each block of 16 samples."""
    blocks = len(light) // 16 + 1
    lows, highs = np.ones(blocks, np.float32), np.zeros(blocks, np.float32)
    for sample, value in enumerate(light):
        lows[sample // 16] = min(lows[sample // 16], value)
        highs[sample // 16] = max(highs[sample // 16], value)
    contrasts = np.empty(blocks, np.float32)
    for block in range(blocks):
        low, high = lows[block], highs[block]
        for near in range(max(block - CONTRAST_REACH, 0), min(block + CONTRAST_REACH + 1, blocks)):
            low, high = min(low, lows[near]), max(high, highs[near])
        contrasts[block] = high - low
    return contrasts


@kernel
def extrema(light: Floats, contrasts: Floats, ripple: float) -> Ints:
    """The indices of alternating peaks and troughs, starting and ending with a peak.

    Swings under `ripple` times the local contrast are ignored.
    """
    found = np.empty(len(light) + 1, np.int64)
    count, best = 0, 0
    for sample in range(len(light)):
        sign = -1 if count % 2 else 1
        if sign * (light[sample] - light[best]) > 0:
            best = sample
        elif sign * (light[best] - light[sample]) > max(ripple * contrasts[sample // 16], 0.003):
            found[count] = best
            count, best = count + 1, sample
    found[count] = best
    return found[: count if count % 2 else count + 1]


@kernel
def _halfway(light: Floats, turns: Ints) -> Doubles:
    """The sub-sample positions where the intensity is halfway from each extremum to the next."""
    edges = np.empty(max(len(turns) - 1, 0))
    for index in range(len(edges)):
        sample, last = turns[index], turns[index + 1]
        level = (light[sample] + light[last]) / 2
        rising = light[last] > level
        while sample < last - 1 and (light[sample + 1] > level) != rising:
            sample += 1
        step = light[sample + 1] - light[sample]
        edges[index] = sample + ((level - light[sample]) / step if step else 0.5)
    return edges
