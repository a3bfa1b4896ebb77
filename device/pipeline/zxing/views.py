"""Parts of a frame, cut out, turned level and enlarged, and the way back to the frame."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Doubles, Gray


@dataclass(frozen=True)
class View:
    picture: Gray
    to_frame: Doubles  # an affine matrix

    def in_frame(self, region: Region) -> Region:
        (x0, y0), (x1, y1) = (self.to_frame @ (*end, 1) for end in (region.start, region.end))
        return Region((float(x0), float(y0)), (float(x1), float(y1)), region.score)


def level(
    gray: Gray,
    region: Region,
    size: tuple[float, float],
    zoom: tuple[float, float],
    outside: int | None = None,
) -> View:
    """`size` frame pixels about the region, with its bars upright. Pairs are across, then along.

    What lies beyond the frame is the level `outside`, or else like the frame's edge.
    """
    (x0, y0), (x1, y1) = region.start, region.end
    angle = math.atan2(y1 - y0, x1 - x0)
    cos, sin = math.cos(angle), math.sin(angle)
    width, height = (max(1, round(side * scale)) for side, scale in zip(size, zoom, strict=True))
    turning = np.array([[cos, -sin], [sin, cos]]) / zoom
    corner = region.centre - turning @ ((width - 1) / 2, (height - 1) / 2)
    to_frame = np.column_stack([turning, corner])
    picture = cv2.warpAffine(
        gray,
        to_frame,
        (width, height),
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT,
        borderValue=(outside or 0,),
    )
    return View(np.asarray(picture, np.uint8), to_frame)


def around(gray: Gray, centre: tuple[float, float], reach: float, zoom: float = 1.0) -> View:
    """An upright square, as far as the frame has it."""
    left, top = (max(0, round(middle - reach)) for middle in centre)
    right, bottom = (max(0, round(middle + reach)) for middle in centre)
    picture = gray[top:bottom, left:right]
    if zoom != 1 and min(picture.shape) * zoom >= 1:
        picture = np.asarray(cv2.resize(picture, None, fx=zoom, fy=zoom), np.uint8)
    return View(picture, np.array([[1 / zoom, 0, left], [0, 1 / zoom, top]]))
