"""Whether a symbol is whole. Part of an ITF is a shorter ITF, and half an EAN-13 can be a UPC-E."""

from enum import Enum, auto

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Gray
from device.pipeline.zxing import views

QUIET_MODULES = 6  # No space inside these codes is wider than four, and their standards ask for 7.
BLUR_MODULES = 1.5  # beside the last bar, which are not judged
QUIET_LEVEL = 0.6  # of the way from the bars' level to the spaces'
UPC_E_MODULES, UPC_E_BARS = 51, 17
LONGER_BY = 2.0  # modules. Guard bars are printed five longer than the others.
TALLEST = 110  # modules, to each side of a line across the bars
_PIXELS_A_MODULE = 4


class Ending(Enum):
    WHOLE = auto()
    UNTELLING = auto()  # Its guard bars are no longer than the rest.
    DOUBTFUL = auto()


def itf_modules(digits: int) -> float:
    """With wide bars of two and a half modules, the middle of what is allowed."""
    return 8 * digits + 8.5


def has_quiet_zones(gray: Gray, region: Region, modules: float) -> bool:
    """Clear paper at both ends, inside the frame."""
    module = region.length / modules
    size = region.length + 2 * QUIET_MODULES * module, 3 * module
    zoom = _PIXELS_A_MODULE / module
    profile = views.level(gray, region, size, (zoom, zoom), outside=0).picture.mean(axis=0)
    margin = QUIET_MODULES * _PIXELS_A_MODULE
    judged = round((QUIET_MODULES - BLUR_MODULES) * _PIXELS_A_MODULE)
    for inwards in (profile, profile[::-1]):
        # Light is uneven, so each end is judged by the bars next to it.
        dark, light = np.percentile(inwards[margin : 5 * margin], (5, 95))
        if inwards[:judged].min() < dark + QUIET_LEVEL * (light - dark):
            return False
    return True


def upc_e_ending(gray: Gray, region: Region) -> Ending:
    """A UPC-E ends in three long bars. Half an EAN-13 ends in two long ones and a short one."""
    heights = _bar_heights(gray, region)
    if len(heights) != UPC_E_BARS:
        return Ending.DOUBTFUL
    usual = float(np.median(heights[-6:-3]))
    are_long = [height > usual + LONGER_BY for height in (*heights[-3:], *heights[:2])]
    if all(are_long[:3]):
        return Ending.WHOLE
    return Ending.DOUBTFUL if any(are_long) else Ending.UNTELLING


def _bar_heights(gray: Gray, region: Region) -> list[float]:
    """In modules, from the region's start. Empty if one has no end in view."""
    module = region.length / UPC_E_MODULES
    size = 3 * region.length, 2 * TALLEST * module
    zoom = _PIXELS_A_MODULE / module
    picture = views.level(gray, region, size, (zoom, zoom), outside=0).picture
    smooth = cv2.blur(picture, (1, _PIXELS_A_MODULE))
    row, third = len(picture) // 2, picture.shape[1] // 3
    across = slice(third - _PIXELS_A_MODULE, 2 * third + _PIXELS_A_MODULE)
    dark, light = np.percentile(smooth[row, across], (5, 95))
    ink = (smooth < (dark + light) / 2).astype(np.uint8)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(ink, connectivity=4)
    heights = []
    for bar in dict.fromkeys(np.asarray(labels)[row, across].tolist()):
        if bar == 0:
            continue
        _, top, width, height, _ = boxes[bar]
        if top == 0 or top + height == len(picture):
            return []
        heights.append(float(np.hypot(width, height)) / _PIXELS_A_MODULE)
    return heights
