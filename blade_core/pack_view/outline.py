"""Segment the pack by focus: it is sharp, and what lies behind it is defocused."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.results import Point
from blade_core.text.ocr.detection import resized

WORKING_PIXELS = 1152 * 648
CELL = 12  # pixels of the working picture
NOISE_PERCENTILE = 20  # of the cells: so many are blank
# A cell needs this much gradient, and more than the noise, to have a sharpness.
MIN_GRADIENT = 40.0
# Sharpness is a cell's peak gradient, over its peak gradient in the image halved. A shelf 50 cm
# away measures about 0.87 with the lens at 33 cm, and a pack in focus 1.1 to 1.4.
MIN_SHARPNESS, LEGIBLE_SHARPNESS = 1.0, 0.82
STANDING_OUT, CLEAR_OF_BACKGROUND = 1.22, 1.17  # times as sharp as the background
POOLED_CELLS = 5  # the side of the box filter on the gradients
JOINING_CELLS = 7  # the morphological closing's diameter: sharp parts this near are one object
MIN_CELLS = 25
MIN_DENSITY = 0.2  # With the lens between the pack and the shelf, sharp cells lie scattered.
# A face's width, as a share of its length and of the frame's shorter side.
SLIM, NARROW = 0.5, 0.39
SQUAT, BROAD = 0.55, 0.45
# A hand is sharp only at its edges. In the pack's body, most of the cells round each one are sharp.
BODY_SHARPNESS, BODY_DENSITY, BODY_CELLS = 0.9, 0.55, 5


class Rectangle(NamedTuple):
    centre: Point
    length: float
    width: float
    angle: float  # of its length, in degrees clockwise from the x axis


@dataclass(frozen=True)
class PackMask:
    """The part of the view that is in focus and textured. Lengths are in `picture`'s pixels."""

    picture: Gray  # the frame, at the working size
    cells: Gray  # 1 for each CELL that belongs to the pack
    centre: Point
    length: float
    width: float
    angle: float
    body: Rectangle  # without the hand, but also without any plain part of the pack
    cut_edges: frozenset[str]  # of the frame: left, right, top and bottom
    sharpness: float
    sharpness_behind: float

    @property
    def whole(self) -> Rectangle:
        return Rectangle(self.centre, self.length, self.width, self.angle)

    @property
    def has_legible_background(self) -> bool:
        return self.sharpness_behind > LEGIBLE_SHARPNESS

    @property
    def stands_out(self) -> bool:
        """Whether it is clearly sharper than the background, and so no mere item on a shelf."""
        is_much_sharper = self.sharpness > STANDING_OUT * self.sharpness_behind
        return is_much_sharper or not self.has_legible_background

    @property
    def offset(self) -> Point:
        """Of its centre: -1 at the frame's left or top, and 1 at the other side."""
        rows, columns = self.picture.shape
        return 2 * self.centre[0] / columns - 1, 2 * self.centre[1] / rows - 1

    @property
    def is_slim(self) -> bool:
        """Whether the face is narrow. Never if the frame cuts a long side, which may hide more."""
        lies_level = round(self.angle / 90) % 2 == 0
        if self.cut_edges & ({"top", "bottom"} if lies_level else {"left", "right"}):
            return False
        return self.width < min(SLIM * self.length, NARROW * min(self.picture.shape))

    @property
    def is_broad(self) -> bool:
        return self.width > max(SQUAT * self.length, BROAD * min(self.picture.shape))

    @property
    def overfills(self) -> bool:
        return self.cut_edges >= {"left", "right"} or self.cut_edges >= {"top", "bottom"}

    @property
    def off_to(self) -> Point | None:
        """Its offset, towards the edges that cut it. None if moving would show no more of it."""
        (x, y), edges = self.offset, self.cut_edges
        is_across = ("left" in edges) != ("right" in edges)
        is_upright = ("top" in edges) != ("bottom" in edges)
        return (x * is_across, y * is_upright) if is_across or is_upright else None


