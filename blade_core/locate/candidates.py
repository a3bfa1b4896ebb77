"""What a locator saw, including what it rejected."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum

from blade_core.results import Point, Region


class Verdict(IntEnum):
    """How far a candidate got: WACV's red, yellow and green."""

    STRIPED = 1  # passed the first, cheap test only
    DOUBTFUL = 2  # worth a try at reading, but not worth steering a hand to
    BARCODE = 3


@dataclass(frozen=True)
class Candidate:
    region: Region
    verdict: Verdict
    modules: int = 0  # along its length, if it is a square code

    @property
    def square(self) -> bool:
        return self.modules > 0

    def moved(self, across: int, down: int) -> "Candidate":
        """From a crop's pixels to those of the picture that it was cut from."""
        start, end = ((x + across, y + down) for x, y in (self.region.start, self.region.end))
        return Candidate(replace(self.region, start=start, end=end), self.verdict, self.modules)

    def scaled(self, factor: float) -> "Candidate":
        return Candidate(self.region.scaled(factor), self.verdict, self.modules)


def best_first(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Sorted, and without those that lie on a better one that may be a barcode."""
    kept: list[Candidate] = []
    rivals: list[tuple[Region, Point, float]] = []  # each with its centre and its farthest reach
    for candidate in sorted(candidates, key=lambda each: (-each.verdict, -each.region.score)):
        region, centre = candidate.region, candidate.region.centre
        near = (better for better, at, reach in rivals if math.dist(at, centre) <= reach)
        under = [better for better in near if better.covers(centre)]
        if not under:
            kept.append(candidate)
        elif all(region.length > 1.25 * better.length for better in under):  # maybe the whole of it
            kept.append(replace(candidate, verdict=min(candidate.verdict, Verdict.DOUBTFUL)))
        else:
            continue
        if candidate.verdict > Verdict.STRIPED:
            reach = math.hypot(region.length, region.height or region.length) / 2
            rivals.append((region, centre, reach))
    return sorted(kept, key=lambda each: -each.verdict)
