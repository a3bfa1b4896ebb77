"""ShopMobile's decoder (section 2.3): sub-pixel stripe widths against each digit's template."""

from collections.abc import Iterator, Sequence

import numpy as np

from blade_core.decode.check_search import best_valid
from blade_core.decode.proposal import Lines, Proposal
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Floats
from blade_core.image.kernel import kernel
from blade_core.layouts import DIGIT_MODULES, WIDTHS, Layout

QUIET_SHARE = 0.11  # of the span's length, taken in on each side so that the guards stand out


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    for span, *_ in lines:
        edges = _between_guards(_crossings(span.light, span.start, span.end))
        for layout in layouts:
            if len(edges) == layout.edge_count and (proposal := _match(span, edges, layout)):
                yield proposal


def _match(span: Span, edges: Doubles, layout: Layout) -> Proposal | None:
    widths = np.diff(edges)[layout.first_edges[layout.digit_parts, None] + np.arange(4)]
    # The paper scales by the whole code; scaling each digit by itself also copes with a slant.
    widths *= DIGIT_MODULES / widths.sum(axis=1, keepdims=True)
    distances = np.sqrt(np.square(widths[:, None] - WIDTHS).sum(axis=2)).astype(np.float32)
    symbols = best_valid(layout, distances, count=1)[0][0]
    if not np.array_equal(symbols, distances.argmin(axis=1)):  # Here the check only verifies.
        return None
    return Proposal(span, layout, symbols, edges[layout.first_edges])


@kernel
def _crossings(light: Floats, start: float, end: float) -> Doubles:
    """Sub-sample crossings of the mean, between the window's two ends. Odd ones begin a bar."""
    mean = 0.0
    for sample in range(int(start), int(end)):
        mean += light[sample] / (int(end) - int(start))
    low = max(int(start - QUIET_SHARE * (end - start)), 0)
    high = min(int(end + QUIET_SHARE * (end - start)), len(light) - 1)
    crossings = np.full(high - low + 4, float(low))
    count = 2 if light[low] < mean else 1
    for sample in range(low, high):
        if (light[sample] < mean) != (light[sample + 1] < mean):
            crossings[count] = sample + (mean - light[sample]) / (light[sample + 1] - light[sample])
            count += 1
    crossings[count], crossings[count + 1] = high, high
    return crossings[: count + (2 if light[high] < mean else 1)]


@kernel
def _between_guards(crossings: Doubles) -> Doubles:
    """The edges from start guard to end guard: each is three like stripes by a wide space."""
    first = last = 0
    best_start = best_end = -np.inf
    for bar in range(1, len(crossings) - 4, 2):
        mean = (crossings[bar + 3] - crossings[bar]) / 3
        spread = 0.0
        for stripe in range(bar, bar + 3):
            spread += (crossings[stripe + 1] - crossings[stripe] - mean) ** 2 / 3
        as_start = crossings[bar] - crossings[bar - 1] - np.sqrt(spread)
        as_end = crossings[bar + 4] - crossings[bar + 3] - np.sqrt(spread)
        if as_start > best_start:
            best_start, first = as_start, bar
        if as_end > best_end:
            best_end, last = as_end, bar + 3
    return crossings[first : last + 1]
