"""Finds the horizontal rules of a table, and the edges of its shaded rows."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.text.layout.baselines import Baselines
from blade_core.text.ocr.boxes import Extent

# These are in line heights.
CLEARANCE = 0.33  # from a line's middle to beyond its letters, which have level edges of their own
PIECE = 0.75  # A rule is looked for a piece at a time, so that it may slant or curve a little.
SAMPLES_A_HEIGHT = 24
MIN_EDGE = 0.06  # as a share of the contrast between the ink and the paper


@dataclass(frozen=True)
class RuleFinder:
    gray: Gray
    baselines: Baselines

    def is_ruled(self, between: Extent, height: float) -> bool:
        """Whether a level edge runs across `between`, which spans two lines' middles."""
        step, piece = height / SAMPLES_A_HEIGHT, round(PIECE * SAMPLES_A_HEIGHT)
        pieces = max(round((between.right - between.left) / step / piece), 1)
        xs = np.linspace(between.left, between.right, pieces * piece)
        ys = np.arange(between.top, between.bottom, step)
        clear = np.minimum(ys - between.top, between.bottom - ys)[2:-2] >= CLEARANCE * height
        if not clear.any():
            return False
        across, down = cv2.split(self.baselines.in_image(*np.meshgrid(xs, ys)).astype(np.float32))
        levels = np.asarray(
            cv2.remap(self.gray, across, down, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE),
            np.float32,
        )
        # The median along a piece passes over the tails of letters that cross it.
        steps = np.median((levels[4:] - levels[:-4])[clear].reshape(-1, pieces, piece), axis=2)
        contrast = np.ptp(np.percentile(levels, [1, 99]))
        return any(_runs_across(sign * steps > MIN_EDGE * contrast) for sign in (1, -1))


def _runs_across(is_edge: NDArray[np.bool_]) -> bool:
    """Whether a path joins the first column to the last, moving at most a row in each.

    The edges of letters fail this, as they stop at the gutter.
    """
    reached = np.ones(len(is_edge), bool)
    for column in is_edge.T:
        padded = np.pad(reached, 1)
        reached = column & (padded[:-2] | reached | padded[2:])
    return bool(reached.any())
