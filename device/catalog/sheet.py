"""A household's own product sheet: barcode, name, and optionally brand and size."""

from dataclasses import dataclass
from pathlib import Path

from device.catalog.codes import gtins_of
from device.catalog.product import Product
from device.catalog.table import Row, read_table
from device.errors import BladeError

MAX_CELL = 300  # characters; about twenty seconds of speech
COLUMNS = {
    "barcode": ("barcode", "barcodenumber", "gtin", "ean", "ean13", "upc", "upca", "code"),
    "name": ("name", "productname", "product", "itemname", "item", "description", "title"),
    "brand": ("brand", "brandname", "brands", "maker", "manufacturer"),
    "size": ("size", "packsize", "netweight", "weight", "volume"),
}


@dataclass(frozen=True)
class Sheet:
    products: list[Product]
    accepted_rows: int
    refused: dict[int, str]  # why, by line number


def read_sheet(path: Path, encoding: str | None = None) -> Sheet:
    refused: dict[int, str] = {}
    claims: dict[str, dict[Product, int]] = {}  # for each key, who claims it and on which line
    for row in read_table(path, COLUMNS, required=2, encoding=encoding):
        try:
            for product in _products_of(row):
                claims.setdefault(product.gtin, {}).setdefault(product, row.line)
        except BladeError as error:
            refused[row.line] = str(error)
    # Picking one of two names for a code could speak the wrong one.
    for claimants in claims.values():
        if len(claimants) > 1:
            first, second, *_ = claimants.values()
            for line in claimants.values():
                other = second if line == first else first
                refused[line] = f"line {other} describes the same barcode differently; keep one"
    kept = {p: line for each in claims.values() for p, line in each.items() if line not in refused}
    return Sheet(list(kept), len(set(kept.values())), dict(sorted(refused.items())))


def _products_of(row: Row) -> list[Product]:
    gtins = gtins_of(row.cells["barcode"])
    if row.overflows:
        raise BladeError("it has more cells than the header; put quotes round a name with a comma")
    if not row.cells["name"]:
        raise BladeError(f"barcode {row.cells['barcode']!r} has no name")
    for column, cell in row.cells.items():
        if len(cell) > MAX_CELL:
            raise BladeError(f"its {column} is longer than the limit of {MAX_CELL} characters")
    return [
        Product(gtin, row.cells["name"], row.cells["brand"], row.cells["size"]) for gtin in gtins
    ]
