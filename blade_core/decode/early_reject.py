"""Reject sharp stripes that are no EAN or UPC cheaply, before the blur model is fitted."""

import math
from collections.abc import Sequence

from blade_core.decode.scanlines.edges import extrema, local_contrasts
from blade_core.decode.scanlines.partial_symbol import PartialSymbol
from blade_core.decode.scanlines.scanline import REGION_SAMPLES, Scanline
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Floats, Ints
from blade_core.image.kernel import kernel

RIPPLE = 0.13  # of the local contrast: low, so that faint, blurred stripes are counted too
MIN_EAN_PARTS = 10  # Other symbologies seldom match this many guards and digits.
# By a whole code's count of bars, the score of a span with clear quiet zones. A UPC-E's is lower,
# as it often shares its ROI with an add-on.
CLEAR_SPANS = {30: 1.5, 22: 1.5, 17: 1.2}
MIN_STRIPES = 24  # With fewer, they may be a blurred code's.
TOO_MANY_STRIPES = 88  # An EAN-13 has 59. With an add-on it has this many only if sharp.
# Blur lowers the modulation of narrow stripes first. In a sharp code, nearly all swings are full.
FULL_SWING, SHARP_SHARE = 0.55, 0.78
MAX_RISE = 5.3  # samples: half a module of blur, if the region were an EAN-13


def is_other_symbology(spans: Sequence[Span], parts: Sequence[PartialSymbol]) -> bool:
    """Whether a scanline is sharp, yet has neither an EAN's digit widths nor its count of bars."""
    if any(part.is_whole or part.length >= MIN_EAN_PARTS for part in parts):
        return False
    if any(span.score > CLEAR_SPANS.get(span.bars, math.inf) for span in spans):
        return False  # A crease changes the widths, but not the count.
    return _is_sharp(spans[0].line)


def _is_sharp(line: Scanline) -> bool:
    """Whether every stripe in the ROI is resolved, so that an EAN's digit widths would show."""
    turns = extrema(line.light, local_contrasts(line.light), RIPPLE)
    turns = turns[(line.region_start < turns) & (turns < line.region_start + REGION_SAMPLES)]
    if len(turns) < MIN_STRIPES:
        return False
    full_share, rise = _swings(line.light, turns)
    return len(turns) >= TOO_MANY_STRIPES or (full_share > SHARP_SHARE and rise < MAX_RISE)


@kernel
def _swings(light: Floats, turns: Ints) -> tuple[float, float]:
    """The share of swings that are full beside their neighbours, and their rise in samples."""
    full, depths, slopes = 0, 0.0, 1e-9
    for index in range(len(turns) - 1):
        deepest = steepest = 0.0
        for near in range(max(index - 5, 0), min(index + 6, len(turns) - 1)):
            deepest = max(deepest, abs(light[turns[near + 1]] - light[turns[near]]))
        depth = abs(light[turns[index + 1]] - light[turns[index]])
        if depth > FULL_SWING * deepest:
            for sample in range(turns[index], turns[index + 1]):
                steepest = max(steepest, abs(light[sample + 1] - light[sample]))
            full, depths, slopes = full + 1, depths + depth, slopes + steepest
    return full / (len(turns) - 1), depths / slopes
