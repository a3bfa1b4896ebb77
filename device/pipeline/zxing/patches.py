"""The busiest patch of a frame, for codes that the locator misses: low, stacked or dotted ones."""

import math

import cv2
import numpy as np

from blade_core import Region
from blade_core.image.arrays import Gray
from device.pipeline.zxing import views

WORKING_SIDE = 640  # pixels; a module of two pixels in the full stream still leaves a trace
CELL = 8  # pixels at that size
FAINTEST = 15.0  # a Sobel gradient; sensor noise gives less
PART_OF_PATCH = 0.3  # of the busiest cell's energy


def busiest(gray: Gray) -> Region | None:
    """A line through it, across its strongest edges."""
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
    if peak < FAINTEST**2:
        return None
    is_busy = (energy > PART_OF_PATCH * peak).astype(np.uint8)
    is_busy[y, x] = 1
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(is_busy)
    left, top, width, height, _ = (int(each) * cell for each in boxes[labels[y, x]])
    angle = _direction_across(gray[top : top + height, left : left + width])
    half = np.array([math.cos(angle), math.sin(angle)]) * max(width, height) / 2
    centre = np.array([left + width / 2, top + height / 2])
    (x0, y0), (x1, y1) = (centre - half).tolist(), (centre + half).tolist()
    return Region((x0, y0), (x1, y1), score=0.0)


def busiest_near(gray: Gray, region: Region) -> Region:
    """A second opinion on a region's length and angle."""
    view = views.around(gray, region.centre, 1.5 * region.length)
    patch = busiest(view.picture) if view.picture.size else None
    return view.in_frame(patch) if patch else region


def _direction_across(patch: Gray) -> float:
    """In radians, by the structure tensor. Scharr's kernel has no liking for level or upright."""
    dx, dy = cv2.Scharr(patch, cv2.CV_32F, 1, 0), cv2.Scharr(patch, cv2.CV_32F, 0, 1)
    return math.atan2(2 * float(np.vdot(dx, dy)), float(np.vdot(dx, dx) - np.vdot(dy, dy))) / 2
