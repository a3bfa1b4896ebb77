"""From the lines as they were recognised to the text that may be quoted."""

from collections.abc import Sequence
from itertools import compress

from blade_core.image.arrays import Gray
from blade_core.text.full_text.proofreading import proofread
from blade_core.text.full_text.small_print import is_text
from blade_core.text.layout.text_line import TextLine
from blade_core.text.marks import UNREAD_PRINT
from blade_core.text.numbers.checking import NumberChecker
from blade_core.text.ocr.blocks import neighbours
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import with_end_margins
from blade_core.text.ocr.recognition import Reading

# An illegible box is print, and not a picture, if the detector is this sure of it, and it is
# either this many times as long as it is high or is near a line that was read.
MIN_PRINT_SCORE, MIN_SLENDERNESS = 0.85, 3.0
NEAR_ACROSS, NEAR_DOWN, SAME_TYPE = 12, 0.5, 1.6  # in line heights; a ratio of heights
# A short figure in a table needs less confidence than other scraps, as its number is checked.
MIN_FIGURE_CONFIDENCE, MAX_FIGURE_LENGTH = 0.6, 5
END_MARGIN = 0.6  # line heights from the middle of an end character to the end of a trimmed box


def quotable_lines(gray: Gray, seen: Sequence[tuple[Box, Reading]]) -> list[TextLine]:
    """Checks the numbers, mends the spelling, and marks each line that could not be read."""
    boxes, legible = [box for box, _ in seen], [is_text(reading) for _, reading in seen]
    near_text = map(any, neighbours(boxes, NEAR_ACROSS, NEAR_DOWN, SAME_TYPE) & legible)
    checker, lines = NumberChecker(gray, boxes), []
    for (box, reading), is_legible, is_near in zip(seen, legible, near_text, strict=True):
        is_slender = box.length >= MIN_SLENDERNESS * box.height
        is_print = box.score >= MIN_PRINT_SCORE and (is_near or is_slender)
        is_short = is_print and len(reading.text) <= MAX_FIGURE_LENGTH
        if is_legible or (is_short and reading.confidence >= MIN_FIGURE_CONFIDENCE):
            text = proofread(checker.checked(box, reading))
            if any(each.isalnum() or each == "?" for each in text):
                lines.append(TextLine(_trimmed(box, reading), text, reading.confidence))
        elif is_print and not any(other.covers(box.centre) for other in compress(boxes, legible)):
            lines.append(TextLine(box, UNREAD_PRINT, 0.0))
    return lines


def _trimmed(box: Box, reading: Reading) -> Box:
    """The detector's box can run on into the blank beside its text, and so close a gutter."""
    first, last = ((reading.places[at] - 0.5) * with_end_margins(box).length for at in (0, -1))
    margin, reach = END_MARGIN * box.height, box.length / 2
    start, end = max(first - margin, -reach), min(last + margin, reach)
    return box.part(start, end) if start < end else box
