"""What the controller remembers. Times are in seconds on its own clock."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto

from blade_core.feedback import Framing
from device.catalog.product import VoiceLabel
from device.controller.actions import Action, Cue
from device.controller.directions import Direction
from device.controller.events import Decoded
from device.reads import Code
from device.settings import Settings
from device.speech.answers import Answer


@dataclass(frozen=True)
class Steering:
    framing: Framing | None = None  # None while no barcode is in view
    track: int | None = None
    seen_at: float | None = None
    framed_at: float | None = None  # since when the barcode has been well placed
    wanted: Direction | None = None
    wanted_at: float = 0.0
    said: Direction | None = None
    said_at: float = -math.inf
    pulse_at: float = 0.0  # when the next tick or beep is due
    turn_pack_at: float = 0.0


@dataclass(frozen=True)
class Aligning:
    """ShopMobile's loop is running."""

    until: float
    cue: Cue | None = None
    cue_at: float = 0.0


@dataclass(frozen=True)
class Glimpse:
    """A read of a barcode that the user may not be aiming at."""

    decoded: Decoded
    first_at: float
    last_at: float


@dataclass(frozen=True)
class Scan:
    item_after_item: bool
    give_up_at: float
    steering: Steering
    frames: int = 0
    aligning: Aligning | None = None
    dark_since: float | None = None
    torch: bool = False
    glimpse: Glimpse | None = None
    spoken: Code | None = None
    spoken_track: int | None = None
    has_read: bool = False


class Phase(Enum):
    PROMPT = auto()
    BEEP = auto()
    RECORDING = auto()
    DELETING = auto()  # awaits a second tap


@dataclass(frozen=True)
class Labelling:
    code: Code
    old: VoiceLabel | None
    phase: Phase = Phase.PROMPT
    until: float = 0.0


@dataclass(frozen=True)
class State:
    settings: Settings = field(default_factory=Settings)
    now: float = 0.0
    scan: Scan | None = None
    labelling: Labelling | None = None  # never during a scan
    answer: Answer | None = None  # what Info steps through
    code: Code | None = None  # what it is the answer to
    times_told: int = 0
    answer_is_current: bool = False
    quiet_at: float = 0.0  # when all but directions will have been said

    @property
    def name(self) -> str:
        return "scanning" if self.scan else "labelling" if self.labelling else "idle"


Step = tuple[State, list[Action]]
ScanStep = tuple[Scan, list[Action]]
