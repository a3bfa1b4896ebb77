"""Straightens a page's geometry, so that the cells of one row come out at one height."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from blade_core.image.arrays import Doubles
from blade_core.results import Point
from blade_core.text.ocr.boxes import Box, axes_at, turn_between

MAX_SLANT_DEGREES = 15  # A line that is further from the page's direction is on another panel.
MAX_ROW_OFFSET = 0.3  # line heights, between two lines that are taken to be on one row
# What it costs the fit to tilt the page, and to let the tilt change across it. A line's weight is
# the square of its length in heights, so a few short lines move nothing.
STIFFNESS = 2.0, 30.0, 30.0


@dataclass(frozen=True)
class Baselines:
    """How the lines run. Their slope changes down a page in perspective, and along a can."""

    angle: float
    origin: Point = (0.0, 0.0)  # along and down from `angle`
    slope: tuple[float, ...] = (0.0, 0.0, 0.0)  # at the origin; its change a pixel along, and down

    @classmethod
    def fitted(cls, boxes: Sequence[Box], angle: float) -> "Baselines":
        """Fits the lines' slants. Short lines' are rough, so it then fits their rows' too."""
        boxes = [box for box in boxes if abs(turn_between(angle, box.angle)) < MAX_SLANT_DEGREES]
        if not boxes:
            return cls(angle)
        rough = cls._fitted_to(boxes, angle)
        return cls._fitted_to([*boxes, *rough._links_between(boxes)], angle)

    @classmethod
    def _fitted_to(cls, boxes: Sequence[Box], angle: float) -> "Baselines":
        centres = np.array([box.centre for box in boxes]) @ axes_at(angle).T
        x, y = centres.mean(axis=0).tolist()
        reach = max(max(box.length for box in boxes), float(np.ptp(centres, axis=0).max())) / 2
        terms = np.column_stack([np.ones(len(boxes)), (centres - (x, y)) / reach])
        slopes = np.tan(np.radians([turn_between(angle, box.angle) for box in boxes]))
        weighted = terms.T * [(box.length / box.height) ** 2 for box in boxes]
        fit = np.linalg.solve(weighted @ terms + np.diag(STIFFNESS), weighted @ slopes)
        return cls(angle, (x, y), tuple((fit / (1, reach, reach)).tolist()))

    def _links_between(self, boxes: Sequence[Box]) -> Iterator[Box]:
        """A box from the middle of each line to that of the next on its row."""
        places = np.array([self.levelled(box.centre) for box in boxes])
        for box, place in zip(boxes, places, strict=True):
            along, down = (places - place).T / box.height
            is_level = (along > box.length / box.height / 2) & (np.abs(down) < MAX_ROW_OFFSET)
            if is_level.any():
                nearest = boxes[int(np.where(is_level, along, np.inf).argmin())]
                x, y = np.subtract(nearest.centre, box.centre)
                middle = box.centre[0] + x / 2, box.centre[1] + y / 2
                yield Box(middle, math.hypot(x, y), box.height, math.degrees(math.atan2(y, x)))

    def levelled(self, point: Point) -> Point:
        x, y = (axes_at(self.angle) @ point - self.origin).tolist()
        tilt, along, down = self.slope
        return x, (y - tilt * x - along * x * x / 2) / (1 + down * x)

    def in_image(self, xs: Doubles, ys: Doubles) -> Doubles:
        """Undoes `levelled` for a grid of points. The last axis has their x and y."""
        tilt, along, down = self.slope
        bent = ys * (1 + down * xs) + tilt * xs + along * xs**2 / 2
        return np.asarray((np.dstack([xs, bent]) + self.origin) @ axes_at(self.angle))
