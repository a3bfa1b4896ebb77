"""Hints on one face of where the barcode is: foreshortened bars at its edge, a nutrition table."""

import math
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from blade_core.pack_view.outline import PackMask
from blade_core.results import Region

# A barcode's height over its length. Beyond these, it is foreshortened.
THIN, TALL = 0.45, 1.1
SURELY_THIN = 0.22  # Lines of print are often thin too, so a doubtful patch needs more.
CUT_SHARE = 0.12  # of the frame's height. Bars so near its edge may only be cut off.
RIM = (0.5, 1.25)  # of the way from the outline's middle to its edge
MAX_SKEW = 0.5  # the sine of the largest angle between the foreshortening and the way to the edge

_TABLE = re.compile(
    "nutrition|nutrici|nutrizion|nahrwert|voedingswaarde|supplement ?facts|drug ?facts"
    "|serving ?size|daily ?value|brennwert|typical ?values|valeurs? ?moyenne"
)


def side_with_bars(
    outline: PackMask, regions: Iterable[Region], columns: int, are_barcodes: bool
) -> float | None:
    """The direction of bars that are foreshortened at an edge, in degrees clockwise from the top.

    The regions are in a frame of so many `columns`.
    """
    for region in regions:
        shape = region.height / max(region.length, 1)
        along = np.subtract(region.end, region.start) / max(region.length, 1)
        if 0 < shape < (THIN if are_barcodes else SURELY_THIN):
            full_axis = along
        elif shape > TALL and are_barcodes:
            full_axis = np.array([-along[1], along[0]])
        else:
            continue
        centre = np.multiply(region.centre, outline.picture.shape[1] / columns)
        to_frames_edge = min(*centre, *(outline.picture.shape[::-1] - centre))
        if to_frames_edge < CUT_SHARE * min(outline.picture.shape):
            continue
        offset = centre - outline.centre
        for quarter, reach in enumerate([outline.length / 2, outline.width / 2] * 2):
            angle = outline.angle + 90 * quarter
            outwards = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
            if RIM[0] < offset @ outwards / reach < RIM[1] and abs(full_axis @ outwards) < MAX_SKEW:
                return (angle + 90) % 360
    return None


def has_nutrition_table(texts: Iterable[str]) -> bool:
    plain = unicodedata.normalize("NFKD", "\n".join(texts)).encode("ascii", "ignore").decode()
    return bool(_TABLE.search(plain.lower()))
