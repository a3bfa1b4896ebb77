"""The blur-model decoder: which spans, layouts and blurs to try, and when to give up on one."""

from collections.abc import Iterator, Sequence

from blade_core.decode.blur import elastic
from blade_core.decode.blur.fit import Fit, first_fit, settle
from blade_core.decode.blur.trace import trace_of
from blade_core.decode.budget import Budget
from blade_core.decode.spans import Span
from blade_core.layouts import Layout

# Attempts that are worse than these at each stage almost never end in a read.
LEAST_PROMISE = 0.45
WORST_MISMATCH = 0.6
WORST_FIRST_MISFIT = 0.4


def fits(
    spans: Sequence[Span], layouts: Sequence[Layout], budget: Budget
) -> Iterator[tuple[Span, Fit]]:
    """Settled fits to one scanline's spans. Their symbols have not met the check digit yet."""
    for span, layout, look in _attempts(spans, layouts):
        if not budget.spend(1):
            return
        if fit := _attempt(span, layout, look, budget):
            yield span, fit


def _attempts(
    spans: Sequence[Span], layouts: Sequence[Layout]
) -> list[tuple[Span, Layout, elastic.Look]]:
    """The likeliest first. Blur merges bars, so the share of them that shows tells the blur."""
    attempts = []
    for span in spans:
        for layout in layouts:
            if span.promise < LEAST_PROMISE or not layout.may_show(span.bars):
                continue
            shown = 2 * span.bars / layout.edge_count
            odds = span.promise * (1.1 if 0.94 < shown <= 1 else 0.6 if layout.is_short else 1.0)
            looks = enumerate(_looks(shown))
            attempts += [(odds * 0.8**rank, span, layout, look) for rank, look in looks]
    attempts.sort(key=lambda attempt: -attempt[0])
    return [attempt[1:] for attempt in attempts if attempt[0] > 0.5 * attempts[0][0]]


def _looks(shown: float) -> list[elastic.Look]:
    if shown > 0.85:
        return [elastic.SHARP, elastic.GLARING]
    return (
        [elastic.SOFT]
        if shown > 0.62
        else [elastic.SMEARED, elastic.SMEARED_AND_BENT, elastic.SOFT]
    )


def _attempt(span: Span, layout: Layout, look: elastic.Look, budget: Budget) -> Fit | None:
    trace = trace_of(span, layout, look.levelling)
    guess = elastic.align(trace, layout, look)
    if guess.mismatch > WORST_MISMATCH:
        return None
    budget.spend(1)
    fit = first_fit(trace, layout, guess.symbols, guess.knots, look.blur)
    if fit.misfit > WORST_FIRST_MISFIT:
        return None
    budget.spend(2)
    return settle(fit)
