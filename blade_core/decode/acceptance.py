"""The one rule that turns any decoder's proposal into a read. docs/reading.md has its calibration."""

from dataclasses import dataclass

import numpy as np

from blade_core.decode.blur import model
from blade_core.decode.blur.fit import Contest, Fit
from blade_core.decode.blur.trace import POINTS, VARIANCE


@dataclass(frozen=True)
class Signs:
    margin: float
    strain: float
    misfit: float
    worst_misfit: float
    blur: float
    quiet: float
    digits: int
    roughness: float
    grain: float
    faintest: float
    ink: float


def signs_of(contest: Contest) -> Signs:
    fit = contest.best
    used = fit.terms.used
    local = model.local_mean(np.square(fit.residual), used)[used > 0]
    scale = np.diff(fit.knots) / np.diff(fit.layout.knots) / POINTS
    r = fit.residual * used
    grain = float(np.mean(np.diff(r) ** 2) / np.mean(r**2))
    c = fit.contrast[used > 0]
    return Signs(
        contest.margin, contest.strain, fit.misfit, float(local.max()) / VARIANCE, fit.blur, _quiet(fit), fit.layout.digits,
        float(np.abs(np.diff(scale)).max()), grain, float(c.min() / c.max()), abs(fit.theta[model.INK]) / POINTS
    )


def _quiet(fit: Fit) -> float:
    """Modules of clear paper, inside the frame, beyond the end that has fewer."""
    spoilt = np.flatnonzero((fit.residual < -0.35 * fit.contrast) | (fit.terms.trace.seen == 0))
    start, end = fit.knots[0], fit.knots[-1]
    before = start - spoilt[spoilt < start - POINTS / 2].max(initial=-1)
    after = spoilt[spoilt > end + POINTS / 2].min(initial=len(fit.residual)) - end
    return float(min(before, after)) / POINTS
