"""Read a huge, perhaps packed, file line by line, within limits."""

import codecs
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, cast

from device.sources.common.tally import ExportError
from device.sources.formats.encoding import with_plain_lines
from device.sources.limits.refusal import damaged, too_large

MAX_LINE_MB = 4
MAX_UNPACKED_GB = 200  # The largest export is about 60 GB.
MAX_RATIO = 500  # of unpacked to packed size. Real exports stay under 20.
RATIO_APPLIES_FROM = 4 * 2**20  # unpacked bytes
MIN_MEAN_LINE = 8  # bytes. A row is longer, and millions of empty lines are slow to pass over.
CHECK_EVERY = 2**20  # bytes between checks of the limits
GZIP_MARK = b"\x1f\x8b"
ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")  # the second of an empty one
OPENING_BYTES = 2**16

Progress = Callable[[int], object]  # told how many more bytes of the file have been read


def file_lines(path: Path, progress: Progress, in_pieces: bool = False) -> Iterator[bytes]:
    """The lines of a plain or gzipped file, or else pieces of it that end anywhere."""
    with (
        explained(path),
        path.open("rb", buffering=2**18) as file,
        _unpacked(file) as unpacked_file,
    ):
        stream = with_plain_lines(unpacked_file)
        packed = stream is not file
        reported = 0

        def check(unpacked: int) -> None:
            nonlocal reported
            check_size(unpacked, position := file.tell() if packed else unpacked)
            progress(position - reported)
            reported = position

        yield from (_pieces if in_pieces else _lines)(stream, check)


def member_lines(
    archive: zipfile.ZipFile, name: str, progress: Progress, in_pieces: bool = False
) -> Iterator[bytes]:
    with explained(Path(archive.filename or "")), archive.open(name) as member:
        entry, reported = archive.getinfo(name), 0
        check_size(entry.file_size, entry.compress_size)  # zipfile stops at the declared size.

        def check(unpacked: int) -> None:
            nonlocal reported
            progress(unpacked - reported)
            reported = unpacked

        stream = with_plain_lines(io.BufferedReader(member, 2**18))  # type: ignore[type-var]
        yield from (_pieces if in_pieces else _lines)(stream, check)


def opening_of(path: Path) -> bytes:
    """The file's first 64 KB, unpacked if it is gzipped: enough to recognise its format."""
    return next(file_lines(path, lambda size: None, in_pieces=True), b"")


def is_whole_gzip(path: Path) -> bool:
    try:
        with explained(path), path.open("rb") as file, _unpacked(file) as stream:
            while stream.read(2**20):
                check_size(stream.tell(), file.tell())
    except ExportError:
        return False
    return True


def first_line_in(opening: bytes) -> bytes:
    return opening.removeprefix(codecs.BOM_UTF8).lstrip().partition(b"\n")[0]


def check_size(unpacked: int, packed: int) -> None:
    if unpacked > MAX_UNPACKED_GB * 10**9:
        raise too_large(f"it unpacks to more than the limit of {MAX_UNPACKED_GB} GB")
    if unpacked > max(RATIO_APPLIES_FROM, MAX_RATIO * packed):
        raise too_large(f"it unpacks to more than the limit of {MAX_RATIO} times its size")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Converts errors in reading or unpacking to an ExportError that names the file."""
    try:
        yield
    except EOFError as error:
        raise ExportError(f"cannot import {path}: it is cut short; fetch it again") from error
    except (OSError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        cause = getattr(error, "strerror", None) or error
        raise ExportError(f"cannot import {path}: {cause}") from error


@contextmanager
def _unpacked(file: IO[bytes]) -> Iterator[IO[bytes]]:
    if not cast(io.BufferedReader, file).peek(2).startswith(GZIP_MARK):
        yield file
        return
    from isal import igzip, isal_zlib  # three times as fast as zlib

    unpacking_error = cast(type[Exception], isal_zlib.error)  # Its stub takes it for an instance.
    try:
        yield io.BufferedReader(igzip.GzipFile(fileobj=file), 2**18)
    except unpacking_error as error:
        raise damaged(str(error)) from error


def _pieces(stream: IO[bytes], check: Callable[[int], None]) -> Iterator[bytes]:
    unpacked = 0
    while piece := stream.read(OPENING_BYTES):
        yield piece if unpacked else piece.removeprefix(codecs.BOM_UTF8)
        check(unpacked := unpacked + len(piece))


def _lines(stream: IO[bytes], check: Callable[[int], None]) -> Iterator[bytes]:
    """Split on LF alone: other line separators occur inside rows."""
    longest, unpacked, next_check = MAX_LINE_MB * 2**20, 0, CHECK_EVERY
    for number, line in enumerate(iter(partial(stream.readline, longest + 1), b""), 1):
        unpacked += len(line)
        if unpacked >= next_check:
            if len(line) > longest:
                raise too_large(f"line {number} is longer than the limit of {MAX_LINE_MB} MB")
            if unpacked < MIN_MEAN_LINE * number:
                raise too_large(f"its first {number:,} lines are nearly all empty")
            check(unpacked)
            next_check = unpacked + CHECK_EVERY
        yield line.removeprefix(codecs.BOM_UTF8) if number == 1 else line
    check(unpacked)
