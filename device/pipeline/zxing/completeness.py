"""Checks that what zxing-cpp decoded is one whole symbol.

Part of an ITF is a shorter ITF, and half an EAN-13 can be a UPC-E. zxing-cpp also joins any two
DataBar halves whose checksum fits. For the stickers on two apples, that is one pair in 79, and the
result is a third product.
"""

from enum import Enum, auto

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core import Region
from blade_core.image.arrays import Gray
from device.pipeline.zxing import roi

QUIET_MODULES = 6  # No space inside these codes is wider than four, and their standards ask for 7.
BLUR_MODULES = 1.5  # beside the last bar, which are not judged
QUIET_LEVEL = 0.6  # of the way from the bars' level to the spaces'
UPC_E_MODULES, UPC_E_BARS = 51, 17
LONGER_BY = 2.0  # modules. Guard bars are printed five longer than the others.
MAX_BAR_HEIGHT = 110  # modules, to each side of a line across the bars
_PIXELS_A_MODULE = 4

ROWS, COLUMNS = 100, 400  # pixels that a DataBar is resampled to
MAX_SKEW = 0.5  # of a row's length. A row on the next label is a whole one aside.
MIN_ROW_CONTRAST = 0.2  # of the strongest row's contrast. The separator between rows is patterned.
MAX_BARS_IN_A_ROW = 23  # Halves of two stacked symbols have guard bars between them as well.


class Ending(Enum):
    """What the guard bars at a UPC-E's end show."""

    WHOLE = auto()
    NO_LONG_GUARDS = auto()  # Its guard bars are no longer than the rest.
    DOUBTFUL = auto()


def itf_modules(digits: int) -> float:
    """An ITF's width in modules, with wide bars of 2.5: the middle of what is allowed."""
    return 8 * digits + 8.5


def has_quiet_zones(gray: Gray, region: Region, modules: float) -> bool:
    """Whether there is clear paper at both ends, inside the frame."""
    module = region.length / modules
    size = region.length + 2 * QUIET_MODULES * module, 3 * module
    zoom = _PIXELS_A_MODULE / module
    profile = roi.rectified(gray, region, size, (zoom, zoom), outside=0).picture.mean(axis=0)
    margin = QUIET_MODULES * _PIXELS_A_MODULE
    judged = round((QUIET_MODULES - BLUR_MODULES) * _PIXELS_A_MODULE)
    for inwards in (profile, profile[::-1]):
        # Light is uneven, so each end is judged by the bars next to it.
        dark, light = np.percentile(inwards[margin : 5 * margin], (5, 95))
        if inwards[:judged].min() < dark + QUIET_LEVEL * (light - dark):
            return False
    return True


def upc_e_ending(gray: Gray, region: Region) -> Ending:
    """Tell a UPC-E, which ends in three long bars, from half an EAN-13: two long, one short."""
    heights = _bar_heights(gray, region)
    if len(heights) != UPC_E_BARS:
        return Ending.DOUBTFUL
    usual = float(np.median(heights[-6:-3]))
    are_long = [height > usual + LONGER_BY for height in (*heights[-3:], *heights[:2])]
    if all(are_long[:3]):
        return Ending.WHOLE
    return Ending.DOUBTFUL if any(are_long) else Ending.NO_LONG_GUARDS


def _bar_heights(gray: Gray, region: Region) -> list[float]:
    """Each bar's height in modules, from the region's start. Empty if one runs out of view."""
    module = region.length / UPC_E_MODULES
    size = 3 * region.length, 2 * MAX_BAR_HEIGHT * module
    zoom = _PIXELS_A_MODULE / module
    picture = roi.rectified(gray, region, size, (zoom, zoom), outside=0).picture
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


def is_one_label(gray: Gray, corners: NDArray[np.float32], is_stacked: bool) -> bool:
    """Whether a DataBar's halves are on one label. `corners` go clockwise from its start."""
    first, first_end, _, second = corners
    along = first_end - first
    if abs((second - first) @ along) > MAX_SKEW * (along @ along):
        return False
    share = np.linspace(0, 1, COLUMNS, dtype=np.float32)[:, None]
    top, bottom = first + share * along, second + share * (corners[2] - second)
    places = (top + np.linspace(0, 1, ROWS)[:, None, None] * (bottom - top)).astype(np.float32)
    symbol = cv2.remap(gray, places[..., 0], places[..., 1], cv2.INTER_LINEAR)
    if is_stacked:
        contrast = symbol.std(axis=1)
        return bool(contrast.min() >= MIN_ROW_CONTRAST * contrast.max())
    dark, light = np.percentile(symbol, (5, 95), axis=1, keepdims=True)
    is_ink = np.pad(symbol < (dark + light) / 2, ((0, 0), (1, 0)))
    bars = np.count_nonzero(is_ink[:, 1:] & ~is_ink[:, :-1], axis=1)
    return bool(np.median(bars) <= MAX_BARS_IN_A_ROW)
