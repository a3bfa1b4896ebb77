"""WACV's decoder (figure 5): marginalise over slices and over estimates of the fixed edges."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from blade_core.baselines import inner_edges
from blade_core.baselines.fixed_edges import Edges, fit_fixed_edges, knots_of
from blade_core.baselines.inner_edges import EDGE_REWARD, FIXED_STIFFNESS, MODULE
from blade_core.baselines.resampled_span import MARGIN_MODULES
from blade_core.decode.check_search import confident_string
from blade_core.decode.proposal import Lines, Proposal
from blade_core.image.arrays import Doubles, Ints
from blade_core.layouts import SYMBOLS, Layout

SLICES = 5
ESTIMATES = 4
REFINEMENTS = 3
ABSOLUTE_STIFFNESS = 0.03  # for an edge one module from its place on a flat code
MARGIN = math.log(20)  # the paper's K


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    spans = [span for span, *_ in lines]
    for layout in layouts:
        # The paper ranks by edge count. More than a whole code has are noise, and count against.
        ranked = sorted(spans, key=lambda span: abs(2 * span.bars - layout.edge_count))[:SLICES]
        total, placings = np.zeros((layout.digits, SYMBOLS)), []
        for span in ranked:
            stripe, edges = inner_edges.edges_of(span, layout)
            if estimates := _fixed_edge_estimates(edges, layout):
                total += _marginalise(edges, estimates, layout)
                knots = knots_of(layout, edges.position[estimates[0][0]])
                placings.append((span, stripe.to_samples(knots)))
        symbols = confident_string(layout, inner_edges.costs_of(total), MARGIN)
        if symbols is not None:
            yield from (Proposal(span, layout, symbols, knots) for span, knots in placings)


def _marginalise(edges: Edges, estimates: list[tuple[Ints, float]], layout: Layout) -> Doubles:
    weights = np.exp([estimates[0][1] - energy for _, energy in estimates])
    each = [
        inner_edges.digit_probabilities(edges, f, layout, marginalise=True) for f, _ in estimates
    ]
    return np.asarray(np.average(each, axis=0, weights=weights), np.float64)


def _fixed_edge_estimates(edges: Edges, layout: Layout) -> list[tuple[Ints, float]]:
    """The likeliest choices of fixed edges with their energies, best first."""
    modules = layout.fixed_edges[1]
    origin, module = float(MARGIN_MODULES * MODULE), float(MODULE)
    for _ in range(REFINEMENTS):  # The edges refine the module, and the module the edges.
        error = (edges.position - origin) / module - modules[:, None]
        costs = ABSOLUTE_STIFFNESS * error**2 - EDGE_REWARD * np.abs(edges.strength)
        if (best := fit_fixed_edges(edges, costs, layout, module, FIXED_STIFFNESS)) is None:
            return []
        fitted_with = module
        origin, last = edges.position[best[0][[0, -1]]]
        module = (last - origin) / layout.modules
    assert best is not None
    # Every other choice differs from the best somewhere, so forbid each of its edges in turn.
    estimates = {best[0].tobytes(): best}
    for step, edge in enumerate(best[0]):
        forbidden = costs.copy()
        forbidden[step, edge] = np.inf
        if other := fit_fixed_edges(edges, forbidden, layout, fitted_with, FIXED_STIFFNESS):
            estimates[other[0].tobytes()] = other
    return sorted(estimates.values(), key=lambda estimate: estimate[1])[:ESTIMATES]
