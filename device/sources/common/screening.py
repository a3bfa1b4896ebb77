"""Which rows of an export may enter the catalog, and under which key."""

from collections.abc import Collection, Iterable, Iterator

from blade_core.symbology import expand_upc_e, has_valid_check
from device.data.catalog.product import Product
from device.data.catalog.store_codes import is_store_code
from device.sources.common.tally import Skip, Tally

MAX_TEXT = 30_000  # characters in a record. Cutting ingredients short could drop an allergen.
UPC_COUNTRIES = frozenset({"united-states", "canada"})

# A line number, a product whose `gtin` is still the export's code, and where it is sold.
Row = tuple[int, Product, Collection[str]]


def screened(rows: Iterable[Row], countries: frozenset[str], tally: Tally) -> Iterator[Product]:
    for line, product, sold_in in rows:
        key = key_of(product.gtin, sold_in)
        if countries and countries.isdisjoint(sold_in):
            key = Skip.OTHER_COUNTRY
        elif not (product.name or product.brand or product.ingredients or product.allergens):
            key = Skip.EMPTY
        elif len("".join(product[1:8])) > MAX_TEXT:
            key = Skip.OVERLONG
        if isinstance(key, Skip):
            tally.skip(key, line, product.gtin)
        else:
            tally.accepted += 1
            if len(product.ingredient_tags) + len(product.other_names) > MAX_TEXT:
                # These are only extras, so drop them and keep the record.
                product = product._replace(ingredient_tags="", other_names="")
            yield Product._make((key, *product[1:]))


def key_of(code: str, sold_in: Collection[str]) -> str | Skip:
    if not (7 <= len(code) <= 14 and code.isascii() and code.isdigit()):
        return Skip.NOT_A_CODE
    if len(code) <= 8 and _is_upc_e(code.zfill(8), sold_in):
        code = expand_upc_e(code.zfill(8))
    gtin = code.zfill(14)
    if not has_valid_check(gtin):
        return Skip.BAD_CHECK
    return Skip.STORE_CODE if is_store_code(gtin) else gtin


def _is_upc_e(digits: str, sold_in: Collection[str]) -> bool:
    """Whether the digits are a UPC-E. If they are a valid EAN-8 too, the country decides."""
    if digits[0] != "0" or digits[1] == "0" or not has_valid_check(expand_upc_e(digits)):
        return False
    return not has_valid_check(digits) or not UPC_COUNTRIES.isdisjoint(sold_in)
