"""Initialise the fit by dynamic programming (DP): align blurred digit templates to the profile.

Every template is scored at every position and width, and DP chains the best into a barcode whose
scale changes smoothly. That follows cans and creases with no search over warps.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from blade_core.decode.blur.profile import MARGIN, POINTS, IlluminationCorrection, Profile
from blade_core.decode.blur.templates import DIGIT_WIDTHS, Templates, templates_of
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import Layout

MIN_ERROR = 0.04  # added before the logarithm, so that one perfect match cannot dominate
END_SLACK = 4 * POINTS  # points by which an end may lie from the span's
DRIFT = 26  # points that a digit may lie from where it would be if the code were flat


@dataclass(frozen=True)
class AlignmentModel:
    """How blurred the templates are, and how freely they adapt to the profile."""

    levelling: IlluminationCorrection
    blur: float  # the PSF's standard deviation, in modules
    window: int  # points on each side that set the local brightness and contrast
    trust: float  # the penalty on a template's gain and offset straying from those
    stiffness: float  # cost of a one-point change in digit width


SHARP = AlignmentModel(
    IlluminationCorrection.TREND, blur=0.45, window=30, trust=0.3, stiffness=0.05
)
GLARING = AlignmentModel(
    IlluminationCorrection.ENVELOPE, blur=0.45, window=30, trust=0.3, stiffness=0.05
)
SOFT = AlignmentModel(IlluminationCorrection.TREND, blur=0.8, window=45, trust=0.6, stiffness=0.12)
SMEARED = AlignmentModel(
    IlluminationCorrection.NONE, blur=1.15, window=300, trust=4.0, stiffness=0.6
)
SMEARED_AND_BENT = AlignmentModel(
    IlluminationCorrection.NONE, blur=1.15, window=75, trust=1.5, stiffness=0.25
)


@dataclass(frozen=True)
class Alignment:
    knots: Doubles
    symbols: Ints  # not checked: they need not form a valid number
    mismatch: float  # about the share of the profile's variance left unexplained


@dataclass(frozen=True)
class _Plan:
    """What `align` needs of a layout. Parts of one kind share one table of costs."""

    kinds: list[tuple[Templates, int, int]]  # with the first and last point where one may start
    kind_of: Ints  # for each part
    starts: Ints  # for each part, the first and last point where it may start
    lengths: Ints  # [part, width]


def align(trace: Profile, layout: Layout, settings: AlignmentModel) -> Alignment:
    """The knots, in points, and the symbols of the best chain of templates."""
    plan = _plan(layout, settings.blur)
    darkness = _normalise_contrast(trace.light, MARGIN, settings.window)
    costs = np.full((len(plan.kinds), len(DIGIT_WIDTHS), len(darkness)), np.inf, np.float32)
    symbols = np.zeros(costs.shape, np.int32)
    for kind, (each, first, last) in enumerate(plan.kinds):
        _match_templates(
            darkness,
            each.shapes,
            each.sizes,
            each.lead,
            first,
            last,
            settings.trust,
            costs[kind],
            symbols[kind],
        )
    np.log(costs + np.float32(MIN_ERROR), out=costs)  # so that one spoilt digit counts for little
    end = len(darkness) - 1 - MARGIN
    knots, widths, total = _best_chain(
        costs,
        plan.kind_of,
        plan.starts,
        plan.lengths,
        settings.stiffness,
        end - END_SLACK,
        end + END_SLACK,
    )
    digits = layout.digit_parts
    chosen = symbols[plan.kind_of[digits], widths[digits], knots[digits]].astype(np.int64)
    return Alignment(knots.astype(np.float64), chosen, math.exp(total / len(layout.parts)))


@cache
def _plan(layout: Layout, blur: float) -> _Plan:
    templates = [templates_of(layout, part, blur) for part in range(len(layout.parts))]
    distinct = list(dict.fromkeys(templates))
    kind_of = np.array([distinct.index(each) for each in templates])
    modules = layout.knots[:-1]
    reach = np.minimum(END_SLACK + 2 * np.minimum(modules, layout.modules - modules) // 3, DRIFT)
    starts = MARGIN + POINTS * modules[:, None] + reach[:, None] * [-1, 1]
    kinds = [
        (each, int(starts[kind_of == kind].min()), int(starts[kind_of == kind].max()))
        for kind, each in enumerate(distinct)
    ]
    return _Plan(kinds, kind_of, starts, np.array([each.lengths for each in templates]))


@kernel
def _normalise_contrast(light: Floats, margin: int, window: int) -> Floats:
    """Local contrast normalisation: darkness in standard deviations of the nearby bars."""
    sums, squares = np.zeros(len(light) + 1), np.zeros(len(light) + 1)
    for point in range(len(light)):
        sums[point + 1] = sums[point] + light[point]
        squares[point + 1] = squares[point] + light[point] ** 2
    darkness = np.empty_like(light)
    for point in range(len(light)):
        centre = min(max(point, margin), len(light) - margin)
        low, high = max(centre - window, margin), min(centre + window, len(light) - margin)
        mean = (sums[high] - sums[low]) / (high - low)
        variance = (squares[high] - squares[low]) / (high - low) - mean * mean
        darkness[point] = (mean - light[point]) / np.sqrt(variance + 0.003)
    return darkness


@kernel
def _correlate(signal: Floats, template: Floats, size: int, count: int, products: Floats) -> None:
    """Fills `products` with the mean cross-correlation at `count` shifts.

    Four taps a pass keep the sums in registers.
    """
    scale = np.float32(1 / size)
    for at in range(count):
        products[at] = 0
    for tap in range(0, size - 3, 4):
        a, b, c, d = template[tap], template[tap + 1], template[tap + 2], template[tap + 3]
        for at in range(count):
            here = np.uint64(tap + at)
            near = a * signal[here] + b * signal[here + np.uint64(1)]
            far = c * signal[here + np.uint64(2)] + d * signal[here + np.uint64(3)]
            products[at] += (near + far) * scale
    for tap in range(size - size % 4, size):
        a = template[tap] * scale
        for at in range(count):
            products[at] += a * signal[np.uint64(tap + at)]


@kernel
def _match_templates(
    darkness: Floats,
    shapes: Floats,
    sizes: Ints,
    lead: int,
    first: int,
    last: int,
    trust: float,
    costs: Floats,
    symbols: NDArray[np.int32],
) -> None:
    """Template matching: the best symbol and its mean squared error at each [width, start].

    Starts run from point `first` to `last`. Gain and offset are fitted, with a ridge penalty of
    `trust` for straying from 1 and 0.
    """
    single = np.float32
    pull, offset_share = single(trust), single(trust / (1 + trust))
    signal = darkness[first - lead :]
    squares, ones = np.empty_like(signal), np.ones(shapes.shape[2], single)
    for at in range(len(signal)):
        squares[at] = signal[at] * signal[at]
    mean, square, product = np.empty_like(signal), np.empty_like(signal), np.empty_like(signal)
    for width, size in enumerate(sizes):
        count = min(last - first, len(signal) - size) + 1
        best, chosen = costs[width, first:], symbols[width, first:]
        _correlate(signal, ones, size, count, mean)
        _correlate(squares, ones, size, count, square)
        for symbol in range(shapes.shape[1]):
            template = shapes[width, symbol]
            _correlate(signal, template, size, count, product)
            own_mean = own_square = single(0)
            for tap in range(size):
                own_mean += template[tap] / single(size)
                own_square += template[tap] * template[tap] / single(size)
            inverse = single(1) / (own_square - own_mean * own_mean + pull)
            for at in range(count):
                shared = max(product[at] - own_mean * mean[at] + pull, single(0))
                offset = mean[at] - own_mean
                error = square[at] - mean[at] * mean[at] + pull - shared * shared * inverse
                error += offset_share * offset * offset
                chosen[at] = np.int32(symbol) if error < best[at] else chosen[at]
                best[at] = error if error < best[at] else best[at]


@kernel
def _best_chain(
    costs: Floats,
    kind_of: Ints,
    starts: Ints,
    lengths: Ints,
    stiffness: float,
    earliest: int,
    latest: int,
) -> tuple[Ints, Ints, float]:
    """Dynamic programming over parts, widths and positions: the best chain's knots, widths, cost.

    It must end between the points `earliest` and `latest`.
    """
    parts, widths = lengths.shape
    total = np.full((parts + 1, widths, costs.shape[2] + 32), np.inf, np.float32)
    total[0] = 0
    for part in range(parts):
        first, count = starts[part, 0], starts[part, 1] - starts[part, 0] + 1
        for width in range(widths):
            after = total[part + 1, width, first + lengths[part, width] :]
            own = costs[kind_of[part], width, first:]
            for other in range(max(width - 3, 0), min(width + 4, widths)):
                before = total[part, other, first:]
                bend = np.float32(stiffness * (other - width) ** 2)
                for at in range(count):
                    trial = before[at] + bend + own[at]
                    after[at] = trial if trial < after[at] else after[at]

    knots, chosen = np.full(parts + 1, latest), np.zeros(parts + 1, np.int64)
    least = np.inf
    for width in range(widths):
        for stop in range(earliest, latest + 1):
            if total[parts, width, stop] < least:
                least, chosen[parts - 1], knots[parts] = total[parts, width, stop], width, stop
    for part in range(parts - 1, -1, -1):
        width = chosen[part]
        knots[part] = knots[part + 1] - lengths[part, width]
        cheapest = np.inf
        for other in range(max(width - 3, 0), min(width + 4, widths) if part else 0):
            way_in = total[part, other, knots[part]] + stiffness * (other - width) ** 2
            if way_in < cheapest:
                cheapest, chosen[part - 1] = way_in, other
    return knots, chosen, least
