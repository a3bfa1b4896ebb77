"""Finds the rows of a table whose cells may have several lines, or refuses to.

Rules, blanks and wording each say of some pairs of lines that they are in one cell, or in two.
Every way to cut the table into rows that fits those signs is tried. Rows are given only if there is
exactly one, since any other could join a dose to the wrong age.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from statistics import median

import numpy as np

from blade_core.text.layout import table_words as words
from blade_core.text.layout.items import LevelLine, rows_of
from blade_core.text.layout.rules import RuleFinder
from blade_core.text.ocr.boxes import Extent

# These are in pitches. The pitch is the step from one line of a cell to the next.
MIN_ROW_STEP = 0.7  # Less is the half step between a short cell and its taller neighbour's lines.
PADDED_STEP, BLANK_STEP = 1.25, 1.7  # across all columns, and in one
MIN_PADDING = 0.2  # by which rows must be further apart than lines, for the step to tell them apart
MAX_MISALIGNMENT = 0.35
MAX_PITCH = 1.3  # in line heights
MAX_TRIES = 5000  # rows. A table that takes more has far more than one way.
ALIGNMENTS = 0.0, 0.5, 1.0  # Cells line up at their tops, their middles or their bottoms.


class CellSign(Enum):
    SAME_CELL = auto()
    NEW_CELL = auto()


Joins = dict[tuple[int, int], CellSign]  # for neighbours in a column, by their places in the grid


@dataclass(frozen=True, eq=False)
class CellLine:
    """One line of one column."""

    items: Sequence[LevelLine]
    column: int

    @property
    def text(self) -> str:
        return " ".join(item.line.text for item in self.items)

    @property
    def middle(self) -> float:
        return median(item.middle for item in self.items)


class Grid:
    """A table's entries from top to bottom. A cut `n` lies between entries `n - 1` and `n`."""

    def __init__(self, columns: Sequence[Sequence[LevelLine]], rules: RuleFinder | None) -> None:
        self.columns = [
            [CellLine(row, number) for row in rows_of(column)]
            for number, column in enumerate(columns)
        ]
        self.entries = sorted((each for column in self.columns for each in column), key=_middle)
        items = [item for column in columns for item in column]
        height = median(item.height for item in items)
        steps = [b.middle - a.middle for column in self.columns for a, b in pairwise(column)]
        tight = [step for step in steps if step <= PADDED_STEP * min(steps)]
        self._pitch = min(median(tight or [height]), MAX_PITCH * height)
        self._gaps = {
            cut: (below.middle - above.middle) / self._pitch
            for cut, (above, below) in enumerate(pairwise(self.entries), 1)
            if below.middle - above.middle >= MIN_ROW_STEP * self._pitch
        }
        left, right = min(i.core.left for i in items), max(i.core.right for i in items)
        self._ruled = {
            cut
            for cut in self._gaps
            if rules
            and rules.is_ruled(
                Extent(left, self.entries[cut - 1].middle, right, self.entries[cut].middle), height
            )
        }
        self.has_ruled_rows = bool(self._between_data(self._ruled))
        self._separators = self._ruled | self._padded()
        self._row_gaps = [self._gaps[cut] for cut in self._between_data(self._separators)]
        self._tries_left = MAX_TRIES

    def rows(self) -> list[list[CellLine]] | None:
        """Returns the entries row by row, with any title first and any footnote last."""
        pairs = list(self._pairs(0, len(self.entries)))
        joins = {pair: join for pair in pairs if (join := self._join(*pair))}
        if len(ways := self._ways(joins)) > 1:
            likely = {pair: CellSign.SAME_CELL for pair in pairs if self._is_likely_one_cell(*pair)}
            ways = self._ways(likely | joins)
        if len(ways) != 1 or self._tries_left <= 0:
            return None
        return [self.entries[a:b] for a, b in pairwise((0, *ways[0], len(self.entries))) if a < b]

    def _ways(self, joins: Joins) -> list[tuple[int, ...]]:
        """Each way's cuts. Ways that differ only in where a title or a footnote ends are one."""
        self._tries_left = MAX_TRIES
        ways: dict[tuple[int, ...], tuple[int, ...]] = {}
        for start in self._starts(joins):
            for alignment in ALIGNMENTS:
                for cuts in self._cuts_from(start, alignment, joins):
                    ways.setdefault(cuts[1:-1], cuts)
        return list(ways.values())

    def is_full(self, entries: Sequence[CellLine]) -> bool:
        return len({entry.column for entry in entries}) == len(self.columns)

    def _padded(self) -> set[int]:
        """The cuts with a blank all the way across. In a ruled table they must start a full row."""
        padded = {cut for cut, gap in self._gaps.items() if gap >= PADDED_STEP}
        if not self.has_ruled_rows:
            return padded
        bands = pairwise([*sorted(padded | self._ruled), len(self.entries)])
        return {start for start, end in bands if self.is_full(self.entries[start:end])}

    def _between_data(self, cuts: set[int]) -> list[int]:
        """Those of `cuts` that have a full row on each side, other than the table's heading."""
        bounds = [0, *sorted(cuts), len(self.entries)]
        bands = [self.entries[start:end] for start, end in pairwise(bounds)]
        full = [number for number, band in enumerate(bands) if self.is_full(band)]
        if full and not any(words.ROW_KEY.search(words.plain(e.text)) for e in bands[full[0]]):
            del full[0]
        return [bounds[below] for above, below in pairwise(full) if below == above + 1]

    def _join(self, first: int, second: int) -> CellSign | None:
        """What is known of two neighbours in a column. The surest signs are asked first."""
        above, below = self.entries[first], self.entries[second]
        column = self.columns[above.column]
        step = (below.middle - above.middle) / self._pitch
        if (
            any(first < cut <= second for cut in self._separators)
            or step >= BLANK_STEP
            or _starts_another_age(below, column)
            or (first == 0 and self._is_a_title(above, below))
        ):
            return CellSign.NEW_CELL
        # One separator may only set a first row apart. Two show that every row has one.
        if len(self._row_gaps) > 1 and self._lacks_separator(above, below):
            return CellSign.SAME_CELL
        return _by_wording(above, below, column)

    def _is_likely_one_cell(self, first: int, second: int) -> bool:
        """A weaker sign, for when the others leave more than one way."""
        above, below = self.entries[first], self.entries[second]
        goes_on = words.HOW_OFTEN.match(words.plain(below.text)) and not below.text[0].isupper()
        return bool(goes_on) or self._lacks_separator(above, below)

    def _lacks_separator(self, above: CellLine, below: CellLine) -> bool:
        step = (below.middle - above.middle) / self._pitch
        return self.has_ruled_rows or step + MIN_PADDING < min(self._row_gaps, default=0)

    def _is_a_title(self, top: CellLine, below: CellLine) -> bool:
        """Whether the top line stands alone above the first column, and is no part of an age."""
        upper, lower = words.plain(top.text), words.plain(below.text)
        is_alone = top.column == 0 and self._gaps.get(1, 0) > 0
        is_word = not words.ROW_KEY.search(upper) and not re.search(r"\d", upper)
        return is_alone and is_word and not _is_linked(upper, lower)

    def _starts(self, joins: Joins) -> Iterator[int]:
        """Where the first row may start. An age above it would sound like part of it."""
        yield 0
        for cut in self._gaps:
            title = self.entries[:cut]
            if self.is_full(title) or any(_is_a_lone_age(entry) for entry in title):
                return
            is_apart = cut in self._separators or all(entry.column == 0 for entry in title)
            if is_apart and _may_cut(cut, joins):
                yield cut

    def _cuts_from(self, start: int, alignment: float, joins: Joins) -> Iterator[tuple[int, ...]]:
        """Each way to cut rows from `start` on. What follows the last cut is a footnote."""
        for end in (len(self.entries), *reversed(self._gaps)):
            self._tries_left -= 1
            if self._tries_left > 0 and end > start and self._is_row(start, end, alignment, joins):
                rest = self.entries[end:]
                if not rest or (not self.is_full(rest) and self._is_footnote(end)):
                    yield start, end
                for later in self._cuts_from(end, alignment, joins):
                    yield start, *later

    def _is_footnote(self, cut: int) -> bool:
        return cut in self._separators or all(entry.column == 0 for entry in self.entries[cut:])

    def _is_row(self, start: int, end: int, alignment: float, joins: Joins) -> bool:
        row = self.entries[start:end]
        if not (self.is_full(row) and _may_cut(end, joins)):
            return False
        if any(
            start <= a and b < end and join is CellSign.NEW_CELL for (a, b), join in joins.items()
        ):
            return False
        is_known = all(pair in joins for pair in self._pairs(start, end))
        if is_known and {start, end} <= {0, len(self.entries), *self._separators}:
            return True
        cells = [[e.middle for e in row if e.column == n] for n in range(len(self.columns))]
        return any(
            np.ptp([cell[0] + share * (cell[-1] - cell[0]) for cell in cells])
            <= MAX_MISALIGNMENT * self._pitch
            for share in (ALIGNMENTS if is_known else [alignment])
        )

    def _pairs(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        for column in range(len(self.columns)):
            yield from pairwise(n for n in range(start, end) if self.entries[n].column == column)


def _middle(entry: CellLine) -> float:
    return entry.middle


def _may_cut(cut: int, joins: Joins) -> bool:
    return not any(a < cut <= b and join is CellSign.SAME_CELL for (a, b), join in joins.items())


def _is_a_lone_age(entry: CellLine) -> bool:
    return bool(words.AGE.search(words.plain(entry.text))) and not entry.text.endswith((".", ":"))


def _is_linked(above: str, below: str) -> bool:
    return bool(words.OPEN_END.search(above) or words.CONTINUATION.match(below))


def _starts_another_age(entry: CellLine, column: Sequence[CellLine]) -> bool:
    """This outranks the rules, in case one between two rows was not seen."""
    at = column.index(entry)
    upper, lower = (words.plain(each.text) for each in column[at - 1 : at + 1])
    last_word = words.plain(column[at - 2].text).split()[-1] if at > 1 else ""
    ends_an_age = any(
        age.end() > len(last_word) for age in words.AGE.finditer(f"{last_word}\n{upper}")
    )
    is_another = words.AGE.search(lower) or words.PERSON.match(lower)
    return bool(ends_an_age and is_another) and not _is_linked(upper, lower)


def _by_wording(above: CellLine, below: CellLine, column: Sequence[CellLine]) -> CellSign | None:
    upper, lower = words.plain(above.text), words.plain(below.text)
    if _is_linked(upper, lower):
        return CellSign.SAME_CELL
    if words.HEADING.fullmatch(upper) or (below.column == 0 and words.PERSON.match(lower)):
        return CellSign.NEW_CELL
    # Cells of a column tend to open alike: "take 2 tablets", "take 1 tablet".
    first = next(e for e in column if not words.HEADING.fullmatch(words.plain(e.text)))
    if first is not below and _opening(lower) in (
        _opening(words.plain(first.text)),
        _opening(upper),
    ):
        return CellSign.NEW_CELL
    has_keys = any(words.ROW_KEY.search(words.plain(entry.text)) for entry in column)
    if below.column == 0 and not has_keys and first.text[0].isupper() and below.text[0].isalpha():
        return CellSign.NEW_CELL if below.text[0].isupper() else CellSign.SAME_CELL
    return None


def _opening(text: str) -> list[str]:
    """The first two words, with any number as "0", and without a plural's ending."""
    return [
        word[:5]
        for word in re.findall(r"0|[^\W\d]+", re.sub(r"\[\?\]|[\d.,/¼-¾-]*\d", "0", text))[:2]
    ]
