"""Change a file of imported data by building a new one beside it, and renaming that into place.

So an import is all or nothing, and the scanner reads the old file meanwhile.
"""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from device.data.import_warnings import Concern, warn
from device.data.storage.database import Database
from device.data.storage.disk_space import DiskFullError, is_full_disk, need_room, room_in
from device.data.storage.files import SHARED_WITH_GROUP, locked, replacing
from device.errors import BladeError

CACHE_KB = 32_000


@contextmanager
def rebuilding(database: Database, fresh: bool) -> Iterator[sqlite3.Connection]:
    """One transaction on a copy of the file, or on an empty one if `fresh`."""
    path = database.path
    with locked(path.with_name("import.lock"), "another import is running; wait for it"):
        try:
            with replacing(path, SHARED_WITH_GROUP) as draft:
                if not fresh and path.exists():
                    _copy(database, draft)
                with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
                    _prepare(connection, draft)
                    connection.execute("BEGIN")
                    database.upgrade(connection)
                    yield connection
                    connection.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            cause = getattr(error, "strerror", None) or error
            failure = DiskFullError if is_full_disk(error) else BladeError
            raise failure(f"cannot write {path}: {cause}; the catalog is unchanged") from error


def _copy(database: Database, draft: Path) -> None:
    need_room(draft.parent, database.path.stat().st_size, f"write {database.path}")
    if _is_sound(database):
        shutil.copyfile(database.path, draft)
    else:
        warn(
            Concern.CATALOG_DAMAGED,
            f"{database.path} was damaged. Import any other exports again too.",
        )


def _is_sound(database: Database) -> bool:
    with closing(sqlite3.connect(database.path)) as connection:
        try:
            database.version_of(connection)
            return connection.execute("PRAGMA quick_check(1)").fetchall() == [("ok",)]
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                return False
            raise


def _prepare(connection: sqlite3.Connection, draft: Path) -> None:
    for pragma in ("journal_mode = OFF", "synchronous = OFF", f"cache_size = -{CACHE_KB}"):
        connection.execute(f"PRAGMA {pragma}")  # A draft that breaks is thrown away.
    # SQLite then reports a full disk while the scanner's reserve is still there.
    (page,) = connection.execute("PRAGMA page_size").fetchone()
    most_pages = (draft.stat().st_size + room_in(draft.parent)) // page
    connection.execute(f"PRAGMA max_page_count = {max(1, most_pages)}")
