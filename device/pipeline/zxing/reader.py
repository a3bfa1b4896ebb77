"""Single attempts to decode a frame or an ROI. The caller confirms a read by repeating it."""

from collections.abc import Iterable
from dataclasses import replace

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.symbology import expand_upc_e
from device.data.reads import Code
from device.pipeline.payloads.meaning import code_of
from device.pipeline.zxing import completeness, filters, roi, symbol
from device.pipeline.zxing.completeness import Ending
from device.pipeline.zxing.symbol import LINEAR, MATRIX, Symbol

REACH = 1.0  # of a region's length, to each side of its centre
STACK_REACH = 1.2  # along the bars, because the region may be only one row of a stacked DataBar
RECTIFIED_LENGTH = (
    900  # pixels that a region is scaled to, as zxing-cpp measures bars in whole ones
)
RECTIFIED_ROWS = 360
MAX_ZOOM = 3.0
MIN_CHARACTERS = 4  # Any striped texture now and then decodes as a shorter text.
MIN_ITF_DIGITS = 6


def read_matrix(gray: Gray) -> list[Code]:
    return _codes(gray, symbol.find(gray, MATRIX))


def read_matrix_near(
    gray: Gray, centre: tuple[float, float], reach: float, zoom: float = 1.0
) -> list[Code]:
    crop = roi.around(gray, centre, reach, zoom)
    return _codes(gray, _in_frame(crop, symbol.find(crop.picture, MATRIX)))


def read_filtered(gray: Gray, region: Region, image_filter: filters.Filter) -> list[Code]:
    """Decode a 2D code that fills `region`, after filtering it."""
    reach = max(REACH * region.length, symbol.MIN_SIDE)
    crop = roi.around(gray, region.centre, reach, filters.SIDE / (2 * reach))
    if min(crop.picture.shape) < symbol.MIN_SIDE:
        return []
    return _codes(gray, _in_frame(crop, symbol.find(image_filter(crop.picture), MATRIX)))


def read_linear(gray: Gray) -> list[Code]:
    """Decode the 1D barcodes that lie nearly horizontal or vertical."""
    return _codes(gray, symbol.find(gray, LINEAR))


def read_along(gray: Gray, region: Region, enlarge: float = 1.0) -> list[Code]:
    """Decode a 1D barcode at any angle, by rectifying its region first."""
    if region.length < symbol.MIN_SIDE:
        return []
    size = 2 * REACH * region.length, 2 * max(STACK_REACH * region.length, region.height)
    zoom = enlarge * min(RECTIFIED_LENGTH / region.length, MAX_ZOOM), RECTIFIED_ROWS / size[1]
    crop = roi.rectified(gray, region, size, zoom)
    smoothed = np.asarray(cv2.blur(crop.picture, (1, 3)), np.uint8)
    return _codes(gray, _in_frame(crop, symbol.find(smoothed, LINEAR, try_rotate=False)))


def _in_frame(crop: roi.Roi, symbols: Iterable[Symbol]) -> list[Symbol]:
    return [replace(each, region=crop.in_frame(each.region)) for each in symbols]


def _codes(gray: Gray, symbols: Iterable[Symbol]) -> list[Code]:
    return [code for each in symbols if (code := _code(gray, each))]


def _code(gray: Gray, found: Symbol) -> Code | None:
    if found.symbology == "UPC-E":
        return _upc_e(gray, found)
    if not found.is_matrix and len(found.content) < MIN_CHARACTERS:
        return None
    if found.symbology == "ITF":
        modules = completeness.itf_modules(len(found.content))
        is_whole = completeness.has_quiet_zones(gray, found.region, modules)
        if not is_whole or len(found.content) < MIN_ITF_DIGITS:
            return None
    return code_of(found)


def _upc_e(gray: Gray, found: Symbol) -> Code | None:
    """Accept a whole UPC-E of number system 1. System 0 is left to BLaDE's own decoder."""
    if not found.content.startswith("1"):
        return None
    if not completeness.has_quiet_zones(gray, found.region, completeness.UPC_E_MODULES):
        return None
    ending = completeness.upc_e_ending(gray, found.region)
    if ending is Ending.WHOLE:
        return Code("UPC-E", found.content, expand_upc_e(found.content).zfill(14), found.region)
    return code_of(found) if ending is Ending.NO_LONG_GUARDS else None
