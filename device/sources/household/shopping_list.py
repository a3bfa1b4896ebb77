"""A shopping list as people save it: lines of items, or a table with a header."""

import re
from collections.abc import Iterator
from pathlib import Path

from device.data.jobs import Trouble
from device.data.shop.shopping import MAX_ITEMS, Item
from device.errors import BladeError
from device.sources.household.product_sheet import BARCODE_HEADINGS, NAME_HEADINGS
from device.sources.limits.memory import memory_limited
from device.sources.limits.refusal import UnusableError
from device.sources.lists.amounts import is_amount
from device.sources.lists.documents import texts_of
from device.sources.lists.lines import item_of, items_of, with_amount
from device.sources.sheets.csv_rows import csv_rows
from device.sources.sheets.header import Columns, Header, find_header
from device.sources.sheets.table import (
    Place,
    Row,
    SheetColumn,
    opening_of,
    rows_under,
    warn_of_left_out,
    warn_of_refused,
)

_HEADINGS = {
    "name": (*NAME_HEADINGS, "items", "products", "article", "articulo", "articolo", "what"),
    "barcode": BARCODE_HEADINGS,
    "brand": ("brand", "marque", "marke", "marca", "merk"),
    "amount": (
        *("qty", "quantity", "amount", "count", "number", "howmany", "quantite", "qte"),
        *("menge", "anzahl", "cantidad", "quantita", "aantal", "hoeveelheid"),
    ),
    "unit": ("unit", "units", "unite", "einheit", "unidad", "unita", "eenheid"),
    "done": ("done", "got", "bought", "checked", "ticked", "fait", "erledigt", "hecho", "fatto"),
}
_SUM = re.compile("(grand |sub)?total[e:]?|summe|gesamt|totaal", re.IGNORECASE)
_TICKED = re.compile("x|y|yes|true|1|oui|ja|s[iíì]|[☑✓✔]", re.IGNORECASE)


def read_list(path: Path, encoding: str | None = None) -> tuple[list[Item], dict[Place, str]]:
    """The items, and why any were refused."""
    items: list[Item] = []
    refused: dict[Place, str] = {}
    with memory_limited(path):
        texts = texts_of(path, encoding)
    for worksheet, text in texts.items():
        for count, (line, entry) in enumerate(_entries(text), len(items) + len(refused) + 1):
            if count > MAX_ITEMS:
                cause = f"it has more than the limit of {MAX_ITEMS} items"
                raise UnusableError(Trouble.TOO_MANY_ITEMS, f"cannot import {path}: {cause}")
            try:
                items.append(item_of(entry if isinstance(entry, str) else _text_of(entry)))
            except BladeError as error:
                place = Place(worksheet, line)
                refused[place] = f"{refused[place]}; {error}" if place in refused else str(error)
    if items:
        warn_of_refused(refused)
    return items, refused


def _entries(text: str) -> Iterator[tuple[int, str | Row]]:
    """Each item's line number, with its text or its row of a table."""
    header = _header_of(text)
    lines = text.splitlines()
    for number, line in enumerate(lines[: header.lines - 1] if header else lines, 1):
        # Above a table, plain words are its title.
        if not header or re.match(r"\s*[-*•] ", line):
            yield from ((number, entry) for entry in items_of(line))
    if header:
        raw_rows = csv_rows(text, header.separator)
        left_out: set[SheetColumn] = set()
        for row in rows_under(header, raw_rows, Columns(_HEADINGS, ())):
            if _SUM.fullmatch(row.cells["name"]):
                continue
            if row.fault or re.search(r"\w", "".join(row.cells.values())):
                left_out.update(row.others)
                if row.cells["amount"] and not _amount_in(row):
                    place = header.places["amount"]
                    left_out.add(SheetColumn("", place + 1, header.headings[place]))
                yield row.place.line, row
        warn_of_left_out(left_out)


def _header_of(text: str) -> Header | None:
    opening = [(mark, line, cells) for mark, line, cells in opening_of(text) if len(cells) > 1]
    for needed in "name", "barcode":
        header = find_header(opening, Columns(_HEADINGS, [needed]))
        # One such word among the items, as in "milk, label, eggs", makes no header.
        if header and (len(header.places) > 1 or _heads_a_table(header, needed, text)):
            return header
    return None


def _heads_a_table(header: Header, needed: str, text: str) -> bool:
    comes_first = not any(header.headings[: header.places[needed]])
    return comes_first or text.count(header.separator) >= 2 * (header.width - 1)


def _amount_in(row: Row) -> str:
    """The row's amount with its unit, or "" if it has none that is understood."""
    amount = f"{row.cells['amount']} {row.cells['unit']}".strip()
    return amount if row.cells["amount"] and is_amount(amount) else ""


def _text_of(row: Row) -> str:
    row.check()
    cells = row.cells
    name = f"{cells['brand']} {cells['name']}".strip()
    if name and (amount := _amount_in(row)):
        name = with_amount(name, amount)
    box = "[x] " if _TICKED.fullmatch(cells["done"]) else ""
    return box + ", ".join(filter(None, (cells["barcode"], name)))
