"""Finds which way up the text is. The detector cannot tell, so lines are recognised both ways."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.ocr.boxes import Box, centrality, turn_between
from blade_core.text.ocr.recognition import Reading, read_box

MAX_VOTERS = 6  # lines from each detection pass
MAX_VOTER_LENGTH = 5  # in line heights; a few letters show the direction as well as many
DECISIVE_LETTERS = 8  # Voting stops when one direction leads by this many `sure_letters`.
SAME_DIRECTION_DEGREES = 20
SIDEWAYS_DEGREES = 50  # A line that is further than this from the page's direction is sideways.
MIN_SIDEWAYS_ASPECT_RATIO = (  # A shorter box holds one short word, and its angle means little.
    1.7  # A box less slender than this holds a short word, and its slant means little.
)
END_MARGIN = 0.12  # in line heights; the detector clips first and last letters


class DirectionVote:
    """Lines vote for the direction in which they read better, by how much better that is."""

    def __init__(self, gray: Gray) -> None:
        self._gray = gray
        self._votes: list[tuple[float, float]] = []  # angles and weights

    def add(self, boxes: Sequence[Box]) -> None:
        for box in sorted(boxes, key=self._priority, reverse=True)[:MAX_VOTERS]:
            if self.lead >= DECISIVE_LETTERS:
                return
            part = replace(box, length=min(box.length, MAX_VOTER_LENGTH * box.height))
            ahead, back = (
                sure_letters(read_box(self._gray, way)) for way in (part, part.turned(2))
            )
            angle = box.angle if ahead > back else box.angle + 180
            weight = abs(ahead - back) * math.sqrt(centrality(box, self._gray.shape))
            self._votes.append((angle, weight))

    @property
    def lead(self) -> float:
        """The winner's votes less those of all other directions, in `sure_letters`."""
        most = max((self._support(angle) for angle, _ in self._votes), default=0)
        return 2 * most - sum(weight for _, weight in self._votes)

    def winner(self, boxes: Sequence[Box]) -> float | None:
        """Returns the median angle of the `boxes` that run the winning way, or None if no votes.

        Long, thin boxes weigh most, because their angles are the most exact.
        """
        if not any(weight for _, weight in self._votes):
            return None
        angle = max((angle for angle, _ in self._votes), key=self._support)
        turns = np.array([(box.angle - angle + 90) % 180 - 90 for box in boxes])
        weights = np.array([box.length**2 / box.height for box in boxes])
        weights[np.abs(turns) > SAME_DIRECTION_DEGREES] = 0
        order = np.argsort(turns)
        middle = np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)
        return float(angle + turns[order][middle]) % 360

    def _support(self, angle: float) -> float:
        return sum(
            weight
            for other, weight in self._votes
            if abs(turn_between(angle, other)) <= SAME_DIRECTION_DEGREES
        )

    def _priority(self, box: Box) -> float:
        slenderness = min(box.length / box.height, MAX_VOTER_LENGTH) - 1
        return slenderness * math.sqrt(box.height) * centrality(box, self._gray.shape) * box.score


def read_either_way(gray: Gray, box: Box, angle: float) -> tuple[Box, Reading]:
    """Reads a line on a page whose text runs at `angle`, and returns its box turned to match.

    A sideways line is read in both directions, and the better reading is kept.
    """
    ways = [box, box.turned(2)] if runs_sideways(box, angle) else [box.facing(angle)]
    lines = [(way, read_box(gray, with_end_margins(way))) for way in ways]
    return max(lines, key=lambda line: sure_letters(line[1]))


def runs_sideways(box: Box, angle: float) -> bool:
    slant = abs(turn_between(angle, box.angle))
    return (
        SIDEWAYS_DEGREES < slant < 180 - SIDEWAYS_DEGREES
        and box.length > MIN_SIDEWAYS_ASPECT_RATIO * box.height
    )


def with_end_margins(box: Box) -> Box:
    """Returns the box, lengthened to take in its first and last letters whole."""
    return box.grown(END_MARGIN * box.height, 0)


def sure_letters(reading: Reading) -> float:
    """Counts letters and digits, weighted by confidence. Noise and inverted text score little."""
    pairs = zip(reading.text, reading.confidences, strict=True)
    return sum(sure**4 for character, sure in pairs if character.isalnum()) * reading.confidence
