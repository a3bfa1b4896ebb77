"""The first, cheap OCR pass: detect all the lines, and read the likeliest dates first."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.dates.ocr_lines import MIN_DATE_SCORE, OcrLine, gaps
from blade_core.text.dates.rows import read_rows
from blade_core.text.ocr.boxes import Box, turn_between
from blade_core.text.ocr.detection import find_boxes
from blade_core.text.ocr.recognition import cut_strip, recognise

MIN_LINE_LENGTH, MAX_LINE_LENGTH = 1.4, 24.0  # in line heights
SQUEEZE = 0.8  # Lines are narrowed by this factor: OCR is faster, and nearly as accurate.
LINES_TO_SETTLE = 2  # With this many more legible lines one way up, the other way is skipped.
PARALLEL_DEGREES = 30  # Lines within this angle count as the same way up.
PROSE_LENGTH, PROSE_STEP = 9.0, 1.3  # line heights; a long line with another this close is prose

_UPSIDE_DOWN_DIGITS = re.compile(r"\d\W?Z|Z\W?\d")  # An upside-down 2 is read as Z.


@dataclass(frozen=True)
class SearchBudget:
    """The limits of one coarse pass. Its time grows with `pixels` and `length`."""

    pixels: int  # The frame is scaled down to this many for the detector.
    length: int  # total length of text to recognise, in line heights
    sideways: bool = False  # whether the detector sees the frame turned by a quarter


def coarse_pass(
    gray: Gray, budget: SearchBudget, known: list[OcrLine], is_wanted: Callable[[Box], bool]
) -> list[OcrLine]:
    """Reads the lines that are not yet `known`, likeliest first, until the budget is spent."""
    boxes = filter(is_wanted, _detect(gray, budget))
    line_boxes = [
        box for box in boxes if MIN_LINE_LENGTH < box.length / box.height < MAX_LINE_LENGTH
    ]
    reader = _UprightReader(gray, known)
    for box in sorted(line_boxes, key=lambda each: _prominence(each, line_boxes), reverse=True):
        if reader.length_read >= budget.length:
            break
        if not any(_is_same_line(box, line.box) for line in known):
            reader.lines += read_rows(gray, box, reader.read)
    return reader.lines[len(known) :]


def _detect(gray: Gray, budget: SearchBudget) -> list[Box]:
    scale = min(math.sqrt(budget.pixels / gray.size), 1.0)
    if not budget.sideways:
        return find_boxes(gray, scale)
    right = gray.shape[1] - 1
    return [
        replace(box, centre=(right - box.centre[1], box.centre[0]), angle=box.angle + 90)
        for box in find_boxes(np.ascontiguousarray(np.rot90(gray)), scale)
    ]


class _UprightReader:
    """Reads each line both ways up, until the lines so far show which way is right."""

    def __init__(self, gray: Gray, known: list[OcrLine]) -> None:
        self._gray = gray
        self.lines = list(known)
        self.length_read = 0.0  # in line heights

    def read(self, box: Box) -> OcrLine:
        votes = self._sure_lines(box.angle) - self._sure_lines(box.angle + 180)
        line = self._read(box.turned(2) if votes < 0 else box)
        is_settled = abs(votes) >= LINES_TO_SETTLE
        # An ink-jet date may be upside down to the other print, and still read as digits.
        may_be_date = line.date_score >= MIN_DATE_SCORE or _UPSIDE_DOWN_DIGITS.search(line.text)
        if line.has_clear_word or (is_settled and not may_be_date):
            return line
        turned = self._read(line.box.turned(2))
        return max(line, turned, key=lambda each: each.legibility * (1 + each.date_score / 10))

    def _read(self, box: Box) -> OcrLine:
        self.length_read += box.length / box.height
        return OcrLine(box, recognise(cut_strip(self._gray, box, SQUEEZE)))

    def _sure_lines(self, angle: float) -> int:
        turns = (turn_between(line.box.angle, angle) for line in self.lines if line.has_clear_word)
        return sum(abs(turn) < PARALLEL_DEGREES for turn in turns)


def _prominence(box: Box, line_boxes: list[Box]) -> float:
    """A line's priority. Dates are short, larger than small print, and not in a paragraph."""
    length = box.length / box.height
    is_prose = length > PROSE_LENGTH and any(
        other is not box and other.length > box.length / 2 and _is_next_row(box, other)
        for other in line_boxes
    )
    return box.height / math.sqrt(max(length, 6)) / (2 if is_prose else 1)


def _is_next_row(box: Box, other: Box) -> bool:
    space, step = gaps(box, other)
    return space < 0 and step < PROSE_STEP


def _is_same_line(box: Box, other: Box) -> bool:
    is_near = math.dist(box.centre, other.centre) < box.height
    return is_near and 0.75 < box.length / other.length < 1.33 and box.height < 1.5 * other.height
