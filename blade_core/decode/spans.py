"""Find where a barcode may begin and end on a scanline: stripes between two quiet zones."""

from dataclasses import dataclass

import numpy as np

from blade_core.arrays import Doubles, Floats, Ints
from blade_core.decode.scanline import REGION_SAMPLES, Scanline
from blade_core.kernel import kernel

RIPPLE = 0.1  # Swings under this share of the local contrast are not stripes.
CONTRAST_REACH = 48  # samples on each side that set the local contrast
FEWEST_BARS = 7  # UPC-E has 17, and blur merges many
QUIET_DIP = 0.35  # A quiet zone ends where it dips by this share of the step that borders it.
LIGHT_ON_DARK_PRIOR = 0.7


@dataclass(frozen=True)
class Span:
    """A stretch of a scanline, in samples. Bars are dark in `light`, however they were printed."""

    line: Scanline
    light: Floats
    start: float
    end: float
    bars: int
    promise: float  # over 1 if both ends are quieter than any gap inside
    inverted: bool

    @property
    def length(self) -> float:
        return self.end - self.start


def find_spans(line: Scanline, count: int) -> list[Span]:
    """The `count` most promising spans, of either polarity."""
    if len(line.light) < REGION_SAMPLES / 3:
        return []
    spans = []
    for inverted, light in ((False, line.light), (True, 1 - line.light)):
        prior = LIGHT_ON_DARK_PRIOR if inverted else 1.0
        bars = _bars(light, _extrema(light))
        ranked = _best_pairs(bars, line.region_start, line.region_start + REGION_SAMPLES, count)
        for start, end, bar_count, promise in ranked.tolist():
            if promise > 0:
                spans.append(
                    Span(line, light, start, end, int(bar_count), promise * prior, inverted)
                )
    return sorted(spans, key=lambda span: -span.promise)[:count]


@kernel
def _ripple_limits(light: Floats) -> Floats:
    """The least swing that counts as a stripe, for each block of 16 samples."""
    limits = np.empty(len(light) // 16 + 1, np.float32)
    for block in range(len(limits)):
        low, high = np.float32(1), np.float32(0)
        for value in light[
            max(block * 16 + 8 - CONTRAST_REACH, 0) : block * 16 + 8 + CONTRAST_REACH
        ]:
            low, high = min(low, value), max(high, value)
        limits[block] = max(RIPPLE * float(high - low), 0.004)
    return limits


@kernel
def _extrema(light: Floats) -> Ints:
    """Alternating peaks and troughs, starting and ending with a peak."""
    limits = _ripple_limits(light)
    found = np.empty(len(light) + 1, np.int64)
    count, best = 0, 0
    for sample in range(len(light)):
        sign = -1 if count % 2 else 1
        if sign * (light[sample] - light[best]) > 0:
            best = sample
        elif sign * (light[best] - light[sample]) > limits[sample // 16]:
            found[count] = best
            count, best = count + 1, sample
    found[count] = best
    return found[: count if count % 2 else count + 1]


@kernel
def _flank(light: Floats, trough: int, peak: int) -> tuple[float, float]:
    """Where a bar's flank towards `peak` crosses half its height, and the quiet length beyond."""
    step = 1 if peak > trough else -1
    # Shading may carry the peak far off, so the paper's level is taken near the bar.
    steepest, at = 0.0, trough
    for sample in range(trough, peak, step):
        rise = light[sample + step] - light[sample]
        if rise > steepest:
            steepest, at = rise, sample
    paper = light[min(at + 12, peak) if step > 0 else max(at - 12, peak)]
    depth = max(paper - light[trough], 1e-6)
    edge = trough
    while edge != peak - step and light[edge + step] < paper - depth / 2:
        edge += step
    share = (paper - depth / 2 - light[edge]) / max(light[edge + step] - light[edge], 1e-6)
    beyond = peak
    while 0 <= beyond < len(light) and light[beyond] > paper - QUIET_DIP * depth:
        beyond += step
    quiet = abs(beyond - edge) * (1.0 if 0 <= beyond < len(light) else 2.0)  # The frame may end it.
    return edge + step * min(max(share, 0.0), 1.0), quiet


@kernel
def _bars(light: Floats, extrema: Ints) -> Doubles:
    """A row for each trough: its left edge, the quiet before, its right edge, the quiet after."""
    bars = np.empty((len(extrema) // 2, 4))
    for bar in range(len(bars)):
        trough = extrema[2 * bar + 1]
        bars[bar, 0], bars[bar, 1] = _flank(light, trough, extrema[2 * bar])
        bars[bar, 2], bars[bar, 3] = _flank(light, trough, extrema[2 * bar + 2])
    return bars


@kernel
def _best_pairs(bars: Doubles, region_start: float, region_end: float, count: int) -> Doubles:
    """Rows of start, end, bars and promise for the best first and last bars, in no order."""
    best = np.zeros((count, 4))
    for first in range(len(bars)):
        widest = 0.0
        for last in range(first + 1, min(first + 40, len(bars))):
            gap = bars[last, 0] - bars[last - 1, 2]
            widest = max(widest, gap, 0.6 * (bars[last, 2] - bars[last, 0]))
            widest = max(widest, 0.6 * (bars[last - 1, 2] - bars[last - 1, 0]))
            start, end = bars[first, 0], bars[last, 2]
            shared = min(end, region_end) - max(start, region_start)
            if last - first + 1 < FEWEST_BARS or shared < 0.3 * (region_end - region_start):
                continue
            unit = max(widest, 0.03 * (end - start))
            before, after = min(bars[first, 1] / unit, 2.0), min(bars[last, 3] / unit, 2.0)
            overlap = shared / (max(end, region_end) - min(start, region_start))
            promise = np.sqrt(before * after * min(before, after, 1.0) * overlap)
            promise *= min(1.0, 0.12 * (end - start) / unit) ** 2  # No stripe is that wide.
            worst = 0
            for row in range(count):
                worst = row if best[row, 3] < best[worst, 3] else worst
            if promise > best[worst, 3]:
                best[worst, 0], best[worst, 1] = start, end
                best[worst, 2], best[worst, 3] = last - first + 1, promise
    return best
