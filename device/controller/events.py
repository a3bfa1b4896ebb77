"""Everything that can happen to the controller."""

from dataclasses import dataclass
from enum import Enum, auto

from blade_core import Read
from blade_core.sighting import Light, Sighting
from device.catalog.product import Product
from hw.buttons import Button


class Fault(Enum):
    CAMERA = auto()
    VISION = auto()
    CATALOG = auto()
    BUTTONS = auto()
    MOTOR = auto()
    TORCH = auto()
    MOTION = auto()
    SOUND = auto()
    SETTINGS = auto()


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
    read: Read
    track: int = 0


@dataclass(frozen=True)
class LookedUp:
    read: Read
    product: Product | None
    catalog_failed: bool = False


@dataclass(frozen=True)
class FootageEnded:
    pass


@dataclass(frozen=True)
class Faulted:
    fault: Fault
    cause: str = ""  # for the log


Event = Tick | Booted | Pressed | Sighted | Tilted | Decoded | LookedUp | FootageEnded | Faulted
