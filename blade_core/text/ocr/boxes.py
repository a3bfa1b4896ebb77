"""Rotated and axis-aligned bounding boxes of text lines."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from blade_core.image.arrays import Doubles
from blade_core.results import Point

Corners = tuple[Point, Point, Point, Point]

# How far from the frame's centre the pack's print usually lies, as a share of the shorter side.
CENTRALITY_SIGMA = (
    0.45  # of the frame's shorter side: how far from the middle the pack's print lies
)


@dataclass(frozen=True)
class Box:
    """A rotated rectangle round one text line, in pixels."""

    centre: Point
    length: float  # along the line
    height: float
    angle: float  # the direction of reading, in degrees clockwise from the image's x axis
    score: float = 1.0  # how sure the detector is that this is text
    bend: float = 0.0  # At x pixels from its centre, a curved line lies bend * x² pixels lower.

    @property
    def axes(self) -> Doubles:
        """Two unit vectors: along the line, and down from it."""
        return axes_at(self.angle)

    @property
    def corners(self) -> Corners:
        """Clockwise from the top left of the text."""
        half_along, half_down = self.axes * [[self.length / 2], [self.height / 2]]

        def corner(along: int, down: int) -> Point:
            x, y = self.centre + along * half_along + down * half_down
            return float(x), float(y)

        return corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)

    def turned(self, quarters: int) -> "Box":
        """The same rectangle, with its reading direction turned clockwise by `quarters` x 90°."""
        box = replace(self, angle=(self.angle + 90 * quarters) % 360)
        if quarters % 2:
            return replace(box, length=self.height, height=self.length, bend=0.0)
        return replace(box, bend=-self.bend) if quarters % 4 else box

    def facing(self, angle: float) -> "Box":
        """The same rectangle, to be read in whichever direction is nearest to `angle`."""
        return self.turned(round(turn_between(self.angle, angle) / 90))

    def grown(self, along: float, down: float) -> "Box":
        """The box with `along` pixels added at each end, and `down` above and below."""
        return replace(self, length=self.length + 2 * along, height=self.height + 2 * down)

    def covers(self, point: Point) -> bool:
        along, down = np.abs(self.axes @ np.subtract(point, self.centre))
        return bool(along <= self.length / 2 and down <= self.height / 2)

    def point_at(self, share: float) -> Point:
        """The point on the centre line at `share` of its length: 0 is the start and 1 the end."""
        x, y = self.centre + (share - 0.5) * self.length * self.axes[0]
        return float(x), float(y)

    def part(self, start: float, end: float) -> "Box":
        """The stretch from `start` to `end`, in pixels along the line from its centre."""
        along = (start + end) / 2
        x, y = self.centre + np.array([along, self.bend * along**2]) @ self.axes
        angle = self.angle + math.degrees(math.atan(2 * self.bend * along))
        return replace(self, centre=(float(x), float(y)), length=end - start, angle=angle)

    def extent(self, angle: float) -> "Extent":
        """Its bounding rectangle, in axes that are rotated by `angle`."""
        places = np.array(self.corners) @ axes_at(angle).T
        return Extent(*places.min(axis=0).tolist(), *places.max(axis=0).tolist())


class Extent(NamedTuple):
    """An axis-aligned rectangle, in coordinates that are rotated so that the text is level."""

    left: float
    top: float
    right: float
    bottom: float

    def as_box(self, angle: float) -> Box:
        middle = np.array([self.left + self.right, self.top + self.bottom]) / 2
        x, y = middle @ axes_at(angle)
        return Box((float(x), float(y)), self.right - self.left, self.bottom - self.top, angle)

    def gap_across(self, other: "Extent") -> float:
        """The horizontal gap, which is negative if they overlap."""
        return max(self.left, other.left) - min(self.right, other.right)

    def gap_down(self, other: "Extent") -> float:
        """The vertical gap, which is negative if they overlap."""
        return max(self.top, other.top) - min(self.bottom, other.bottom)


def enclosing(extents: Iterable[Extent]) -> Extent:
    lefts, tops, rights, bottoms = zip(*extents, strict=True)
    return Extent(min(lefts), min(tops), max(rights), max(bottoms))


def frame_box(shape: tuple[int, ...]) -> Box:
    rows, columns = shape
    return Box(((columns - 1) / 2, (rows - 1) / 2), columns, rows, 0)


def middle_box(shape: tuple[int, ...], share: float, angle: float = 0) -> Box:
    """A square in the middle of the frame, whose side is `share` of the frame's shorter one."""
    return Box(frame_box(shape).centre, share * min(shape), share * min(shape), angle)


def centrality(box: Box, shape: tuple[int, ...]) -> float:
    """A Gaussian weight: 1 for a line through the frame's centre, and near 0 at its corners."""
    along, down = np.abs(box.axes @ np.subtract(frame_box(shape).centre, box.centre))
    distance = math.hypot(max(along - box.length / 4, 0), max(down - box.height / 2, 0))
    return math.exp(-((distance / (CENTRALITY_SIGMA * min(shape))) ** 2) / 2)


def axes_at(angle: float) -> Doubles:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return np.array([[cos, sin], [-sin, cos]])


def turn_between(start: float, end: float) -> float:
    """The shortest turn from one angle to another, from -180 to 180 degrees."""
    return (end - start + 180) % 360 - 180
