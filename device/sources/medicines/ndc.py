"""The FDA's National Drug Code directory: `product.txt` and `package.txt`."""

import re
from collections.abc import Iterator, Sequence

from blade_core.symbology import check_digit
from device.data.catalog.facts import Medicine
from device.data.catalog.product import Product, Source
from device.data.languages import ENGLISH
from device.sources.common.reading import ExportReader
from device.sources.common.tally import ExportError, Skip
from device.sources.formats.tables import first_cells, rows_of
from device.sources.kinds import Export, Offer, Topic, UnknownFile
from device.sources.medicines import directory
from device.sources.medicines.directory import Listing, MedicinePack

PRODUCTS, PACKAGES = "product.txt", "package.txt"
_PRODUCT_COLUMNS = (
    *("PRODUCTID", "PROPRIETARYNAME", "PROPRIETARYNAMESUFFIX", "NONPROPRIETARYNAME"),
    *("DOSAGEFORMNAME", "SUBSTANCENAME", "ACTIVE_NUMERATOR_STRENGTH", "ACTIVE_INGRED_UNIT"),
    *("ROUTENAME", "LABELERNAME"),
)
_PACKAGE_COLUMNS = ("PRODUCTID", "NDCPACKAGECODE", "PACKAGEDESCRIPTION")
_MAY_BE_ABSENT = ("PROPRIETARYNAMESUFFIX", "ROUTENAME", "LABELERNAME")
# Billing pads a code to eleven digits, and then nothing shows which zero is the padding.
_CODE = re.compile(r"[0-9]{4}-[0-9]{4}-[0-9]{2}|[0-9]{5}-[0-9]{3}-[0-9]{2}|[0-9]{5}-[0-9]{4}-[0-9]")
_CODE_IN_BRACKETS = re.compile(r" *\(([0-9]{4,5}-[0-9]{3,4}-[0-9]{1,2})\)")
_NEXT_LEVEL = re.compile(r" [>/] ")


def _is_products(opening: bytes) -> bool:
    return {"PRODUCTID", "PROPRIETARYNAME"} <= set(_headings(first_cells(opening)))


def _is_packages(opening: bytes) -> bool:
    return {"PRODUCTID", "NDCPACKAGECODE"} <= set(_headings(first_cells(opening)))


def _headings(cells: list[str]) -> list[str]:
    return [cell.upper() for cell in cells]


def _recognises(file: UnknownFile) -> bool:
    if file.is_or_zips(lambda opening: b'"product_ndc"' in opening and b'"results"' in opening):
        cause = "it is openFDA's JSON form of the NDC directory; use the FDA's ndctext.zip"
        raise ExportError(f"cannot import {file.path}: {cause}")
    return file.is_or_holds(_is_products) or file.is_or_holds(_is_packages)


def _read(reading: ExportReader) -> Iterator[Product]:
    files = reading.files_like("the FDA", {PRODUCTS: _is_products, PACKAGES: _is_packages})
    listings = _listings(_table(reading, PRODUCTS, files[PRODUCTS], _PRODUCT_COLUMNS))
    packs = _packs(reading, _table(reading, PACKAGES, files[PACKAGES], _PACKAGE_COLUMNS))
    return directory.joined(reading, listings, packs, directory.model_of(Source.NDC, ENGLISH))


def _table(
    reading: ExportReader, file: str, lines: Iterator[bytes], columns: Sequence[str]
) -> Iterator[tuple[int, list[str]]]:
    rows = rows_of(lines)
    header = _headings(next(rows, (0, []))[1])
    if missing := [name for name in columns if name not in (*header, *_MAY_BE_ABSENT)]:
        raise ExportError(f"cannot import {reading.path}: {file} has no column {missing[0]}")
    places = [header.index(name) if name in header else None for name in columns]
    for line, cells in rows:
        if len(cells) < len(header) or any(cells[len(header) :]):
            # Shifted columns could give a wrong strength.
            reading.tally.skip(Skip.MALFORMED, line, file)
        else:
            yield line, ["" if place is None else cells[place] for place in places]


def _listings(rows: Iterator[tuple[int, list[str]]]) -> Iterator[Listing]:
    for _, (key, name, suffix, generic, form, substances, strengths, units, route, maker) in rows:
        name = name or generic
        if not f" {name.casefold()}".endswith(f" {suffix.casefold()}"):
            name = f"{name} {suffix}".strip()
        yield Listing(
            key, name, Medicine(form, route, maker, generic, substances, strengths, units)
        )


def _packs(reading: ExportReader, rows: Iterator[tuple[int, list[str]]]) -> Iterator[MedicinePack]:
    for line, (key, code, description) in rows:
        if not (key and _CODE.fullmatch(code)):
            reading.tally.skip(Skip.NOT_A_CODE, line, code)
            continue
        yield MedicinePack(_upc_of(code), key, line, _CODE_IN_BRACKETS.sub("", description))
        # A kit's inner packs are other medicines.
        if "*" not in description and "KIT" not in description:
            for inner, size in _inner_packs(code, description):
                yield MedicinePack(_upc_of(inner), key, line, size, is_inner=True)


def _inner_packs(code: str, description: str) -> Iterator[tuple[str, str]]:
    """Yields the NDC and size of each inner pack (a vial in a carton) in the description."""
    levels = _NEXT_LEVEL.split(description, maxsplit=8)
    for depth, level in enumerate(levels):
        inner = found[1] if (found := _CODE_IN_BRACKETS.search(level)) else ""
        is_same_medicine = inner.rpartition("-")[0] == code.rpartition("-")[0]
        if depth and inner != code and is_same_medicine and _CODE.fullmatch(inner):
            yield inner, _CODE_IN_BRACKETS.sub("", " > ".join(levels[depth:]))


def _upc_of(code: str) -> str:
    body = "3" + code.replace("-", "")
    return body + check_digit(body)


KIND = Export(
    Source.NDC,
    "FDA",
    "Contains data from the U.S. Food and Drug Administration's National Drug Code Directory "
    "(https://www.fda.gov), which is in the public domain. Its makers supply it, and the FDA does "
    "not check it.",
    _recognises,
    _read,
    downloads={"ndc": ("https://www.accessdata.fda.gov/cder/ndctext.zip",)},
    offer=Offer("ndc", 11, Topic.MEDICINES, "US"),
)
