"""Everything that can happen to the controller."""

import datetime
from dataclasses import dataclass
from enum import Enum, auto

from blade_core.sighting import Light, Sighting
from device.catalog.product import Entry
from device.reads import Code
from hw.buttons import Button


class Fault(Enum):
    CAMERA = auto()
    VISION = auto()
    BUTTONS = auto()
    MOTOR = auto()
    TORCH = auto()
    MOTION = auto()
    SOUND = auto()
    SETTINGS = auto()
    MICROPHONE = auto()
    STORAGE = auto()


@dataclass(frozen=True)
class Tick:
    now: float  # seconds


@dataclass(frozen=True)
class Booted:
    pass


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


@dataclass(frozen=True)
class Relabelled:
    """A label is safely stored, or deleted."""

    found: LookedUp
    deleted: bool = False


@dataclass(frozen=True)
class NothingHeard:
    pass


@dataclass(frozen=True)
class FootageEnded:
    pass


@dataclass(frozen=True)
class Faulted:
    fault: Fault
    cause: str = ""  # for the log


Event = (
    Tick
    | Booted
    | Pressed
    | Sighted
    | Tilted
    | Decoded
    | LookedUp
    | Relabelled
    | NothingHeard
    | FootageEnded
    | Faulted
)
