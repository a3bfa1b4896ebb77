"""Decides whether columns side by side are a table, and if so gives its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean

from blade_core.text.layout import table_words as words
from blade_core.text.layout.items import Item
from blade_core.text.layout.rules import RuleFinder
from blade_core.text.layout.table_rows import Entry, Grid
from blade_core.text.text_line import TextLine

MIN_KEY_SHARE = 1 / 4  # of a column's lines. Running text names an age less often.
MAX_LABEL_WORDS, MAX_LABEL_SHARE = 3, 0.6  # on a line; of the words in the other columns
HEADING_LINES = 2

Cell = list[TextLine]


@dataclass(frozen=True)
class Table:
    rows: list[list[Cell]]


@dataclass(frozen=True)
class UnclearTable:
    """Columns that hold ages or doses, in which the rows could not be told."""

    columns: list[list[list[TextLine]]]  # Each has its lines, and each line its pieces.


def table_in(
    columns: Sequence[Sequence[Item]], rules: RuleFinder | None
) -> Table | UnclearTable | None:
    """Returns None if the columns are not a table, or nothing hangs on whether they are."""
    grid = Grid(columns, rules)
    headed = [column for column in grid.columns if _is_headed_by_key(column)]
    if len(headed) == len(grid.columns):
        return Table([[_cell(column)] for column in grid.columns])
    has_labels = _has_labels(grid)
    is_of_doses = (
        len(headed) > 1
        or any(_is_full_of(words.ROW_KEY, column) for column in grid.columns)
        or (has_labels and any(_is_full_of(words.MEDICINE, column) for column in grid.columns))
    )
    if not (is_of_doses or has_labels or grid.has_ruled_rows):
        return None
    if (rows := grid.rows()) is None:
        lines = [[_cell([entry]) for entry in column] for column in grid.columns]
        return UnclearTable(lines) if is_of_doses else None
    count = len(grid.columns)
    cells = [[_cell([e for e in row if e.column == n]) for n in range(count)] for row in rows]
    if len(headed) > 1:
        cells = _transposed(cells)
    return Table([[cell for cell in row if cell] for row in cells])


def _cell(entries: Sequence[Entry]) -> Cell:
    return [item.line for entry in entries for item in entry.items]


def _has_match(pattern: re.Pattern[str], column: Sequence[Entry]) -> list[bool]:
    """For each line, whether a match starts in it. The match may end in the next."""
    lines = [words.plain(entry.text) for entry in column]
    matches = (pattern.search(f"{line} {after}") for line, after in pairwise([*lines, ""]))
    return [bool(m and m.start() < len(line)) for m, line in zip(matches, lines, strict=True)]


def _is_full_of(pattern: re.Pattern[str], column: Sequence[Entry]) -> bool:
    return sum(_has_match(pattern, column)) >= max(2, MIN_KEY_SHARE * len(column))


def _is_headed_by_key(column: Sequence[Entry]) -> bool:
    """Whether the whole column is for one age, which is named at its top."""
    has_key = _has_match(words.ROW_KEY, column)
    return has_key[0] and not has_key[-1] and not any(has_key[HEADING_LINES:])


def _has_labels(grid: Grid) -> bool:
    """Whether the first column is of short captions, such as "Oven" and "Microwave"."""
    first, *others = ([len(entry.text.split()) for entry in column] for column in grid.columns)
    is_short = mean(first) <= MAX_LABEL_WORDS
    return len(first) > 1 and is_short and sum(first) <= MAX_LABEL_SHARE * sum(map(sum, others))


def _transposed(rows: list[list[Cell]]) -> list[list[Cell]]:
    """Turns a column for each age into a row for each, with every cell after its caption."""
    return [[row[0] + row[n] for row in rows] for n in range(1, len(rows[0]))]
