"""Regions of interest: cropping, rotating and scaling them, and finding one by edge density."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Doubles, Gray

WORKING_SIDE = 640  # pixels; a module of two pixels in the full stream still leaves a trace
CELL = 8  # pixels at that size
MIN_GRADIENT = 15.0  # a Sobel gradient; sensor noise gives less
MIN_ENERGY_SHARE = 0.3  # of the peak's gradient energy, for a cell to belong to its patch


@dataclass(frozen=True)
class Roi:
    """A picture cut from a frame, and the transform back to the frame's pixels."""

    picture: Gray
    to_frame: Doubles  # an affine matrix

    def in_frame(self, region: Region) -> Region:
        (x0, y0), (x1, y1) = (self.to_frame @ (*end, 1) for end in (region.start, region.end))
        return Region((float(x0), float(y0)), (float(x1), float(y1)), region.score)


def rectified(
    gray: Gray,
    region: Region,
    size: tuple[float, float],
    zoom: tuple[float, float],
    outside: int | None = None,
) -> Roi:
    """Cut out `size` frame pixels about the region, rotated so that its bars are upright.

    `size` and `zoom` are across the bars, then along them. What lies beyond the frame is filled
    with the grey level `outside`, or else repeats the frame's edge.
    """
    (x0, y0), (x1, y1) = region.start, region.end
    angle = math.atan2(y1 - y0, x1 - x0)
    cos, sin = math.cos(angle), math.sin(angle)
    width, height = (max(1, round(side * scale)) for side, scale in zip(size, zoom, strict=True))
    rotation = np.array([[cos, -sin], [sin, cos]]) / zoom
    corner = region.centre - rotation @ ((width - 1) / 2, (height - 1) / 2)
    to_frame = np.column_stack([rotation, corner])
    picture = cv2.warpAffine(
        gray,
        to_frame,
        (width, height),
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT,
        borderValue=(outside or 0,),
    )
    return Roi(np.asarray(picture, np.uint8), to_frame)


def around(gray: Gray, centre: tuple[float, float], reach: float, zoom: float = 1.0) -> Roi:
    """Crop a square of `reach` pixels to each side of `centre`, clipped to the frame."""
    left, top = (max(0, round(middle - reach)) for middle in centre)
    right, bottom = (max(0, round(middle + reach)) for middle in centre)
    picture = gray[top:bottom, left:right]
    if zoom != 1 and min(picture.shape) * zoom >= 1:
        picture = np.asarray(cv2.resize(picture, None, fx=zoom, fy=zoom), np.uint8)
    return Roi(picture, np.array([[1 / zoom, 0, left], [0, 1 / zoom, top]]))


def densest_edges(gray: Gray) -> Region | None:
    """The patch with the most gradient energy, as a line across its strongest edges.

    It finds codes that the locator misses: low, stacked or dotted ones. None if the frame is blank.
    """
    shrink = math.ceil(max(gray.shape) / WORKING_SIDE / 1.25)
    rows, columns = (side // (shrink * CELL) for side in gray.shape)
    if min(rows, columns) < 3:
        return None
    cell = shrink * CELL
    whole_cells = gray[: rows * cell, : columns * cell]
    small = cv2.resize(whole_cells, (columns * CELL, rows * CELL), interpolation=cv2.INTER_AREA)
    dx, dy = (np.asarray(each, np.float32) for each in cv2.spatialGradient(small))
    energy = cv2.resize(dx * dx + dy * dy, (columns, rows), interpolation=cv2.INTER_AREA)
    energy = cv2.blur(energy, (3, 3))
    _, peak, _, (x, y) = cv2.minMaxLoc(cv2.blur(energy, (3, 3)))
    if peak < MIN_GRADIENT**2:
        return None
    is_dense = (energy > MIN_ENERGY_SHARE * peak).astype(np.uint8)
    is_dense[y, x] = 1
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(is_dense)
    left, top, width, height, _ = (int(each) * cell for each in boxes[labels[y, x]])
    angle = _direction_across(gray[top : top + height, left : left + width])
    half = np.array([math.cos(angle), math.sin(angle)]) * max(width, height) / 2
    centre = np.array([left + width / 2, top + height / 2])
    (x0, y0), (x1, y1) = (centre - half).tolist(), (centre + half).tolist()
    return Region((x0, y0), (x1, y1), score=0.0)


def densest_edges_near(gray: Gray, region: Region) -> Region:
    """Estimate a region's length and angle again, from the edges around it."""
    crop = around(gray, region.centre, 1.5 * region.length)
    patch = densest_edges(crop.picture) if crop.picture.size else None
    return crop.in_frame(patch) if patch else region


def _direction_across(patch: Gray) -> float:
    """The main gradient direction in radians, by the structure tensor. Scharr's is isotropic."""
    dx, dy = cv2.Scharr(patch, cv2.CV_32F, 1, 0), cv2.Scharr(patch, cv2.CV_32F, 0, 1)
    return math.atan2(2 * float(np.vdot(dx, dy)), float(np.vdot(dx, dx) - np.vdot(dy, dy))) / 2
