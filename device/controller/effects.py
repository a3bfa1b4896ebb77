"""Everything that the controller can ask for."""

from dataclasses import dataclass
from enum import Enum, auto

from blade_core.guidance.feedback import BarcodeFraming
from device.controller.events import Reason
from device.data.catalog.product import VoiceLabel
from device.data.jobs import Request, SystemJob
from device.data.printed import DateInPrint, OcrRequest, OcrResult
from device.data.reads import Code
from device.data.scan_goal import PRODUCT, ScanGoal
from device.data.settings import Settings
from device.data.storage.flag_files import FlagFile
from device.data.turns import Turn
from device.speech.text.utterances import Words


class Cue(Enum):
    """A short signal, heard or felt or both."""

    READY = auto()
    START = auto()
    SEARCHING = auto()
    READING = auto()
    READ = auto()
    RECORD = auto()
    STOP = auto()
    FAULT = auto()
    NO_SOUND = auto()
    TILTED_UP = auto()
    TILTED_DOWN = auto()
    TURNED_LEFT = auto()
    TURNED_RIGHT = auto()
    SHOW_LEFT = auto()
    SHOW_RIGHT = auto()
    SHOW_TOP = auto()
    SHOW_BOTTOM = auto()
    SHOW_BACK = auto()
    ROLL = auto()


ALIGNMENT_CUES = (Cue.TILTED_UP, Cue.TILTED_DOWN, Cue.TURNED_LEFT, Cue.TURNED_RIGHT)
TURN_CUES = {
    Turn.LEFT: Cue.SHOW_LEFT,
    Turn.RIGHT: Cue.SHOW_RIGHT,
    Turn.TOP: Cue.SHOW_TOP,
    Turn.BOTTOM: Cue.SHOW_BOTTOM,
    Turn.BACK: Cue.SHOW_BACK,
    Turn.ROLL: Cue.ROLL,
}


@dataclass(frozen=True)
class Signal:
    cue: Cue


@dataclass(frozen=True)
class Guide:
    """Set the guidance tone and the haptic motor until the next `Guide`. None turns them off."""

    framing: BarcodeFraming | None


@dataclass(frozen=True)
class Alert:
    """A warning or a job's news: speech that is said again until it has been heard."""

    topic: object  # A newer alert on the same topic replaces this one. For news, the job's report.
    words: Words  # what must be heard: usually the opening of the request's words
    about_a_pack: bool = False
    is_news: bool = False  # It waits for an idle moment, where a warning is repeated at once.
    was_cut_off: bool = False


@dataclass(frozen=True)
class RequestSpeech:
    """A request for speech, which the scheduler turns into CancelSpeech, QueueSpeech and Play."""

    words: Words
    urgent: bool = True  # cuts off whatever is being said, instead of waiting its turn
    alert: Alert | None = None
    long: bool = False  # goes a sentence at a time, unless it has an alert


@dataclass(frozen=True)
class SkipSentence:
    """A request to go on to the next sentence of a long text."""


@dataclass(frozen=True)
class QueueSpeech:
    """Say a text after whatever is being said. The player reports each phrase's start and end."""

    phrases: tuple[str, ...]
    number: int  # of the first phrase; the others count on from it

    @property
    def text(self) -> str:
        return " ".join(self.phrases)


@dataclass(frozen=True)
class SpeakDirection:
    """Say a direction at once or not at all. It cuts off nothing but another direction."""

    text: str
    may_wait: bool = False  # If set, it follows other speech instead of being dropped.


@dataclass(frozen=True)
class WithdrawDirection:
    pass


@dataclass(frozen=True)
class Coach:
    """Give the motor's pattern for a turn of the pack. Its phrase is said as a direction."""

    turn: Turn


@dataclass(frozen=True)
class WithdrawTurn:
    pass


@dataclass(frozen=True)
class Play:
    """Play a voice label after whatever is being said, as the phrase with this number."""

    label: VoiceLabel
    number: int


