"""The full export of Open Food Facts: one JSON document on each line."""

from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from device.data.catalog.product import NUTRIENTS, Product, Source
from device.sources.common.reading import ExportReader
from device.sources.common.screening import Row
from device.sources.common.tally import Skip, Tally
from device.sources.food import open_facts
from device.sources.food.open_facts import countries_of, filled, first_brand, seconds_of
from device.sources.food.servings import pack_size
from device.sources.food.translated import KNOWN_LANGUAGES, TRANSLATED_FIELD, with_translations
from device.sources.kinds import Export, UnknownFile

_KNOWN_TRANSLATIONS = [
    f"{field}_{code}" for field in ("product_name", "ingredients_text") for code in KNOWN_LANGUAGES
]
_KEYS = (
    *("lang", "languages_codes", "product_name", "abbreviated_product_name", "generic_name"),
    *("brands", "quantity", "serving_size", "ingredients_text", "ingredients_tags", "allergens"),
    *("allergens_tags", "traces_tags", "countries_tags", "last_modified_t", *_KNOWN_TRANSLATIONS),
)

_Nutriments = msgspec.defstruct(
    "_Nutriments",
    [(name.replace("-", "_"), Any, None) for name in NUTRIENTS],
    rename=lambda field: field.replace("_", "-") + "_100g",
)


class _Nutrition(msgspec.Struct):
    aggregated_set: Any = None


class _TypedKeys(msgspec.Struct):
    code: str | int
    nutriments: _Nutriments | list[Any] | str | None = None  # type: ignore[valid-type]
    nutrition: _Nutrition | list[Any] | str | None = None


# Only these keys are decoded. Their types vary from one document to the next.
_Document = msgspec.defstruct("_Document", [(key, Any, None) for key in _KEYS], bases=(_TypedKeys,))


def _recognises(file: UnknownFile) -> bool:
    return file.first_line.startswith(b"{")


def _read(reading: ExportReader) -> Iterator[Product]:
    return reading.parsed(reading.lines(), _rows)


def _rows(lines: Iterable[tuple[int, bytes]], tally: Tally) -> Iterator[Row]:
    decoder = msgspec.json.Decoder(_Document)
    for number, line in lines:
        try:
            document: Any = decoder.decode(line)
            translations = _translations(document, line)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            if line.strip():
                tally.skip(Skip.MALFORMED, number)
            continue
        sold_in = countries_of(_text(document.countries_tags))
        product = Product(
            str(document.code).strip(),
            filled(_text(document.product_name)),
            first_brand(_text(document.brands)),
            pack_size(_text(document.quantity), _text(document.serving_size), sold_in),
            filled(_text(document.ingredients_text)),
            _text(document.allergens_tags) or _text(document.allergens),
            _text(document.traces_tags),
            _nutrition(document),
            Source.OPEN_FACTS_JSONL,
            seconds_of(_text(document.last_modified_t)),
            ingredient_tags=_text(document.ingredients_tags),
        )
        product = with_translations(product, _text(document.lang), translations)
        if not product.name:
            short_name = filled(_text(document.abbreviated_product_name))
            product = product._replace(name=short_name or filled(_text(document.generic_name)))
        yield number, product, sold_in


def _translations(document: Any, line: bytes) -> dict[str, str]:
    """The translated names and ingredients. All keys are decoded (slow) only to fill a gap."""
    found = {key: _text(value) for key in _KNOWN_TRANSLATIONS if (value := getattr(document, key))}
    listed = document.languages_codes
    if isinstance(listed, dict) and listed and all(code in KNOWN_LANGUAGES for code in listed):
        return found
    if filled(_text(document.product_name)) and filled(_text(document.ingredients_text)):
        return found
    every_key = msgspec.json.decode(line, type=dict[str, msgspec.Raw])
    keys = filter(TRANSLATED_FIELD.fullmatch, every_key)
    return {key: _text(msgspec.json.decode(every_key[key])) for key in keys}


def _nutrition(document: _TypedKeys) -> str:
    """`Product.nutrition`, from `nutrition` or `nutriments`. Estimated values are left out."""
    totals = getattr(document.nutrition, "aggregated_set", None)
    as_sold = _inside(totals, "preparation") != "prepared" and _inside(totals, "per") != "serving"
    values: Iterable[Any] = ()
    if as_sold and (nutrients := _inside(totals, "nutrients")):
        found = (_inside(nutrients, name) for name in NUTRIENTS)
        values = (_inside(n, "value") if _inside(n, "source") != "estimate" else "" for n in found)
    elif isinstance(document.nutriments, msgspec.Struct):
        values = msgspec.structs.astuple(document.nutriments)
    return ";".join(map(_text, values)).rstrip(";")


def _inside(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return ",".join([each for each in value if isinstance(each, str)])
    return str(value) if isinstance(value, (int, float)) else ""


KIND = Export(
    Source.OPEN_FACTS_JSONL,
    open_facts.SPOKEN_NAME,
    open_facts.CREDIT,
    _recognises,
    _read,
    downloads={
        "food-full": ("https://static.openfoodfacts.org/data/openfoodfacts-products.jsonl.gz",)
    },
)
