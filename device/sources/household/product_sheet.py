"""A household's own product sheet: barcode and name, and optionally more."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from device.data.catalog.gtins import keys_of
from device.data.catalog.product import Product
from device.data.import_warnings import Concern, FileWarning, collected, pass_on, warn
from device.errors import BladeError
from device.sources.formats.lines import explained
from device.sources.limits.growth import check_stored
from device.sources.limits.memory import memory_limited
from device.sources.sheets.allergen_columns import (
    Declaration,
    declaration_of,
    holds_allergens,
    mentions_an_allergen,
)
from device.sources.sheets.code_pages import USUAL_CODE_PAGE
from device.sources.sheets.header import Columns
from device.sources.sheets.table import (
    Place,
    Row,
    SheetColumn,
    read_table,
    warn_of_left_out,
    warn_of_refused,
)

MAX_CELL = 300  # characters; about twenty seconds of speech
MAX_INGREDIENTS = 10_000  # and likewise for the allergens
BARCODE_HEADINGS = (
    *("barcode", "barcodes", "barcodenumber", "barcodeno", "gtin", "gtin13", "gtin14", "ean"),
    *("ean13", "eancode", "upc", "upca", "upccode", "eanupc", "upcean", "gtinupc", "codebarres"),
    *("strichcode", "codigodebarras", "codebarre", "codeabarres", "codeean", "eannummer"),
    *("codiceabarre", "codiceean", "codigoean", "streepjescode", "productcode", "itemcode"),
    *("code", "codigo", "codice"),
)
NAME_HEADINGS = (
    *("name", "productname", "itemname", "product", "item", "description", "productdescription"),
    *("itemdescription", "title", "label", "nom", "nombre", "produkt", "produit", "bezeichnung"),
    *("nomduproduit", "designation", "libelle", "produktname", "artikelname", "artikel"),
    *("producto", "descripcion", "nome", "prodotto", "descrizione", "naam", "productnaam"),
    "omschrijving",
)
COLUMNS = Columns(
    {
        "barcode": BARCODE_HEADINGS,
        "name": NAME_HEADINGS,
        "brand": (
            *("brand", "brandname", "brands", "maker", "manufacturer", "marke", "marque"),
            *("hersteller", "marca", "merk"),
        ),
        "size": (
            *("size", "packsize", "packagesize", "netweight", "weight", "volume", "quantity"),
            *("poids", "contenance", "grosse", "gewicht", "menge", "peso", "formato", "inhoud"),
        ),
    },
    required=("barcode", "name"),
    without_header=("barcode", "name", "brand", "size"),
    is_annex=holds_allergens,
)
# What these leave out belongs to no one row, so it could be any product's allergens.
_LOSSES = (
    Concern.WORKSHEETS_LEFT_OUT,
    Concern.COMMENTS_LEFT_OUT,
    Concern.FORMULAS_LEFT_OUT,
    Concern.TOO_MANY_COLUMNS,
)


@dataclass(frozen=True)
class Sheet:
    products: list[Product]
    accepted_rows: int
    refused: dict[Place, str]  # and why


@dataclass
class _Claims:
    """What the rows say of one barcode."""

    named: dict[Place, Product] = field(default_factory=dict)
    nameless: dict[Place, str] = field(default_factory=dict)  # with the barcode as typed
    declared: Declaration = field(default_factory=Declaration)


def read_sheet(path: Path, encoding: str | None = None) -> Sheet:
    """Reads a sheet. A product's `left_out` is set if an unread part may list its allergens."""
    with memory_limited(path), collected() as warnings:
        sheet = _read_sheet(path, encoding)
    pass_on(warnings)
    doubts = [each for each in warnings if each.concern in (*_LOSSES, Concern.ENCODING_GUESSED)]
    return replace(sheet, products=[_with_doubts(each, doubts) for each in sheet.products])


def _with_doubts(product: Product, warnings: list[FileWarning]) -> Product:
    """Sets `left_out` if part of the file was unread, or a rare code page may garble allergens."""
    has_accents = not (product.ingredients + product.allergens).isascii()
    for warning in warnings:
        if warning.concern in _LOSSES or (has_accents and USUAL_CODE_PAGE not in warning.names):
            return product._replace(left_out=product.left_out or warning.text)
    return product


