"""Open Library's dump of editions: five columns, of which the last is JSON."""

import datetime
import re
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from device.data.catalog import facts
from device.data.catalog.facts import Book
from device.data.catalog.isbn import isbn_key
from device.data.catalog.product import Product, Source
from device.sources.common.reading import ExportReader
from device.sources.common.screening import Row
from device.sources.common.tally import ExportError, Skip, Tally, Unused
from device.sources.formats.encoding import decoded
from device.sources.kinds import Export, Offer, Topic, UnknownFile

MAX_FIELD_LENGTH = 300  # characters
_FIRST_ROW = re.compile(rb'"?/type/(\w+)"?\t"?/')
# Libraries have their own codes. A title in any other language is left to the scanner's voice.
_LANGUAGES = {
    **{"eng": "en", "fre": "fr", "ger": "de", "spa": "es", "ita": "it", "dut": "nl"},
    **{"por": "pt", "pol": "pl", "swe": "sv", "dan": "da", "fin": "fi", "cze": "cs"},
}


class _Edition(msgspec.Struct):
    """An edition's fields. Anyone can edit them, so any of them may be of any type."""

    title: Any = None
    title_prefix: Any = None
    subtitle: Any = None
    by_statement: Any = None
    publishers: Any = None
    publish_date: Any = None
    physical_format: Any = None
    languages: Any = None
    isbn_13: Any = None
    isbn_10: Any = None


_DECODER = msgspec.json.Decoder(_Edition)


def _is_dump(opening: bytes) -> bool:
    return bool(_FIRST_ROW.match(opening.lstrip()))


def _recognises(file: UnknownFile) -> bool:
    first = _FIRST_ROW.match(file.first_line)
    if first and first[1] in (b"author", b"work") and b"/type/edition\t" not in file.opening:
        cause = f"it is Open Library's dump of {first[1].decode()}s; use the one of editions"
        raise ExportError(f"cannot import {file.path}: {cause}")
    return file.is_or_zips(_is_dump)


def _read(reading: ExportReader) -> Iterator[Product]:
    return reading.parsed(reading.lines_of_one(_is_dump), _rows)


def _rows(lines: Iterable[tuple[int, bytes]], tally: Tally) -> Iterator[Row]:
    for number, line in lines:
        if not line.strip():
            continue
        try:
            kind, _, _, modified, document = decoded(line).strip().split("\t", 4)
            if document.startswith('"'):  # A spreadsheet has quoted it.
                document = document[1:-1].replace('""', '"')
            edition = _DECODER.decode(document) if "/type/edition" in kind else _Edition()
        except (ValueError, RecursionError, msgspec.DecodeError):
            tally.skip(Skip.MALFORMED, number)
            continue
        written = _texts(edition.isbn_13) + _texts(edition.isbn_10)
        gtins = dict.fromkeys(filter(None, map(isbn_key, written)))
        if gtins:
            book = _book_of(edition, _seconds(modified), has_one_isbn=len(gtins) == 1)
            yield from ((number, book._replace(gtin=gtin), ()) for gtin in gtins)
        elif written:
            tally.skip(Skip.BAD_CHECK, number, written[0])
        else:
            tally.skip(Unused.NO_CODE, number)


def _book_of(edition: _Edition, updated: int, has_one_isbn: bool) -> Product:
    """The book's record. With several ISBNs the binding is left out, as it fits only one."""
    about = Book(
        _text(edition.subtitle),
        _text(edition.by_statement),
        _text(edition.publishers),
        _text(edition.publish_date),
        _text(edition.physical_format) if has_one_isbn else "",
    )
    title = _text(edition.title)
    return Product(
        "",
        f"{_text(edition.title_prefix)} {title}".strip() if title else "",
        source=Source.OPEN_LIBRARY,
        updated=updated,
        name_language=_language_of(edition.languages),
        facts=facts.written(about),
    )


def _texts(value: Any) -> list[str]:
    return [
        each for each in (value if isinstance(value, list) else [value]) if isinstance(each, str)
    ]


def _text(value: Any) -> str:
    text = next(iter(_texts(value)), "").strip()
    return text if len(text) <= MAX_FIELD_LENGTH else text[:MAX_FIELD_LENGTH].rsplit(" ", 1)[0]


def _language_of(languages: Any) -> str:
    match languages:
        case [{"key": str(key)}]:
            return _LANGUAGES.get(key.rpartition("/")[2], "")
    return ""


def _seconds(modified: str) -> int:
    try:
        moment = datetime.datetime.fromisoformat(modified.strip('"'))
    except ValueError:
        return 0
    return int(moment.replace(tzinfo=datetime.UTC).timestamp())


KIND = Export(
    Source.OPEN_LIBRARY,
    "Open Library",
    "Contains data from the Internet Archive's Open Library (https://openlibrary.org), which "
    "claims no rights over it.",
    _recognises,
    _read,
    downloads={"books": ("https://openlibrary.org/data/ol_dump_editions_latest.txt.gz",)},
    offer=Offer("books", 12_000, Topic.BOOKS),
)
