"""The blur-model decoder: which spans, layouts and blurs to try, and when to give up on one."""

import math
from collections.abc import Iterator, Sequence

from blade_core.decode.blur import dp_alignment
from blade_core.decode.blur.fit import Fit, converge, first_fit
from blade_core.decode.blur.profile import Profile, profile_of
from blade_core.decode.budget import Budget
from blade_core.decode.scanlines.spans import Span
from blade_core.layouts import Layout

# Attempts that are worse than these at each stage almost never end in a read.
MIN_SPAN_SCORE = 0.45
MAX_MISMATCH = 0.6
MAX_FIRST_MISFIT = 0.4


def fits(
    spans: Sequence[Span], layouts: Sequence[Layout], budget: Budget, most: int | None = None
) -> Iterator[tuple[Span, Fit]]:
    """Converged fits from the `most` likeliest attempts. The check digit is not yet applied."""
    for span, layout, settings in _attempts(spans, layouts)[:most]:
        if not budget.spend(1):
            return
        if fit := attempt(profile_of(span, layout, settings.levelling), layout, settings, budget):
            yield span, fit


def _attempts(
    spans: Sequence[Span], layouts: Sequence[Layout]
) -> list[tuple[Span, Layout, dp_alignment.AlignmentModel]]:
    """What to try, the likeliest first. Blur merges bars, so the share that shows measures it."""
    ranked = []
    for span in spans:
        for layout in layouts:
            if span.score < MIN_SPAN_SCORE or not layout.may_show(span.bars):
                continue
            shown = 2 * span.bars / layout.edge_count
            odds = span.score * _odds(layout, shown)
            choices = enumerate(_alignment_models(shown))
            ranked += [(odds * 0.8**rank, span, layout, settings) for rank, settings in choices]
    ranked.sort(key=lambda each: -each[0])
    return [each[1:] for each in ranked if each[0] > 0.5 * ranked[0][0]]


def _odds(layout: Layout, shown: float) -> float:
    """The relative prior of a layout, if that share of its bars is `shown`."""
    if 0.94 < shown <= 1:
        return 1.1
    return 0.6 if layout.is_short else 1.0


def _alignment_models(shown: float) -> list[dp_alignment.AlignmentModel]:
    if shown > 0.85:
        return [dp_alignment.SHARP, dp_alignment.GLARING]
    if shown > 0.62:
        return [dp_alignment.SOFT]
    return [dp_alignment.SMEARED, dp_alignment.SMEARED_AND_BENT, dp_alignment.SOFT]


def attempt(
    trace: Profile,
    layout: Layout,
    settings: dp_alignment.AlignmentModel,
    budget: Budget,
    quiet: float = math.inf,
) -> Fit | None:
    """Aligns and fits one layout. None if it is hopeless after either of the first two stages."""
    guess = dp_alignment.align(trace, layout, settings)
    if guess.mismatch > MAX_MISMATCH:
        return None
    budget.spend(1)
    fit = first_fit(trace, layout, guess.symbols, guess.knots, settings.blur, quiet)
    if fit.misfit > MAX_FIRST_MISFIT:
        return None
    budget.spend(2)
    return converge(fit)
