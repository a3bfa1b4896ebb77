"""The recording format: a header line, then lines of JSON, each followed by `size` bytes.

These classes are the stored format, kept apart from the firmware's own so that those may change.
Add fields with defaults; anything else needs a new version.
"""

import os
from collections.abc import Iterator
from typing import IO, Annotated, Any

import msgspec

MAGIC = b"BLaDE recording "
VERSION = 3  # 2 added `PrintRecord`, `RecallRecord` and Read mode. 3 added `SpeechRecord`.
HEADER = MAGIC + b"%d\n" % VERSION
MAX_LINE, MAX_PAYLOAD = 2**20, 256 * 2**20
COPIED_FILES = ("catalog.sqlite3", "shopping.sqlite3")

Side = Annotated[int, msgspec.Meta(ge=1, le=2**16)]
Seconds = Annotated[float, msgspec.Meta(ge=0, le=1e10)]


def _tag_of(class_name: str) -> str:
    """Returns the `kind` that is stored for a record, such as "frame" for a FrameRecord."""
    return class_name.removesuffix("Record").lower()


class Record(msgspec.Struct, tag=_tag_of, tag_field="kind", omit_defaults=True, kw_only=True):
    size: Annotated[int, msgspec.Meta(ge=0, le=MAX_PAYLOAD)] = 0  # zlib-compressed in a file


class StartRecord(Record):
    t: Seconds
    settings: dict[str, Any]
    mode: str
    faults: list[str]
    locator: str
    today: str | None
    catalog_is_empty: bool = False


class FileRecord(Record):
    """One of the user's small databases, as it was at the start."""

    name: str


class TickRecord(Record):
    t: Seconds


class PressRecord(Record):
    button: str
    hold: bool


class SpeechRecord(Record):
    """The player started or ended a phrase.

    The phrase is counted back from the newest. So if later code says one more or one fewer, the
    replay is back in step at the next silence.
    """

    ended: bool
    phrases_after: int


class TiltRecord(Record):
    up: float
    left: float


class FaultRecord(Record):
    part: str
    mended: bool = False


class BatteryRecord(Record):
    percent: int | None
    charging: bool = False


class SightingRecord(msgspec.Struct):
    track: int
    levels: tuple[int, int]
    offset: tuple[float, float]
    size: float
    speed: float
    diagonal: bool
    glare: bool


class FrameRecord(Record):
    """The payload is the full stream and then the reduced one, unless it had to be dropped."""

    id: float
    scan: int
    full: tuple[Side, Side]
    reduced: tuple[Side, Side]
    taken_at: float
    lens: tuple[float, float] | None
    lux: float | None
    sighting: SightingRecord | None
    dark: bool
    blank: bool
    gain: float | None = None


class ReadRecord(msgspec.Struct, omit_defaults=True):
    symbology: str
    text: str
    gtin: str
    date: tuple[str, bool, bool] | None
    is_sell_by: bool = False
    has_bad_date: bool = False
    other_key: str = ""
    lot: str = ""


class DecodeRecord(Record):
    frame: float
    track: int
    read: ReadRecord | None


class PrintRecord(Record):
    """A reply of the OCR stage."""

    frame: float
    request: dict[str, Any]
    printout: dict[str, Any]
    words: dict[str, int] = {}  # those of the catalog that it found, and how often each is used
    read: ReadRecord | None = None
    track: int = 0


class ProductsRecord(Record):
    """Imported records that a look-up found."""

    rows: list[tuple[str, str, str, str, str, str, str, str, int, int, int]]
    more: list[dict[str, str]] = []  # for each row, the fields that it has no place for


class RecallRecord(Record):
    """A recall that a look-up found, with the fields that the catalog stores."""

    recall: dict[str, Any]


class MicrophoneRecord(Record):
    """One start or stop. A stop's payload is the take, as 32-bit floats."""

    failed: bool = False
    rate: int = 0


class EventRecord(Record):
    entry: dict[str, Any]


_Known = (
    StartRecord
    | FileRecord
    | TickRecord
    | PressRecord
    | SpeechRecord
    | TiltRecord
    | FaultRecord
    | BatteryRecord
    | FrameRecord
    | DecodeRecord
    | PrintRecord
    | ProductsRecord
    | RecallRecord
    | MicrophoneRecord
    | EventRecord
)
_DECODER = msgspec.json.Decoder(_Known)


def line_of(record: Record, size: int = 0) -> bytes:
    return msgspec.json.encode(msgspec.structs.replace(record, size=size)) + b"\n"


def next_record(stream: IO[bytes]) -> Record | None:
    """None at the end, or where the stream was cut short. The payload is left to the caller."""
    line = stream.readline(MAX_LINE)
    if len(line) < MAX_LINE and not line.endswith(b"\n"):
        return None
    record: Record = _DECODER.decode(line)
    return record


def index(file: IO[bytes]) -> Iterator[tuple[Record, int]]:
    """Each whole record in a file, with the offset of its payload."""
    length = os.fstat(file.fileno()).st_size
    while (record := next_record(file)) and file.tell() + record.size <= length:
        yield record, file.tell()
        file.seek(record.size, os.SEEK_CUR)
