"""What the controller remembers. Times are in seconds on its own clock.

`Mode` and `MenuPage` are here too, because the state holds them and their methods take the state.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import ClassVar, Self

from blade_core.guidance.feedback import BarcodeFraming
from device.controller.effects import Action, Alert, Cue, LookUp, StartCamera, StorageEffect
from device.controller.events import Decoded, Event, MenuData
from device.controller.speech.queue import SpeechQueue
from device.data.catalog.product import VoiceLabel
from device.data.faults import Fault
from device.data.jobs import Progress, Request, Surveyed, SystemJob
from device.data.reads import Code
from device.data.settings import Settings
from device.speech.product.answers import Answer
from device.speech.prompts import scan_words
from device.speech.prompts.directions import Direction
from hw.battery import Charge
from hw.buttons import Button


@dataclass(frozen=True)
class Steering:
    framing: BarcodeFraming | None = None  # None while no barcode is in view
    track: int | None = None
    followed_since: float = 0.0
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
    """Present while the IMU alignment loop of `scan/aligning.py` is running."""

    until: float
    cue: Cue | None = None
    cue_at: float = 0.0


@dataclass(frozen=True)
class PendingRead:
    """A read of a barcode that the user may not be aiming at."""

    decoded: Decoded
    first_at: float
    last_at: float


@dataclass(frozen=True)
class Scan:
    item_after_item: bool
    began_at: float
    give_up_at: float
    steering: Steering
    frames: int = 0
    aligning: Aligning | None = None
    dark_since: float | None = None
    torch: bool = False
    pending_read: PendingRead | None = None
    spoken: Code | None = None
    spoken_track: int | None = None
    spoken_read_at: float = -math.inf  # when that code was last read
    unread_in_view: bool = False  # Another barcode has been seen since that read.
    has_read: bool = False
    mentioned: frozenset[str] = frozenset()  # the keys of codes that did not end the search

    def has_moved_on(self, track: int) -> bool:
        """Whether the barcode on `track` is another than the one that was last spoken of."""
        return bool(self.has_read or self.mentioned) and track != self.spoken_track

    def is_another_pack(self, code: Code) -> bool:
        """Whether `code` differs from the last one spoken in its product, date or lot."""
        if (spoken := self.spoken) is None:
            return True
        is_other_batch = code.date not in (None, spoken.date) or code.lot not in ("", spoken.lot)
        return code.key != spoken.key or is_other_batch


class LabelPhase(Enum):
    PROMPT = auto()
    BEEP = auto()
    RECORDING = auto()
    DELETING = auto()  # awaits a second tap


@dataclass(frozen=True)
class Labelling:
    code: Code
    old: VoiceLabel | None
    phase: LabelPhase = LabelPhase.PROMPT
    until: float = 0.0


@dataclass(frozen=True)
class Menu:
    page: "MenuPage"
    place: int = 0  # among the items
    confirming: bool = False
    parent: "Menu | None" = None  # to go back to
    unasked: bool = False  # The scanner opened it by itself, so Scan still starts a scan.
    too_soon_until: float = -math.inf  # Until then, Info only repeats the question.
    is_answered: bool = False  # by any press
    is_set_up: bool = False
    to_come: tuple["MenuPage", ...] = ()  # the set-up's other questions
    is_reminded: bool = False  # The set-up has said how to reach other languages.


@dataclass(frozen=True)
class Welcome:
    owes_lesson: bool = False
    lesson_counts_until: float = -math.inf  # A press until then shows that it was heard.


@dataclass(frozen=True)
class Running:
    request: Request
    progress: Progress | None = None


@dataclass(frozen=True)
class Jobs:
    running: tuple[Running, ...] = ()
    owes_update: bool = False  # An update was asked for, and has not finished.
    check_at: float = math.inf  # when to consider an automatic update next
    stick: Surveyed | None = None
    needs_survey: bool = False
    stick_has_changed: bool = False  # since the last survey began

    def doing(self, job: SystemJob) -> Running | None:
        return next((each for each in self.running if each.request.job is job), None)

    def with_job(self, running: Running) -> "Jobs":
        return replace(self, running=(*self.without(running.request.job).running, running))

    def without(self, job: SystemJob) -> "Jobs":
        others = tuple(each for each in self.running if each.request.job is not job)
        return replace(self, running=others)


@dataclass(frozen=True)
class Power:
    charge: Charge | None = None
    warned_at: int = 100  # percent
    empty_readings: int = 0  # in a row


@dataclass(frozen=True)
class State:
    settings: Settings
    modes: tuple["Mode", ...]  # that the Mode button steps through
    mode: "Mode"
    now: float = 0.0
    scan: Scan | None = None
    labelling: Labelling | None = None
    menu: Menu | None = None  # Of the scan, the labelling and the menu, at most one is set.
    answer: Answer | None = None  # what Info steps through
    code: Code | None = None  # what it is the answer to
    times_told: int = 0
    answer_is_current: bool = False  # See `answer/current.py`.
    unknown_answers: int = 0
    speech: SpeechQueue = field(default_factory=SpeechQueue)
    faults: frozenset[Fault] = frozenset()  # those that last until they are mended
    power: Power = Power()
    starting: bool = False
    switching_off: bool = False
    menu_data: MenuData = field(default_factory=MenuData)
    welcome: Welcome = Welcome()
    jobs: Jobs = Jobs()
    has_first_menu: bool = False  # the first release's shorter menu, for its recordings

    @property
    def is_speaking(self) -> bool:
        return self.speech.is_busy

    @property
    def silence_s(self) -> float:
        """How long ago the last speech ended, or 0 while it lasts. Directions do not count."""
        return 0.0 if self.is_speaking else self.now - self.speech.changed_at

    @property
    def news(self) -> list[Alert]:
        """The jobs' reports that the user has yet to hear."""
        return [each for each in self.speech.alerts if each.is_news]

    @property
    def name(self) -> str:
        """The state's name in the status. A menu that the scanner opened itself counts as idle."""
        in_menu = self.menu is not None and not self.menu.unasked
        doing = {"scanning": self.scan, "labelling": self.labelling, "menu": in_menu}
        return next((name for name, part in doing.items() if part), "idle")


