"""Join rows of text into paragraphs, and mend the words that a line's end has broken."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import groupby, pairwise
from statistics import median

from blade_core.text.layout.tables import Cell, Table, UnclearTable
from blade_core.text.layout.text_line import TextLine
from blade_core.text.layout.xy_cut import Block, TextColumn
from blade_core.text.marks import NEXT_COLUMN, UNCLEAR_TABLE, UNREAD_PRINT
from blade_core.text.ocr.boxes import axes_at

WIDER_STEP, WIDEST_STEP = 1.3, 1.9  # of the column's usual step between rows; in line heights
OTHER_TYPE = 1.5  # the ratio of heights that marks a heading
ENDS_SENTENCE = re.compile(r"[.!?][)\"'\u201d\u2019*]*$")
STARTS_ITEM = re.compile(r"[•·*-] |•|\d{1,2}[.)] ")
BROKEN_RANGE = re.compile(r"\d-$")
# Two numbers that only a line's end or a column's edge parts must not be heard as one, such as 2½.
ENDS_IN_NUMBER, STARTS_WITH_NUMBER = re.compile(r"[\d¼-¾⅐-⅞]$"), re.compile(r"[\d¼-¾⅐-⅞]")
BROKEN_WORD = re.compile(r"[^\W\d]-$")
# A hyphen before these stands for a whole word's end, as in "Milch- und Eiprodukte".
CONJUNCTIONS = frozenset({"und", "oder", "en", "of", "and", "or"})


@dataclass(frozen=True)
class _Row:
    text: str
    left: float
    right: float
    middle: float
    height: float
    pieces: int


def paragraphs_of(blocks: Sequence[Block]) -> list[str]:
    """Each row of a table is a paragraph."""
    paragraphs: list[str] = []
    for before, block in pairwise([None, *blocks]):
        match block:
            case TextColumn():
                first, *others = _running_text(block)
                runs_on = isinstance(before, TextColumn) and not ENDS_SENTENCE.search(
                    paragraphs[-1]
                )
                if runs_on and first[0].islower():
                    first = _joined(paragraphs.pop(), first)
                paragraphs += [first, *others]
            case Table():
                paragraphs += map(_table_row, block.rows)
            case UnclearTable():
                for number, column in enumerate(block.columns):
                    paragraphs.append(NEXT_COLUMN if number else UNCLEAR_TABLE)
                    paragraphs += _running_text(TextColumn(column))
    return [
        paragraph
        for paragraph, repeats in groupby(paragraphs)
        for _ in ([paragraph] if paragraph == UNREAD_PRINT else repeats)
    ]


def lines_of(blocks: Sequence[Block]) -> list[TextLine]:
    """Every line once, in reading order."""
    groups: list[list[TextLine]] = []
    for block in blocks:
        match block:
            case TextColumn():
                groups += block.rows
            case Table():
                groups += [cell for row in block.rows for cell in row]
            case UnclearTable():
                groups += [row for column in block.columns for row in column]
    return list(dict.fromkeys(line for group in groups for line in group))


def _running_text(column: TextColumn) -> list[str]:
    angle = max((row[0].box for row in column.rows), key=lambda box: box.length).angle
    rows = [_row(row, angle) for row in column.rows]
    steps = [below.middle - above.middle for above, below in pairwise(rows)]
    width = max(row.right - row.left for row in rows)
    paragraphs = [rows[0].text]
    for above, below in pairwise(rows):
        if _starts_paragraph(above, below, median(steps), width):
            paragraphs.append(below.text)
        else:
            paragraphs[-1] = _joined(paragraphs[-1], below.text)
    return paragraphs


def _table_row(cells: Sequence[Cell]) -> str:
    """The first cell is followed by a colon, and each of the others by a comma."""
    text, *others = map(_cell_text, cells)
    for number, cell in enumerate(others):
        mark = "," if number else ":"
        text += f" {cell}" if text[-1] in ".,:;" else f"{mark} {cell}"
    return text


def _cell_text(lines: Cell) -> str:
    return reduce(_joined, (line.text for line in lines))


def _row(pieces: Sequence[TextLine], angle: float) -> _Row:
    first, last = pieces[0].box, pieces[-1].box
    left, middle = axes_at(angle) @ first.point_at(0)
    right, _ = axes_at(angle) @ last.point_at(1)
    return _Row(_cell_text(list(pieces)), left, right, middle, first.height, len(pieces))


def _starts_paragraph(above: _Row, below: _Row, usual_step: float, width: float) -> bool:
    step = below.middle - above.middle
    smaller, larger = sorted((above.height, below.height))
    if step > WIDEST_STEP * larger or STARTS_ITEM.match(below.text):
        return True
    if BROKEN_WORD.search(above.text) or below.text[0].islower():
        return False
    if step > WIDER_STEP * usual_step or larger > OTHER_TYPE * smaller:
        return True
    if above.pieces > 1 and below.pieces > 1:  # the rows of a table
        return True
    # The line above stopped although the next word would have fitted on it.
    letter = (below.right - below.left) / len(below.text)
    spare = width - (above.right - above.left) - letter * (len(below.text.split()[0]) + 3)
    return spare > 0 and (bool(ENDS_SENTENCE.search(above.text)) or spare > width / 3)


def _joined(text: str, more: str) -> str:
    if more == UNREAD_PRINT and text.endswith(more):
        return text
    if ENDS_IN_NUMBER.search(text) and STARTS_WITH_NUMBER.match(more):
        return f"{text}, {more}"
    if BROKEN_RANGE.search(text) and more[0].isdigit():
        return text + more
    if not BROKEN_WORD.search(text) or more == UNREAD_PRINT or more.split()[0] in CONJUNCTIONS:
        return f"{text} {more}"
    if more[0].islower() or (text[-2].isupper() and more[:2].isupper()):
        return text[:-1] + more
    return text + more
