"""CRV's Model 2 (section 2.4): edges may lie anywhere on a lattice, seen or not.

Taking each digit's factors together turns the paper's factor graph into a chain, on which belief
propagation is exact after one pass each way.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from blade_core.baselines.inner_edges import (
    FIXED_STIFFNESS,
    INNER_STIFFNESS,
    MODULE,
    costs_of,
    slope_of,
)
from blade_core.baselines.resampled_span import MARGIN_MODULES, resample
from blade_core.decode.check_search import confident_string
from blade_core.decode.proposal import Lines, Proposal
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import WIDTHS, Layout

EDGE_EXPONENT = 1.5  # gamma
UNSEEN_EDGE = 0.02  # the evidence for an edge that blur has wiped out
DRIFT = 5 * MODULE  # lattice points that a knot may lie from its place on a flat code
STRETCH = 7  # and that an edge may stray from its place within its part
MARGIN = math.log(20)


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    for span, *_ in lines:
        for layout in layouts:
            if layout.may_show(span.bars) and (proposal := _decode_slice(span, layout)):
                yield proposal


def _decode_slice(span: Span, layout: Layout) -> Proposal | None:
    stripe = resample(span, layout, MODULE)
    evidence = _edge_evidence(slope_of(stripe).astype(np.float64))
    origins = (layout.knots + MARGIN_MODULES) * MODULE - DRIFT  # of each knot's candidates
    factors = [
        _factor(
            evidence,
            origins[part] + _PADDING,
            layout.first_edges[part],
            WIDTHS * MODULE if kind == "D" else np.full((1, int(kind)), MODULE),
            (INNER_STIFFNESS if kind == "D" else FIXED_STIFFNESS) / MODULE**2,
            FIXED_STIFFNESS / MODULE**2 if kind == "D" else 0.0,
        )
        for part, kind in enumerate(layout.parts)
    ]
    forward = [evidence[0, origins[0] + _PADDING :][: 2 * DRIFT + 1]]
    backward = [np.ones(2 * DRIFT + 1)]
    for ahead, behind in zip(factors, reversed(factors), strict=True):
        forward.append(_normalised(forward[-1] @ ahead.sum(axis=0)))
        backward.insert(0, _normalised(behind.sum(axis=0) @ backward[0]))
    beliefs = [factors[part] @ backward[part + 1] @ forward[part] for part in layout.digit_parts]
    symbols = confident_string(
        layout, costs_of(np.array([_normalised(b) for b in beliefs])), MARGIN
    )
    if symbols is None:
        return None
    knots = origins + np.argmax(np.multiply(forward, backward), axis=1)
    return Proposal(span, layout, symbols, stripe.to_samples(knots.astype(np.float64)))


_PADDING = DRIFT + STRETCH


def _edge_evidence(slope: Doubles) -> Doubles:
    """exp(-L) on the padded lattice: row 0 for an edge that begins a bar, row 1 for its end."""
    bend = np.abs(np.gradient(slope))
    at_peak = 1 - bend / (bend.max() + 1e-9)
    evidence = (np.maximum([-slope, slope], 0) * at_peak + UNSEEN_EDGE) ** EDGE_EXPONENT
    return np.pad(evidence, ((0, 0), (_PADDING, _PADDING)))


def _normalised(message: Doubles) -> Doubles:
    normalised: Doubles = message / (message.sum() + 1e-300)
    return normalised


@kernel
def _factor(
    evidence: Doubles, origin: int, first_edge: int, widths: Ints, inner: float, overall: float
) -> Doubles:
    """One part's factor [symbol, start, end] on the lattice, with inner edges summed out (CRV 2.4).

    `inner` and `overall` are the stiffness of each stripe's width and of their sum.
    """
    places, strays = 2 * DRIFT + 1, 2 * STRETCH + 1
    spring = np.empty(strays)
    for error in range(strays):
        spring[error] = math.exp(-inner * error * error)
    factor = np.zeros((len(widths), places, places))
    message = np.empty((2, strays, places))  # for every start at once, which vectorises
    for symbol in range(len(widths)):
        message[0] = 0
        message[0, STRETCH] = 1
        at = origin - STRETCH
        for stripe in range(widths.shape[1]):
            at += widths[symbol, stripe]
            before, after = message[stripe % 2], message[1 - stripe % 2]
            seen = evidence[(first_edge + stripe + 1) % 2]
            after[:] = 0
            for stray in range(strays):
                for earlier in range(max(stray - 4, 0), min(stray + 5, strays)):
                    pull = spring[abs(stray - earlier)]
                    for start in range(places):
                        after[stray, start] += before[earlier, start] * pull
                for start in range(places):
                    after[stray, start] *= seen[np.uint64(at + stray + start)]
        for stray in range(-STRETCH, STRETCH + 1):
            length = math.exp(-overall * stray * stray)
            for start in range(max(-stray, 0), min(places, places - stray)):
                arrived = message[widths.shape[1] % 2, stray + STRETCH, start]
                factor[symbol, start, start + stray] = arrived * length
    return factor
