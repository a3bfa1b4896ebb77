"""A partial download on disk. It always holds a prefix of one edition (version) of the file."""

import os
import zipfile
from collections.abc import Iterable
from email.message import Message
from itertools import chain
from pathlib import Path

import msgspec

from device.data.storage.disk_space import need_room
from device.data.storage.files import SHARED_WITH_GROUP, replacing
from device.sources.formats.lines import GZIP_MARK, OPENING_BYTES, ZIP_MARKS, is_whole_gzip


class Edition(msgspec.Struct, frozen=True):
    """A file's ETag, Last-Modified and length. Exports change nightly: never join two editions."""

    tag: str = ""
    modified: str = ""
    total: int | None = None
    format: int = 1

    @classmethod
    def of(cls, headers: Message, total: int | None) -> "Edition":
        return cls(headers.get("ETag", "").strip(), headers.get("Last-Modified", "").strip(), total)

    @property
    def validator(self) -> str:
        """The If-Range value: a strong ETag, or else the date. A weak ETag is not byte-exact."""
        return self.tag if self.tag.startswith('"') else self.modified

    def is_same_as(self, later: "Edition") -> bool:
        """Whether a 206 reply is of this edition. It must repeat the ETag; the date is optional."""
        same_size = None in (self.total, later.total) or self.total == later.total
        same_date = later.modified in ("", self.modified)
        return bool(self.validator) and later.tag == self.tag and same_date and same_size


class PartialFile:
    def __init__(self, path: Path) -> None:
        self.path, self._about = path, path.with_suffix(".edition")

    def size(self) -> int:
        return self.path.stat().st_size if self.path.exists() else 0

    def edition(self) -> Edition:
        try:
            edition = msgspec.json.decode(self._about.read_bytes(), type=Edition)
        except (FileNotFoundError, msgspec.DecodeError):
            return Edition()
        return edition if edition.format == Edition().format else Edition()

    def opening(self) -> bytes:
        if not self.size():
            return b""
        with self.path.open("rb") as file:
            return file.read(OPENING_BYTES)

    def is_complete_archive(self) -> bool:
        """Whether it is a complete zip or gzip. A plain file cannot show that it is complete."""
        opening = self.opening()
        if opening.startswith(ZIP_MARKS):
            return zipfile.is_zipfile(self.path)
        return opening.startswith(GZIP_MARK) and is_whole_gzip(self.path)

    def extend(self, blocks: Iterable[bytes]) -> None:
        with self.path.open("ab") as file:
            for block in blocks:
                need_room(self.path.parent, len(block), "download")
                file.write(block)

    def rewrite(self, blocks: Iterable[bytes], edition: Edition, ends_whole: bool) -> int:
        """Writes the file from its start, keeping the old bytes until the new ones differ.

        `ends_whole` says that the end of `blocks` is the file's. Returns how many bytes came.
        """
        blocks, same = iter(blocks), 0
        self.path.touch()
        with self.path.open("rb") as file:
            for block in blocks:
                here = file.read(len(block))
                if here != block:
                    self.set_edition(edition, same)
                    self.extend(chain([block], blocks))
                    return self.size()
                same += len(block)
        if ends_whole or same in (edition.total, self.size()):
            self.set_edition(edition, same)
        return same

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)
        self._about.unlink(missing_ok=True)

    def set_edition(self, edition: Edition, size: int) -> None:
        """Truncates to `size`, then records the edition, so a power cut never mislabels bytes."""
        with self.path.open("r+b") as file:
            file.truncate(size)
            os.fsync(file.fileno())
        with replacing(self._about, SHARED_WITH_GROUP) as draft:
            draft.write_bytes(msgspec.json.encode(edition))
