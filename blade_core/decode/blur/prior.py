"""The prior on the blur model's parameters: its PSF, illumination and warp."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from blade_core.decode.blur.model import BLUR, BOX, CONTRAST, KNOTS, NODES, WHITE
from blade_core.decode.blur.profile import MARGIN, POINTS
from blade_core.image.arrays import Doubles
from blade_core.layouts import SymbolGeometry

# Standard deviations, in the order of the model's named values.
OPTICS = (1.5, 0.25, 0.4, 0.5, 0.25, 0.25)
SHARP_BELOW = 0.6  # modules of blur


@dataclass(frozen=True)
class PriorSpread:
    """Standard deviations of each Legendre term along the code, and last, of each node alone."""

    lighting: tuple[float, ...]
    warp: tuple[float, ...]  # modules


# Sharp bars pin the model down, so it may follow glare and creases. Under blur, that freedom
# would let it explain any digits.
SHARP = PriorSpread((3.0, 0.4, 0.25, 0.15, 0.1, 0.08), (10.0, 10.0, 1.5, 0.8, 0.3, 0.2, 0.15, 0.1))
BLURRED = PriorSpread((3.0, 0.3, 0.12, 0.05, 0.025), (10.0, 10.0, 1.2, 0.4, 0.12, 0.08, 0.05))


def spread_at(blur: float) -> PriorSpread:
    return SHARP if blur < SHARP_BELOW else BLURRED


@cache
def prior_of(layout: SymbolGeometry, spread: PriorSpread) -> tuple[Doubles, Doubles]:
    """The mean and the precision matrix."""
    mean = np.zeros(KNOTS + len(layout.knots))
    mean[BLUR], mean[BOX] = math.log(0.6 * POINTS), 0.2
    mean[WHITE:CONTRAST], mean[CONTRAST:KNOTS] = 0.8, 1.6
    mean[KNOTS:] = MARGIN + POINTS * layout.knots

    covariance = np.zeros((len(mean), len(mean)))
    covariance[:WHITE, :WHITE] = np.diag(np.square(OPTICS))
    lighting = _smooth_covariance(np.linspace(-1, 1, NODES), spread.lighting)
    # Shade moves white and contrast together; glare moves white alone.
    covariance[WHITE:KNOTS, WHITE:KNOTS] = np.kron([[1.0, 0.6], [0.6, 1.0]], lighting)
    warp = _smooth_covariance(2 * layout.knots / layout.modules - 1, spread.warp)
    covariance[KNOTS:, KNOTS:] = POINTS**2 * warp
    return mean, np.ascontiguousarray(np.linalg.inv(covariance), np.float64)


def _smooth_covariance(at: Doubles, deviations: tuple[float, ...]) -> Doubles:
    *smooth, jitter = deviations
    terms = np.polynomial.legendre.legvander(at, len(smooth) - 1) * smooth
    covariance: Doubles = terms @ terms.T + jitter**2 * np.eye(len(at))
    return covariance
