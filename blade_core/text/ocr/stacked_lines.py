"""Splits a box that holds several text lines, at the minima of its horizontal projection."""

from dataclasses import replace
from itertools import pairwise

import cv2
import numpy as np

from blade_core.image.arrays import Doubles, Gray
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import cut_strip

TILTS = (0, -1.5, 1.5, -3, 3)  # degrees; a box round uneven rows is seldom level with them
MIN_ROW_PX = 7  # of a strip's 48; the rows of dots within a dot-matrix letter are thinner
MAX_GAP_LEVEL = 0.6  # A gap has less than this share of the profile's peak on each side.
MIN_TEXT_LEVEL = 0.35  # A pixel row with more than this share of the highest peak is text.
ROW_MARGIN = 0.17  # of a row's height, above and below


def lines_stacked_in(gray: Gray, box: Box) -> list[Box]:
    """Returns the lines in `box` if it holds several, and otherwise an empty list."""
    tilted = [replace(box, angle=box.angle + tilt) for tilt in TILTS]
    profiles = [(_stroke_profile(gray, each), each) for each in tilted]
    strokes, box = max(profiles, key=lambda pair: float(np.square(np.diff(pair[0])).sum()))
    rows = []
    for top, bottom in _bands(strokes):
        down = ((top + bottom) / 2 / len(strokes) - 0.5) * box.height
        x, y = box.centre + down * box.axes[1]
        height = (bottom - top) / len(strokes) * box.height * (1 + 2 * ROW_MARGIN)
        rows.append(replace(box, centre=(float(x), float(y)), height=height))
    return rows if len(rows) > 1 else []


def _stroke_profile(gray: Gray, box: Box) -> Doubles:
    """Returns each pixel row's mean horizontal gradient, which is high where strokes cross it."""
    strip = cv2.GaussianBlur(cut_strip(gray, box).astype(np.float32), (5, 3), 1.0, sigmaY=0.6)
    strokes: Doubles = np.abs(np.diff(strip.astype(np.float64), axis=1)).mean(axis=1)
    return strokes - 0.8 * float(strokes.min())


def _bands(strokes: Doubles) -> list[tuple[int, int]]:
    """Returns the top and bottom pixel rows of each text line in the profile."""
    cuts = [0]
    for row in range(2, len(strokes) - 2):
        above = strokes[max(row - MIN_ROW_PX, 0) : row]
        below = strokes[row + 1 : row + 1 + MIN_ROW_PX]
        is_lowest = strokes[row] <= min(above.min(), below.min())
        if is_lowest and strokes[row] < MAX_GAP_LEVEL * min(above.max(), below.max()):
            cuts.append(row)
    bands = []
    for top, bottom in pairwise([*cuts, len(strokes)]):
        inked = top + np.flatnonzero(strokes[top:bottom] > MIN_TEXT_LEVEL * strokes.max())
        if len(inked) >= MIN_ROW_PX:
            bands.append((int(inked[0]), int(inked[-1]) + 1))
    return bands
