"""Find where a barcode may begin and end on a scanline: stripes between two quiet zones."""

import math
from dataclasses import dataclass, replace

import numpy as np

from blade_core.decode.scanlines.edges import extrema, local_contrasts
from blade_core.decode.scanlines.scanline import REGION_SAMPLES, Scanline
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel

# Swings under these shares of the local contrast are not stripes: the first ignores grain and a
# camera's sharpening, the second keeps the faint guards of a blurred code.
RIPPLES = (0.22, 0.05)
SAME_END = 0.02  # of a span's length: two spans whose ends are this close are one
MIN_BARS = 7  # UPC-E has 17, and blur merges many
QUIET_DIP = 0.35  # A quiet zone ends where it dips by this share of the step that borders it.
LIGHT_ON_DARK_PRIOR = 0.7  # White bars on a dark ground are the rarer polarity.
MAX_BARS = 38  # EAN-13 has 30, and creases split a few
BLURRED_BELOW = 22  # bars
LEFT, RIGHT, QUIET_BEFORE, QUIET_AFTER, PEAK_BEFORE, TROUGH, PEAK_AFTER = range(7)


@dataclass(frozen=True)
class Span:
    """Where a code may start and end on a scanline, in samples.

    Bars are dark in `light`, whatever their printed polarity.
    """

    line: Scanline
    light: Floats
    start: float
    end: float
    bars: int
    score: float  # over 1 if both ends are quieter than any gap inside
    inverted: bool

    @property
    def length(self) -> float:
        return self.end - self.start

    def matches(self, other: "Span") -> bool:
        slack = SAME_END * (self.end - self.start)
        same_ends = abs(self.start - other.start) < slack and abs(self.end - other.end) < slack
        return same_ends and self.inverted == other.inverted


def find_spans(line: Scanline, count: int) -> list[Span]:
    """The `count` best spans, of either polarity."""
    if len(line.light) < REGION_SAMPLES / 3:
        return []
    ranked = []
    region = line.region_start, line.region_start + REGION_SAMPLES
    contrasts = local_contrasts(line.light)
    for inverted, light in ((False, line.light), (True, 1 - line.light)):
        prior = LIGHT_ON_DARK_PRIOR if inverted else 1.0
        for ripple in RIPPLES:
            bars = _bars(light, extrema(light, contrasts, ripple))
            for start, end, bar_count, score in _best_pairs(light, bars, region, count).tolist():
                if score > 0:
                    ranked.append(
                        Span(line, light, start, end, int(bar_count), score * prior, inverted)
                    )
    spans: list[Span] = []
    for span in sorted(ranked, key=lambda span: -span.score):
        twin = next((index for index, kept in enumerate(spans) if kept.matches(span)), None)
        if twin is None and len(spans) < count:
            spans.append(span)
        elif twin is not None and span.bars < spans[twin].bars:
            # The stricter count says more about the blur.
            spans[twin] = replace(spans[twin], bars=span.bars)
    return spans


@kernel
def _flank(light: Floats, trough: int, peak: int) -> tuple[float, float]:
    """A bar's edge between `trough` and `peak`, and the next space's width, in samples."""
    step = 1 if peak > trough else -1
    steepest = 0.0
    for sample in range(trough, peak, step):
        steepest = max(steepest, light[sample + step] - light[sample])
    # A blurred guard may be only a shoulder on this flank, so take the outermost steep stretch.
    foot = peak
    while foot != trough + step and light[foot] - light[foot - step] < 0.3 * steepest:
        foot -= step
    edge = foot
    while edge != trough + step and (
        light[edge - step] - light[edge - 2 * step] > light[edge] - light[edge - step]
    ):
        edge -= step
    dip = light[foot] - QUIET_DIP * (light[foot] - light[trough])
    beyond = peak
    while 0 <= beyond < len(light) and light[beyond] > dip:
        beyond += step
    quiet = abs(beyond - edge) * (1.0 if 0 <= beyond < len(light) else 2.0)  # The frame may end it.
    return edge - step / 2, quiet


