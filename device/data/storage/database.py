"""A versioned SQLite file that other processes may change or replace at any time."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from device.data.storage.files import SHARED_WITH_GROUP
from device.errors import BladeError

WAIT_S = 2.0  # for another writer


class Database:
    """A SQLite file with migrations: `steps[n]` turns format n into n + 1. Never edit a step."""

    def __init__(
        self, path: Path, name: str, steps: Sequence[Sequence[str]], reads_old_formats: bool = False
    ) -> None:
        """With `reads_old_formats`, only writing upgrades the file, so a full disk still reads."""
        self._reads_old_formats = reads_old_formats
        self.path, self._name, self._steps = path, name, steps
        self._reader: sqlite3.Connection | None = None
        self._identity: object = None  # of the file that `_reader` has open

    def rows(self, query: str, *parameters: object) -> list[Any]:
        with self.reading() as connection:
            return connection.execute(query, parameters).fetchall() if connection else []

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection | None]:
        """Yields a connection for reading, or None if nothing was ever stored."""
        with self.errors_explained():
            connection = self._open_reader()
            version = self.version_of(connection) if connection else 0
            if 0 < version < len(self._steps) and not self._reads_old_formats:
                with self.writing():
                    pass
            yield connection if version else None

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is on the disk when the block ends."""
        with self.errors_explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileExistsError):
                os.close(os.open(self.path, os.O_CREAT | os.O_EXCL, SHARED_WITH_GROUP))
                self.path.chmod(SHARED_WITH_GROUP)
            with closing(sqlite3.connect(self.path, WAIT_S, isolation_level=None)) as connection:
                connection.execute("PRAGMA synchronous = EXTRA")
                connection.execute("PRAGMA cache_spill = OFF")  # Readers wait only for the commit.
                connection.execute("BEGIN IMMEDIATE")
                self.upgrade(connection)
                yield connection
                connection.execute("COMMIT")

    def _open_reader(self) -> sqlite3.Connection | None:
        """The cached connection. Opening is slow, so it is reopened only if the file changed."""
        try:
            about = self.path.stat()
            identity = about.st_ino, about.st_mtime_ns, about.st_size
        except FileNotFoundError:
            identity = None
        if identity != self._identity:
            if self._reader:
                self._reader.close()
            self._reader = self._identity = None
            if identity:
                self._reader = sqlite3.connect(self.path, WAIT_S, isolation_level=None)
            self._identity = identity
        return self._reader

    def upgrade(self, connection: sqlite3.Connection) -> None:
        for version in range(self.version_of(connection), len(self._steps)):
            for statement in self._steps[version]:
                connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {version + 1}")

    def version_of(self, connection: sqlite3.Connection) -> int:
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > len(self._steps):
            raise BladeError(
                f"the {self._name} {self.path} has format {version}; upgrade BLaDE to use it"
            )
        return version

    @contextmanager
    def errors_explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise BladeError(f"cannot use the {self._name} {self.path}: {error}") from error
