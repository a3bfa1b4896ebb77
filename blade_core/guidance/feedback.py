"""How well a barcode is framed: BLaDE's size and alignment scores (section 2.4)."""

from dataclasses import dataclass
from typing import Protocol

from blade_core.results import Region

LEVELS = 5
HYSTERESIS = 0.2  # levels of hysteresis
EDGE_MARGIN = 0.1  # of the frame's short side
PAPER_BAND = (0.6, 0.8)  # of the frame's short side

NOMINAL_MODULES = 95  # of an EAN-13
NOMINAL_LENGTH_M = NOMINAL_MODULES * 0.33e-3
COMFORTABLE_PIXELS_PER_MODULE = 3.0
SQUARE_PIXELS_PER_MODULE = 4.0  # zxing-cpp has no model of blur, so it needs more.
SQUARE_MODULE = 1.5  # times an EAN's: GS1's target for a 2D code at the till is 0.495 mm
FOCUS_MARGIN = 1.2  # Stay this much beyond the nearest focus: hands wander.


class Optics(Protocol):
    """What a camera knows of its lens."""

    @property
    def focal_length_px(self) -> float: ...

    @property
    def nearest_focus_m(self) -> float: ...


@dataclass(frozen=True)
class BarcodeFraming:
    """Both scores as levels from 0 to `LEVELS`."""

    size: int
    alignment: int


def framing_of(
    size: float, alignment: float, before: BarcodeFraming | None = None
) -> BarcodeFraming:
    """Quantises the scores to levels, with hysteresis about those from `before`."""
    if before is None:
        return BarcodeFraming(_level(size), _level(alignment))
    return BarcodeFraming(_level(size, before.size), _level(alignment, before.alignment))


def size_band(shape: tuple[int, int], optics: Optics | None) -> tuple[float, float]:
    """The barcode lengths, in pixels, that are near enough to read and far enough to focus.

    The paper's band alone would steer a Camera Module 3 inside its nearest focus.
    """
    shortest, longest = (share * min(shape) for share in PAPER_BAND)
    shortest = min(shortest, COMFORTABLE_PIXELS_PER_MODULE * NOMINAL_MODULES)
    if optics:
        nearest_m = optics.nearest_focus_m * FOCUS_MARGIN
        longest = min(longest, optics.focal_length_px * NOMINAL_LENGTH_M / nearest_m)
    return min(shortest, longest * PAPER_BAND[0] / PAPER_BAND[1]), longest


def square_band(shortest: float, longest: float, modules: int) -> tuple[float, float]:
    """The size band for a 2D code that is `modules` long, at about a barcode's distances.

    It starts no higher than it must: the smallest codes would be steered inside the nearest focus.
    """
    share = modules / NOMINAL_MODULES
    longest *= min(SQUARE_MODULE * share, 1.0)
    shortest *= SQUARE_PIXELS_PER_MODULE / COMFORTABLE_PIXELS_PER_MODULE * share
    return min(shortest, longest * PAPER_BAND[0] / PAPER_BAND[1]), longest


def size_score(length: float, shortest: float, longest: float) -> float:
    """From 0 to 1: BLaDE equation 8. Lengths are in pixels."""
    return longest / length if length > longest else min(length / shortest, 1.0)


def alignment_score(region: Region, shape: tuple[int, int]) -> float:
    """From 0 to 1, and lower near the frame's edges: BLaDE equations 9 and 10."""
    rows, columns = shape
    xs, ys = zip(region.start, region.end, strict=True)
    score = 1.0
    for distance in (min(xs), columns - 1 - max(xs), min(ys), rows - 1 - max(ys)):
        score *= min((max(distance, 0.0) / (EDGE_MARGIN * min(shape)) + 1) / 2, 1.0)
    return score


def _level(score: float, before: int | None = None) -> int:
    if before is not None and abs(score * LEVELS - before) < 0.5 + HYSTERESIS:
        return before
    return int(score * LEVELS + 0.5)
