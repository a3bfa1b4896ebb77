"""Blurred templates of each digit and guard, at every width that a slant or a can may give."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from blade_core.decode.blur.profile import POINTS
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.layouts import DIGIT_MODULES, WIDTHS, Layout

DIGIT_WIDTHS = np.arange(14, 27)  # points; 21 when flat
QUIET = 3 * POINTS  # points of quiet zone in an end guard's template
_erf = np.vectorize(math.erf)


@dataclass(frozen=True, eq=False)
class Templates:
    """One kind of part. Each array's first index follows `DIGIT_WIDTHS`."""

    shapes: Floats  # [width, symbol, point], in standard deviations of darkness
    sizes: Ints  # points in use
    lengths: Ints  # points from this part's start to the next one's
    lead: int  # points of quiet zone before the start


@cache
def templates_of(layout: Layout, part: int, blur: float) -> Templates:
    starts_dark = bool(layout.first_edges[part] % 2 == 0)
    if layout.parts[part] == "D":
        return _digits(starts_dark, blur)
    return _guard(
        int(layout.parts[part]), starts_dark, part == 0, part == len(layout.parts) - 1, blur
    )


@cache
def _digits(starts_dark: bool, blur: float) -> Templates:
    shapes = np.zeros((len(DIGIT_WIDTHS), len(WIDTHS), DIGIT_WIDTHS[-1] + 1), np.float32)
    darkness = [0.5, 1, 0, 1, 0, 1, 0, 0.5]  # Past its first module, a neighbour is unknown.
    for index, width in enumerate(DIGIT_WIDTHS):
        at = np.linspace(0, DIGIT_MODULES, width + 1)
        for symbol, widths in enumerate(WIDTHS):
            edges = [-1, 0, *np.cumsum(widths), DIGIT_MODULES + 1]
            shapes[index, symbol, : width + 1] = _blurred(edges, darkness, at, blur)
    return Templates(-shapes if starts_dark else shapes, DIGIT_WIDTHS + 1, DIGIT_WIDTHS, 0)


@cache
def _guard(modules: int, starts_dark: bool, first: bool, last: bool, blur: float) -> Templates:
    stripes = [(stripe + starts_dark) % 2 for stripe in range(-1, modules + 1)]
    darkness = [0 if first else 0.5, *stripes, 0 if last else 0.5]
    lengths = np.round(DIGIT_WIDTHS * modules / DIGIT_MODULES).astype(np.int64)
    sizes = lengths + QUIET * (first + last) + 1
    shapes = np.zeros((len(lengths), 1, sizes.max()), np.float32)
    for index, (length, size) in enumerate(zip(lengths, sizes, strict=True)):
        at = (np.arange(size) - QUIET * first) * modules / length
        shapes[index, 0, :size] = _blurred(list(range(-1, modules + 2)), darkness, at, blur)
    return Templates(shapes, sizes, lengths, QUIET * first)


def _blurred(edges: list[float], darkness: list[float], at: Doubles, blur: float) -> Doubles:
    """Standardised darkness at positions `at`, under a Gaussian PSF. Lengths are in modules."""
    steps = _erf((at[:, None] - edges) / (blur * math.sqrt(2))) / 2 + 0.5
    deviation = 0.47 / (1 + 2.9 * blur**1.7) ** 0.5  # roughly that of a random barcode
    result: Doubles = (darkness[0] + steps @ np.diff(darkness) - 0.5) / deviation
    return result