def find_outline(gray: Gray) -> PackMask | None:
    """The convex hull of the frame's in-focus cells, or None if there is no clear pack."""
    scale = min(math.sqrt(WORKING_PIXELS / gray.size), 1)
    columns, rows = (max(round(side * scale / CELL), 1) * CELL for side in gray.shape[::-1])
    picture = resized(gray, (columns, rows))
    sharpness = _sharpness(picture)
    is_sharp = sharpness > MIN_SHARPNESS
    # Beside what is surely sharp, it is enough to be sharper than the background.
    fairly = CLEAR_OF_BACKGROUND * _upper_quartile(sharpness[~is_sharp])
    sharp = (is_sharp | (sharpness > max(fairly, LEGIBLE_SHARPNESS))).astype(np.uint8)
    joined = cv2.morphologyEx(sharp, cv2.MORPH_CLOSE, _disc(JOINING_CELLS))
    # Only a hand's outline is sharp, and that is too thin to survive this opening.
    solid = cv2.morphologyEx(joined, cv2.MORPH_OPEN, _disc(3))
    count, labels = cv2.connectedComponents(solid)
    weights = np.bincount(labels.ravel(), is_sharp.ravel(), count)
    weights[0] = 0
    if weights.max() < MIN_CELLS:
        return None
    cells = np.isin(labels, np.flatnonzero(weights > weights.max() / 8)).astype(np.uint8)
    hull = cv2.convexHull(cv2.findNonZero(cells))
    cv2.fillConvexPoly(cells, hull, (1,))
    if sharp[cells > 0].mean() < MIN_DENSITY:
        return None
    whole = _rectangle_round(hull)
    body = _body((sharpness > BODY_SHARPNESS) * cells) or whole
    own, behind = (_upper_quartile(sharpness[cells == side]) for side in (1, 0))
    return PackMask(picture, cells, *whole, body, _cut_edges(cells), own, behind)


def without_background(gray: Gray, outline: PackMask) -> Gray:
    """The frame, with all that is not near the pack blurred past reading."""
    size = gray.shape[1], gray.shape[0]
    blurred = cv2.resize(resized(outline.picture, outline.cells.shape[::-1]), size)
    grown = cv2.dilate(outline.cells, _disc(JOINING_CELLS))
    near = cv2.resize(grown, size, interpolation=cv2.INTER_NEAREST)
    return np.asarray(cv2.copyTo(gray, near, blurred), np.uint8)


def _body(sharp: Gray) -> Rectangle | None:
    """The rectangle round the densely sharp cells, which leaves out the hand."""
    density = cv2.blur(sharp.astype(np.float32), (JOINING_CELLS, JOINING_CELLS))
    dense = (density > BODY_DENSITY).astype(np.uint8)
    solid = cv2.morphologyEx(dense, cv2.MORPH_OPEN, _disc(BODY_CELLS))
    if cv2.countNonZero(solid) < MIN_CELLS:
        return None
    return _rectangle_round(cv2.findNonZero(solid))


def _rectangle_round(cells: cv2.typing.MatLike) -> Rectangle:
    """The minimum-area rectangle round cells given by column and row, in the image's pixels."""
    (x, y), (length, width), angle = cv2.minAreaRect(cells)
    if width > length:
        length, width, angle = width, length, angle + 90
    centre = (x + 0.5) * CELL, (y + 0.5) * CELL
    return Rectangle(centre, (length + 1) * CELL, (width + 1) * CELL, angle)


def _sharpness(picture: Gray) -> Floats:
    """Each cell's focus measure; 0 where there is too little detail to tell."""
    half = np.asarray(cv2.pyrDown(picture), np.uint8)
    fine, coarse = _peak_gradients(picture, CELL), _peak_gradients(half, CELL // 2)
    noise = float(np.percentile(fine, NOISE_PERCENTILE))
    fine = np.sqrt(np.maximum(fine**2 - noise**2, 0))
    pooled = [cv2.blur(slope, (POOLED_CELLS, POOLED_CELLS)) for slope in (fine, coarse)]
    sharpness = np.minimum(fine / (coarse + 1), pooled[0] / (pooled[1] + 1))
    return np.asarray(sharpness * (fine > max(MIN_GRADIENT, noise)), np.float32)


def _upper_quartile(sharpness: Floats) -> float:
    told = sharpness[sharpness > 0]
    return float(np.percentile(told, 75)) if len(told) else 0.0


def _peak_gradients(picture: Gray, cell: int) -> Floats:
    """The peak Sobel gradient in each cell, in quarters of a grey level a pixel."""
    across, down = (np.asarray(each, np.float32) for each in cv2.spatialGradient(picture))
    steepest = cv2.magnitude(across, down).reshape(-1, cell, picture.shape[1]).max(axis=1)
    return np.asarray(steepest.reshape(len(steepest), -1, cell).max(axis=2) / 2, np.float32)


def _disc(cells: int) -> cv2.typing.MatLike:
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (cells, cells))


def _cut_edges(cells: Gray) -> frozenset[str]:
    edges = {"left": cells[:, 0], "right": cells[:, -1], "top": cells[0], "bottom": cells[-1]}
    return frozenset(name for name, edge in edges.items() if edge.sum() >= 3)
