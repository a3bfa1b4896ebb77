"""Cuts a page into columns of running text and tables.

This is the XY-cut (Nagy and Seth), except that bands which share a gutter stay together, so that
the gaps between lines do not cut across the columns.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from blade_core.image.arrays import Gray
from blade_core.text.layout.baselines import Baselines
from blade_core.text.layout.items import LevelLine, columns_of, rows_of
from blade_core.text.layout.rules import RuleFinder
from blade_core.text.layout.tables import Table, UnclearTable, table_in
from blade_core.text.layout.text_line import TextLine
from blade_core.text.ocr.boxes import Box, turn_between

SECTION_GAP = 1.8  # line heights. A blank this deep across all the columns ends them.
# A figure with its unit, a short caption, or the mark of a list's item.
FIGURE = re.compile(r"\W*+(?:\d[\d\W]*+[^\W\d]{0,4}+\W*+)+|.{1,14}:|.{1,3}")
LONGEST_FIGURE = 24  # characters
SIDEWAYS_DEGREES = 45
PROSE_LINES, PROSE_WORDS = 4, 4  # Running text has at least so many lines, and words on most.
MAX_PROSE_AMOUNTS = 0.2  # as a share of its lines. With more numbers, it may be a column of doses.


@dataclass(frozen=True)
class TextColumn:
    rows: list[list[TextLine]]  # Each has the pieces of one line, from left to right.


Block = TextColumn | Table | UnclearTable


def reading_order(boxes: Sequence[Box], angle: float) -> list[int]:
    """Of a few lines that form no columns."""
    items = [LevelLine.of(TextLine(box, ""), Baselines(angle)) for box in boxes]
    return [items.index(item) for row in rows_of(items) for item in row]


def blocks_in(lines: Sequence[TextLine], angle: float, gray: Gray | None = None) -> list[Block]:
    """Returns the page in order. Text that runs another way than `angle` comes last.

    With the picture, a table's rules are used too.
    """
    blocks = []
    for quarter in range(4):
        direction = angle + 90 * quarter
        ours = [
            line
            for line in lines
            if -SIDEWAYS_DEGREES <= turn_between(direction, line.box.angle) < SIDEWAYS_DEGREES
        ]
        baselines = Baselines.fitted([line.box for line in ours], direction)
        rules = None if gray is None else RuleFinder(gray, baselines)
        blocks += _cut([LevelLine.of(line, baselines) for line in ours], rules)
    return blocks


def _cut(items: list[LevelLine], rules: RuleFinder | None) -> list[Block]:
    blocks: list[Block] = []
    rows: list[list[TextLine]] = []
    for section in _sections(_bands(items)):
        if parts := _parted(section, rules):
            blocks += [TextColumn(rows), *parts]
            rows = []
        else:
            rows += [[item.line for item in row] for row in rows_of(section)]
    return [block for block in (*blocks, TextColumn(rows)) if block != TextColumn([])]


def _parted(items: list[LevelLine], rules: RuleFinder | None) -> list[Block]:
    """Returns a section as a table, or as its columns in turn. Empty if it reads across."""
    columns = columns_of(items)
    if len(columns) < 2 or len(rows_of(items)) < 2:
        return []
    table = table_in(columns, rules)
    if isinstance(table, Table):
        return [table]
    for count in range(1, len(columns)):
        left = [item for column in columns[:count] for item in column]
        right = [item for column in columns[count:] for item in column]
        if table is None:
            are_apart = not (
                _are_figures(columns[count], left) or _are_figures(left, columns[count])
            )
        else:  # The table may stand beside running text.
            are_apart = len(columns) > 2 and any(map(_is_prose, (left, right)))
        if are_apart:
            return _cut(left, rules) + _cut(right, rules)
    return [table] if table else []


def _bands(items: list[LevelLine]) -> list[list[LevelLine]]:
    """From the top: the groups that have a blank between them, all the way across."""
    bands: list[list[LevelLine]] = []
    bottom = 0.0
    for item in sorted(items, key=lambda item: item.core.top):
        if not bands or item.core.top > bottom:
            bands.append([])
            bottom = item.core.bottom
        bands[-1].append(item)
        bottom = max(bottom, item.core.bottom)
    return bands


def _sections(bands: list[list[LevelLine]]) -> list[list[LevelLine]]:
    """Each section is one band, or a run of them that a gutter passes through."""
    sections: list[list[LevelLine]] = []
    for band in bands:
        if sections and _continues(sections[-1], band):
            band = sections.pop() + band
            # A tall cell's first lines come before the band that shows the gutter.
            while sections and not _has_gutter(sections[-1]) and _continues(sections[-1], band):
                band = sections.pop() + band
        sections.append(band)
    return sections


def _continues(above: list[LevelLine], below: list[LevelLine]) -> bool:
    gap = min(item.core.top for item in below) - max(item.core.bottom for item in above)
    is_far = gap > SECTION_GAP * median(item.height for item in above)
    if is_far and not (_has_gutter(below) and _has_gutter(above)):
        return False
    return _has_gutter(above + below)


def _has_gutter(items: list[LevelLine]) -> bool:
    return len(columns_of(items)) > 1


def _is_prose(items: list[LevelLine]) -> bool:
    is_wordy = median(len(item.line.text.split()) for item in items) >= PROSE_WORDS
    amounts = sum(bool(re.search(r"\d|\[\?", item.line.text)) for item in items)
    has_few_amounts = amounts <= MAX_PROSE_AMOUNTS * len(items)
    return len(items) >= PROSE_LINES and is_wordy and has_few_amounts and not _has_gutter(items)


def _are_figures(items: list[LevelLine], neighbours: list[LevelLine]) -> bool:
    """Whether most are figures or captions, each level with a neighbour."""
    figures = sum(
        _is_figure(item.line.text) and any(item.core.gap_down(n.core) < 0 for n in neighbours)
        for item in items
    )
    return figures > len(items) / 2


def _is_figure(text: str) -> bool:
    return len(text) <= LONGEST_FIGURE and bool(FIGURE.fullmatch(re.sub(r"\[\W+?\]", "0", text)))
