"""Open recalls.

They have a file of their own, so that they are renewed in seconds without a copy of the products,
and are still announced if that file is damaged.
"""

import datetime
import sqlite3
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import msgspec
from msgspec.structs import replace

from device.data.catalog.product import Source
from device.data.recalls.recall import Batch, Notice, Recall
from device.data.storage.database import Database
from device.data.storage.rebuilding import rebuilding
from device.errors import BladeError

# A file with this many notices is a full export, and replaces all of its source's earlier ones.
WHOLE_EDITION = 10_000
MAX_PER_CODE = 20
MAX_ROWS = 200  # read for one code. Some exports repeat a notice for each of its products.
MAX_BATCHES = 500  # of one product in one notice
CUT = Batch("...")  # stands for batches that are left out
_FORMAT_1 = (
    "CREATE TABLE runs (run INTEGER PRIMARY KEY, source INTEGER, file TEXT, at REAL)",
    """CREATE TABLE recalls (
        id INTEGER PRIMARY KEY, source INTEGER, number TEXT, run INTEGER, day TEXT, recall BLOB
    )""",
    "CREATE INDEX by_number ON recalls (source, number, run)",
    """CREATE TABLE codes (
        gtin INTEGER, id INTEGER, is_partial INTEGER, PRIMARY KEY (gtin, id)
    ) WITHOUT ROWID""",
)
# A notice with many products is stored once, and so is a batch that several of them share.
_FORMAT_2 = (
    "CREATE TABLE batches (id INTEGER, place INTEGER, batch BLOB, PRIMARY KEY (id, place))",
    """CREATE TABLE batch_codes (
        gtin INTEGER, id INTEGER, place INTEGER, PRIMARY KEY (gtin, id, place)
    ) WITHOUT ROWID""",
)
_OF_A_CODE = f"""
    SELECT id, source, is_partial, recall FROM codes JOIN recalls USING (id) WHERE gtin = ?
    ORDER BY is_partial, day DESC, id LIMIT {MAX_ROWS}"""
_OWN_BATCHES = f"""
    SELECT batch FROM batch_codes JOIN batches USING (id, place) WHERE gtin = ? AND id = ?
    ORDER BY place LIMIT {MAX_BATCHES + 1}"""


class RecallData:
    def __init__(self, folder: Path) -> None:
        path, formats = folder / "recalls.sqlite3", [_FORMAT_1, _FORMAT_2]
        self.database = Database(path, "list of recalls", formats, reads_old_formats=True)

    def of(self, gtin: str) -> tuple[Recall, ...]:
        """The recalls of a code: exact matches before partial ones, and then newest first."""
        with self.database.reading() as connection:
            try:
                found = list(self._read(connection, gtin)) if connection else []
            except (msgspec.DecodeError, TypeError, UnicodeError) as error:
                raise BladeError(f"the list of recalls {self.database.path} is damaged") from error
        recalls = list(dict.fromkeys(found))
        if len(recalls) > MAX_PER_CODE or len(found) == MAX_ROWS:
            return tuple(replace(each, hides_others=True) for each in recalls[:MAX_PER_CODE])
        return tuple(recalls)

    def _read(self, connection: sqlite3.Connection, gtin: str) -> Iterator[Recall]:
        has_batches = self.database.version_of(connection) > 1
        rows = connection.execute(_OF_A_CODE, [int(gtin)]).fetchall()
        for notice_id, source, is_partial, stored in rows:
            recall = msgspec.json.decode(stored, type=Recall)
            own = connection.execute(_OWN_BATCHES, [int(gtin), notice_id]) if has_batches else ()
            batches = (*(msgspec.json.decode(row[0], type=Batch) for row in own), *recall.batches)
            if len(batches) > MAX_BATCHES:
                batches = (*batches[:MAX_BATCHES], CUT)
            yield replace(
                recall, batches=batches, source=source, gtin=gtin, is_partial=bool(is_partial)
            )

    def import_times(self) -> dict[Source, float]:
        runs = self.database.rows("SELECT source, at FROM runs ORDER BY run")
        return {Source(source): at for source, at in runs}

    def import_records(
        self, notices: Iterable[Notice], source: Source, file: str, fresh: bool = False
    ) -> int:
        """Each notice replaces any earlier one of its number. Returns how many were stored."""
        with rebuilding(self.database, fresh) as connection:
            about = [source, file, time.time()]
            run = connection.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?)", about).lastrowid
            # Orphaned codes are deleted only at the end, so ids must not be reused before then.
            (last_id,) = connection.execute("SELECT ifnull(max(id), 0) FROM recalls").fetchone()
            seen = stored = 0
            earlier = "DELETE FROM recalls WHERE source = ? AND run < ?"
            for notice in notices:
                seen += 1
                connection.execute(f"{earlier} AND number = ?", [source, run, notice.number])
                if notice.gtins or notice.partial_gtins:
                    stored += 1
                    _store(connection, notice, [last_id + stored, source, notice.number, run])
            if seen >= WHOLE_EDITION:
                connection.execute(earlier, [source, run])
            for table in ("codes", "batches", "batch_codes"):
                connection.execute(f"DELETE FROM {table} WHERE id NOT IN (SELECT id FROM recalls)")
        return stored


def _store(connection: sqlite3.Connection, notice: Notice, keys: list[object]) -> None:
    day = (notice.recall.day or datetime.date.min).isoformat()
    row = [*keys, day, msgspec.json.encode(notice.recall)]
    connection.execute("INSERT INTO recalls VALUES (?, ?, ?, ?, ?, ?)", row)
    codes = dict.fromkeys(notice.partial_gtins, True) | dict.fromkeys(notice.gtins, False)
    connection.executemany(
        "INSERT INTO codes VALUES (?, ?, ?)",
        ((int(gtin), keys[0], is_partial) for gtin, is_partial in codes.items()),
    )
    for place, (batch, gtins) in enumerate(notice.own_batches):
        row = [keys[0], place, msgspec.json.encode(batch)]
        connection.execute("INSERT INTO batches VALUES (?, ?, ?)", row)
        connection.executemany(
            "INSERT INTO batch_codes VALUES (?, ?, ?)",
            ((int(gtin), keys[0], place) for gtin in set(gtins)),
        )
