"""Parts the cells of a table that the detector ran together across a narrow gutter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import cut_strip

# These are in line heights.
WIDE_GAP = 1.0  # No space between words is as wide.
NARROW_GAP = 0.5  # This much is a gutter if a neighbouring line starts where the gap ends.
LEADER_GAP = 2.0  # a blank, or a row of dots that leads the eye to the next cell
ALIGNED, NEIGHBOUR = 0.35, 5.0  # along the line, and above or below it
PIECE_MARGIN, LEADER_MARGIN = 0.2, 0.4  # kept beyond the ink. The second holds the point of ".5".
OVERHANG = 0.2  # An upright rule runs on this far above and below the box, and no letter does.
MIN_GAP_RATIO = 1.6  # of a narrow gap to the line's usual space, which typewriter type makes wide
MIN_SPACE, MAX_CHARACTER_LENGTH = 0.15, 1.3
LETTER_ROWS, ROWS_ABOVE_DOTS = (0.25, 0.8), (0.25, 0.55)  # as shares of the box's height
BLANK_SHARE = 0.3  # of the strength of the letters' edges


class Gutter(NamedTuple):
    start: float  # in pixels along the line from the box's centre
    end: float
    is_sure: bool


def split_at_gutters(gray: Gray, boxes: Sequence[Box]) -> list[Box]:
    """The boxes must face the way that they read."""
    gaps = [_gaps_in(gray, box) for box in boxes]
    starts = [
        (box, box.part(place, place).centre)
        for box, its_gaps in zip(boxes, gaps, strict=True)
        for place in (-box.length / 2, *(gap.end for gap in its_gaps))
    ]

    def is_gutter(box: Box, gap: Gutter) -> bool:
        here = box.part(gap.end, gap.end).centre
        others = np.array([start for other, start in starts if other is not box]).reshape(-1, 2)
        offsets = np.abs((others - here) @ box.axes.T) / box.height
        return gap.is_sure or bool((offsets < (ALIGNED, NEIGHBOUR)).all(axis=1).any())

    pieces: list[Box] = []
    for box, its_gaps in zip(boxes, gaps, strict=True):
        ends = [end for gap in its_gaps if is_gutter(box, gap) for end in (gap.start, gap.end)]
        ends = [-box.length / 2, *ends, box.length / 2]
        parts = list(map(box.part, ends[::2], ends[1::2]))
        # An overhanging piece, or a box round one character, would read another box's digit again.
        if len(parts) > 1 or box.length < MAX_CHARACTER_LENGTH * box.height:
            others = [other for other in boxes if other is not box]
            parts = [part for part in parts if not any(_holds(other, part) for other in others)]
        pieces += parts
    return pieces


def _holds(box: Box, part: Box) -> bool:
    return box.length > part.length and box.covers(part.centre)


def _gaps_in(gray: Gray, box: Box) -> list[Gutter]:
    tall = box.grown(0, OVERHANG * box.height)
    strip = cv2.GaussianBlur(cut_strip(gray, tall), (0, 0), 1)
    edges = np.abs(cv2.Sobel(strip, cv2.CV_32F, 1, 0))
    pixel = box.length / strip.shape[1]
    height = box.height / pixel

    def strength(shares: tuple[float, float]) -> NDArray[np.float32]:
        top, bottom = ((OVERHANG + share) / (1 + 2 * OVERHANG) * STRIP_HEIGHT for share in shares)
        return np.asarray(edges[math.floor(top) : math.ceil(bottom)].max(axis=0))

    faint = BLANK_SHARE * np.percentile(strength(LETTER_ROWS), 85)
    beside = cv2.dilate(edges, np.ones((1, 3), np.uint8)).min(axis=0)
    is_rule = np.convolve(beside > faint, np.ones(7), "same") > 0 if len(beside) > 7 else beside < 0
    blanks = _inner_runs((strength(LETTER_ROWS) < faint) | is_rule)
    spaces = [end - start for start, end in blanks if end - start > MIN_SPACE * height]
    narrowest = max(NARROW_GAP * height, MIN_GAP_RATIO * min(spaces) if len(spaces) > 1 else 0)
    leaders = [
        (start, end)
        for start, end in _inner_runs(strength(ROWS_ABOVE_DOTS) < faint)
        if end - start > LEADER_GAP * height
    ]
    found = [(start, end, LEADER_MARGIN, True) for start, end in leaders]
    for start, end in blanks:
        is_sure = end - start >= WIDE_GAP * height or bool(is_rule[start:end].any())
        is_new = not any(first < end and start < last for first, last in leaders)
        if is_new and (is_sure or end - start >= narrowest):
            found.append((start, end, PIECE_MARGIN, is_sure))
    return [
        Gutter(
            start * pixel - box.length / 2 + margin * box.height,
            end * pixel - box.length / 2 - margin * box.height,
            is_sure,
        )
        for start, end, margin, is_sure in sorted(found)
    ]


def _inner_runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """The start and end of each run of True, except those at the two ends."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    runs = zip(changes[::2], changes[1::2], strict=True)
    return [(start, end) for start, end in runs if start > 0 and end < len(flags)]
