"""What a kind of file declares about itself.

The daemon loads every declaration, so a module imports a heavy library only where it is used.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from device.data.catalog.product import Product, Source
from device.data.recalls.recall import Notice

if TYPE_CHECKING:
    from device.data.catalog.lookup import Catalog
    from device.sources.common.reading import ExportReader
    from device.sources.sheets.table import Place


@dataclass(frozen=True)
class UnknownFile:
    """A file that is yet to be recognised: its path, first bytes and members."""

    path: Path
    first_line: bytes = b""  # unpacked, if it is gzipped
    members: frozenset[str] = frozenset()  # the paths inside a zip or a folder
    opening: bytes = b""  # the first 64 KB, likewise unpacked
    inner_openings: tuple[bytes, ...] = ()  # of the text files inside a zip or a folder

    def is_or_holds(self, recogniser: Callable[[bytes], bool]) -> bool:
        """Whether it, or any file inside it, opens in this way."""
        return any(map(recogniser, (self.opening, *self.inner_openings)))

    def is_or_zips(self, recogniser: Callable[[bytes], bool]) -> bool:
        """Like `is_or_holds`, but False for a folder. For exports that are a single file."""
        return self.is_or_holds(recogniser) and not (self.members and self.path.is_dir())

    def holds(self, *names: str) -> bool:
        """Whether any member has one of these names, in whichever folder."""
        return any(PurePosixPath(member).name in names for member in self.members)


class Topic(Enum):
    FOOD = auto()  # and whatever else a supermarket sells
    MEDICINES = auto()
    BOOKS = auto()
    RECALLS = auto()


@dataclass(frozen=True)
class Offer:
    """A download that an update may include."""

    name: str  # one of its export's `downloads`
    megabytes: int  # roughly
    topic: Topic
    country: str | None = None  # an ISO 3166 code, or None if it serves every country


@dataclass(frozen=True)
class Export:
    """Public data, which goes into the imported catalog."""

    source: Source
    spoken_name: str  # follows "Data from"
    credit: str
    recognises: Callable[[UnknownFile], bool]
    read: Callable[["ExportReader"], Iterator[Product] | Iterator[Notice]]  # notices of recalls
    # Addresses by name. Several files are imported together, as one folder.
    downloads: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    offer: Offer | None = None

    @property
    def topic(self) -> Topic:
        return self.offer.topic if self.offer else Topic.FOOD


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    overwrite: bool = False


@dataclass(frozen=True)
class ImportReport:
    summary: list[str]  # empty if nothing could be used
    refused: Mapping["Place", str] = field(default_factory=dict)


@dataclass(frozen=True)
class OwnFile:
    """The user's own data, which needs no credit and has no address."""

    recognises: Callable[[UnknownFile], bool]
    add: Callable[[Path, "Catalog", Options], ImportReport]
