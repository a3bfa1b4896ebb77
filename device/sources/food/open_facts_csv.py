"""The tab-separated export of Open Food Facts and of its sister projects."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

from device.data.catalog.product import NUTRIENTS, Product, Source
from device.sources.common.reading import ExportReader
from device.sources.common.screening import Row
from device.sources.common.tally import Skip, Tally
from device.sources.food import open_facts
from device.sources.food.open_facts import countries_of, filled, first_brand, seconds_of
from device.sources.food.servings import pack_size
from device.sources.food.translated import TRANSLATED_FIELD, with_translations
from device.sources.formats.encoding import OR_WINDOWS
from device.sources.formats.quoting import quoted_cells, unquoted, whole_rows
from device.sources.kinds import Export, Offer, Topic, UnknownFile

_COLUMNS = (
    *("code", "product_name", "abbreviated_product_name", "generic_name", "brands", "quantity"),
    *("serving_size", "ingredients_text", "ingredients_tags", "allergens", "allergens_en"),
    *("traces_tags", "countries_tags", "last_modified_t"),
    *(f"{name}_100g" for name in NUTRIENTS),
)
# A household's sheet may have `code` and `product_name` too, but none of these.
_SIGNATURE_COLUMNS = {
    "last_modified_t",
    "countries_tags",
    "ingredients_text",
    "traces_tags",
    "creator",
}


def _recognises(file: UnknownFile) -> bool:
    names = _names_in(file.first_line)
    return "code" in names and not _SIGNATURE_COLUMNS.isdisjoint(names)


def _read(reading: ExportReader) -> Iterator[Product]:
    lines = reading.lines()
    number, heading = next((n, line) for n, line in enumerate(lines, 1) if line.strip())
    rows = whole_rows(lines, len(_names_in(heading)))
    return reading.parsed(rows, partial(_rows, heading), number + 1)


def _names_in(heading: bytes) -> list[str]:
    return [name.strip('"') for name in heading.decode(errors="replace").strip().split("\t")]


def _rows(heading: bytes, lines: Iterable[tuple[int, bytes]], tally: Tally) -> Iterator[Row]:
    header = _names_in(heading)
    # The nightly files have no languages, but an export of search results has.
    translated = [name for name in header if name == "lang" or TRANSLATED_FIELD.fullmatch(name)]
    cells_of = _picker(header, (*_COLUMNS, *translated), heading.lstrip().startswith(b'"'))
    for number, line in lines:
        if (cells := cells_of(line)) is None:
            if line.strip():  # Shifted columns would give one product another's details.
                tally.skip(Skip.MALFORMED, number)
            continue
        (
            code, name, short_name, generic_name, brands, quantity, serving, ingredients, tags,
            allergens, allergens_en, traces, countries, modified, *nutrients,
        ) = cells[: len(_COLUMNS)]  # fmt: skip
        sold_in = countries_of(countries)
        product = Product(
            code.strip(),
            filled(name),
            first_brand(brands),
            pack_size(quantity, serving, sold_in),
            ingredients,
            f"{allergens},{allergens_en}".strip(","),
            traces,
            ";".join(nutrients).rstrip(";"),
            Source.OPEN_FACTS_CSV,
            seconds_of(modified),
            ingredient_tags=tags,
        )
        if translated:
            fields = dict(zip(translated, cells[len(_COLUMNS) :], strict=True))
            product = with_translations(product, fields.pop("lang", ""), fields)
        if not product.name and (other_name := filled(short_name) or filled(generic_name)):
            product = product._replace(name=other_name)
        yield number, product, sold_in


def _picker(
    header: Sequence[str], wanted: Sequence[str], all_quoted: bool
) -> Callable[[bytes], Sequence[str] | None]:
    """A function that gives a row's wanted cells, or None if the row is damaged."""
    # Only the columns up to the last one wanted are split. Absent ones read an empty cell.
    splits = 1 + max(header.index(name) for name in wanted if name in header)
    pick: Callable[[Any], Any] = itemgetter(
        *(header.index(name) if name in header else -1 for name in wanted)
    )

    def cells_of(line: bytes) -> Sequence[str] | None:
        cells = line.split(b"\t", splits)
        if len(cells) + cells[-1].count(b"\t") != len(header):
            with_quoted_tabs = quoted_cells(line, len(header)) if b'"' in line else None
            return pick([*with_quoted_tabs, ""]) if with_quoted_tabs else None
        cells[-1] = cells[-1].rstrip(b"\r\n")
        cells.append(b"")
        text = b"\t".join(pick(cells)).decode("utf-8", OR_WINDOWS)
        if '"' in text:
            return [unquoted(cell, all_quoted) for cell in text.split("\t")]
        return text.split("\t")

    return cells_of


def _address(project: str) -> tuple[str]:
    return (f"https://static.{project}.org/data/en.{project}.org.products.csv.gz",)


KIND = Export(
    Source.OPEN_FACTS_CSV,
    open_facts.SPOKEN_NAME,
    open_facts.CREDIT,
    _recognises,
    _read,
    downloads={
        "food": _address("openfoodfacts"),
        "beauty": _address("openbeautyfacts"),
        "pet": _address("openpetfoodfacts"),
        "general": _address("openproductsfacts"),
    },
    offer=Offer("food", 1300, Topic.FOOD),
)
