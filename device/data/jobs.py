"""What the scanner asks of its jobs, and what they report. Each goes over a socket as JSON."""

from enum import StrEnum, auto
from typing import ClassVar

import msgspec

from device.data.import_warnings import FileWarning
from device.data.wifi import Network

MAX_LINE = 2**20  # bytes of one message


class SystemJob(StrEnum):
    """Each has a socket of this name, and a systemd unit behind it."""

    WIFI = auto()
    UPDATE = auto()
    STICK = auto()


class Content(StrEnum):
    """What a file on a stick holds, in the order in which they are offered."""

    BACKUP = auto()
    LIST = auto()
    MAP = auto()
    SHEET = auto()
    EXPORT = auto()


class Document(StrEnum):
    """What can be written to a stick."""

    BACKUP = auto()
    UNKNOWN_SCANS = auto()
    STICKERS = auto()


class Phase(StrEnum):
    LOOKING = auto()  # at a stick
    DOWNLOADING = auto()
    WAITING = auto()  # for a busy server
    IMPORTING = auto()


class Trouble(StrEnum):
    """Why a job failed, or a file cannot be used."""

    NOT_INSTALLED = auto()
    WIFI_DIED = auto()  # or never answered
    UPDATE_DIED = auto()
    STICK_DIED = auto()
    BUSY = auto()
    DISK_FULL = auto()
    NO_RADIO = auto()
    NETWORK_NOT_FOUND = auto()
    WRONG_PASSWORD = auto()
    ENTERPRISE = auto()
    NOT_JOINED = auto()
    NO_NETWORK = auto()
    CUT_OFF = auto()
    LOGIN_PAGE = auto()
    SERVER = auto()
    STICK_GONE = auto()
    STICK_UNREADABLE = auto()
    STICK_READ_ONLY = auto()
    STICK_FULL = auto()
    STICK_NOT_WRITTEN = auto()
    BAD_FILE = auto()  # for none of the reasons that follow
    DAMAGED_FILE = auto()
    LARGE_FILE = auto()
    TOO_MANY_ITEMS = auto()
    NEWER_BACKUP = auto()
    PDF_FILE = auto()
    OTHER_DOCUMENT = auto()
    OTHER_SPREADSHEET = auto()
    PICTURE_FILE = auto()
    PACKED_FILE = auto()
    UNKNOWN_ENCODING = auto()
    UNKNOWN_CONTENT = auto()
    NO_USABLE_ROW = auto()
    OWN_DATA = auto()  # The scanner's own files cannot be used.
    NO_UNKNOWN_SCANS = auto()


DIED = {
    SystemJob.WIFI: Trouble.WIFI_DIED,
    SystemJob.UPDATE: Trouble.UPDATE_DIED,
    SystemJob.STICK: Trouble.STICK_DIED,
}


class Find(msgspec.Struct, frozen=True):
    """A file or a folder on a stick that can be imported."""

    content: Content
    name: str  # to be spoken
    volume: str
    path: bytes  # within the volume. A file's name need not be text.
    source: int | None = None  # which export it is
    is_recalls: bool = False


class Unusable(msgspec.Struct, frozen=True):
    """A file on a stick that may have been meant for the scanner, but cannot be imported."""

    name: str  # to be spoken
    trouble: Trouble


class _Message(msgspec.Struct, frozen=True, tag=str.lower, omit_defaults=True):
    pass


class Join(_Message, frozen=True):
    job: ClassVar[SystemJob] = SystemJob.WIFI
    network: Network


class Update(_Message, frozen=True):
    job: ClassVar[SystemJob] = SystemJob.UPDATE
    country: str | None
    unasked: bool = False  # started automatically, so it runs only on an unmetered network
    only_if_stale: bool = False


class Survey(_Message, frozen=True):
    job: ClassVar[SystemJob] = SystemJob.STICK


class Import(_Message, frozen=True):
    job: ClassVar[SystemJob] = SystemJob.STICK
    find: Find


class Save(_Message, frozen=True):
    job: ClassVar[SystemJob] = SystemJob.STICK
    document: Document


class Progress(_Message, frozen=True):
    phase: Phase
    percent: int | None = None
    part: int = 1
    parts: int = 1


class Joined(_Message, frozen=True):
    name: str
    wants_login: bool = False


class Updated(_Message, frozen=True):
    products: int  # in the whole catalog
    is_whole: bool = True  # False if some of the sources could not be had
    warnings: tuple[FileWarning, ...] = ()


class Surveyed(_Message, frozen=True):
    finds: tuple[Find, ...]
    unusable: int = 0  # files that look like data, but cannot be imported
    is_whole: bool = True  # False if there was too much to look at
    reasons: tuple[Unusable, ...] = ()  # for the first few of the unusable files


class Imported(_Message, frozen=True):
    content: Content
    count: int = 0
    refused: int = 0  # Only older recordings have it, in place of `warnings`.
    warnings: tuple[FileWarning, ...] = ()
    is_recalls: bool = False  # An export's `count` is then of its open recalls, not of products.


class Saved(_Message, frozen=True):
    name: str
    is_whole: bool = True  # False if a damaged part was left out of a backup


class Skipped(_Message, frozen=True):
    """An automatic job did not run: there is no stick, no need, or no unmetered network."""


class Failed(_Message, frozen=True):
    trouble: Trouble


StickRequest = Survey | Import | Save
Request = Join | Update | StickRequest
Outcome = Joined | Updated | Surveyed | Imported | Saved | Skipped | Failed
Report = Progress | Outcome
