"""Estimates where the pack is, as the convex hull of the frame's sharp edges.

Thin print on a near shelf can measure as sharp as a softly printed logo on the pack. Only their
positions tell them apart.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Floats, Gray
from blade_core.text.ocr.boxes import Box, frame_box
from blade_core.text.ocr.detection import resized

# A cell's side in the reduced frame. For speed, only every third row and column is filtered.
CELL_PX, LINE_STEP = 12, 3
HIGH_PASS_KERNEL, GRADIENT_KERNEL = (1, -4, 6, -4, 1), (-1, 0, 1)
# A cell is sharp if its high-pass energy is so many times the noise's, and the gradient's energy.
MIN_OVER_NOISE, MIN_OVER_GRADIENT = 3.0, 2.2
# The noise's energy is this percentile of the cells', and at least that of about one grey level.
NOISE_PERCENTILE, MIN_NOISE = 25, 100.0
MIN_CELLS = 4  # in a connected patch of sharp cells; a near shelf gives smaller specks
# How far the frame's centre may lie outside the hull, as a share of the shorter side.
MAX_OFF_CENTRE = 0.1
MAX_AREA_SHARE = 0.85  # of the frame; a larger hull separates nothing


class FocusHull:
    def __init__(self, hull: Floats, side: int) -> None:
        self._hull, self._side = hull, side

    def signed_distance(self, box: Box) -> float:
        """How far inside the hull the box's centre is, as a share of the frame's shorter side."""
        return cv2.pointPolygonTest(self._hull, box.centre, True) / self._side


def find_focus_hull(gray: Gray, scale: float) -> FocusHull | None:
    """Returns the hull, or None if sharp edges are nowhere, everywhere, or far from the centre.

    Sharpness is measured in a copy `scale` times the size.
    """
    across, down = (int(side * scale / CELL_PX) for side in gray.shape[::-1])
    if min(across, down) < MIN_CELLS:
        return None
    small = resized(gray, (across * CELL_PX, down * CELL_PX))
    detail, gradient = _energy(small, HIGH_PASS_KERNEL), _energy(small, GRADIENT_KERNEL)
    noise = max(float(np.percentile(detail, NOISE_PERCENTILE)), MIN_NOISE)
    sharp = (detail > MIN_OVER_NOISE * noise) & (detail - noise > MIN_OVER_GRADIENT * gradient)
    sharp = _without_specks(sharp)
    if not sharp.any():
        return None
    centres = (np.argwhere(sharp) + 0.5) * gray.shape / (down, across)
    hull = np.asarray(cv2.convexHull(centres[:, ::-1].astype(np.float32)), np.float32)
    found = FocusHull(hull, min(gray.shape))
    is_aimed_at = found.signed_distance(frame_box(gray.shape)) >= -MAX_OFF_CENTRE
    return found if is_aimed_at and cv2.contourArea(hull) <= MAX_AREA_SHARE * gray.size else None


def _without_specks(sharp: NDArray[np.bool_]) -> NDArray[np.bool_]:
    patches = np.asarray(cv2.connectedComponents(sharp.astype(np.uint8))[1], np.int32)
    return np.asarray(sharp & (np.bincount(patches.ravel())[patches] >= MIN_CELLS))


def _energy(small: Gray, weights: tuple[int, ...]) -> Floats:
    """Returns each cell's mean squared response to a filter, along rows plus down columns."""
    kernel = np.array([weights], np.float32)
    cells = small.shape[1] // CELL_PX, small.shape[0] // CELL_PX
    energy = np.zeros(cells[::-1], np.float32)
    for lines, turned in (small[::LINE_STEP], kernel), (small[:, ::LINE_STEP], kernel.T):
        responses = cv2.filter2D(np.ascontiguousarray(lines), cv2.CV_32F, turned)
        energy += cv2.resize(np.square(responses), cells, interpolation=cv2.INTER_AREA)
    return energy
