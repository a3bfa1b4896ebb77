"""What the directories of medicines have in common: a file of medicines and a file of packs."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby, islice
from operator import itemgetter
from typing import NamedTuple

import msgspec

from device.data.catalog import facts
from device.data.catalog.facts import Medicine
from device.data.catalog.product import MAX_WRITTEN_NAME, Product, Source
from device.sources.common.reading import ExportReader
from device.sources.common.screening import MAX_TEXT, key_of
from device.sources.common.tally import Skip, Tally, Unused

MAX_SIZE_LENGTH = 2000  # characters. Only a huge kit has more, and part of it could mislead.
MAX_RECORDS_PER_CODE = 50  # records of one code that are compared. More make it unclear.
# A file that was saved in an encoding with no "µ" would turn micrograms into grams.
_LOST_MICRO = re.compile("[?\ufffd][gGlL]\\b")
_NEW_SCRATCH = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE medicines (id TEXT, name TEXT, facts TEXT, UNIQUE (id, name, facts));
    CREATE TABLE packs (gtin TEXT, id TEXT, line INTEGER, size TEXT, is_inner INTEGER);
    CREATE INDEX by_gtin ON packs (gtin, is_inner)"""
_MEDICINES = f"SELECT name, facts FROM medicines WHERE id = ? LIMIT {MAX_RECORDS_PER_CODE + 1}"


class Listing(NamedTuple):
    id: str
    name: str
    facts: Medicine


class MedicinePack(NamedTuple):
    code: str
    id: str  # its medicine's
    line: int
    size: str
    is_inner: bool = False  # It is known only from the description of the pack that holds it.


class _Claim(NamedTuple):
    name: str
    facts: Medicine
    size: str


def joined(
    reading: ExportReader,
    listings: Iterable[Listing],
    packs: Iterable[MedicinePack],
    model: Product,
) -> Iterator[Product]:
    """Yields one product for each code, based on `model`. The join is on disk, to save memory."""
    with closing(sqlite3.connect(reading.scratch)) as database:
        try:
            database.executescript(_NEW_SCRATCH)
            database.executemany(
                "INSERT OR IGNORE INTO medicines VALUES (?, ?, ?)",
                ((each.id, each.name, facts.written(each.facts)) for each in listings),
            )
            keyed = _keyed(packs, reading.tally)
            database.executemany("INSERT INTO packs VALUES (?, ?, ?, ?, ?)", keyed)
            ordered = database.execute("SELECT * FROM packs ORDER BY gtin, is_inner")
            for _, rows in groupby(ordered, itemgetter(0)):
                same_code = [MedicinePack(*row) for row in islice(rows, MAX_RECORDS_PER_CODE + 1)]
                if product := _product_of(same_code, database, model, reading.tally):
                    yield product
        finally:
            reading.scratch.unlink(missing_ok=True)


def model_of(source: Source, language: str) -> Product:
    return Product("", "", source=source, name_language=language)


def _keyed(packs: Iterable[MedicinePack], tally: Tally) -> Iterator[MedicinePack]:
    for pack in packs:
        key = key_of(pack.code, ())
        if isinstance(key, Skip):
            tally.skip(key, pack.line, pack.code)
        else:
            yield pack._replace(
                code=key, size=pack.size if len(pack.size) <= MAX_SIZE_LENGTH else ""
            )


def _product_of(
    packs: list[MedicinePack], database: sqlite3.Connection, model: Product, tally: Tally
) -> Product | None:
    gtin, line = packs[0].code, packs[0].line
    claims, has_orphan = [], False
    for pack in packs:
        found = database.execute(_MEDICINES, [pack.id]).fetchall()
        has_orphan |= not found
        size = pack.size if pack.is_inner == packs[0].is_inner else packs[0].size
        claims += [_Claim(name, facts.read(stored, Medicine), size) for name, stored in found]
    if not claims:
        tally.skip(Unused.NO_MEDICINE, line, gtin.removeprefix("0"))
        return None
    agreed = _agreed(claims)
    written = facts.written(agreed.facts)
    # Cutting a record short could drop a strength.
    is_overlong = len(agreed.name) > MAX_WRITTEN_NAME or len(written + agreed.size) > MAX_TEXT
    is_damaged = has_orphan or _LOST_MICRO.search(f"{agreed.name} {agreed.size} {written}")
    tally.accepted += 1
    if is_damaged or is_overlong or len(claims) > MAX_RECORDS_PER_CODE or not agreed.name:
        tally.unclear += 1
        return model._replace(gtin=gtin)  # It takes the place of any earlier edition's name.
    return model._replace(gtin=gtin, name=agreed.name, size=agreed.size, facts=written)


def _agreed(claims: list[_Claim]) -> _Claim:
    """The fields on which all records of one code agree. Empty if name or substances differ."""
    first = claims[0]
    if len(claims) == 1:
        return first

    def same(texts: Iterable[str]) -> bool:
        return len({" ".join(text.casefold().split()) for text in texts}) == 1

    fields = Medicine.__struct_fields__
    disputed = {name for name in fields if not same(getattr(each.facts, name) for each in claims)}
    if "substances" in disputed or not same(each.name for each in claims):
        return _Claim("", Medicine(), "")
    if disputed & {"strengths", "units", "form"}:
        disputed |= {"strengths", "units"}
    shared = msgspec.structs.replace(first.facts, **dict.fromkeys(disputed, ""))
    return _Claim(first.name, shared, first.size if same(each.size for each in claims) else "")
