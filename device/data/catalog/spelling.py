"""Word counts of the catalog's brands and names, for correcting the spelling of OCR output.

The imported products' words are counted once into `words.sqlite3`. That file is only a cache,
so it is rebuilt when it is stale, damaged or of another format.
"""

import logging
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from blade_core.text.vocabulary import keys_in
from device.data.catalog.imported import ImportedData
from device.data.catalog.own import OwnData
from device.data.catalog.product import SOURCES_PER_CODE, Source
from device.data.import_warnings import Concern, warn
from device.data.storage.database import Database
from device.data.storage.files import SHARED_WITH_GROUP, locked, replacing
from device.errors import BladeError

BATCH_PRODUCTS = 20_000  # Counted at a time, which bounds the memory.
LARGE_CATALOG = 200_000  # products; among so many, a word that occurs once is usually a typo
_FORMAT_1 = (
    "CREATE TABLE words (key TEXT PRIMARY KEY, uses INTEGER) WITHOUT ROWID",
    "CREATE TABLE made_from (stamp TEXT)",
)
# Books are left out: millions of titles would outweigh the words found on packs.
_NO_BOOKS = f"key % {SOURCES_PER_CODE} != {Source.OPEN_LIBRARY:d}"
_ADD = "INSERT INTO words VALUES (?, ?) ON CONFLICT DO UPDATE SET uses = uses + excluded.uses"

log = logging.getLogger(__name__)


class CatalogWords:
    """A `blade_core.Vocabulary`. It follows changes to its files, whichever process makes them."""

    def __init__(self, folder: Path) -> None:
        self._imported, self._own = ImportedData(folder).database, OwnData(folder).database
        self._words = Database(folder / "words.sqlite3", "word list", [_FORMAT_1])
        self._own_uses: Counter[str] = Counter()
        self._own_version = ""
        self._faults: set[str] = set()

    def count(self, key: str) -> int:
        """How often the word occurs in the catalog. Never raises: a damaged file counts as 0."""
        uses = 0
        try:
            uses += sum(
                row[0] for row in self._words.rows("SELECT uses FROM words WHERE key = ?", key)
            )
        except BladeError as error:
            self._note(error)
        try:
            uses += self._own_words()[key]
        except BladeError as error:
            self._note(error)
        return uses

    def is_stale(self) -> bool:
        version = _file_version(self._imported.path)
        if not version:
            return self._words.path.exists()
        with suppress(BladeError):
            return self._words.rows("SELECT stamp FROM made_from") != [(version,)]
        return True

    def refresh(self) -> bool:
        """Count the imported words again if they are stale, and say whether it did.

        It reads every product, so it belongs after an import or in the background.
        """
        if not self.is_stale():
            return False
        path, version = self._words.path, _file_version(self._imported.path)
        lock = locked(path.with_name("words.lock"), "the word list is being made already")
        with lock, self._words.errors_explained():
            if not version:
                path.unlink(missing_ok=True)
                return True
            with (
                replacing(path, SHARED_WITH_GROUP) as draft,
                closing(sqlite3.connect(draft, isolation_level=None)) as connection,
            ):
                self._fill(connection, version)
        return True

    def _fill(self, connection: sqlite3.Connection, version: str) -> None:
        for pragma in ("journal_mode = OFF", "synchronous = OFF"):
            connection.execute(f"PRAGMA {pragma}")  # A draft that breaks is thrown away.
        connection.execute("BEGIN")
        self._words.upgrade(connection)
        products = 0
        for batch in _names_in(self._imported, "products", _NO_BOOKS):
            products += len(batch)
            connection.executemany(_ADD, sorted(Counter(keys_in(" ".join(batch))).items()))
        if products >= LARGE_CATALOG:
            connection.execute("DELETE FROM words WHERE uses = 1")
        connection.execute("INSERT INTO made_from VALUES (?)", [version])
        connection.execute("COMMIT")

    def _own_words(self) -> Counter[str]:
        """Word counts of the user's own products: few and often changed, so kept in memory."""
        if (version := _file_version(self._own.path)) != self._own_version:
            uses: Counter[str] = Counter()
            for batch in _names_in(self._own, "own_products"):
                uses.update(keys_in(" ".join(batch)))
            self._own_uses, self._own_version = uses, version
        return self._own_uses

    def _note(self, error: BladeError) -> None:
        if str(error) not in self._faults:
            self._faults.add(str(error))
            log.warning("Print is read with fewer of the catalog's words: %s", error)


def refresh_words(folder: Path) -> None:
    """Rebuilds the word counts if stale. A failure only warns, as OCR works without them."""
    try:
        CatalogWords(folder).refresh()
    except BladeError as error:
        warn(
            Concern.WORDS_NOT_COUNTED, f"Print is read without the catalog's newest words: {error}"
        )


def _names_in(database: Database, table: str, condition: str = "1") -> Iterator[list[str]]:
    """Each product's brand and names as one text, in batches."""
    with database.reading() as connection:
        if connection is None:
            return
        present = {column[1] for column in connection.execute(f"PRAGMA table_info({table})")}
        columns = [name for name in ("brand", "name", "other_names") if name in present]
        joined = " || ' ' || ".join(f"ifnull({name}, '')" for name in columns)
        rows = connection.execute(f"SELECT {joined} FROM {table} WHERE {condition}")
        while batch := rows.fetchmany(BATCH_PRODUCTS):
            yield [text for (text,) in batch]


def _file_version(path: Path) -> str:
    """The file's size and mtime, to detect a change. Empty if there is no file."""
    try:
        about = path.stat()
    except OSError:
        return ""
    return f"{about.st_size} {about.st_mtime_ns}"
