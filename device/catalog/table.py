"""Read a CSV file as people save it, whatever its columns mean."""

import codecs
import csv
import io
import itertools
import logging
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from device.errors import BladeError

MAX_MEGABYTES = 20
HEADER_WITHIN = 20  # lines; a title and notes may come first
SEPARATORS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or zip file",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\x1f\x8b": "a gzip file",
}

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]  # by the caller's column names; "" if absent
    overflows: bool  # more cells than the header has


def read_table(
    path: Path, columns: Mapping[str, Collection[str]], required: int, encoding: str | None = None
) -> Iterator[Row]:
    """The rows under the header, without blank ones.

    `columns` gives each column's accepted headings, best first. The first `required` columns must
    be there. A file with no header has them in that order, and starts with a number.
    """
    text = _read_text(path, encoding)
    for separator, (line, cells) in _opening_rows(text):
        places = _match_header(cells, columns)
        if all(name in places for name in list(columns)[:required]):
            return _rows(path, text, separator, line, places, columns, len(cells))
    for separator, (line, cells) in _opening_rows(text):
        if _match_header(cells, columns):
            break  # There is a header, but it lacks a column.
        if len(cells) >= required and re.fullmatch(r"[0-9][0-9 .E+-]{5,}", cells[0].strip()):
            places = {name: place for place, name in enumerate(columns)}
            return _rows(path, text, separator, line - 1, places, columns, len(columns))
    wanted = " and ".join(list(columns)[:required])
    raise BladeError(f"cannot import {path}: found no header with the columns {wanted}")


def _read_text(path: Path, encoding: str | None) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_MEGABYTES * 2**20 + 1)
        if len(data) > MAX_MEGABYTES * 2**20:
            raise ValueError(f"it is larger than the limit of {MAX_MEGABYTES} MB")
        for mark, kind in _NOT_TEXT.items():
            if data.startswith(mark):
                raise ValueError(f"it is {kind}; save it as CSV")
        text = data.decode(encoding or _guess_encoding(path, data))
        if "\0" in text:
            raise ValueError("it holds a NUL byte, so it is damaged or not a text file")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        cause = f"line {line} is not {error.encoding} text; name its encoding with --encoding"
        raise BladeError(f"cannot import {path}: {cause}") from error
    except (OSError, ValueError, LookupError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise BladeError(f"cannot import {path}: {cause}") from error
    return text.lstrip("\ufeff").rstrip("\x1a")


def _guess_encoding(path: Path, data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    # One damaged byte in UTF-8, or a script that is not Latin, must fail rather than be garbled.
    as_utf8 = data.decode(errors="replace")
    damaged = as_utf8.count("\ufffd")
    sound = len(re.findall("[^\x00-\x7f\ufffd]", as_utf8))
    if sound >= damaged or re.search(b"[\x80-\xff]{4}|\0", data):
        return "utf-8"
    # Latin code pages cannot be told apart on a short file, so take the commonest and say so.
    log.warning("%s is not UTF-8: read as Windows-1252. If that is wrong, use --encoding.", path)
    return "cp1252"


def _opening_rows(text: str) -> Iterator[tuple[str, tuple[int, list[str]]]]:
    lines = itertools.islice(io.StringIO(text, newline=""), HEADER_WITHIN)
    for line, content in enumerate(lines, 1):
        for separator in SEPARATORS:
            cells = next(csv.reader([content[:4096]], delimiter=separator, skipinitialspace=True))
            yield separator, (line, cells)


def _match_header(cells: list[str], columns: Mapping[str, Collection[str]]) -> dict[str, int]:
    headings = [re.sub(r"\(.*\)|[\W_]", "", _tidy(cell).casefold()) for cell in cells]
    return {
        name: headings.index(found[0])
        for name, accepted in columns.items()
        if (found := [heading for heading in accepted if heading in headings])
    }


def _rows(
    path: Path,
    text: str,
    separator: str,
    skip: int,
    places: Mapping[str, int],
    columns: Collection[str],
    width: int,
) -> Iterator[Row]:
    lines = itertools.islice(io.StringIO(text, newline=""), skip, None)
    # Strict, or an unclosed quote would swallow the rows below it into one name.
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line = skip + 1
    try:
        for raw in reader:
            cells = [_tidy(cell) for cell in raw]
            if any(cells):
                found = {name: cells[at] for name, at in places.items() if at < len(cells)}
                yield Row(line, dict.fromkeys(columns, "") | found, any(cells[width:]))
            line = skip + reader.line_num + 1
    except csv.Error as error:
        cause = f"line {line} has a stray quotation mark or an overlong cell ({error})"
        raise BladeError(f"cannot import {path}: {cause}") from error


def _tidy(cell: str) -> str:
    visible = re.sub(r"[\u200b\u200e\u200f\u2060\ufeff\xad]", "", cell)
    return " ".join(
        re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", unicodedata.normalize("NFC", visible)).split()
    )
