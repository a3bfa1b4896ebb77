"""The client's side of a recording: pack what the daemon sends, and write it within limits."""

import math
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from isal import isal_zlib

from device.errors import BladeError
from device.replay import records, translate
from device.runtime import control_socket

SPARE_MB = 200  # The scanner must keep room to save a label.


@dataclass
class Summary:
    frames: int = 0
    dropped: int = 0
    ending: str = "the scanner stopped"


def record(folder: Path, path: Path, most_bytes: int, seconds: float | None) -> Summary:
    """Record until a limit is reached, the scanner stops, or KeyboardInterrupt."""
    summary, deadline = Summary(), math.inf
    if path.exists():
        raise BladeError(f"{path} exists already; choose another name")
    if (room := shutil.disk_usage(path.parent).free - SPARE_MB * 2**20) <= 0:
        raise BladeError(f"{path.parent} has less than {SPARE_MB} MB free")
    files = list(_copies(folder))
    with (
        control_socket.streaming(folder, {"command": "record"}) as stream,
        path.open("xb", 0) as file,
    ):
        file.write(stream.readline())
        wifi_filter = _WifiFilter(path, file)
        try:
            for each, sent in _joined(files, stream):
                payload = wifi_filter.allowed(each, sent)
                packed = isal_zlib.compress(payload, 1) if payload else b""
                chunk = records.line_of(each, len(packed)) + packed
                if file.tell() + len(chunk) > min(most_bytes, room):
                    summary.ending = "it reached its size limit"
                    break
                if isinstance(each, records.StartRecord) and seconds:
                    deadline = time.monotonic() + seconds
                if isinstance(each, records.TickRecord) and time.monotonic() > deadline:
                    summary.ending = "its time was up"
                    break
                file.write(chunk)
                if isinstance(each, records.FrameRecord):
                    summary.frames += 1
                    summary.dropped += not payload
        except KeyboardInterrupt:
            summary.ending = "it was interrupted"
    return summary


class _WifiFilter:
    """Removes the pictures of any scan that reads a Wi-Fi code, because they show its password.

    Some are written before the code is read, so that part of the file is rewritten.
    """

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        self._path, self._file = path, file
        self._scan, self._scan_begins_at, self._shows_wifi = -1, 0, False

    def allowed(self, record: records.Record, payload: bytes) -> bytes:
        if isinstance(record, records.FrameRecord):
            if record.scan != self._scan:
                self._scan, self._shows_wifi = record.scan, False
                self._scan_begins_at = self._file.tell()
            return b"" if self._shows_wifi else payload
        read = (
            record.read if isinstance(record, records.DecodeRecord | records.PrintRecord) else None
        )
        if read and read.other_key == translate.WIFI_KEY and not self._shows_wifi:
            self._shows_wifi = True
            self._remove_the_scans_pictures()
        return payload

    def _remove_the_scans_pictures(self) -> None:
        if not self._scan_begins_at:
            return
        kept = []
        with self._path.open("rb") as written:
            written.seek(self._scan_begins_at)
            while record := records.next_record(written):
                packed = written.read(record.size)
                if isinstance(record, records.FrameRecord):
                    packed = b""
                kept.append(records.line_of(record, len(packed)) + packed)
        self._file.seek(self._scan_begins_at)
        self._file.truncate()
        self._file.write(b"".join(kept))


def _joined(
    files: list[tuple[records.Record, bytes]], stream: IO[bytes]
) -> Iterator[tuple[records.Record, bytes]]:
    yield from files
    with suppress(ConnectionError, TimeoutError):
        while (each := records.next_record(stream)) and len(
            data := stream.read(each.size)
        ) == each.size:
            yield each, data


def _copies(folder: Path) -> Iterator[tuple[records.Record, bytes]]:
    for name in records.COPIED_FILES:
        if (folder / name).exists():
            try:
                with closing(sqlite3.connect(folder / name)) as connection:
                    content = connection.serialize()
            except sqlite3.Error:  # The damage is part of what is being recorded.
                content = (folder / name).read_bytes()
            if len(content) > records.MAX_PAYLOAD:
                raise BladeError(f"{folder / name} is too large to record")
            yield records.FileRecord(name), content
