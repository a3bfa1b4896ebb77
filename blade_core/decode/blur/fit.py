"""Fit the model to a profile, by alternating Viterbi (digits) with Gauss-Newton (geometry)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from blade_core.decode.blur import model, prior
from blade_core.decode.blur.profile import POINTS, VARIANCE, Profile
from blade_core.decode.blur.symbol_costs import best_unchecked, symbol_costs
from blade_core.decode.check_search import best_misprints, best_valid
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.layouts import Layout

FITTED_QUIET = 3.0  # modules of each quiet zone that are fitted
MIN_NOISE = 3e-4  # No profile is credited with a lower noise variance.
FIRST_FLOOR = 0.01  # the noise variance's floor, until a fit has measured it
MAX_ROUNDS = 5
RIVALS = 5  # valid numbers that are refitted beside the best
MISPRINTS = 4  # numbers with a wrong check digit that are refitted
CLEAN_MISFIT = 0.03  # With a sharp fit this close, refitting cannot rescue a rival.
CLEAR_LEAD = 40.0  # nats, before refitting, beyond which a rival is not worth refitting


@dataclass(frozen=True)
class FitProblem:
    """The data, noise floor and prior of a fit. Costs compare only between fits that share them."""

    trace: Profile
    layout: Layout
    used: Floats  # 1 for the points that are fitted
    floor: float  # the least noise variance that any stretch is credited with
    spread: prior.PriorSpread

    def fit(self, symbols: Ints, theta: Doubles, steps: int) -> "Fit":
        """At most `steps` Gauss-Newton steps from `theta`, with the symbols fixed."""
        mean, precision = prior.prior_of(self.layout, self.spread)
        bars = self.layout.knots, self.trace.blur_offsets, self.layout.edges(symbols)
        result = model.gauss_newton(
            self.trace.light, self.used, self.floor, *bars, theta, mean, precision, steps
        )
        return Fit(self, symbols, *result)


@dataclass(frozen=True)
class Fit:
    """One string of symbols with its best geometry."""

    terms: FitProblem
    symbols: Ints
    theta: Doubles  # the parameter vector: see `model`
    cost: float  # the negative log-posterior, in nats
    rows: Floats  # from `model.render`
    weights: Floats

    @property
    def layout(self) -> Layout:
        return self.terms.layout

    @property
    def knots(self) -> Doubles:
        return self.theta[model.KNOTS :]

    @property
    def blur(self) -> float:
        """The PSF's standard deviation, in modules."""
        return math.exp(self.theta[model.BLUR]) / POINTS

    @property
    def white(self) -> Floats:
        white: Floats = self.rows[1]
        return white

    @property
    def contrast(self) -> Floats:
        contrast: Floats = self.rows[2]
        return contrast

    @cached_property
    def residual(self) -> Floats:
        residual: Floats = self.terms.trace.light - self.rows[0]
        return residual

    @cached_property
    def noise(self) -> float:
        """The residual's variance."""
        return float(np.square(self.residual) @ self.terms.used / self.terms.used.sum())

    @property
    def misfit(self) -> float:
        """The share of the profile's variance that is left unexplained."""
        return self.noise / VARIANCE

    @property
    def is_clean(self) -> bool:
        return self.misfit < CLEAN_MISFIT and self.blur < prior.SHARP_BELOW

    @cached_property
    def symbol_costs(self) -> tuple[Floats, Floats]:
        gain, blur_offsets = self.rows[3], self.terms.trace.blur_offsets
        return symbol_costs(
            self.layout, blur_offsets, self.theta, self.symbols, self.residual, gain, self.weights
        )

    def refit(self, symbols: Ints, steps: int) -> "Fit":
        return self.terms.fit(symbols, self.theta, steps)

    def refit_with_updated_noise(self, symbols: Ints, steps: int) -> "Fit":
        """Refits with the noise floor and the prior updated from this fit."""
        floor = max(self.noise / 2, MIN_NOISE)
        terms = replace(self.terms, floor=floor, spread=prior.spread_at(self.blur))
        return terms.fit(symbols, self.theta, steps)


@dataclass(frozen=True)
class HypothesisTest:
    """The best valid number, against its best valid rival and the best string of any kind."""

    best: Fit
    margin: float  # nats by which the rival is worse
    check_cost: float  # nats that obeying the mirror pattern and check digit cost
    numbers: int  # how many were fitted

    @cached_property
    def misprint(self) -> Fit:
        """The best fit of a number whose check digit is wrong."""
        best = self.best
        count = 1 if best.is_clean else MISPRINTS
        strings, costs = best_misprints(best.layout, *best.symbol_costs, count)
        likely = strings[costs < costs[0] + CLEAR_LEAD]
        return min((best.refit(each, steps=4) for each in likely), key=lambda each: each.cost)

    @property
    def lead(self) -> float:
        """Nats by which that misprint is worse. Negative if the bars alone favour the misprint."""
        return self.misprint.cost - self.best.cost


def first_fit(
    trace: Profile,
    layout: Layout,
    symbols: Ints,
    knots: Doubles,
    blur: float,
    quiet: float = math.inf,
) -> Fit:
    """A short fit from initial `knots` in points, and `blur` in modules.

    `quiet` is the modules of paper beside the bars, if there is print beyond them.
    """
    spread = prior.spread_at(blur)
    theta = prior.prior_of(layout, spread)[0].copy()
    theta[model.BLUR], theta[model.KNOTS :] = math.log(blur * POINTS), knots
    contrast = 0.9 + 1.15 * blur  # Blur hides contrast; the profile was scaled by what is left.
    theta[model.WHITE : model.CONTRAST] = contrast / 2
    theta[model.CONTRAST : model.KNOTS] = contrast
    used, beside = trace.seen.copy(), POINTS * min(quiet / 2, FITTED_QUIET)
    used[: max(int(knots[0] - beside), 0)] = 0
    used[int(knots[-1] + beside + 1) :] = 0
    return FitProblem(trace, layout, used, FIRST_FLOOR, spread).fit(symbols, theta, steps=3)


def converge(fit: Fit) -> Fit:
    """Alternates Viterbi and Gauss-Newton until the symbols are stable. Ignores the check digit."""
    for _ in range(MAX_ROUNDS):
        symbols = best_unchecked(*fit.symbol_costs)
        settled = np.array_equal(symbols, fit.symbols)
        fit = fit.refit_with_updated_noise(symbols, steps=3)
        if settled:
            break
    return fit


def rank_hypotheses(fit: Fit) -> HypothesisTest:
    """Refits the likeliest valid numbers, and searches again from any that takes the lead."""
    leader = fit = fit.refit_with_updated_noise(fit.symbols, steps=4)
    valid: dict[bytes, Fit] = {}
    for _ in range(3):
        count = 2 if leader.is_clean else RIVALS + 1
        strings, costs = best_valid(fit.layout, *leader.symbol_costs, count=count)
        for rank, (symbols, cost) in enumerate(zip(strings, costs, strict=True)):
            if symbols.tobytes() not in valid and (rank < 2 or cost < costs[0] + CLEAR_LEAD):
                is_leader = np.array_equal(symbols, leader.symbols)
                valid[symbols.tobytes()] = leader if is_leader else leader.refit(symbols, steps=4)
        best, rival, *_ = sorted(valid.values(), key=lambda each: each.cost)
        if best is leader:
            break
        leader = best
    return HypothesisTest(best, rival.cost - best.cost, max(best.cost - fit.cost, 0.0), len(valid))