def _read_sheet(path: Path, encoding: str | None) -> Sheet:
    refused: dict[Place, str] = {}
    claims: dict[str, _Claims] = {}
    left_out: set[SheetColumn] = set()
    refused_by_name: dict[
        str, Place
    ] = {}  # by name: refused rows with cells that may tell of allergens
    guessed_columns, characters = False, 0
    for row in read_table(path, COLUMNS, encoding):
        try:
            left_out.update(_add_claims(row, claims))
        except BladeError as error:
            refused[row.place] = str(error)
            if row.others or row.fault:
                refused_by_name[row.cells["name"]] = row.place
        guessed_columns |= not row.headed and bool(row.cells["brand"] or row.cells["size"])
        guessed_columns |= not row.headed and bool(row.others)
    for each in claims.values():
        refused |= _refusals(each)
    kept = {}
    for each in claims.values():
        if each.named and refused.keys().isdisjoint(each.named):
            place, product = next(iter(each.named.items()))
            kept[product := _with_allergens(product, each.declared, refused_by_name)] = place
            _check_stored(path, characters := characters + len(product.allergens))
    sheet = Sheet(list(kept), len(set(kept.values())), dict(sorted(refused.items())))
    if kept:
        warn_of_left_out(left_out)
        warn_of_refused(sheet.refused)
    if kept and guessed_columns:
        warn(
            Concern.NO_HEADER,
            "With no header, the columns are read as barcode, name, brand, size, ingredients and "
            "allergens. If allergens are in the third or fourth, add a header.",
        )
    return sheet


def _with_allergens(
    product: Product, declared: Declaration, refused_by_name: dict[str, Place]
) -> Product:
    """Adds the allergens. A refused row with the same name, or none, sets `left_out`."""
    refused_row = refused_by_name.get(product.name) or refused_by_name.get("")
    return product._replace(
        ingredients=declared.ingredients,
        allergens=declared.allergens,
        left_out=declared.left_out or str(refused_row or ""),
    )


def _check_stored(path: Path, characters: int) -> None:
    """Raises if the allergen text far outgrows the file, as each tick stores its heading."""
    if path.is_file():
        with explained(path):
            check_stored(characters, path.stat().st_size)


def products_of(cells: Mapping[str, str]) -> list[Product]:
    """One product for each key that the row's barcode may mean. Raises if the row is faulty."""
    gtins = keys_of(cells["barcode"])
    if not cells["name"]:
        raise BladeError(f"barcode {cells['barcode']!r} has no name")
    for column, cell in cells.items():
        if len(cell) > MAX_CELL:
            raise BladeError(f"its {column} is longer than the limit of {MAX_CELL} characters")
    return [Product(gtin, cells["name"], cells["brand"], cells["size"]) for gtin in gtins]


def _add_claims(row: Row, claims: dict[str, _Claims]) -> list[SheetColumn]:
    """Adds the row to `claims`, and returns the columns that were left out."""
    if row.fault:
        with suppress(BladeError):
            for gtin in keys_of(row.cells["barcode"]):
                claims.setdefault(gtin, _Claims()).declared.left_out = str(row.place)
    row.check()
    declared, left_out = declaration_of(row)
    if not row.headed and mentions_an_allergen(f"{row.cells['brand']}, {row.cells['size']}"):
        declared.left_out = "columns 3 and 4, which were read as brand and size"
    for gtin in keys_of(row.cells["barcode"]):
        # Even if the row is refused below, another row's product must not lose its allergens.
        claims.setdefault(gtin, _Claims()).declared.extend(declared)
        if not row.cells["name"]:
            claims[gtin].nameless[row.place] = row.cells["barcode"]
    for product in products_of(row.cells) if row.cells["name"] else ():
        claims[product.gtin].named[row.place] = product
    return left_out


def _refusals(claims: _Claims) -> dict[Place, str]:
    if not claims.named:
        return {place: f"barcode {code!r} has no name" for place, code in claims.nameless.items()}
    if max(len(claims.declared.ingredients), len(claims.declared.allergens)) > MAX_INGREDIENTS:
        limit = f"the limit of {MAX_INGREDIENTS} characters"
        return dict.fromkeys(claims.named, f"its ingredients or allergens are longer than {limit}")
    (first, product), *others = claims.named.items()
    second = next((place for place, other in others if other != product), None)
    if second is None:
        return {}
    # Picking one of two names for a code could speak the wrong one.
    cause = "describes the same barcode differently; keep one"
    return {
        place: f"{second if other == product else first} {cause}"
        for place, other in claims.named.items()
    }
