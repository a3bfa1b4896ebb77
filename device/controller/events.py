"""Everything that can happen to the controller."""

import datetime
from dataclasses import dataclass
from enum import Enum, auto

from blade_core.guidance.sighting import Light, Sighting
from device.data.catalog.product import Entry
from device.data.faults import Fault
from device.data.jobs import Report, SystemJob
from device.data.printed import OcrResult
from device.data.reads import Code
from device.data.settings import Settings
from device.data.shop.places import Spot
from device.data.shop.trip import ProductNames, Trip
from hw.battery import Charge
from hw.buttons import Button


@dataclass(frozen=True)
class Tick:
    now: float  # seconds


@dataclass(frozen=True)
class SpeechStarted:
    """The player has reached the first sample of a phrase."""

    number: int


@dataclass(frozen=True)
class SpeechEnded:
    """The player has played a phrase to its last sample."""

    number: int


SpeechReport = SpeechStarted | SpeechEnded


@dataclass(frozen=True)
class Starting:
    """The start is taking long."""

    in_words: bool = True  # If false, only a tick sounds.


@dataclass(frozen=True)
class Booted:
    first_time: bool = False  # Nobody has heard the lesson yet.
    catalog_is_empty: bool = False
    wants_set_up: bool = False
    update_is_unfinished: bool = False


@dataclass(frozen=True)
class Reset:
    quietly: bool = False  # lets what is being said finish


@dataclass(frozen=True)
class Stopping:
    """The system is stopping the scanner."""


@dataclass(frozen=True)
class LabelRecording:
    on: bool


@dataclass(frozen=True)
class Charged:
    charge: Charge | None  # None if the gauge does not answer


@dataclass(frozen=True)
class SettingChanged:
    settings: Settings
    saved: bool
    restored: bool = False  # from a backup, and not by the menu


@dataclass(frozen=True)
class MenuData:
    """The stored data that the menu reads out."""

    avoided: tuple[str, ...] | None = ()  # None if the user's allergens cannot be read
    updated_on: datetime.date | None = None  # None if there is no public data
    today: datetime.date | None = None  # None unless the clock can be trusted
    has_jobs: bool = False


@dataclass(frozen=True)
class AllergensChanged:
    """An allergen was added or removed, and the change is safely stored."""

    allergen: str
    avoided: tuple[str, ...]


@dataclass(frozen=True)
class JobReported:
    job: SystemJob
    report: Report


@dataclass(frozen=True)
class SticksChanged:
    """A USB drive was plugged in or pulled out."""

    any_is_in: bool


@dataclass(frozen=True)
class FaultCleared:
    fault: Fault


@dataclass(frozen=True)
class Pressed:
    button: Button
    held: bool = False


@dataclass(frozen=True)
class Sighted:
    """A frame was searched. `sighting` is None if it shows no barcode."""

    sighting: Sighting | None
    light: Light


@dataclass(frozen=True)
class Tilted:
    """Where the camera points, in degrees from the stored pose."""

    up: float
    left: float


@dataclass(frozen=True)
class Decoded:
    read: Code
    track: int = 0


@dataclass(frozen=True)
class LookedUp:
    code: Code
    entry: Entry
    today: datetime.date | None = None  # None unless the clock can be trusted
    catalog_is_empty: bool = False


@dataclass(frozen=True)
class Relabelled:
    """A label is safely stored, or deleted."""

    found: LookedUp
    deleted: bool = False


@dataclass(frozen=True)
class Named:
    """A headline is safely stored as a code's name."""

    found: LookedUp


@dataclass(frozen=True)
class PrintRead:
    printout: OcrResult


@dataclass(frozen=True)
class PageChecked:
    page: OcrResult
    avoided: tuple[str, ...] | None  # None if the user's allergens cannot be read
    today: datetime.date | None


@dataclass(frozen=True)
class NothingHeard:
    pass


class Reason(Enum):
    """Why the shopping list was read."""

    ENTERED = auto()
    OTHER_STORE = auto()
    NEXT = auto()
    ADDED = auto()
    BOUGHT = auto()
    SKIPPED = auto()


@dataclass(frozen=True)
class Planned:
    trip: Trip
    reason: Reason


@dataclass(frozen=True)
class ShelfRead:
    """A code in Shelf mode, looked up both as a label and as a pack."""

    code: Code
    trip: Trip
    spot: Spot | None
    shelved: ProductNames | None  # the product at `spot`
    found: LookedUp | None  # None for MSI


@dataclass(frozen=True)
class FootageEnded:
    pass


@dataclass(frozen=True)
class Faulted:
    fault: Fault
    cause: str = ""  # for the log


Event = (
    Tick
    | SpeechReport
    | Starting
    | Booted
    | Reset
    | Stopping
    | LabelRecording
    | Charged
    | SettingChanged
    | MenuData
    | AllergensChanged
    | JobReported
    | SticksChanged
    | FaultCleared
    | Pressed
    | Sighted
    | Tilted
    | Decoded
    | LookedUp
    | Relabelled
    | Named
    | PrintRead
    | PageChecked
    | NothingHeard
    | Planned
    | ShelfRead
    | FootageEnded
    | Faulted
)
