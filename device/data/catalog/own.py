"""What the user has stored. No import of public data ever opens this file."""

import sqlite3
import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from device.data.catalog.own_formats import FORMATS
from device.data.catalog.product import Entry, Product, VoiceLabel
from device.data.catalog.store_codes import item_number
from device.data.storage.database import Database

MAX_UNKNOWN = 1000
# The columns of `own_products`. Each is the field of a Product of that name.
_FIELDS = ("gtin", "name", "brand", "size", "ingredients", "allergens", "left_out")
_row_of = attrgetter(*_FIELDS)


@dataclass(frozen=True)
class UnknownScan:
    gtin: str
    scans: int
    seen: int  # seconds since 1970, by a clock that may be wrong


@dataclass(frozen=True)
class Belongings:
    """Everything that a backup holds."""

    products: list[Product] = field(default_factory=list)
    labels: list[VoiceLabel] = field(default_factory=list)
    stickers: list[str] = field(default_factory=list)
    avoided: list[str] = field(default_factory=list)
    unknown: list[UnknownScan] = field(default_factory=list)


class OwnData:
    def __init__(self, folder: Path) -> None:
        self.database = Database(
            folder / "catalog.sqlite3", "catalog", FORMATS, reads_old_formats=True
        )

    def look_up(self, gtin: str) -> Entry:
        with self.database.reading() as connection:
            if connection is None:
                return Entry(gtin)
            stickers = connection.execute(
                "SELECT 1 FROM stickers WHERE gtin = ?", [gtin]
            ).fetchall()
            entry = _entry(connection, gtin)
            if not entry.known and (other := _other_weight(connection, gtin)):
                entry = replace(_entry(connection, other), gtin=gtin, other_weight=True)
            return replace(entry, is_sticker=bool(stickers), avoided=_avoided(connection))

    def add(self, products: Iterable[Product]) -> None:
        """Add or replace products, all or none. A sheet without details keeps the stored ones."""
        with self.database.writing() as connection:
            connection.executemany(
                """INSERT INTO own_products VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
                ingredients = iif(excluded.ingredients = '' AND excluded.name = name,
                                  ingredients, excluded.ingredients),
                allergens = iif(excluded.allergens = '' AND excluded.name = name,
                                allergens, excluded.allergens),
                left_out = iif(excluded.left_out || excluded.ingredients || excluded.allergens = ''
                               AND excluded.name = name, left_out, excluded.left_out),
                name = excluded.name, brand = excluded.brand, size = excluded.size""",
                map(_row_of, products),
            )

    def forget(self, gtin: str) -> bool:
        """Delete a code's name, voice label and unknown scans. False if there were none."""
        with self.database.writing() as connection:
            for table in ("own_products", "labels", "unknown"):
                connection.execute(f"DELETE FROM {table} WHERE gtin = ?", [gtin])
            return connection.total_changes > 0

    def save_label(self, label: VoiceLabel) -> None:
        with self.database.writing() as connection:
            connection.execute("REPLACE INTO labels VALUES (?, ?)", [label.gtin, label.wav])

    def delete_label(self, gtin: str) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM labels WHERE gtin = ?", [gtin])

    def note_unknown(self, gtin: str) -> None:
        with self.database.writing() as connection:
            connection.execute(
                """REPLACE INTO unknown VALUES
                (?1, 1 + ifnull((SELECT scans FROM unknown WHERE gtin = ?1), 0), ?2)""",
                [gtin, int(time.time())],
            )
            connection.execute(
                """DELETE FROM unknown WHERE rowid IN
                (SELECT rowid FROM unknown ORDER BY rowid DESC LIMIT -1 OFFSET ?)""",
                [MAX_UNKNOWN],
            )

    def unknown(self) -> list[UnknownScan]:
        """The scans that were unknown, newest first. Some may have been named since."""
        rows = self.database.rows("SELECT * FROM unknown ORDER BY rowid DESC")
        return [UnknownScan(*row) for row in rows]

    def has_names(self) -> bool:
        return bool(self.database.rows("SELECT 1 FROM own_products LIMIT 1"))

    def avoided(self) -> tuple[str, ...]:
        with self.database.reading() as connection:
            return _avoided(connection) if connection else ()

    def set_avoided(self, allergens: Iterable[str]) -> None:
        with self.database.writing() as connection:
            connection.execute("DELETE FROM avoided")
            connection.executemany("INSERT OR IGNORE INTO avoided VALUES (?)", zip(allergens))

    def belongings(self) -> Belongings:
        rows = self.database.rows
        return Belongings(
            [_product_of(row) for row in rows("SELECT * FROM own_products")],
            [VoiceLabel(*row) for row in rows("SELECT * FROM labels")],
            [gtin for (gtin,) in rows("SELECT * FROM stickers")],
            list(self.avoided()),
            self.unknown(),
        )

    def merge(self, belongings: Belongings, overwrite: bool = False) -> int:
        """Adds `belongings` in one transaction. Returns the number of conflicts left unchanged."""
        named: dict[str, list[tuple[object, ...]]] = {
            "own_products": list(map(_row_of, belongings.products)),
            "labels": [(label.gtin, label.wav) for label in belongings.labels],
        }
        kept = 0
        with self.database.writing() as connection:
            for table, rows in named.items():
                for row in rows:
                    query = f"SELECT * FROM {table} WHERE gtin = ?"
                    stored = connection.execute(query, row[:1]).fetchone()
                    if stored is None or overwrite:
                        marks = ", ".join("?" * len(row))
                        connection.execute(f"REPLACE INTO {table} VALUES ({marks})", row)
                    else:
                        kept += stored != row
            for table, values in ("stickers", belongings.stickers), ("avoided", belongings.avoided):
                connection.executemany(f"INSERT OR IGNORE INTO {table} VALUES (?)", zip(values))
            connection.executemany(
                "INSERT OR IGNORE INTO unknown VALUES (?, ?, ?)",
                [(scan.gtin, scan.scans, scan.seen) for scan in reversed(belongings.unknown)],
            )
        return kept


def _product_of(row: tuple[Any, ...]) -> Product:
    return Product(**dict(zip(_FIELDS, row, strict=False)))  # An old file has fewer columns.


def _entry(connection: sqlite3.Connection, gtin: str) -> Entry:
    product = connection.execute("SELECT * FROM own_products WHERE gtin = ?", [gtin]).fetchone()
    label = connection.execute("SELECT * FROM labels WHERE gtin = ?", [gtin]).fetchone()
    return Entry(gtin, product and _product_of(product), label and VoiceLabel(*label))


def _other_weight(connection: sqlite3.Connection, gtin: str) -> str | None:
    """A stored code of the same weighed item. None if several are stored and they disagree."""
    if (item := item_number(gtin)) is None:
        return None
    found = connection.execute(
        """SELECT gtin FROM own_products WHERE gtin BETWEEN ?1 AND ?2
        UNION SELECT gtin FROM labels WHERE gtin BETWEEN ?1 AND ?2 LIMIT 50""",
        [item, item.ljust(14, "9")],
    )
    entries = [_entry(connection, other) for (other,) in found.fetchall()]
    meanings = {(each.label, each.own and (each.own.name, each.own.brand)) for each in entries}
    return entries[0].gtin if len(meanings) == 1 else None


def _avoided(connection: sqlite3.Connection) -> tuple[str, ...]:
    return tuple(name for (name,) in connection.execute("SELECT * FROM avoided ORDER BY rowid"))
