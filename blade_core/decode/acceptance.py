"""The one rule that turns any decoder's proposal into a read. See docs/reading.md.

A valid check digit proves nothing here, because the search tries only valid numbers. The blur model
must explain the whole signal with this number, and clearly worse with any other.
"""

import math

import numpy as np
from numpy.typing import NDArray

from blade_core.decode.blur import model, prior
from blade_core.decode.blur.fit import Fit, HypothesisTest
from blade_core.decode.blur.profile import POINTS, VARIANCE
from blade_core.image.arrays import Floats

MIN_CERTAINTY = 7.5  # nats

# A blurred model can imitate almost any stripes, so more blur must mean a closer fit.
# The share of the profile's variance that may be unexplained, if it is sharp.
SHARP_MISFIT = 0.16
MISFIT_FALL = 2.3  # e-folds for each module of blur beyond a half
MAX_BLUR = 1.75  # modules
# Fewer digits are easier to imitate.
SHORT_BLUR_FACTOR = 1.35
SHORT_PENALTY = 2.0  # nats
SHORT_MISFIT_FACTOR = 0.7

# Where digits are occluded, the model invents some. That leaves one stretch fitting far worse than
# the rest, or an abrupt change of scale (a kink) to squeeze them in.
LOCAL_RESIDUAL_PENALTY = 5.0  # nats, for a local residual as large as the profile's variance
USUAL_UNEVENNESS = 10.0  # the worst local residual over the median one
KINK_PENALTY, USUAL_KINK = 15.0, 0.08  # nats for each unit of change in scale, beyond the usual

MIN_QUIET = 2.0  # modules; real labels are trimmed well under the standard's 7 to 11
MIN_SHARP_QUIET = 1.4  # A printed frame may be that near, and sharp bars stay apart from it.
# A short code can lie inside a longer one, between spaces of up to 4 modules.
MIN_SHORT_QUIET = 4.3
MIN_SHORT_QUIET_IN_FRAME = 3.0
QUIET_DIP = 0.35  # of the contrast: a darker mark ends the quiet zone


def certainty(ranking: HypothesisTest) -> float:
    """The margin over the best valid rival, less penalties, in nats.

    It is minus infinity if the residual is too large, or a quiet zone is missing.
    """
    fit = ranking.best
    if relative_misfit(fit) > 1 or not has_quiet_zones(fit):
        return -math.inf
    noise = local_noise(fit)[fit.terms.used > 0]
    worst = float(noise.max())
    typical = float(np.partition(noise, len(noise) // 2)[len(noise) // 2])
    scales = np.diff(fit.knots) / np.diff(fit.layout.knots) / POINTS
    penalty = (
        LOCAL_RESIDUAL_PENALTY * worst / VARIANCE
        + math.log(max(worst / (typical + 1e-6) / USUAL_UNEVENNESS, 1.0))
        + KINK_PENALTY * max(float(np.abs(np.diff(scales)).max()) - USUAL_KINK, 0.0)
        + SHORT_PENALTY * fit.layout.is_short
    )
    return ranking.margin - ranking.check_cost - penalty


def relative_misfit(fit: Fit) -> float:
    """The misfit as a share of the most that is allowed at the fit's blur."""
    blur = fit.blur * (SHORT_BLUR_FACTOR if fit.layout.is_short else 1.0)
    if blur > MAX_BLUR:
        return math.inf
    sharp_misfit = SHARP_MISFIT * (SHORT_MISFIT_FACTOR if fit.layout.is_short else 1.0)
    return fit.misfit / (sharp_misfit * math.exp(-MISFIT_FALL * max(blur - 0.5, 0.0)))


def has_quiet_zones(fit: Fit) -> bool:
    """Whether there is blank paper, inside the frame, beyond both ends of the bars."""
    paper = _clearance(fit, fit.residual < -QUIET_DIP * fit.contrast)
    frame = _clearance(fit, fit.terms.trace.seen == 0)
    if fit.layout.is_short:
        return paper > MIN_SHORT_QUIET and frame > MIN_SHORT_QUIET_IN_FRAME
    least_paper = MIN_SHARP_QUIET if fit.blur < prior.SHARP_BELOW else MIN_QUIET
    return paper > least_paper and frame > MIN_QUIET


def local_noise(fit: Fit) -> Floats:
    """The residual's local variance at each point."""
    return model.local_mean(np.square(fit.residual), fit.terms.used)


def _clearance(fit: Fit, obstacle: NDArray[np.bool_]) -> float:
    """Modules from the nearer end of the bars to an obstacle outside them."""
    points = np.flatnonzero(obstacle)
    start, end = fit.knots[0], fit.knots[-1]
    before = start - points[points < start - POINTS / 2].max(initial=-1)
    after = points[points > end + POINTS / 2].min(initial=len(obstacle)) - end
    return float(min(before, after)) / POINTS
