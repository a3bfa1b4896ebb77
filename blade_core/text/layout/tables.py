"""Decides whether columns side by side are a table, and if so gives its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean

from blade_core.text.layout import table_words as words
from blade_core.text.layout.items import LevelLine
from blade_core.text.layout.rules import RuleFinder
from blade_core.text.layout.table_rows import CellLine, Grid
from blade_core.text.layout.text_line import TextLine

MIN_KEY_SHARE = 1 / 4  # of a column's lines. Running text names an age less often.
MAX_LABEL_WORDS, MAX_LABEL_SHARE = 3, 0.6  # on a line; of the words in the other columns
MAX_CAPTION_WORDS, MIN_LEVEL_SHARE = 5, 0.7  # on any line; of a first column's lines
HEADING_LINES = 2

Cell = list[TextLine]


@dataclass(frozen=True)
class Table:
    rows: list[list[Cell]]


@dataclass(frozen=True)
class UnclearTable:
    """Columns that may be a table, in which the rows could not be told."""

    columns: list[list[list[TextLine]]]  # Each has its lines, and each line its pieces.


def table_in(
    columns: Sequence[Sequence[LevelLine]], rules: RuleFinder | None
) -> Table | UnclearTable | None:
    """Returns None if the columns are not a table, or nothing hangs on whether they are."""
    grid = Grid(columns, rules)
    headed = [column for column in grid.columns if _is_headed_by_key(column)]
    if len(headed) == len(grid.columns):
        return Table([[_cell(column)] for column in grid.columns])
    has_labels = _has_labels(grid)
    keyed = [n for n, column in enumerate(grid.columns) if _is_full_of(words.ROW_KEY, column)]
    is_of_doses = (
        len(headed) > 1
        or bool(keyed)
        or (has_labels and any(_is_full_of(words.MEDICINE, column) for column in grid.columns))
    )
    rows = grid.rows() if is_of_doses or has_labels or grid.has_ruled_rows else None
    if rows is None:
        lines = [[_cell([entry]) for entry in column] for column in grid.columns]
        return UnclearTable(lines) if is_of_doses or _may_be_rows(grid) else None
    count = len(grid.columns)
    cells = [[_cell([e for e in row if e.column == n]) for n in range(count)] for row in rows]
    if len(headed) > 1:
        cells = _transposed(cells)
    elif keyed:  # The age comes first, or its dose would be heard after the row above.
        cells = [[row[keyed[0]], *row[: keyed[0]], *row[keyed[0] + 1 :]] for row in cells]
    return Table([[cell for cell in row if cell] for row in cells])


def _cell(entries: Sequence[CellLine]) -> Cell:
    return [item.line for entry in entries for item in entry.items]


def _has_match(pattern: re.Pattern[str], column: Sequence[CellLine]) -> list[bool]:
    """For each line, whether a match starts in it. The match may end in the next."""
    lines = [words.plain(entry.text) for entry in column]
    matches = (pattern.search(f"{line}\n{after}") for line, after in pairwise([*lines, ""]))
    return [bool(m and m.start() < len(line)) for m, line in zip(matches, lines, strict=True)]


def _is_full_of(pattern: re.Pattern[str], column: Sequence[CellLine]) -> bool:
    return sum(_has_match(pattern, column)) >= max(2, MIN_KEY_SHARE * len(column))


def _is_headed_by_key(column: Sequence[CellLine]) -> bool:
    """Whether the whole column is for one age, which is named at its top."""
    has_key = _has_match(words.ROW_KEY, column)
    return has_key[0] and not has_key[-1] and not any(has_key[HEADING_LINES:])


def _has_labels(grid: Grid) -> bool:
    """Whether the first column is of short captions, such as "Oven" and "Microwave"."""
    first, *others = ([len(entry.text.split()) for entry in column] for column in grid.columns)
    is_short = mean(first) <= MAX_LABEL_WORDS
    return len(first) > 1 and is_short and sum(first) <= MAX_LABEL_SHARE * sum(map(sum, others))


def _may_be_rows(grid: Grid) -> bool:
    """Whether short lines each have words level with them, as in a table with unknown wording.

    Figures beside them are read across in any case.
    """
    first, second = grid.columns[:2]
    is_short = all(len(entry.text.split()) <= MAX_CAPTION_WORDS for entry in first)
    partners = [
        [other for other in second if entry.items[0].core.gap_down(other.items[0].core) < 0]
        for entry in first
        if not entry.text[0].islower()
    ]
    worded = sum(any(re.search(r"[^\W\d]{5}", each.text) for each in row) for row in partners)
    return is_short and worded >= max(2, MIN_LEVEL_SHARE * len(first))


def _transposed(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Turns a column for each age into a row for each, with every cell after its caption."""
    return [[row[0] + row[n] for row in rows] for n in range(1, len(rows[0]))]
