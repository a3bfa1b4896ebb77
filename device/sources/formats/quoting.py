"""Tab-separated rows that may or may not be quoted, with nothing in the file to say which.

Quotation marks count as quoting only where a CSV writer would have needed them, and where the row
then has the header's width. Anywhere else they are text.
"""

import csv
import re
from collections import deque
from collections.abc import Iterator

# Limits on a row that spans lines. Past them, its lines are reported as damaged.
MAX_ROW_LINES = 200
MAX_ROW_BYTES = 2**20

_QUOTE = ord('"')
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')
_NEEDS_QUOTING = re.compile(r'["\t\r\n]')
_ROW_START = re.compile(rb'"?\d+"?\t')


def unquoted(cell: str, all_quoted: bool = False) -> str:
    if not _QUOTED.fullmatch(cell):
        return cell
    inner = cell[1:-1]
    if all_quoted or not inner or _NEEDS_QUOTING.search(inner):
        return inner.replace('""', '"')
    return cell


def quoted_cells(row: bytes, width: int) -> list[str] | None:
    """The row's cells, or None unless it is one correctly quoted row of that width."""
    try:
        cells = next(csv.reader([row.decode(errors="replace")], delimiter="\t", strict=True))
    except csv.Error:
        return None
    return cells if len(cells) == width else None


def whole_rows(lines: Iterator[bytes], width: int) -> Iterator[bytes]:
    """Join the lines that quoted line breaks divide. Empty lines follow, to keep the numbering."""
    for line in lines:
        if _QUOTE not in line:
            yield line
            continue
        waiting = deque([line])
        while waiting:
            count = _lines_in_first_row(waiting, lines, width)
            yield b"".join([waiting.popleft() for _ in range(count)])
            yield from [b""] * (count - 1)


def _lines_in_first_row(waiting: deque[bytes], lines: Iterator[bytes], width: int) -> int:
    """How many lines the next row spans. Reads ahead into `waiting` while a quote is open."""
    row, count = waiting[0], 1
    is_open = row.count(_QUOTE) % 2 == 1
    while is_open:
        if count == len(waiting):
            waiting.append(next(lines, b""))
        following = waiting[count]
        too_long = count == MAX_ROW_LINES or len(row) + len(following) > MAX_ROW_BYTES
        if not following or too_long or _is_row(following, width):
            return 1
        row, count = row + following, count + 1
        is_open = following.count(_QUOTE) % 2 == 0
    return count if count > 1 and quoted_cells(row, width) else 1


def _is_row(line: bytes, width: int) -> bool:
    return bool(_ROW_START.match(line)) and line.count(b"\t") == width - 1
