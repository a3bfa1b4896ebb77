"""The small messages between the pipeline and its workers. Every job gets one answer."""

from dataclasses import dataclass, field
from enum import StrEnum

from blade_core import Region
from blade_core.guidance.aiming import Target
from blade_core.guidance.sighting import Light, Sighting
from blade_core.locate.candidates import Candidate
from blade_core.results import Segment
from blade_core.text.page import Line
from device.data.printed import OcrRequest, OcrResult
from device.data.reads import Code
from device.pipeline.slots import FrameRef
from hw.camera import Window


@dataclass(frozen=True)
class StageRequest:
    """What a worker is sent. Its stage is called as `work(subject, *notes)`."""

    subject: object
    notes: tuple[object, ...] = ()


@dataclass(frozen=True)
class Capture:
    """A job for the capture worker, answered by a `FrameRef` or by `Ended`."""

    slot: int
    scan: int
    focus: Window | None = None


@dataclass(frozen=True)
class Rest:
    """A job for the capture worker, answered by `Ready`."""


@dataclass(frozen=True)
class Ping:
    """A job for any idle worker, answered by `Ready`."""


@dataclass(frozen=True)
class Located:
    """The localize worker's answer to a `FrameRef`, and the decode worker's job."""

    frame_ref: FrameRef
    candidates: tuple[Candidate, ...]  # like the regions, in the full stream's pixels
    light: Light
    aim: Target | None = None  # the code to decode
    beside: tuple[Target, ...] = ()  # other codes that are plainly on the same label
    known: tuple[Target, ...] = ()  # every recent track that may be a code
    followed: Region | None = None  # the code that the hand is steered to
    sighting: Sighting | None = None


@dataclass(frozen=True)
class DecodeResult:
    """The decode worker's answer."""

    frame_ref: FrameRef
    read: Code | None = None
    track: int = 0
    scanlines: tuple[Segment, ...] = ()  # for overlays
    dismissed: bool = False  # The track has been reported, and is not the product's own code.


class OcrWorkKind(StrEnum):
    """The kind of work that an OCR job did. The simulator gives each kind its own duration."""

    NOTHING = "nothing"
    GLANCE = "glance"  # the pack's outline only, while a barcode is followed
    LOOK = "look"  # the outline, and which face of the pack it is
    SURVEY = "survey"  # the coarse pass, which finds lines of text and which way is up
    HEADLINE = "headline"
    SURVEY_AND_HEADLINE = "survey and headline"
    DIGITS = "digits"
    OTHER = "other"


@dataclass(frozen=True)
class OcrReply:
    """The OCR worker's answer."""

    frame_ref: FrameRef
    request: OcrRequest
    printout: OcrResult
    read: Code | None = None  # from the digits under the bars
    track: int = 0
    lines: tuple[Line, ...] = ()  # for overlays
    words: dict[str, int] = field(default_factory=dict)  # catalog words used, for a recording
    effort: OcrWorkKind = OcrWorkKind.OTHER
    window: Window | None = None  # the autofocus window, on the pack


@dataclass(frozen=True)
class TrackRead:
    """A note from decode to localize: this track has been decoded."""

    track: int
    dismissed: bool


@dataclass(frozen=True)
class Ready:
    """A worker's first message, and its answer to a job that has no result."""


@dataclass(frozen=True)
class Ended:
    """The capture worker's answer when the footage has run out."""

    scan: int


@dataclass(frozen=True)
class StageFailed:
    """A worker's last message: why it cannot go on."""

    cause: str


def frame_ref_of(message: object) -> FrameRef | None:
    """The frame that a job or an answer refers to, if any."""
    if isinstance(message, FrameRef):
        return message
    return getattr(message, "frame_ref", None)
