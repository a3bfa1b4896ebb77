"""USDA FoodData Central's Branded Foods, as a zip or a folder of CSV files.

Names and nutrients are in other files than the barcodes, in no order. They wait in a scratch
database on disk, so that memory does not grow with the export.
"""

import csv
import datetime
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import groupby, repeat
from operator import itemgetter
from pathlib import Path

from device.data.catalog.product import NUTRIENTS, Product, Source
from device.data.languages import ENGLISH
from device.sources.common.countries import slug
from device.sources.common.reading import ExportReader
from device.sources.common.screening import Row
from device.sources.common.tally import ExportError, Skip, Tally
from device.sources.kinds import Export, UnknownFile

BRANDED, NAMES, NUTRIENT_AMOUNTS = "branded_food.csv", "food.csv", "food_nutrient.csv"
SALT_PER_MG_SODIUM = 0.0025
_NUTRIENT_IDS = {
    number: NUTRIENTS.index(name)
    for number, name in {
        "1008": "energy-kcal",
        "1004": "fat",
        "1258": "saturated-fat",
        "1005": "carbohydrates",
        "2000": "sugars",
        "1003": "proteins",
        "1093": "salt",
    }.items()
}
_BRANDED_COLUMNS = (
    *("fdc_id", "gtin_upc", "brand_name", "package_weight", "ingredients"),
    *("available_date", "market_country"),
)
_SCALES = [SALT_PER_MG_SODIUM if name == "salt" else 1 for name in NUTRIENTS]
_AMOUNTS = [f"amount_{index}" for index in range(len(NUTRIENTS))]
_NEW_SCRATCH = f"""
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16000;
    CREATE TABLE foods (id INTEGER PRIMARY KEY, name TEXT, {" REAL, ".join(_AMOUNTS)} REAL)"""
_ADD_AMOUNTS = f"""
    INSERT INTO foods VALUES (?, ''{", ?" * len(_AMOUNTS)}) ON CONFLICT DO UPDATE SET
    {", ".join(f"{name} = coalesce(excluded.{name}, {name})" for name in _AMOUNTS)}"""
_NO_BRAND = "NOT A BRANDED ITEM"
_country = lru_cache(maxsize=256)(slug)


def _recognises(file: UnknownFile) -> bool:
    line = file.first_line
    if line.startswith(b"{") and b'"BrandedFoods"' in line[:100]:
        raise ExportError(f"cannot import {file.path}: it is USDA's JSON export; use the CSV one")
    return file.holds(BRANDED, NAMES) or (b"fdc_id" in line and file.path.name in (BRANDED, NAMES))


def _read(reading: ExportReader) -> Iterator[Product]:
    return reading.screened(_Tables(reading).rows(reading.scratch, reading.tally))


