"""The store maps and the list as plain values, for a backup. These classes are its format."""

import sqlite3
from typing import Annotated

import msgspec

from blade_core.msi.symbol import MAX_DIGITS, Check
from device.data.shop.places import Side
from device.data.shop.shopping import MAX_ITEMS, Shopping
from device.errors import BladeError

Number = Annotated[int, msgspec.Meta(ge=-(10**6), le=10**6)]
Length = Annotated[int, msgspec.Meta(ge=1, le=MAX_DIGITS)]
Gtin = Annotated[str, msgspec.Meta(pattern=r"^([0-9]{14})?\Z")]
# The label, and then the fields of a `Spot`.
Row = tuple[str, str, Side, str, str, Number, Number, Number, Number, Gtin, str]


class StoreCopy(msgspec.Struct):
    name: Annotated[str, msgspec.Meta(min_length=1)]
    check: Check
    lengths: list[Length]
    spots: list[Row]


class ItemCopy(msgspec.Struct):
    text: str
    gtin: Gtin
    done: bool


class ShoppingCopy(msgspec.Struct):
    stores: list[StoreCopy] = []  # the current one first
    items: Annotated[list[ItemCopy], msgspec.Meta(max_length=MAX_ITEMS)] = []


def copy_of(shopping: Shopping) -> ShoppingCopy:
    stores = []
    for store in shopping.stores():
        rows = shopping.database.rows("SELECT * FROM spots WHERE store = ?", store.name)
        spots = [row[1:] for row in rows]
        stores.append(StoreCopy(store.name, store.check, sorted(store.lengths), spots))
    items = [ItemCopy(item.text, item.gtin, item.done) for item in shopping.items()]
    return ShoppingCopy(stores, items)


def merge(shopping: Shopping, copy: ShoppingCopy, overwrite: bool) -> int:
    """Adds a backup's stores and list atomically. Returns how many conflicting stores it kept."""
    if not (copy.stores or copy.items):
        return 0
    here = {store.name.lower(): store for store in copy_of(shopping).stores}
    kept = 0
    with shopping.database.writing() as connection:
        for store in copy.stores:
            if store.name.lower() in here and not overwrite:
                kept += here[store.name.lower()] != store
            else:
                _put_store(connection, store)
        _add_items(connection, copy.items)
    return kept


def _put_store(connection: sqlite3.Connection, store: StoreCopy) -> None:
    """Adds or replaces a store. It becomes the current one only if no other is."""
    connection.execute("DELETE FROM spots WHERE store = ?", [store.name])
    connection.execute(
        """REPLACE INTO stores VALUES
        (?1, ?2, ?3, NOT EXISTS (SELECT 1 FROM stores WHERE is_current AND name != ?1))""",
        [store.name, store.check, " ".join(map(str, store.lengths))],
    )
    rows = ((store.name, *row) for row in store.spots)
    connection.executemany(f"INSERT OR IGNORE INTO spots VALUES ({'?, ' * 11}?)", rows)


def _add_items(connection: sqlite3.Connection, items: list[ItemCopy]) -> None:
    """An item that is listed already stays as it is, ticked or not."""
    for item in items:
        connection.execute(
            """INSERT INTO items SELECT NULL, ?1, ?2, ?3 WHERE NOT EXISTS (SELECT 1 FROM items
            WHERE gtin = ?2 AND (gtin != '' OR text = ?1 COLLATE NOCASE))""",
            [item.text, item.gtin, item.done],
        )
        if connection.execute("SELECT count(*) FROM items").fetchall()[0][0] > MAX_ITEMS:
            raise BladeError(f"the list would be longer than the limit of {MAX_ITEMS} items")
