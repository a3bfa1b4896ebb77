"""BLaDE's decoder (section 3): fixed edges, digit inner products, then the check digit."""

from collections.abc import Iterator, Sequence

import numpy as np

from blade_core.baselines.fixed_edges import find_edges, fit_fixed_edges, knots_of
from blade_core.baselines.resampled_span import resample
from blade_core.decode.check_search import confident_string
from blade_core.decode.proposal import Lines, Proposal
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import WIDTHS, Layout

MODULE = 10  # points, as in the paper
# The paper's edge operator, scaled so that a clean edge gives about 1.
EDGE_FILTER = (np.repeat([1, -1], MODULE // 2) / MODULE).astype(np.float32)
MIN_EDGE = 0.04  # of the edge filter's output
STRONG_EDGE = 0.5  # F_max of equation 16
STIFFNESS = 2.0  # 1 / sigma^2 of equation 17, in modules
MARGIN = 0.8  # in modules of unit contrast


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    for span, *_ in lines:
        for layout in layouts:
            if proposal := _decode_slice(span, layout):
                yield proposal


def _decode_slice(span: Span, layout: Layout) -> Proposal | None:
    stripe = resample(span, layout, MODULE)
    edges = find_edges(np.convolve(stripe.values, EDGE_FILTER, "valid"), MIN_EDGE)
    weakness = np.maximum(STRONG_EDGE - np.abs(edges.strength), 0)  # equation 16
    costs = np.tile(weakness, (len(layout.fixed_edges[0]), 1))
    fitted = fit_fixed_edges(edges, costs, layout, MODULE, STIFFNESS)
    if fitted is None:
        return None
    knots = knots_of(layout, edges.position[fitted[0]] + (MODULE - 1) / 2)
    likelihoods = _inner_products(
        np.cumsum(stripe.values), knots, layout.digit_parts, layout.first_edges, WIDTHS
    )
    symbols = confident_string(layout, -likelihoods, MARGIN)
    return None if symbols is None else Proposal(span, layout, symbols, stripe.to_samples(knots))


@kernel
def _inner_products(
    integral: Floats, knots: Doubles, digit_parts: Ints, first_edges: Ints, widths: Ints
) -> Floats:
    """BLaDE equation 18 for each [digit, symbol], from the signal's cumulative sum, in modules.

    Each pattern is padded by one module of its neighbours, and has its mean removed so that
    shading does not favour dark or light symbols.
    """
    products = np.empty((len(digit_parts), len(widths)), np.float32)
    for digit, part in enumerate(digit_parts):
        module = (knots[part + 1] - knots[part]) / 7
        left, right = knots[part] - module, knots[part + 1] + module
        mean = _sum_between(integral, left, right) / (right - left)
        for symbol in range(len(widths)):
            sign = -1.0 if first_edges[part] % 2 else 1.0  # of the padding before the digit
            total, at = 0.0, left
            for stripe in range(-1, 5):
                width = module * (widths[symbol, stripe] if 0 <= stripe < 4 else 1)
                total += sign * (_sum_between(integral, at, at + width) - mean * width)
                sign, at = -sign, at + width
            products[digit, symbol] = total / module
    return products


@kernel
def _sum_between(integral: Floats, start: float, end: float) -> float:
    """The signal's integral between two fractional points, from its cumulative sum."""
    total = 0.0
    for sign, at in ((-1.0, start), (1.0, end)):
        at = min(max(at - 0.5, 0.0), len(integral) - 1.001)
        total += sign * (integral[int(at)] + (integral[int(at) + 1] - integral[int(at)]) * (at % 1))
    return total
