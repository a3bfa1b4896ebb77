"""Find a date's heading: the line to its left or above it, which may be its caption."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from blade_core.text.dates import phrases
from blade_core.text.dates.captions import is_refused_caption, meaning_after
from blade_core.text.dates.ocr_lines import OcrLine, is_above, is_left_of, offset
from blade_core.text.dates.results import DateKind
from blade_core.text.dates.spelling import fold
from blade_core.text.ocr.boxes import Box

# Two lines that start or are centred together, and are about as high, were printed together.
MAX_INDENT = 0.6  # line heights
MAX_HEIGHT_RATIO = 1.5


@dataclass(frozen=True)
class Heading:
    line: OcrLine | None = None
    kind: DateKind = DateKind.DATE  # if it is a caption, and can be for no other date
    is_refused: bool = False  # a caption that is not understood, or is not the pack's

    @property
    def text(self) -> str:
        return self.line.text if self.line else ""

    @property
    def is_cut(self) -> bool:
        return self.line is not None and self.line.is_cut


def heading_of(line: OcrLine, lines: list[OcrLine]) -> Heading:
    """The nearest of `lines` to the left of `line`, or else above it, unless that has a date."""
    if left := _nearest(line, lines, is_left_of):
        return Heading() if left.mentions else Heading(left, is_refused=_is_refused(left))
    above = _nearest(line, lines, is_above)
    if above is None or above.mentions:
        return Heading()
    is_set_alike = _is_set_alike(above.box, line.box)
    if _is_refused(above, is_set_alike):
        return Heading(above, is_refused=True)
    kind = meaning_after(above.text)
    if not isinstance(kind, DateKind):
        return Heading(above)
    is_its_own = not _is_in_a_list(above, kind, lines)
    if phrases.MADE_ALONE.fullmatch(fold(above.text).strip(" .:")) and not above.open_captions:
        # With no colon, "Roasted" may say what the product is, or what the date is.
        is_a_caption = is_its_own and above.text.endswith(":")
        return Heading(above, kind) if is_a_caption else Heading(above, is_refused=True)
    return Heading(above, kind if is_its_own and above.open_captions else DateKind.DATE)


def _is_in_a_list(caption: OcrLine, kind: DateKind, lines: list[OcrLine]) -> bool:
    """Whether another caption stands over it, so that their dates may follow in the same order."""
    above = _nearest(caption, lines, is_above)
    if above is None or above.mentions:
        return False
    return _is_refused(above) or any(each.kind != kind for each in above.open_captions)


def _is_refused(line: OcrLine, is_set_alike: bool = False) -> bool:
    """Whether the line is a refused caption. Illegible text, as in another alphabet, is not."""
    return line.is_legible and is_refused_caption(line.text, is_set_alike)


def _nearest(
    line: OcrLine, lines: list[OcrLine], is_placed: Callable[[Box, Box], bool]
) -> OcrLine | None:
    placed = (each for each in lines if each.text and is_placed(each.box, line.box))
    others = (each for each in placed if not line.box.covers(each.box.centre))

    def distance(other: OcrLine) -> tuple[int, float]:
        rows = round(abs(offset(line.box, other.box.centre)[1]) / line.box.height)
        return rows, math.dist(other.box.centre, line.box.centre)

    return min(others, key=distance, default=None)


def _is_set_alike(one: Box, other: Box) -> bool:
    along, _ = offset(other, one.centre)
    indent = min(abs(along), abs(along - (one.length - other.length) / 2))
    ratio = max(one.height, other.height) / min(one.height, other.height)
    return indent < MAX_INDENT * other.height and ratio < MAX_HEIGHT_RATIO
