"""CRV's Model 1 (section 2.3): choose among the edges seen, and average over scanlines."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from blade_core.baselines import inner_edges
from blade_core.baselines.fixed_edges import fit_fixed_edges, knots_of
from blade_core.baselines.inner_edges import EDGE_REWARD, FIXED_STIFFNESS, MODULE
from blade_core.decode.check_search import confident_string
from blade_core.decode.proposal import Lines, Proposal
from blade_core.layouts import SYMBOLS, Layout

MARGIN = math.log(20)  # The best number must be this much likelier than the next.


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    totals = {layout: np.zeros((layout.digits, SYMBOLS)) for layout in layouts}
    for span, *_ in lines:
        for layout, total in totals.items():
            stripe, edges = inner_edges.edges_of(span, layout)
            costs = np.tile(-EDGE_REWARD * np.abs(edges.strength), (len(layout.fixed_edges[0]), 1))
            fitted = fit_fixed_edges(edges, costs, layout, MODULE, FIXED_STIFFNESS)  # equation 5
            if fitted is None:
                continue
            total += inner_edges.digit_probabilities(edges, fitted[0], layout, marginalise=False)
            symbols = confident_string(layout, inner_edges.costs_of(total), MARGIN)
            if symbols is not None:
                knots = stripe.to_samples(knots_of(layout, edges.position[fitted[0]]))
                yield Proposal(span, layout, symbols, knots)
