"""Read a CSV file or an xlsx workbook as people save it, whatever its columns mean."""

import csv
import io
import itertools
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from device.data.import_warnings import Concern, warn
from device.data.jobs import Trouble
from device.data.text import without_markup
from device.errors import BladeError
from device.sources.limits.refusal import UnusableError
from device.sources.sheets.csv_rows import RawRow, csv_rows
from device.sources.sheets.header import (
    HEADER_WITHIN,
    MAX_HEADING_LENGTH,
    Columns,
    Header,
    Opening,
    find_annex_header,
    find_header,
    why_no_header,
)
from device.sources.sheets.text_file import read_text
from device.sources.sheets.workbook import read_workbook

SEPARATORS = ",;\t|"
_MAX_HEADER_LENGTH = 16_384  # characters
_LINE_BREAK = re.compile(r"[\r\n]|<br ?/?>|</(?:p|li|div)>", re.IGNORECASE)


class Place(NamedTuple):
    worksheet: str  # "" in a text file
    line: int

    def __str__(self) -> str:
        return f"row {self.line} of {self.worksheet!r}" if self.worksheet else f"line {self.line}"


class SheetColumn(NamedTuple):
    worksheet: str
    number: int  # from 1
    heading: str

    def __str__(self) -> str:
        name = repr(self.heading[:60]) if self.heading else "with no heading"
        where = f" of {self.worksheet!r}" if self.worksheet else ""
        return f"column {self.number}{where}, {name}"


@dataclass(frozen=True)
class Row:
    place: Place
    cells: Mapping[str, str]  # by the caller's column names; "" if absent
    others: Mapping[SheetColumn, str]  # every other cell that is not empty, with its line breaks
    headed: bool
    fault: str

    def check(self) -> None:
        if self.fault:
            raise BladeError(self.fault)


def read_table(path: Path, columns: Columns, encoding: str | None = None) -> Iterator[Row]:
    """The rows under the header, without blank ones."""
    if path.is_file() and zipfile.is_zipfile(path):
        return _read_workbook(path, columns)
    text = read_text(path, encoding)
    if (header := find_header(opening := opening_of(text), columns)) is None:
        raise _no_header(path, opening, columns)
    return rows_under(header, csv_rows(text, header.separator), columns)


def opening_of(text: str) -> Opening:
    lines = itertools.islice(io.StringIO(text, newline=""), HEADER_WITHIN)
    return [
        (mark, line, next(csv.reader([content], delimiter=mark, skipinitialspace=True)))
        for line, content in enumerate((whole[:_MAX_HEADER_LENGTH] for whole in lines), 1)
        for mark in SEPARATORS
    ]


def rows_under(
    header: Header, raw_rows: Iterable[RawRow], columns: Columns, worksheet: str = ""
) -> Iterator[Row]:
    headings = [_plain(heading) for heading in header.headings]
    for line, raw, fault in raw_rows:
        if line <= header.lines:
            continue
        filled = {at: cell for at, cell in enumerate(raw) if cell and tidy_cell(cell)}
        if not filled and not fault:
            continue
        # A workbook's cells cannot slip sideways, so a note beside the table does no harm.
        if not worksheet and max(filled, default=0) >= header.width:
            fault = "it has more cells than the header; put quotes round a name with a comma"
        named = {name: _plain(filled.pop(at, "")) for name, at in header.places.items()}
        if line == header.lines + 1 and len(filled) > 1 and not any(named.values()):
            headings = _with_subheadings(headings, raw)
            continue
        headings += [""] * (len(raw) - len(headings))
        others = {
            SheetColumn(worksheet, at + 1, headings[at]): _plain_lines(cell)
            for at, cell in filled.items()
        }
        cells = dict.fromkeys(columns.headings, "") | named
        yield Row(Place(worksheet, line), cells, others, bool(header.headings), fault)


def warn_of_left_out(left_out: Iterable[SheetColumn]) -> None:
    for column in sorted(set(left_out)):
        name = column.heading or str(column.number)
        warn(Concern.COLUMNS_LEFT_OUT, f"Left out {column}.", name=name)


def warn_of_refused(refused: Mapping[Place, str]) -> None:
    for place, cause in refused.items():
        warn(Concern.ROWS_LEFT_OUT, f"Skipped {place}: {cause}")


def tidy_cell(cell: str) -> str:
    if cell.isascii() and cell.isprintable():  # as most are, and this is quick
        return " ".join(cell.split())
    visible = re.sub(r"\x1b\[[0-9;]*m|[\u200b\u200e\u200f\u2060\ufeff\xad\ud800-\udfff]", "", cell)
    composed = unicodedata.normalize("NFC", visible)
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", composed).split())


def _plain(cell: str) -> str:
    """The tidied cell without HTML, which a shop's export often keeps from its web pages."""
    return tidy_cell(without_markup(cell) if "<" in cell or "&" in cell else cell)


def _plain_lines(cell: str) -> str:
    return "\n".join(filter(None, map(_plain, _LINE_BREAK.split(cell))))


def _with_subheadings(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Joins a two-row header, where a merged heading stands over several columns."""
    headings, group = [], ""
    for above, below in itertools.zip_longest(upper, map(_plain, lower), fillvalue=""):
        group = above[:MAX_HEADING_LENGTH] or group
        headings.append(f"{group}: {below}" if below else above)
    return headings


def _read_workbook(path: Path, columns: Columns) -> Iterator[Row]:
    grids = {name: grid for name, grid in read_workbook(path).items() if any(map(any, grid))}
    openings = {
        name: [("", line, cells) for line, cells in enumerate(grid[:HEADER_WITHIN], 1)]
        for name, grid in grids.items()
    }
    headers = {name: find_header(opening, columns) for name, opening in openings.items()}
    if not any(headers.values()):
        every_opening = list(itertools.chain(*openings.values()))
        raise _no_header(path, every_opening, columns)
    for name, opening in openings.items():
        if header := headers[name] or find_annex_header(opening, columns):
            raw_rows = (RawRow(line, cells) for line, cells in enumerate(grids[name], 1))
            yield from rows_under(header, raw_rows, columns, name)
        else:
            text = f"Skipped the worksheet {name!r}: {why_no_header(opening, columns)}."
            warn(Concern.WORKSHEETS_LEFT_OUT, text, name=name)


def _no_header(path: Path, opening: Opening, columns: Columns) -> UnusableError:
    cause = why_no_header(opening, columns)
    return UnusableError(Trouble.UNKNOWN_CONTENT, f"cannot import {path}: {cause}")
