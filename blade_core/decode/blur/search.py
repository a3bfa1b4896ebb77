"""The blur-model decoder: which spans, layouts and blurs to try, and when to give up on one."""

from collections.abc import Iterator, Sequence

from blade_core.decode.blur import elastic
from blade_core.decode.blur.fit import contest, first_fit, settle
from blade_core.decode.blur.trace import trace_of
from blade_core.decode.budget import Budget
from blade_core.decode.proposal import Lines, Proposal
from blade_core.decode.spans import Span
from blade_core.layouts import Layout

# Each stage passes on 99 in 100 of the attempts that would have ended in a right read.
WORST_MISMATCH = 0.6
WORST_FIRST_MISFIT = 0.4
WORST_SETTLED_MISFIT = 0.22
LEAST_PROMISE = 0.45


def decode(lines: Lines, layouts: Sequence[Layout], budget: Budget) -> Iterator[Proposal]:
    for spans in lines:
        for span, layout, look in _attempts(spans, layouts):
            if not budget.spend(1):
                return
            if proposal := _attempt(span, layout, look, budget):
                yield proposal


def _attempts(spans: Sequence[Span], layouts: Sequence[Layout]) -> list[tuple[Span, Layout, elastic.Look]]:
    """The likeliest first. Blur merges bars, so the share of them that shows tells the blur."""
    attempts = []
    for span in spans:
        for layout in layouts:
            if span.promise < LEAST_PROMISE or not layout.may_show(span.bars):
                continue
            shown = 2 * span.bars / layout.edge_count
            odds = span.promise * (1.0 if layout.digits == 12 or 0.94 < shown <= 1 else 0.6)
            looks = (
                [elastic.SHARP] if shown > 0.85
                else [elastic.SOFT] if shown > 0.62
                else [elastic.SMEARED, elastic.SOFT]
            )  # fmt: skip
            attempts += [(odds * 0.75**rank, span, layout, look) for rank, look in enumerate(looks)]
    attempts.sort(key=lambda attempt: -attempt[0])
    return [attempt[1:] for attempt in attempts if attempt[0] > 0.5 * attempts[0][0]]


def _attempt(span: Span, layout: Layout, look: elastic.Look, budget: Budget) -> Proposal | None:
    trace = trace_of(span, layout)
    guess = elastic.align(trace, layout, look)
    if guess.mismatch > WORST_MISMATCH:
        return None
    budget.spend(1)
    fit = first_fit(trace, layout, guess.symbols, guess.knots, look.blur)
    if fit.misfit > WORST_FIRST_MISFIT:
        return None
    budget.spend(1)
    fit = settle(fit)
    if fit.misfit > WORST_SETTLED_MISFIT:
        return None
    budget.spend(3)
    outcome = contest(fit)
    return Proposal(span, layout, outcome.best.symbols, trace.to_samples(outcome.best.knots), outcome)