class _Tables:
    def __init__(self, reading: ExportReader) -> None:
        self._path = reading.path
        self._files = reading.files("USDA", (BRANDED, NAMES), optional=(NUTRIENT_AMOUNTS,))

    def rows(self, scratch: Path, tally: Tally) -> Iterator[Row]:
        with closing(sqlite3.connect(scratch)) as database:
            database.executescript(_NEW_SCRATCH)
            try:
                self._stage(database)
                yield from self._joined(database, tally)
            finally:
                scratch.unlink(missing_ok=True)

    def _stage(self, database: sqlite3.Connection) -> None:
        names = self._table(NAMES, ("fdc_id", "description"), 2)
        database.executemany(
            "REPLACE INTO foods (id, name) VALUES (?, ?)",
            (row for _, row in names if row and _is_id(row[0])),
        )
        if NUTRIENT_AMOUNTS in self._files:
            rows = self._table(NUTRIENT_AMOUNTS, ("fdc_id", "nutrient_id", "amount"), 3)
            wanted = (row for _, row in rows if row and row[1] in _NUTRIENT_IDS)
            database.executemany(_ADD_AMOUNTS, _amounts_by_food(wanted))

    def _joined(self, database: sqlite3.Connection, tally: Tally) -> Iterator[Row]:
        for line, row in self._table(BRANDED, _BRANDED_COLUMNS, 2):
            if not row or not _is_id(row[0]):
                tally.skip(Skip.MALFORMED, line)
                continue
            food, code, brand, size, ingredients, date, country = row
            if _lacks_digits(code := code.replace(" ", "").replace("-", "")):
                tally.skip(Skip.NOT_A_CODE, line, code)
                continue
            staged = database.execute("SELECT * FROM foods WHERE id = ?", [food]).fetchone()
            _, name, *amounts = staged or (food, "")
            product = Product(
                code,
                name.strip(),
                "" if brand.upper() == _NO_BRAND else brand.strip(),  # The owner is a corporation.
                size,
                ingredients,
                nutrition=_nutrition(amounts),
                source=Source.USDA,
                updated=_seconds(date),
                revision=int(food),
                ingredients_language=ENGLISH,
                name_language=ENGLISH,
            )
            yield line, product, [_country(country or "United States")]

    def _table(
        self, file: str, columns: Sequence[str], required: int
    ) -> Iterator[tuple[int, tuple[str, ...] | None]]:
        """Each row's line and chosen cells, or None for a damaged row."""
        text = map(bytes.decode, self._files[file], repeat("utf-8"), repeat("replace"))
        reader = csv.reader(text)
        try:
            header = next(reader, [])
            if missing := [name for name in columns[:required] if name not in header]:
                raise ExportError(f"cannot import {self._path}: {file} has no column {missing[0]}")
            pick = itemgetter(*(header.index(name) if name in header else -1 for name in columns))
            for cells in filter(None, reader):
                cells.append("")
                yield reader.line_num, pick(cells) if len(cells) == len(header) + 1 else None
        except csv.Error as error:
            cause = f"line {reader.line_num} of {file} is damaged ({error})"
            raise ExportError(f"cannot import {self._path}: {cause}") from error


def _is_id(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 12


def _lacks_digits(code: str) -> bool:
    """Whether the code looks truncated. Most lack the check digit, and 1 in 10 would pass."""
    return len(code) in (9, 10) or (len(code) == 11 and code[0] == "0")


def _amounts_by_food(rows: Iterable[tuple[str, ...]]) -> Iterator[list[str | None]]:
    """Merges adjacent rows of one food into one row, to save database writes."""
    for food, adjacent in groupby(rows, itemgetter(0)):
        amounts: list[str | None] = [None] * len(NUTRIENTS)
        for _, nutrient, amount in adjacent:
            amounts[_NUTRIENT_IDS[nutrient]] = amount
        if _is_id(food):
            yield [food, *amounts]


def _nutrition(amounts: Iterable[float | str | None]) -> str:
    """Formats `Product.nutrition`. An amount that SQLite did not store as a float is invalid."""
    values = [
        f"{amount * scale:g}" if isinstance(amount, float) else ""
        for amount, scale in zip(amounts, _SCALES, strict=False)
    ]
    return ";".join(values).rstrip(";")


@lru_cache(maxsize=4096)
def _seconds(date: str) -> int:
    for form in ("%Y-%m-%d", "%m/%d/%Y"):
        try:
            day = datetime.datetime.strptime(date, form)
        except ValueError:
            continue
        return int(day.replace(tzinfo=datetime.UTC).timestamp())
    return 0


KIND = Export(
    Source.USDA,
    "USDA FoodData Central",
    "Contains data from the U.S. Department of Agriculture's FoodData Central "
    "(https://fdc.nal.usda.gov), under CC0 1.0.",
    _recognises,
    _read,
    downloads={
        "usda": (
            "https://fdc.nal.usda.gov/fdc-datasets/FoodData_Central_branded_food_csv_2026-04-30.zip",
        )
    },
)
