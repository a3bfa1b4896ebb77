"""The rows of a tab-separated file, even after a spreadsheet has saved it again."""

import csv
from collections.abc import Iterable, Iterator

from device.sources.formats.encoding import decoded


def first_cells(opening: bytes) -> list[str]:
    return next((cells for _, cells in rows_of(opening.split(b"\n", 20)[:20])), [])


def rows_of(lines: Iterable[bytes]) -> Iterator[tuple[int, list[str]]]:
    """Yields each row's line number and cells, skipping empty lines."""
    separator = ""
    for number, line in enumerate(map(decoded, lines), 1):
        if line.strip(" \t\r\n,;\x1a"):
            separator = separator or _separator_of(line)
            yield number, _cells_of(line.rstrip("\r\n\x1a"), separator)


def _separator_of(line: str) -> str:
    return "\t" if "\t" in line else max(";,|", key=line.count)


def _cells_of(line: str, separator: str) -> list[str]:
    if separator == "\t":  # The publishers do not quote, so a lone mark is ordinary text.
        return [_unquoted(cell.strip()) for cell in line.split("\t")]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
    except csv.Error:
        return []


def _unquoted(cell: str) -> str:
    inner = cell[1:-1]
    if len(cell) >= 2 and cell[0] == cell[-1] == '"' and '"' not in inner.replace('""', ""):
        return inner.replace('""', '"').strip()
    return cell
