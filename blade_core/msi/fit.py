"""Fit the blur model to an MSI symbol, and judge the fit.

The check digit is weak, so it is never used to correct: every bit must be clear from the signal.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from blade_core.decode.blur import model, prior
from blade_core.decode.blur.profile import POINTS, VARIANCE, Profile, profile_of
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.msi.runs import Run
from blade_core.msi.symbol import BIT_MODULES, UNITS, Shape

FIRST_BLUR = 0.5  # modules
NOISE_FLOOR = 1e-3  # variance
MAX_ROUNDS = 4

MAX_BLUR = 1.1  # modules
MAX_MISFIT = 0.08  # of the profile's variance
MAX_LOCAL_RESIDUAL = 0.2  # likewise, for the worst local residual
MIN_CERTAINTY = 6.0  # nats, for the least certain bit
MAX_LEAN = 0.3  # of the way from any bit to its opposite
MAX_KINK = 0.06  # change of scale from one part to the next
QUIET_MODULES = 4.0  # The widest space is 2.25, so a bar that was cut off would show in this.
QUIET_RIPPLE = 0.16  # of the contrast


@dataclass(frozen=True)
class Guess:
    run: Run
    shape: Shape
    knots: Doubles  # samples
    bits: Ints


@dataclass(frozen=True)
class MsiFit:
    trace: Profile
    shape: Shape
    used: Floats
    bits: Ints
    theta: Doubles
    rows: Floats
    weights: Floats

    @property
    def knots(self) -> Doubles:
        return self.theta[model.KNOTS :]

    @property
    def residual(self) -> Floats:
        residual: Floats = self.trace.light - self.rows[0]
        return residual

    @property
    def misfit(self) -> float:
        return float(np.square(self.residual) @ self.used / self.used.sum()) / VARIANCE

    def refit(self, bits: Ints, steps: int = 4) -> "MsiFit":
        shape, light = self.shape, self.trace.light
        mean, precision = prior.prior_of(shape, prior.SHARP)
        theta, _, rows, weights = model.gauss_newton(
            *(light, self.used, NOISE_FLOOR, shape.unit_knots, self.trace.blur_offsets),
            *(shape.edges(bits), self.theta, mean, precision, steps),
        )
        return replace(self, bits=bits, theta=theta, rows=rows, weights=weights)

    def flips(self) -> tuple[Doubles, Doubles]:
        """For each bit: how far the signal leans to its opposite (0 to 1), and a flip's nats."""
        shape, blur = self.shape, math.exp(self.theta[model.BLUR])
        ends = shape.bit_starts + np.array([[shape.narrow], [BIT_MODULES * UNITS - shape.narrow]])
        places = np.interp(ends, shape.unit_knots, self.knots) + self.theta[model.INK]
        near = np.round(places[0]).astype(np.intp)[:, None] + np.arange(-2 * POINTS, 3 * POINTS + 1)
        near = near.clip(0, len(self.used) - 1)
        steps = np.tanh(0.85 * (near - places[:, :, None]) / blur) / 2  # near a Gaussian edge
        change = (steps[0] - steps[1]) * self.rows[3][near] * (1 - 2 * self.bits[:, None])
        energy = (self.weights[near] * change**2).sum(axis=1) + 1e-9
        lean = (self.weights[near] * change * self.residual[near]).sum(axis=1) / energy
        return lean, energy * (0.5 - lean)


def first_fit(guess: Guess) -> MsiFit:
    trace = profile_of(guess.run, guess.shape)
    theta = prior.prior_of(guess.shape, prior.SHARP)[0].copy()
    theta[model.BLUR] = math.log(FIRST_BLUR * POINTS)
    theta[model.KNOTS :] = knots = trace.to_points(guess.knots)
    points = np.arange(len(trace.light))
    used = trace.seen * ((knots[0] - 3 * POINTS < points) & (points < knots[-1] + 3 * POINTS))
    return MsiFit(trace, guess.shape, used, guess.bits, theta, used, used).refit(
        guess.bits, steps=6
    )


def converge(fit: MsiFit) -> MsiFit:
    """Flip the bits that the signal contradicts, and fit again."""
    for _ in range(MAX_ROUNDS):
        wrong = fit.flips()[0] > 0.5
        fit = fit.refit(fit.bits ^ wrong)
        if not wrong.any():
            break
    return fit


def certainty(fit: MsiFit) -> float | None:
    """The least certain bit's margin in nats, or None if the fit is not to be trusted."""
    lean, cost = fit.flips()
    stretches = model.local_mean(np.square(fit.residual), fit.used)[fit.used > 0] / VARIANCE
    scales = (np.diff(fit.knots) / np.diff(fit.shape.unit_knots) * UNITS / POINTS)[1:-1]
    trusted = (
        math.exp(fit.theta[model.BLUR]) / POINTS < MAX_BLUR
        and fit.misfit < MAX_MISFIT
        and stretches.max() < MAX_LOCAL_RESIDUAL
        and np.abs(np.diff(scales)).max(initial=0) < MAX_KINK
        and lean.max() < MAX_LEAN
        and cost.min() > MIN_CERTAINTY
        and _has_quiet_zones(fit)
    )
    return float(cost.min()) if trusted else None


def _has_quiet_zones(fit: MsiFit) -> bool:
    """Whether both quiet zones are in the frame, and as light as the paper between the bars."""
    points = np.arange(len(fit.used))
    outside = np.maximum(fit.knots[0] - points, points - fit.knots[-1]) / POINTS
    quiet = (outside > 1) & (outside <= QUIET_MODULES)
    flat = np.abs(fit.residual[quiet]) < QUIET_RIPPLE * fit.rows[2][quiet]
    return bool(flat.all() and fit.trace.seen[quiet].all())
