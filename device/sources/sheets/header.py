"""Find a table's header, and which column is which."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from device.data.text import folded

HEADER_WITHIN = 20  # lines; a title and notes may come first
MAX_HEADING_LENGTH = 200
_CODE = re.compile(r"[0-9][0-9 .E+-]{5,}")

Opening = Sequence[tuple[str, int, list[str]]]  # a separator, a line, and its cells when split so


@dataclass(frozen=True)
class Columns:
    headings: Mapping[str, Sequence[str]]  # each column's accepted headings, best first
    required: Sequence[str]
    without_header: Sequence[str] = ()  # their order in such a file, which starts with a number
    usual: Sequence[str] = ()  # not always required, but worth naming if a header is refused
    # A further worksheet with such a heading needs only the first required column.
    is_annex: Callable[[str], bool] = lambda heading: False


@dataclass(frozen=True)
class Header:
    separator: str
    lines: int  # before the first row of data
    places: Mapping[str, int]
    headings: Sequence[str]  # as typed; empty if the table has no header
    width: int


def find_header(opening: Opening, columns: Columns) -> Header | None:
    for separator, line, cells in opening:
        places = _match_headings(cells, columns)
        if all(name in places for name in columns.required):
            return Header(separator, line, places, cells, len(cells))
    for separator, line, cells in opening:
        is_data = len(cells) >= len(columns.required) and _CODE.fullmatch(cells[0].strip())
        if is_data and columns.without_header:
            places = {name: place for place, name in enumerate(columns.without_header)}
            return Header(separator, line - 1, places, (), max(len(places), len(cells)))
        if _match_headings(cells, columns) or any(map(columns.is_annex, cells[1:])):
            break  # There is a header, but it lacks a column.
    return None


def find_annex_header(opening: Opening, columns: Columns) -> Header | None:
    for separator, line, cells in opening:
        places = _match_headings(cells, columns)
        if columns.required[0] in places and any(map(columns.is_annex, cells)):
            return Header(separator, line, places, cells, len(cells))
    return None


def why_no_header(opening: Opening, columns: Columns) -> str:
    cause = f"found no header with the columns {_in_words(columns.required)}"
    matches = [(line, _match_headings(cells, columns)) for _, line, cells in opening]
    line, found = max(matches, key=lambda match: len(match[1]), default=(0, {}))
    if not found:
        return cause
    missing = (name for name in (*columns.usual, *columns.required) if name not in found)
    return f"{cause}; line {line} has no column for {_in_words(missing)}"


def _match_headings(cells: list[str], columns: Columns) -> dict[str, int]:
    headings = [re.sub(r"\(.*\)|<.*?>|[\W_]", "", folded(c[:MAX_HEADING_LENGTH])) for c in cells]
    return {
        name: headings.index(found[0])
        for name, accepted in columns.headings.items()
        if (found := [heading for heading in accepted if heading in headings])
    }


def _in_words(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
