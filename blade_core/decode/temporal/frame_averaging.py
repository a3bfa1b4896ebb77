"""Temporal averaging of frames whose fits were not accepted.

Each profile is registered onto the module grid, and the average is judged like any one scanline.
Noise and moving glare average out. An error that the frames share does not, so repeating one frame
gains nothing.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from blade_core.decode.acceptance import has_quiet_zones, local_noise
from blade_core.decode.blur.fit import MIN_NOISE, Fit, converge, first_fit, rank_hypotheses
from blade_core.decode.blur.profile import MARGIN, POINTS, Profile, standardise
from blade_core.decode.misprints import Misprints
from blade_core.image.arrays import Doubles, Ints
from blade_core.layouts import UPC_E, UPC_E_BACKWARDS, Layout, reversed_symbols

MAX_VIEWS = 12
MAX_MISFIT = 0.4
MIN_CORRELATION = 0.6  # correlation with the average, below which this is another code
# Nats by which a frame may prefer its own best symbols to the sum's before it contradicts them.
CONTRADICTION = 10.0
CONFLICT = 14.0  # nats, over the digits on which the sum and a frame are both sure, and differ
OUTLIERS_TO_RESET = 3  # frames in a row that do not match the average
REGISTRATION_PENALTY = 3.0  # nats: each view was registered by its own guess at the digits


@dataclass(frozen=True)
class _View:
    darkness: Doubles
    weights: Doubles


class FrameAverager:
    def __init__(self) -> None:
        self._views: deque[_View] = deque(maxlen=MAX_VIEWS)
        self._sum: Fit | None = None
        self._outliers = 0

    def clear(self) -> None:
        self._views.clear()
        self._sum = None

    def add(self, fit: Fit, misprints: Misprints) -> tuple[Fit, float] | None:
        """The fit to the average and its certainty in nats, if `fit` matches the earlier views."""
        if fit.misfit > MAX_MISFIT or not has_quiet_zones(fit):
            return None
        layout = UPC_E if fit.layout is UPC_E_BACKWARDS else fit.layout
        view, backwards = _register(fit), fit.layout is UPC_E_BACKWARDS
        if self._sum and self._sum.layout is layout and len(layout.directions) == 2:
            backwards = self._correlation(_flip(view)) > self._correlation(view)
        view = _flip(view) if backwards else view
        if self._sum and not (
            self._sum.layout is layout
            and self._correlation(view) > MIN_CORRELATION
            and _conflict(self._sum, fit, backwards) < CONFLICT
        ):
            # One outlier is more often a bad fit than another code. It is never averaged in.
            self._outliers += 1
            if self._outliers < min(len(self._views), OUTLIERS_TO_RESET):
                return None
            self.clear()
        self._outliers = 0
        self._views.append(view)
        symbols = reversed_symbols(fit.symbols) if backwards else fit.symbols
        self._sum = fit_registered(-self._average(), layout, symbols, fit.blur)
        if len(self._views) == 1:
            return None
        outcome = rank_hypotheses(self._sum)
        if not _supports(fit, outcome.best.symbols, backwards):
            return None
        return outcome.best, misprints.weigh(outcome) - REGISTRATION_PENALTY

    def _average(self) -> Doubles:
        darkness, weights = zip(
            *((view.darkness, view.weights) for view in self._views), strict=True
        )
        return np.asarray(np.average(darkness, axis=0, weights=weights), np.float64)

    def _correlation(self, view: _View) -> float:
        bars = slice(MARGIN, -MARGIN)
        return float(np.corrcoef(self._average()[bars], view.darkness[bars])[0, 1])


def fit_registered(light: Doubles, layout: Layout, symbols: Ints, blur: float) -> Fit:
    """A converged fit to a profile that already lies on the module grid."""
    scaled = light.astype(np.float32)
    standardise(scaled)
    trace = Profile(scaled, np.ones_like(scaled), 0.0, 1.0, np.zeros(len(layout.knots)))
    return converge(first_fit(trace, layout, symbols, grid_knots(layout), blur))


def grid_knots(layout: Layout) -> Doubles:
    return (MARGIN + POINTS * layout.knots).astype(np.float64)


def _register(fit: Fit) -> _View:
    """The fit's profile on the module grid, flat-fielded, with inverse-variance weights."""
    knots = grid_knots(fit.layout)
    grid = np.arange(knots[-1] + MARGIN + 1)
    at = grid + np.interp(grid, knots, fit.knots - knots)
    points = np.arange(len(fit.white))
    darkness = (fit.white - fit.terms.trace.light) / fit.contrast
    weights = np.square(fit.contrast) / (local_noise(fit) + max(fit.noise / 2, MIN_NOISE))
    return _View(np.interp(at, points, darkness), np.interp(at, points, weights))


def _flip(view: _View) -> _View:
    return _View(view.darkness[::-1], view.weights[::-1])


def _conflict(summed: Fit, fit: Fit, backwards: bool) -> float:
    """Nats of disagreement: for each digit, the lesser cost of either taking the other's symbol."""
    digits = np.arange(fit.layout.digits)
    ours, theirs = (
        reversed_symbols(each) if backwards else each for each in (summed.symbols, fit.symbols)
    )
    to_frame = fit.symbol_costs[0][digits, ours][:: -1 if backwards else 1]
    to_sum = summed.symbol_costs[0][digits, theirs]
    return float(np.minimum(to_frame, to_sum).clip(min=0).sum())


def _supports(fit: Fit, symbols: Ints, backwards: bool) -> bool:
    """Whether this one frame is consistent with `symbols`."""
    rival = fit.refit(reversed_symbols(symbols) if backwards else symbols, steps=4)
    return rival.cost - fit.cost < CONTRADICTION
