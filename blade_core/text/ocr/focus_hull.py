"""Where the pack is: inside the sharp edges of the frame. The shelf behind has none.

A near shelf's thin print can measure as sharp as a softly printed logo. Their places differ.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Floats, Gray
from blade_core.text.ocr.boxes import Box, frame_box
from blade_core.text.ocr.detection import resized

CELL_PX, LINE_STEP = 12, 3  # of the reduced frame; only one row or column in three is looked along
HIGH_PASS_KERNEL, GRADIENT_KERNEL = (1, -4, 6, -4, 1), (-1, 0, 1)
# A cell is sharp if the energy of its finest detail is so many times the noise's and its slope's.
MIN_OVER_NOISE, MIN_OVER_GRADIENT = 3.0, 2.2
NOISE_PERCENTILE, MIN_NOISE = 25, 100.0  # The second is that of about one grey level.
MIN_CELLS = 4  # in a patch of sharp ones; a near shelf has smaller specks
MAX_OFF_CENTRE = 0.1  # of the frame's shorter side
MAX_AREA_SHARE = 0.85


class FocusHull:
    def __init__(self, hull: Floats, side: int) -> None:
        self._hull, self._side = hull, side

    def signed_distance(self, box: Box) -> float:
        """How far inside its middle is, in the frame's shorter sides. Negative if it is outside."""
        return cv2.pointPolygonTest(self._hull, box.centre, True) / self._side


def find_focus_hull(gray: Gray, scale: float) -> FocusHull | None:
    """None if the sharp edges are everywhere, or are not round what the camera is aimed at.

    Sharpness is judged in a copy `scale` times the size.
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
    """Of a filter's answers along rows and down columns, for each cell."""
    kernel = np.array([weights], np.float32)
    cells = small.shape[1] // CELL_PX, small.shape[0] // CELL_PX
    energy = np.zeros(cells[::-1], np.float32)
    for lines, turned in (small[::LINE_STEP], kernel), (small[:, ::LINE_STEP], kernel.T):
        responses = cv2.filter2D(np.ascontiguousarray(lines), cv2.CV_32F, turned)
        energy += cv2.resize(np.square(responses), cells, interpolation=cv2.INTER_AREA)
    return energy