Step = tuple[State, list[Action]]
ScanStep = tuple[Scan, list[Action]]


@dataclass(frozen=True)
class MenuItem:
    describe: Callable[[State], str]
    choose: Callable[[State], Step]  # what Info does


@dataclass(frozen=True)
class MenuPage(ABC):
    asks_a_question: ClassVar[bool] = False  # No news comes between it and its answer.

    @abstractmethod
    def items(self, state: State) -> list[MenuItem]: ...

    def opening(self, state: State) -> str:
        """Returns what is said before the first item."""
        return ""

    def after_saving(self, state: State, lead: str) -> Step | None:
        """Called when one of its items has changed a setting. None says that item again."""
        return None


@dataclass(frozen=True)
class Mode(ABC):
    """What a mode must decide. The modes themselves are in `modes`.

    A subclass keeps what it remembers in its own fields, and changes by `replace`. A method that
    returns None leaves the event to the usual behaviour.
    """

    name: ClassVar[str]  # in the status, in recordings and on the command line
    menu_items: ClassVar[tuple[MenuItem, ...]] = ()  # besides those of every mode
    seeks_barcodes: ClassVar[bool] = True
    also_needs: ClassVar[tuple[Fault, ...]] = ()  # parts without which it cannot scan
    info_skips_sentences: ClassVar[bool] = True  # in a long text

    @abstractmethod
    def spoken_name(self) -> str: ...

    @abstractmethod
    def help(self, settings: Settings) -> str: ...

    @abstractmethod
    def press_info(self, state: State, held: bool) -> Step: ...

    @abstractmethod
    def react(self, state: State, event: Event) -> Step:
        """Gets each event that nothing else takes, such as the outcome of its look-up."""

    def opening(self) -> list[Action]:
        """What to do when the mode is entered, after its name is said."""
        return []

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera()]

    def at_new_scan(self) -> Self:
        return self

    def look_up(self, code: Code) -> StorageEffect:
        return LookUp(code)

    def without_scan(self) -> "Mode":
        """Returns the mode to be in once no scan is running."""
        return self

    def press(self, state: State, button: Button, held: bool) -> Step | None:
        """Gets the first chance at each press outside the menu."""
        return None

    def decoded(self, state: State, scan: Scan, decoded: Decoded) -> Step | None:
        return None

    def give_up(self, state: State) -> Step | None:
        """Called when the scan's time is up."""
        return None

    def pass_time(self, state: State) -> Step:
        """Not called in the menu, or while a label is made."""
        return state, []

    def is_waiting(self) -> bool:
        """Whether `pass_time` has something to do, even with no scan."""
        return False

    def end_of_footage(self, state: State, scan: Scan) -> Step | None:
        return None

    def expects_a_pack(self) -> bool:
        """Whether steering may say "turn the pack" after a long time with no barcode."""
        return True

    def is_directing(self, now: float) -> bool:
        """Whether it is saying a direction of its own, which steering must not cut off."""
        return False

    def nothing_found(self) -> str:
        return scan_words.nothing_found()
