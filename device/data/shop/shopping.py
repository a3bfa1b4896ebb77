"""The store maps and the shopping list, in one SQLite file."""

import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from blade_core.msi.symbol import MAX_DIGITS, Check, Rules
from device.data.reads import Code
from device.data.shop.labels import ShelfLabel, msi_key
from device.data.shop.places import Side, Spot
from device.data.storage.database import Database
from device.errors import BladeError

MAX_ITEMS = 300
_FORMAT_1 = (
    """CREATE TABLE stores (
        name TEXT PRIMARY KEY COLLATE NOCASE,
        msi_check TEXT NOT NULL, msi_lengths TEXT NOT NULL, is_current INTEGER NOT NULL
    )""",
    """CREATE TABLE spots (
        store TEXT NOT NULL COLLATE NOCASE, label TEXT NOT NULL,
        aisle TEXT, side TEXT, section TEXT, shelf TEXT,
        along INTEGER, depth INTEGER, height INTEGER, across INTEGER, gtin TEXT, name TEXT,
        PRIMARY KEY (store, label)
    ) WITHOUT ROWID""",
    "CREATE INDEX spots_by_product ON spots (store, gtin)",
    """CREATE TABLE items (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        text TEXT NOT NULL, gtin TEXT NOT NULL, done INTEGER NOT NULL
    )""",
    # The products that an item given only in words may mean.
    "CREATE TABLE matches (item INTEGER, store TEXT COLLATE NOCASE, gtin TEXT)",
)


@dataclass(frozen=True)
class Store:
    name: str
    check: Check
    lengths: frozenset[int]  # of its MSI labels; empty if unknown

    @property
    def rules(self) -> Rules:
        return Rules(self.check, self.lengths) if self.lengths else Rules(self.check)


@dataclass(frozen=True)
class Item:
    text: str = ""
    gtin: str = ""
    done: bool = False
    id: int = 0


def lengths_of(labels: Iterable[ShelfLabel]) -> frozenset[int]:
    """The MSI lengths to accept: the sheet's own, and any longer than its longest.

    A shorter read is a cut-off label. A longer one may have zeros that the spreadsheet dropped.
    """
    lengths = {len(label.msi) for label in labels if label.msi}
    return frozenset([*lengths, *range(max(lengths), MAX_DIGITS + 1)] if lengths else ())


class Shopping:
    def __init__(self, folder: Path) -> None:
        self.database = Database(folder / "shopping.sqlite3", "store maps and list", [_FORMAT_1])

    def stores(self) -> list[Store]:
        """All the stores, the current one first."""
        rows = self.database.rows("SELECT * FROM stores ORDER BY is_current DESC, name")
        return [
            Store(name, Check(check), frozenset(map(int, lengths.split())))
            for name, check, lengths, _ in rows
        ]

    def current_store(self) -> Store | None:
        return next(iter(self.stores()), None)

    def save_store(self, store: Store, spots: Mapping[ShelfLabel, Spot]) -> None:
        """Replaces any store of that name, and makes it the current one."""
        rows = (
            (store.name, key, *astuple(spot))
            for label, spot in spots.items()
            for key in (*label.gtins, *([msi_key(label.msi)] if label.msi else []))
        )
        with self.database.writing() as connection:
            _remove(connection, store.name)
            connection.execute("UPDATE stores SET is_current = 0")
            lengths = " ".join(map(str, sorted(store.lengths)))
            connection.execute(
                "INSERT INTO stores VALUES (?, ?, ?, 1)", [store.name, store.check, lengths]
            )
            connection.executemany(f"INSERT OR IGNORE INTO spots VALUES ({'?, ' * 11}?)", rows)

    def use_store(self, name: str) -> None:
        with self.database.writing() as connection:
            self._require(connection, name)
            connection.execute("UPDATE stores SET is_current = (name = ?)", [name])

    def use_next_store(self) -> None:
        if stores := self.stores():
            names = sorted(store.name for store in stores)
            self.use_store(names[(names.index(stores[0].name) + 1) % len(names)])

    def remove_store(self, name: str) -> None:
        with self.database.writing() as connection:
            self._require(connection, name)
            _remove(connection, name)

    def spot_of(self, store: Store, code: Code) -> Spot | None:
        label = code.gtin or msi_key(code.text)
        return next(iter(self._spots("store = ? AND label = ?", store.name, label)), None)

    def spots_with(self, store: Store, gtin: str) -> list[Spot]:
        return self._spots("store = ? AND gtin = ?", store.name, gtin)

    def all_spots(self, store: Store) -> list[Spot]:
        return self._spots("store = ?", store.name)

    def items(self) -> list[Item]:
        rows = self.database.rows("SELECT text, gtin, done, id FROM items ORDER BY id")
        return [Item(text, gtin, bool(done), number) for text, gtin, done, number in rows]

    def add_items(self, items: Iterable[Item], replace: bool = False) -> None:
        """Adds items, or updates the tick of those listed. A finished list is cleared first."""
        with self.database.writing() as connection:
            if replace or not connection.execute("SELECT 1 FROM items WHERE NOT done").fetchall():
                connection.execute("DELETE FROM items")
            for item in items:
                same = "gtin = ?1 AND (gtin != '' OR text = ?2 COLLATE NOCASE)"
                update = f"UPDATE items SET done = ?3 WHERE {same}"
                if not connection.execute(update, [item.gtin, item.text, item.done]).rowcount:
                    connection.execute(
                        "INSERT INTO items VALUES (NULL, ?, ?, ?)", astuple(item)[:3]
                    )
            if connection.execute("SELECT count(*) FROM items").fetchall()[0][0] > MAX_ITEMS:
                raise BladeError(f"the list would be longer than the limit of {MAX_ITEMS} items")

    def tick(self, item_id: int) -> None:
        with self.database.writing() as connection:
            connection.execute("UPDATE items SET done = 1 WHERE id = ?", [item_id])

    def matches(self, store: Store, item: Item) -> list[str]:
        query = "SELECT gtin FROM matches WHERE store = ? AND item = ?"
        return [gtin for (gtin,) in self.database.rows(query, store.name, item.id)]

    def save_matches(self, matches: Iterable[tuple[int, str, str]]) -> None:
        """Replaces all matches. Each is an item's id, a store's name and a GTIN."""
        with self.database.writing() as connection:
            connection.execute("DELETE FROM matches")
            connection.executemany("INSERT INTO matches VALUES (?, ?, ?)", matches)

    def _spots(self, condition: str, *parameters: str) -> list[Spot]:
        rows = self.database.rows(f"SELECT * FROM spots WHERE {condition}", *parameters)
        return list(dict.fromkeys(_spot(*row[2:]) for row in rows))

    def _require(self, connection: sqlite3.Connection, name: str) -> None:
        if not connection.execute("SELECT 1 FROM stores WHERE name = ?", [name]).fetchall():
            known = ", ".join(name for (name,) in connection.execute("SELECT name FROM stores"))
            raise BladeError(f"there is no store {name!r}; the stores are: {known or 'none'}")


def _spot(aisle: str, side: str, *rest: Any) -> Spot:
    return Spot(aisle, Side(side), *rest)


def _remove(connection: sqlite3.Connection, store: str) -> None:
    for table, column in ("stores", "name"), ("spots", "store"), ("matches", "store"):
        connection.execute(f"DELETE FROM {table} WHERE {column} = ?", [store])
