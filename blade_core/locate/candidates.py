"""A locator's candidate ROIs with their verdicts, and non-maximum suppression among them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum

from blade_core.results import Point, Region


class Verdict(IntEnum):
    """How far a candidate got: WACV's red, yellow and green."""

    STRIPED = 1  # It only has parallel edges.
    DOUBTFUL = 2  # worth a try at reading, but not worth steering a hand to
    BARCODE = 3


@dataclass(frozen=True)
class Candidate:
    region: Region
    verdict: Verdict
    modules: int = 0  # along its length, if it is a 2D (matrix) code

    @property
    def square(self) -> bool:
        return self.modules > 0

    def moved(self, across: int, down: int) -> "Candidate":
        """Translated by so many pixels, as from a crop to the image that it was cut from."""
        start, end = ((x + across, y + down) for x, y in (self.region.start, self.region.end))
        return Candidate(replace(self.region, start=start, end=end), self.verdict, self.modules)

    def scaled(self, factor: float) -> "Candidate":
        return Candidate(self.region.scaled(factor), self.verdict, self.modules)


def best_first(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Non-maximum suppression: sorts, and drops any that lie on a better, plausible one."""
    kept: list[Candidate] = []
    rivals: list[tuple[Region, Point, float]] = []  # each with its centre and its radius
    for candidate in sorted(candidates, key=lambda each: (-each.verdict, -each.region.score)):
        region, centre = candidate.region, candidate.region.centre
        near = (better for better, at, reach in rivals if math.dist(at, centre) <= reach)
        under = [better for better in near if better.covers(centre)]
        if not under:
            kept.append(candidate)
        # It may be the whole code.
        elif all(region.length > 1.25 * better.length for better in under):
            kept.append(replace(candidate, verdict=min(candidate.verdict, Verdict.DOUBTFUL)))
        else:
            continue
        if candidate.verdict > Verdict.STRIPED:
            reach = math.hypot(region.length, region.height or region.length) / 2
            rivals.append((region, centre, reach))
    return sorted(kept, key=lambda each: -each.verdict)
