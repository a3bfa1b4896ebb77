"""Read codes in a frame or in part of one. Each call is one look, which may need confirming."""

from collections.abc import Iterable
from dataclasses import replace

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.symbology import expand_upc_e
from device.data.reads import Code
from device.pipeline.payloads.meaning import code_of
from device.pipeline.zxing import symbol, treatments, views, wholeness
from device.pipeline.zxing.symbol import SQUARE, STRIPED, Symbol
from device.pipeline.zxing.wholeness import Ending

REACH = 1.0  # of a region's length, to each side of its centre
STACK_REACH = 1.2  # along the bars, because the region may be only one row of a stacked DataBar
LEVEL_LENGTH = 900  # pixels that a region is scaled to; zxing-cpp measures stripes in whole ones
LEVEL_ROWS = 360
MAX_ZOOM = 3.0
FEWEST_CHARACTERS = 4  # Stripes of any kind now and then spell a shorter text.
FEWEST_ITF_DIGITS = 6


def read_square(gray: Gray) -> list[Code]:
    return _codes(gray, symbol.find(gray, SQUARE))


def read_square_near(
    gray: Gray, centre: tuple[float, float], reach: float, zoom: float = 1.0
) -> list[Code]:
    view = views.around(gray, centre, reach, zoom)
    return _codes(gray, _in_frame(view, symbol.find(view.picture, SQUARE)))


def read_treated(gray: Gray, region: Region, treatment: treatments.Treatment) -> list[Code]:
    """A square code that fills `region`."""
    reach = max(REACH * region.length, symbol.SMALLEST)
    view = views.around(gray, region.centre, reach, treatments.SIDE / (2 * reach))
    if min(view.picture.shape) < symbol.SMALLEST:
        return []
    return _codes(gray, _in_frame(view, symbol.find(treatment(view.picture), SQUARE)))


def read_striped(gray: Gray) -> list[Code]:
    """Only those that lie nearly level or upright."""
    return _codes(gray, symbol.find(gray, STRIPED))


def read_along(gray: Gray, region: Region, enlarge: float = 1.0) -> list[Code]:
    """Turns the region level first, which also spares zxing-cpp the rest of the picture."""
    if region.length < symbol.SMALLEST:
        return []
    size = 2 * REACH * region.length, 2 * max(STACK_REACH * region.length, region.height)
    zoom = enlarge * min(LEVEL_LENGTH / region.length, MAX_ZOOM), LEVEL_ROWS / size[1]
    view = views.level(gray, region, size, zoom)
    calm = np.asarray(cv2.blur(view.picture, (1, 3)), np.uint8)
    return _codes(gray, _in_frame(view, symbol.find(calm, STRIPED, try_rotate=False)))


def _in_frame(view: views.View, symbols: Iterable[Symbol]) -> list[Symbol]:
    return [replace(each, region=view.in_frame(each.region)) for each in symbols]


def _codes(gray: Gray, symbols: Iterable[Symbol]) -> list[Code]:
    return [code for each in symbols if (code := _code(gray, each))]


def _code(gray: Gray, found: Symbol) -> Code | None:
    if found.symbology == "UPC-E":
        return _upc_e(gray, found)
    if not found.is_square and len(found.content) < FEWEST_CHARACTERS:
        return None
    if found.symbology == "ITF":
        modules = wholeness.itf_modules(len(found.content))
        is_whole = wholeness.has_quiet_zones(gray, found.region, modules)
        if not is_whole or len(found.content) < FEWEST_ITF_DIGITS:
            return None
    return code_of(found)


def _upc_e(gray: Gray, found: Symbol) -> Code | None:
    """Number system 0 is left to BLaDE's own decoder."""
    if not found.content.startswith("1"):
        return None
    if not wholeness.has_quiet_zones(gray, found.region, wholeness.UPC_E_MODULES):
        return None
    ending = wholeness.upc_e_ending(gray, found.region)
    if ending is Ending.WHOLE:
        return Code("UPC-E", found.content, expand_upc_e(found.content).zfill(14), found.region)
    return code_of(found) if ending is Ending.UNTELLING else None
