"""Run a decoder over one region, and put what it finds to the acceptance rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import takewhile

import numpy as np

from blade_core.baselines import decode_shopmobile
from blade_core.decode import PAPER_DECODERS
from blade_core.decode.acceptance import MIN_CERTAINTY, relative_misfit
from blade_core.decode.blur import search
from blade_core.decode.blur.fit import Fit, first_fit, rank_hypotheses
from blade_core.decode.blur.profile import profile_of
from blade_core.decode.budget import Budget
from blade_core.decode.early_reject import is_other_symbology
from blade_core.decode.misprints import Misprints
from blade_core.decode.proposal import Decoder, Lines, Proposal
from blade_core.decode.scanlines import cylinder
from blade_core.decode.scanlines.partial_symbol import PartialSymbol, partial_symbols_on
from blade_core.decode.scanlines.spans import Span
from blade_core.layouts import Layout
from blade_core.results import Read, Region

PROPOSAL_BLUR = 0.4  # modules: a decoder that found every edge saw a sharp code
MAX_MISFIT_TO_RANK = 2.5  # Ranking can lower a relative misfit, but seldom from above this.
RANKING_STEPS = 5  # the budget that one `rank_hypotheses` is charged
PAPER_LINE_STEPS = 6  # the budget that a paper's decoder is charged for each scanline
HOPEFUL_MISFIT = 0.2  # Other symbologies seldom fit this well.
LINES_TO_REJECT = 3  # scanlines of another symbology, in a row, before the ROI is given up


@dataclass(frozen=True)
class DecodeHypothesis:
    """A fit to one span, with the certainty of its number in nats."""

    span: Span
    fit: Fit
    certainty: float
    extra_steps: int = 0  # that ranking took, beyond the fixed charge

    @property
    def accepted(self) -> bool:
        return self.certainty >= MIN_CERTAINTY

    def as_read(self, height: float) -> Read:
        """Its region runs from the number's first digit to its last."""
        fit = self.fit
        ends = fit.terms.trace.to_samples(fit.knots[[0, -1]]).tolist()
        start, end = ends[::-1] if fit.layout.is_backwards(fit.symbols) else ends
        region = Region(
            self.span.line.point(start), self.span.line.point(end), self.certainty, height
        )
        return Read(*fit.layout.number(fit.symbols), region)


def hypotheses(
    lines: Lines, layouts: Sequence[Layout], decoder: str, budget: Budget, misprints: Misprints
) -> Iterator[DecodeHypothesis]:
    """Yields each fit, accepted or not. The default tries stripe widths, then the blur model."""
    if decoder in PAPER_DECODERS:
        for proposal in paper_decoder(decoder)(_Metered(lines, budget), layouts):
            budget.spend(RANKING_STEPS)
            yield _verify(proposal, misprints)
        return
    rejected_lines = 0
    for count, spans in enumerate(lines, 1):
        if decoder == "default":
            for proposal in decode_shopmobile.decode([spans], layouts):
                budget.spend(RANKING_STEPS)
                yield _verify(proposal, misprints)
        parts = partial_symbols_on(spans[0].line, layouts)
        is_rejected = is_other_symbology(spans, parts)
        if not is_rejected:
            fits = _fits(spans, parts, layouts, budget)
        # A scratch may have broken the digit widths, so the first such line gets one try.
        else:
            fits = search.fits(spans, layouts, budget, most=0 if rejected_lines else 1)
        for span, fit in fits:
            is_rejected &= fit.misfit > HOPEFUL_MISFIT
            yield judge(span, fit, budget, misprints)
        rejected_lines += is_rejected
        budget.is_rejected = rejected_lines == count == LINES_TO_REJECT
        if budget.is_rejected or not budget.spend(2):  # for sampling the next line
            return


def _fits(
    spans: Sequence[Span], parts: Sequence[PartialSymbol], layouts: Sequence[Layout], budget: Budget
) -> Iterator[tuple[Span, Fit]]:
    for part in parts:
        yield from cylinder.fits(part, budget)
    yield from search.fits(spans, layouts, budget)


@dataclass(frozen=True)
class _Metered:
    """Yields scanlines while the budget lasts. It is no generator, as CRV iterates twice."""

    lines: Lines
    budget: Budget

    def __iter__(self) -> Iterator[Sequence[Span]]:
        return takewhile(lambda _: self.budget.spend(PAPER_LINE_STEPS), self.lines)


def paper_decoder(name: str) -> Decoder:
    decode: Decoder = import_module(f"blade_core.baselines.{PAPER_DECODERS[name]}").decode
    return decode


def judge(span: Span, fit: Fit, budget: Budget, misprints: Misprints) -> DecodeHypothesis:
    """Ranks the valid numbers near `fit`, and applies the acceptance rule to the best."""
    if relative_misfit(fit) > MAX_MISFIT_TO_RANK:
        return DecodeHypothesis(span, fit, -np.inf)
    budget.spend(RANKING_STEPS)
    outcome = rank_hypotheses(fit)
    extra_steps = max(outcome.numbers - RANKING_STEPS, 0)
    return DecodeHypothesis(span, outcome.best, misprints.weigh(outcome), extra_steps)


def _verify(proposal: Proposal, misprints: Misprints) -> DecodeHypothesis:
    """Applies the acceptance rule to a proposal. The model may veto its number, but not swap it."""
    trace = profile_of(proposal.span, proposal.layout)
    knots = trace.to_points(proposal.knots)
    outcome = rank_hypotheses(
        first_fit(trace, proposal.layout, proposal.symbols, knots, PROPOSAL_BLUR)
    )
    agreed = np.array_equal(outcome.best.symbols, proposal.symbols)
    certainty = misprints.weigh(outcome)
    return DecodeHypothesis(proposal.span, outcome.best, certainty if agreed else -np.inf)
