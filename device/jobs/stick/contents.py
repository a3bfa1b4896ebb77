"""Classifies a file as a store map, a product sheet or a shopping list, by trying each reader."""

import re
import statistics
from contextlib import suppress
from pathlib import Path

from blade_core.msi.symbol import Check
from device.data.jobs import Content, Trouble
from device.data.text import folded
from device.errors import BladeError
from device.sources.household import map_columns
from device.sources.household.product_sheet import read_sheet
from device.sources.household.shopping_list import read_list
from device.sources.household.store_map import read_store_sheet
from device.sources.limits.memory import memory_limited
from device.sources.limits.refusal import UnusableError, trouble_with_file
from device.sources.sheets.table import read_table

TABLES = (".csv", ".tsv", ".xlsx")
DOCUMENTS = (".txt", ".docx", ".odt", ".rtf", ".md", ".html", ".htm")
USUAL_ITEM_WORDS = 5  # at most. A letter's lines are longer.
_NAMED_AS_A_LIST = re.compile(
    r"shopping|grocer|courses|einkauf|compra|spesa|boodschap|^(list[ea]?|lijst)(\b|_)"
)
_NEVER_A_LIST = re.compile(r"read.?me|licen[cs]e|lisez|liesmich|copying|changelog")


def is_named_as_a_list(path: Path) -> bool:
    return _NAMED_AS_A_LIST.search(folded(path.stem)) is not None


def is_never_a_list(path: Path) -> bool:
    return _NEVER_A_LIST.search(folded(path.stem)) is not None


def content_of(path: Path, check: Check, is_beside_an_export: bool) -> Content | None:
    """What the file holds, or None if it is none of the three. Raises if it is faulty.

    Barcodes with names could be a sheet or a list, and then the file's name decides.
    """
    suffix, is_named = path.suffix.lower(), is_named_as_a_list(path)
    if suffix not in (*TABLES, *DOCUMENTS):
        return None
    if suffix in (*TABLES, ".txt") and (content := _table_in(path, check, is_named)):
        return content
    if is_never_a_list(path) or (is_beside_an_export and not is_named):
        return None
    try:
        items, refused = read_list(path)
    except BladeError as error:
        if trouble_with_file(error) is Trouble.TOO_MANY_ITEMS and not is_named:
            return None  # It is too long to be a list, and nothing says that it is one.
        raise
    if len(items) <= len(refused):
        return None
    words = statistics.median(len(item.text.split()) for item in items)
    return Content.LIST if is_named or words <= USUAL_ITEM_WORDS else None


def _table_in(path: Path, check: Check, is_named_as_a_list: bool) -> Content | None:
    """MAP, SHEET or None. One with no usable row raises, so that it is not taken for a list."""
    with suppress(BladeError):
        if read_store_sheet(path, check).spots:
            return Content.MAP
    is_faulty = False
    with suppress(BladeError), memory_limited(path):
        is_faulty = any(row.headed for row in read_table(path, map_columns.COLUMNS))
    if not (is_faulty or is_named_as_a_list):
        with suppress(BladeError):
            if read_sheet(path).products:
                return Content.SHEET
            is_faulty = path.suffix.lower() in TABLES
    if is_faulty:
        raise UnusableError(Trouble.NO_USABLE_ROW, f"cannot import {path}: no row can be used")
    return None
