"""The SQLite catalog."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from device.catalog.product import Product
from device.errors import BladeError

SCHEMA_VERSION = 1
_SCHEMA = """
CREATE TABLE IF NOT EXISTS own_products (
    gtin TEXT PRIMARY KEY CHECK (length(gtin) = 14),
    name TEXT NOT NULL,
    brand TEXT NOT NULL,
    size TEXT NOT NULL
) WITHOUT ROWID
"""


class Catalog:
    """Each call opens the file afresh, so a running scanner sees an import at once."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "catalog.sqlite3"

    def find(self, gtin: str) -> Product | None:
        with self._errors_explained():
            if not self._path.exists():
                return None
            with closing(sqlite3.connect(self._path, timeout=1.0)) as database:
                if not self._has_schema(database):
                    return None
                query = "SELECT gtin, name, brand, size FROM own_products WHERE gtin = ?"
                row = database.execute(query, [gtin]).fetchone()
        return Product(*row) if row else None

    def add(self, products: Iterable[Product]) -> None:
        """Add or replace products, all or none."""
        with self._errors_explained():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._path, isolation_level=None)) as database:
                self._has_schema(database)
                database.execute("PRAGMA journal_mode = WAL")  # Readers carry on meanwhile.
                database.execute("BEGIN IMMEDIATE")
                database.execute(_SCHEMA)
                database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
                database.executemany(
                    "INSERT OR REPLACE INTO own_products VALUES (?, ?, ?, ?)",
                    ((p.gtin, p.name, p.brand, p.size) for p in products),
                )
                database.execute("COMMIT")

    def _has_schema(self, database: sqlite3.Connection) -> bool:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise BladeError(
                f"the catalog {self._path} has format {version}; upgrade BLaDE to use it"
            )
        return bool(version)

    @contextmanager
    def _errors_explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise BladeError(f"cannot use the catalog {self._path}: {error}") from error
