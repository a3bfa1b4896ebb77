"""What the locators and the reader return."""

import math
from dataclasses import dataclass

from blade_core.symbology import Symbology, gtin_of

Point = tuple[float, float]
Segment = tuple[Point, Point]


@dataclass(frozen=True)
class Region:
    """An oriented ROI: a line across a barcode's bars, and their height, in pixels.

    Scores compare within one locator only.
    """

    start: Point
    end: Point
    score: float
    height: float = 0.0  # along the bars; 0 if the locator did not measure it

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def centre(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    def scaled(self, factor: float) -> "Region":
        """The same region in an image `factor` times the size."""

        def scale(point: Point) -> Point:
            return (point[0] + 0.5) * factor - 0.5, (point[1] + 0.5) * factor - 0.5

        return Region(scale(self.start), scale(self.end), self.score, self.height * factor)

    def offset_of(self, point: Point) -> Point:
        """How far `point` lies from the centre: across the bars, then along them."""
        length = max(self.length, 1e-6)
        cos, sin = (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length
        x, y = point[0] - self.centre[0], point[1] - self.centre[1]
        return x * cos + y * sin, y * cos - x * sin

    def point_at(self, across: float) -> Point:
        """The point on the line that lies `across` pixels from the centre."""
        share = across / max(self.length, 1e-6)
        (x, y), (x0, y0), (x1, y1) = self.centre, self.start, self.end
        return x + share * (x1 - x0), y + share * (y1 - y0)

    def resembles(self, other: "Region") -> bool:
        """Whether `other` could be the same barcode a few frames later."""
        near = math.dist(self.centre, other.centre) < 0.5 * max(self.length, other.length)
        return near and 0.6 * self.length < other.length < self.length / 0.6

    def covers(self, point: Point) -> bool:
        """Whether `point` is inside the ROI. An unmeasured height counts as half the length."""
        across, along = self.offset_of(point)
        return abs(across) <= self.length / 2 and abs(along) <= (self.height or self.length / 2) / 2


@dataclass(frozen=True)
class Read:
    """An accepted barcode. `text` is every encoded digit."""

    symbology: Symbology
    text: str
    region: Region

    @property
    def gtin(self) -> str | None:
        """The product's 14-digit key. An MSI label has none."""
        return None if self.symbology == Symbology.MSI else gtin_of(self.symbology, self.text)
