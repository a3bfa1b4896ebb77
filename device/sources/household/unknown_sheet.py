"""The scans that have no name, as a product sheet for someone to fill in."""

import csv
import textwrap
from collections.abc import Iterable
from pathlib import Path

from device.data.catalog.gtins import printed
from device.data.catalog.keys import is_gtin
from device.data.catalog.lookup import Catalog
from device.data.catalog.own import UnknownScan


def still_unknown(catalog: Catalog) -> list[UnknownScan]:
    """The unknown scans that have not been named since, newest first."""
    return [scan for scan in catalog.own.unknown() if not catalog.look_up(scan.gtin).named]


def write_unknown_sheet(path: Path, scans: Iterable[UnknownScan]) -> None:
    """Writes a new CSV. It never overwrites a file, which may have been filled in."""
    with path.open("x", newline="", encoding="utf-8-sig") as file:
        codes = ([_cell(scan.gtin)] for scan in scans)
        csv.writer(file).writerows([["barcode", "name", "brand", "size"], *codes])


def _cell(key: str) -> str:
    """The key as a cell. A GTIN gets hyphens, so that a spreadsheet keeps it as text."""
    return "-".join(textwrap.wrap(printed(key), 5)) if is_gtin(key) else key
