"""Digit probabilities from the edges between two fixed ones (CRV 2.3, WACV 5)."""

import numpy as np

from blade_core.baselines.fixed_edges import Edges, find_edges
from blade_core.baselines.resampled_span import ResampledSpan, resample
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import WIDTHS, Layout

MODULE = 5  # points
MIN_EDGE = 0.03  # of the strongest
EDGE_REWARD = 4.0  # alpha
FIXED_STIFFNESS = 4.0  # beta_f, for a spacing off by one module
INNER_STIFFNESS = 3.0  # beta_v


def slope_of(stripe: ResampledSpan) -> Floats:
    """CRV's e(x): the derivative, scaled so that its largest magnitude is 1."""
    slope = np.gradient(np.convolve(stripe.values, [0.25, 0.5, 0.25], "same"))
    slope[:2] = slope[-2:] = 0
    scaled: Floats = (slope / (np.abs(slope).max() + 1e-9)).astype(np.float32)
    return scaled


def edges_of(span: Span, layout: Layout) -> tuple[ResampledSpan, Edges]:
    stripe = resample(span, layout, MODULE)
    return stripe, find_edges(slope_of(stripe), MIN_EDGE)


def digit_probabilities(edges: Edges, fixed: Ints, layout: Layout, marginalise: bool) -> Doubles:
    """[digit, symbol], from the likeliest three inner edges or summed over every three."""
    starts = np.searchsorted(layout.fixed_edges[0], layout.first_edges[layout.digit_parts])
    odds = _odds(
        edges.position, edges.strength, fixed[starts], fixed[starts + 1], WIDTHS, marginalise
    )
    probabilities: Doubles = odds / odds.sum(axis=1, keepdims=True)
    return probabilities


def costs_of(probabilities: Doubles) -> Floats:
    return (-np.log(probabilities + 1e-9)).astype(np.float32)


@kernel
def _odds(
    position: Doubles, strength: Doubles, starts: Ints, ends: Ints, widths: Ints, marginalise: bool
) -> Doubles:
    """exp(-energy) for each [digit, symbol]: CRV equations 6-7. Every edge triple is tried."""
    odds = np.full((len(starts), len(widths)), 1e-30)
    trial = np.empty(len(widths))
    for digit in range(len(starts)):
        start, end = starts[digit], min(ends[digit], starts[digit] + 14)
        module = (position[ends[digit]] - position[start]) / 7
        likeliest = 0.0
        for a in range(start + 1, end):
            for b in range(a + 1, end):
                for c in range(b + 1, end):
                    turns = (
                        strength[start] * strength[a],
                        strength[a] * strength[b],
                        strength[b] * strength[c],
                    )
                    if max(turns) > 0:  # Polarity must alternate.
                        continue
                    reward = EDGE_REWARD * (abs(strength[a]) + abs(strength[b]) + abs(strength[c]))
                    at = (
                        position[start],
                        position[a],
                        position[b],
                        position[c],
                        position[ends[digit]],
                    )
                    for symbol in range(len(widths)):
                        error = 0.0
                        for stripe in range(4):
                            error += (
                                (at[stripe + 1] - at[stripe]) / module - widths[symbol, stripe]
                            ) ** 2
                        trial[symbol] = np.exp(reward - INNER_STIFFNESS * error) + 1e-30
                    if marginalise or trial.max() > likeliest:
                        likeliest = trial.max()
                        for symbol in range(len(widths)):
                            odds[digit, symbol] = odds[digit, symbol] * marginalise + trial[symbol]
    return odds
