"""Split CSV text into rows. A stray quotation mark costs one row at most."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')


class RawRow(NamedTuple):
    line: int
    cells: list[str]
    fault: str = ""  # why it cannot be trusted


def csv_rows(text: str, separator: str) -> Iterator[RawRow]:
    lines = io.StringIO(text, newline="").readlines()
    start = 0
    while start < len(lines):
        row, length = _row_at(lines, start, separator)
        yield row
        start += length


def _row_at(lines: list[str], start: int, separator: str) -> tuple[RawRow, int]:
    """The row, and how many lines it takes."""
    reader = csv.reader(
        _row_lines(lines, start, separator), delimiter=separator, skipinitialspace=True, strict=True
    )
    with suppress(csv.Error):
        return RawRow(start + 1, next(reader)), reader.line_num
    if len(lines[start]) > csv.field_size_limit():
        return RawRow(start + 1, [], "it is too long"), 1
    if (cells := _typed_cells(lines[start], separator)) is None:
        return RawRow(start + 1, [], "it has a quotation mark that is never closed"), 1
    return RawRow(start + 1, cells), 1


def _row_lines(lines: list[str], start: int, separator: str) -> Iterator[str]:
    """Yields the lines that a quoted cell may span, stopping at one with its own barcode."""
    yield lines[start]
    for index in range(start + 1, len(lines)):
        unquoted = lines[index].partition('"')[0]
        if any(re.fullmatch("[0-9]{7,}", cell.strip()) for cell in unquoted.split(separator)):
            return
        yield lines[index]


def _typed_cells(line: str, separator: str) -> list[str] | None:
    """Splits a hand-typed line, where a quote may be part of a name. None if one is unclosed."""
    cells = []
    pieces = iter(line.split(separator))
    for piece in pieces:
        cell = piece.strip()
        if _opens_a_quoted_cell(cell):
            while not (len(cell) > 1 and cell.rstrip().endswith('"')):
                if (more := next(pieces, None)) is None:
                    return None
                cell += separator + more
            cell = cell.rstrip()[1:-1].replace('""', '"')
        elif quoted := _QUOTED.fullmatch(cell):
            cell = quoted[1].replace('""', '"')
        elif cell.startswith('""') and cell.endswith('"'):
            cell = cell[1:-1]
        cells.append(cell)
    return cells


def _opens_a_quoted_cell(cell: str) -> bool:
    return cell.startswith('"') and cell.count('"') % 2 == 1