@kernel
def _bars(light: Floats, turns: Ints) -> Doubles:
    """A row for each bar, with the columns LEFT to PEAK_AFTER. Positions and widths are samples."""
    bars = np.empty((len(turns) // 2, 7))
    for index in range(len(bars)):
        bar = bars[index]
        before = turns[2 * index]
        trough = turns[2 * index + 1]
        after = turns[2 * index + 2]
        bar[LEFT], bar[QUIET_BEFORE] = _flank(light, trough, before)
        bar[RIGHT], bar[QUIET_AFTER] = _flank(light, trough, after)
        bar[PEAK_BEFORE], bar[TROUGH], bar[PEAK_AFTER] = light[before], light[trough], light[after]
    return bars


@kernel
def _best_pairs(light: Floats, bars: Doubles, region: tuple[float, float], count: int) -> Doubles:
    """Rows of start, end (in samples), bars and score for the `count` best spans, in no order."""
    best, worst = np.zeros((count, 4)), 0
    sums = np.cumsum(light)
    for first in range(len(bars)):
        widest, lightest, darkest = 0.0, 0.0, 1.0  # between the first bar and the last
        for last in range(first + 1, min(first + MAX_BARS, len(bars))):
            bar, previous = bars[last], bars[last - 1]
            gap = max(bar[LEFT] - previous[RIGHT], min(bar[QUIET_BEFORE], previous[QUIET_AFTER]))
            widest, lightest = max(widest, gap), max(lightest, bar[PEAK_BEFORE])
            if bars[first, QUIET_BEFORE] < 0.5 * widest:
                break
            if last > first + 1:
                widest = max(widest, 0.4 * (previous[RIGHT] - previous[LEFT]))
                darkest = min(darkest, previous[TROUGH])
            start, end, seen = bars[first, LEFT], bar[RIGHT], last - first + 1
            shared = min(end, region[1]) - max(start, region[0])
            if bar[QUIET_AFTER] < 0.5 * widest:
                continue
            if seen < MIN_BARS or shared < 0.3 * (region[1] - region[0]):
                continue
            mean = (sums[int(end)] - sums[int(start)]) / (int(end) - int(start))
            score = math.sqrt(shared / (max(end, region[1]) - min(start, region[0])))
            score *= _pair_score(bars[first], bar, seen, widest, lightest, mean, darkest)
            if score > best[worst, 3]:
                best[worst, 0] = start
                best[worst, 1] = end
                best[worst, 2] = seen
                best[worst, 3] = score
                for row in range(count):
                    worst = row if best[row, 3] < best[worst, 3] else worst
    return best


@kernel
def _pair_score(
    first: Doubles,
    last: Doubles,
    seen: int,
    widest: float,
    lightest: float,
    mean: float,
    darkest: float,
) -> float:
    """Scores two bars as a code's first and last: high if both border on a quiet zone."""
    length = last[RIGHT] - first[LEFT]
    unit = max(widest, 0.03 * length)
    score = min(1.0, 0.13 * length / unit) ** 2  # No stripe is wider than that.
    if seen == 30:  # all the bars of an EAN-13
        score *= 1.3
    elif seen in (17, 22):  # or of a short code
        score *= 1.1
    for bar, quiet, paper in (
        (first, first[QUIET_BEFORE], first[PEAK_BEFORE]),
        (last, last[QUIET_AFTER], last[PEAK_AFTER]),
    ):
        ratio = min(quiet / unit, 1.8)
        score *= ratio if ratio < 1 else math.sqrt(ratio)
        if seen < BLURRED_BELOW:  # Under blur, only a quiet zone reaches the paper's white.
            score *= min(max((paper - mean) / max(lightest - mean, 1e-6), 0.6), 1.4)
        # A guard is thin. A wide, deep bar is more likely the label's rim, or the wrong polarity.
        if bar[RIGHT] - bar[LEFT] > 0.035 * length and bar[TROUGH] < darkest + 0.15 * (
            mean - darkest
        ):
            score *= 0.6
    return score
