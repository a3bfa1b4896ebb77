"""Features of an ROI from four scanlines across it. They are cheap enough for every patch."""

import math
from typing import NamedTuple

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.results import Point, Region

LINES = 4
BAND = 0.12  # of the ROI's length: bars are taller than that, but a line of text is not
MAX_SAMPLES = 256
BLOCKS = 3  # Each may shift on its own from line to line, as bars seen at a slant do.


class ScanlineFeatures(NamedTuple):
    continuity: float  # the correlation of adjacent scanlines' gradients, from 0 to 1
    edges: float  # how many of alternating polarity a scanline crosses
    evenness: float  # 1 if the gradient is spread evenly, near 0 if one edge dominates
    line_periodicity: float  # the autocorrelation's peak: 1 for a grille or a fabric
    margin_brightness: float  # of the darker margin over the bars, in standard deviations


def scanline_features(gray: Gray, region: Region) -> ScanlineFeatures:
    return ScanlineFeatures(
        *_measure(_sample(gray, region.start, region.end, region.length * BAND))
    )


@kernel
def _sample(gray: Gray, start: Point, end: Point, height: float) -> Floats:
    """Bilinear scanlines spread over `height` pixels, a fifth longer than the ROI at each end."""
    run_x, run_y = end[0] - start[0], end[1] - start[1]
    length = max(math.hypot(run_x, run_y), 1.0)
    fifth = max(min(int(length * 1.3), MAX_SAMPLES) // 5, 3)
    lines = np.empty((LINES, 7 * fifth), np.float32)
    right, bottom = gray.shape[1] - 1.001, gray.shape[0] - 1.001
    for line in range(LINES):
        offset = (line / (LINES - 1) - 0.5) * height / length
        for sample in range(7 * fifth):
            share = (sample + 0.5) / (5 * fifth) - 0.2
            x = min(max(start[0] + share * run_x - offset * run_y, 0.0), right)
            y = min(max(start[1] + share * run_y + offset * run_x, 0.0), bottom)
            left, top = np.uint64(x), np.uint64(y)
            beside, below = left + np.uint64(1), top + np.uint64(1)
            upper = gray[top, left] * (beside - x) + gray[top, beside] * (x - left)
            lower = gray[below, left] * (beside - x) + gray[below, beside] * (x - left)
            lines[line, sample] = upper + (lower - upper) * (y - top)
    return lines


@kernel
def _correlation(a: Floats, b: Floats, low: int, high: int, shift: int) -> float:
    """The normalised cross-correlation of a[low:high] with b, `shift` samples on."""
    shared = own = other = np.float32(0)
    for at in range(np.uint64(low), np.uint64(high)):
        x, y = a[at], b[np.uint64(at + shift)]
        shared, own, other = shared + x * y, own + x * x, other + y * y
    return 2 * float(shared) / (float(own) + float(other) + 2.0 * (high - low))


@kernel
def _measure(lines: Floats) -> tuple[float, float, float, float, float]:
    """`ScanlineFeatures` of `_sample`'s scanlines."""
    fifth = lines.shape[1] // 7
    low, high = fifth, 6 * fifth
    slopes = np.zeros_like(lines)
    for line in range(LINES):
        for at in range(1, lines.shape[1] - 1):
            slopes[line, at] = lines[line, at + 1] - lines[line, at - 1]

    continuity, reach = 0.0, min(1 + fifth // 9, fifth)
    for block in range(BLOCKS):
        first, last = low + block * 5 * fifth // BLOCKS, low + (block + 1) * 5 * fifth // BLOCKS
        worst = 1.0
        for line in range(LINES - 1):
            best = 0.0
            for shift in range(-reach, reach + 1):
                best = max(best, _correlation(slopes[line], slopes[line + 1], first, last, shift))
            worst = min(worst, best)
        continuity += worst / BLOCKS

    edges = evenness = periodicity = 0.0
    for line in (1, 2):
        count, spread = _count_edges(slopes[line, low:high])
        edges, evenness = edges + count / 2, evenness + spread / 2
    for shift in range(3, fifth):
        periodicity = max(periodicity, _correlation(slopes[1], slopes[1], low, high, shift))
    return (
        continuity,
        edges,
        evenness,
        periodicity,
        _margin_brightness(lines[1], fifth) / 2 + _margin_brightness(lines[2], fifth) / 2,
    )


@kernel
def _count_edges(slope: Floats) -> tuple[int, float]:
    """The count of alternating edges, and the gradient's squared mean size over its mean square."""
    total = square = 0.0
    for value in slope:
        total, square = total + abs(value), square + value * value
    weakest = max(0.4 * total / len(slope), 2.0)
    count, sign = 0, 0
    for value in slope:
        if abs(value) > weakest and (1 if value > 0 else -1) != sign:
            count, sign = count + 1, 1 if value > 0 else -1
    return count, total * total / (len(slope) * square + 1e-9)


@kernel
def _margin_brightness(line: Floats, fifth: int) -> float:
    """How much lighter than the bars the darker margin is, in standard deviations of the bars."""
    mean = square = 0.0
    for value in line[fifth + fifth // 2 : 6 * fifth - fifth // 2]:
        mean, square = mean + value, square + value * value
    count = 5 * fifth - 2 * (fifth // 2)
    mean /= count
    deviation = math.sqrt(max(square / count - mean * mean, 0.0)) + 2
    # The patch may stop short of the bars' end or run past it, so look for the paper near it.
    width, duller = max(fifth // 4, 1), np.inf
    for first in (0, 5 * fifth + fifth // 2):
        brightest = 0.0
        for start in range(first, first + fifth + fifth // 2 - width + 1):
            total = 0.0
            for value in line[start : start + width]:
                total += value / width
            brightest = max(brightest, total)
        duller = min(duller, brightest)
    return (duller - mean) / deviation