@dataclass(frozen=True)
class CancelSpeech:
    pass


@dataclass(frozen=True)
class StartCamera:
    """Begin a new scan. Nothing seen before it may be reported."""

    goal: ScanGoal = PRODUCT


@dataclass(frozen=True)
class WatchPrint:
    """Give the OCR stage frames until the scan ends."""

    request: OcrRequest


@dataclass(frozen=True)
class ReadPrint:
    """Give the OCR stage the frame that caused this event. It may answer after the scan."""

    request: OcrRequest


@dataclass(frozen=True)
class ReportPrint:
    """Put what is being quoted in the transcript."""

    headline: str = ""
    date: DateInPrint | None = None
    text: str = ""


@dataclass(frozen=True)
class RestCamera:
    pass


@dataclass(frozen=True)
class SetTorch:
    on: bool


@dataclass(frozen=True)
class WatchPose:
    """Store the IMU's present orientation and report tilts from it, or stop."""

    on: bool


@dataclass(frozen=True)
class LookUp:
    code: Code


@dataclass(frozen=True)
class LookUpOnShelves:
    """Look a code up both as a shelf label and as a pack."""

    code: Code


@dataclass(frozen=True)
class NoteUnknown:
    gtin: str


@dataclass(frozen=True)
class StartRecording:
    pass


@dataclass(frozen=True)
class DiscardRecording:
    pass


@dataclass(frozen=True)
class SaveLabel:
    """End the recording and keep it."""

    code: Code


@dataclass(frozen=True)
class SaveName:
    code: Code
    name: str


@dataclass(frozen=True)
class CheckPage:
    """Fetch the user's allergens and the day, to judge a page by."""

    page: OcrResult


@dataclass(frozen=True)
class DeleteLabel:
    code: Code
    gtin: str  # the label's, which may be another weight's


@dataclass(frozen=True)
class PlanTrip:
    reason: Reason


@dataclass(frozen=True)
class AddToList:
    gtin: str


@dataclass(frozen=True)
class TickOff:
    item: int
    reason: Reason


@dataclass(frozen=True)
class NextStore:
    pass


@dataclass(frozen=True)
class SaveSetting:
    settings: Settings  # before the change
    name: str
    value: str | int


@dataclass(frozen=True)
class RestoreSettings:
    """Read the settings again, after a job has changed them."""


@dataclass(frozen=True)
class LoadMenuData:
    """Fetch the stored data that the menu reads out."""


@dataclass(frozen=True)
class ChangeAllergens:
    allergen: str
    removed: tuple[str, ...] = ()  # the user's words for it; with none, it is added


@dataclass(frozen=True)
class SetFlagFile:
    mark: FlagFile
    present: bool = True


@dataclass(frozen=True)
class StartJob:
    """Start a job, replacing any running job of the same kind."""

    request: Request


@dataclass(frozen=True)
class StopJob:
    job: SystemJob


# These use stored data, the microphone or the jobs. Each may be answered by an event.
StorageEffect = (
    LookUp
    | LookUpOnShelves
    | NoteUnknown
    | StartRecording
    | DiscardRecording
    | SaveLabel
    | SaveName
    | CheckPage
    | DeleteLabel
    | PlanTrip
    | AddToList
    | TickOff
    | NextStore
    | SaveSetting
    | RestoreSettings
    | LoadMenuData
    | ChangeAllergens
    | SetFlagFile
    | StartJob
    | StopJob
)
Effect = (
    Signal
    | Guide
    | QueueSpeech
    | SpeakDirection
    | WithdrawDirection
    | Coach
    | WithdrawTurn
    | Play
    | CancelSpeech
    | StartCamera
    | WatchPrint
    | ReadPrint
    | ReportPrint
    | RestCamera
    | SetTorch
    | WatchPose
    | StorageEffect
)
Action = Effect | RequestSpeech | SkipSentence
