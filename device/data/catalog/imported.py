"""Products from public exports."""

import sqlite3
import time
from collections.abc import Iterable
from operator import attrgetter
from pathlib import Path

from device.data.catalog.product import SOURCES_PER_CODE, Product, Source
from device.data.catalog.tag_numbers import TagPacker, unpacked
from device.data.storage.database import Database
from device.data.storage.rebuilding import rebuilding

# Each source keeps its own record of a code, under the key gtin * SOURCES_PER_CODE + source.
# The key is not the row id, so that records are written in sequence and only its index at random.
_FORMAT_1 = (
    """CREATE TABLE products (
        key INTEGER NOT NULL UNIQUE, run INTEGER, updated INTEGER, revision INTEGER,
        name TEXT, brand TEXT, size TEXT,
        ingredients TEXT, allergens TEXT, traces TEXT, nutrition TEXT
    )""",
    "CREATE TABLE runs (run INTEGER PRIMARY KEY, source INTEGER, file TEXT)",
)
_FORMAT_2 = (
    "ALTER TABLE products ADD COLUMN ingredient_tags TEXT DEFAULT ''",
    "ALTER TABLE products ADD COLUMN ingredients_language TEXT DEFAULT ''",
    "ALTER TABLE products ADD COLUMN name_language TEXT DEFAULT ''",
    "ALTER TABLE products ADD COLUMN other_names TEXT DEFAULT ''",
)
_FORMAT_3 = ("CREATE TABLE tags (number INTEGER PRIMARY KEY, tag TEXT)",)
_FORMAT_4 = (
    "ALTER TABLE runs ADD COLUMN at REAL",
    "ALTER TABLE products ADD COLUMN facts TEXT DEFAULT ''",
)
# The columns after `key` and `run`, in their order. Each is the field of a Product of that name.
_FIELDS = (
    *("updated", "revision", "name", "brand", "size", "ingredients", "allergens", "traces"),
    *("nutrition", "ingredient_tags", "ingredients_language", "name_language", "other_names"),
    "facts",
)
_TAGS_AT = _FIELDS.index("ingredient_tags")
_before_tags, _after_tags = attrgetter(*_FIELDS[:_TAGS_AT]), attrgetter(*_FIELDS[_TAGS_AT + 1 :])
_KEEP_NEWEST = f"""
    INSERT INTO products VALUES (?, ?, {", ".join("?" * len(_FIELDS))}) ON CONFLICT DO UPDATE SET
    {", ".join(f"{name} = excluded.{name}" for name in ("run", *_FIELDS))}
    WHERE (excluded.updated, excluded.revision) >= (updated, revision)"""


class ImportedData:
    def __init__(self, folder: Path) -> None:
        path, formats = folder / "imported.sqlite3", [_FORMAT_1, _FORMAT_2, _FORMAT_3, _FORMAT_4]
        self.database = Database(path, "catalog", formats, reads_old_formats=True)
        self.scratch = folder / "import.scratch"  # a reader's temporary file during an import

    def records(self, gtin: str) -> tuple[Product, ...]:
        """Each source's record of the code, newest first."""
        first = int(gtin) * SOURCES_PER_CODE
        products = []
        # One connection throughout, as a new file may number the tags differently.
        with self.database.reading() as connection:
            if connection is None:
                return ()
            rows = connection.execute(
                "SELECT * FROM products WHERE key BETWEEN ? AND ? ORDER BY updated DESC, key DESC",
                (first, first + SOURCES_PER_CODE - 1),
            )
            for key, _, *values in rows.fetchall():
                stored = dict(zip(_FIELDS, values, strict=False))  # An old file has fewer columns.
                stored["ingredient_tags"] = unpacked(stored.get("ingredient_tags", ""), connection)
                products.append(Product(gtin, source=Source(key - first), **stored))
        return tuple(products)

    def sources(self) -> set[Source]:
        return {Source(number) for (number,) in self.database.rows("SELECT source FROM runs")}

    def import_times(self) -> dict[Source, float]:
        """The time of each source's last import, in seconds since 1970."""
        times = {}
        for _, source, _, *later in self.database.rows("SELECT * FROM runs ORDER BY run"):
            if later and later[0] is not None:
                times[Source(source)] = later[0]
            else:  # Old formats store no import time, so use the file's mtime.
                times[Source(source)] = self.database.path.stat().st_mtime
        return times

    def count(self) -> int:
        """The number of distinct codes. It reads the whole index."""
        query = f"""SELECT count(*) FROM products AS this WHERE NOT EXISTS (
            SELECT 1 FROM products
            WHERE key >= this.key - this.key % {SOURCES_PER_CODE} AND key < this.key)"""
        return sum(count for (count,) in self.database.rows(query))

    def import_records(
        self, products: Iterable[Product], source: Source, file: str, fresh: bool = False
    ) -> int:
        """Imports `products`, keeping the newest record of each code. Returns how many it kept."""
        earlier_time = self._file_time()
        with rebuilding(self.database, fresh) as connection:
            self.scratch.unlink(missing_ok=True)
            connection.execute("UPDATE runs SET at = ? WHERE at IS NULL", [earlier_time])
            try:
                return self._fill(connection, products, source, file)
            finally:
                self.scratch.unlink(missing_ok=True)

    def _file_time(self) -> float | None:
        try:
            return self.database.path.stat().st_mtime
        except OSError:
            return None

    def _fill(
        self, connection: sqlite3.Connection, products: Iterable[Product], source: Source, file: str
    ) -> int:
        about = [source, file, time.time()]
        run = connection.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?)", about).lastrowid
        tags = TagPacker(connection)
        rows = (
            (
                int(each.gtin) * SOURCES_PER_CODE + source,
                run,
                *_before_tags(each),
                tags.packed(each.ingredient_tags),
                *_after_tags(each),
            )
            for each in products
        )
        connection.executemany(_KEEP_NEWEST, rows)
        tags.save()
        count: int = connection.execute(
            "SELECT count(*) FROM products WHERE run = ?", [run]
        ).fetchone()[0]
        return count
