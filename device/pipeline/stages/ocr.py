"""The print stage: read the pack's headline, its date, its text, or the digits under its bars."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from pathlib import Path

from blade_core.text.page import Line
from device.controller.events import Decoded, Event, PrintRead
from device.data.faults import Fault
from device.data.printed import OcrRequest, OcrResult
from device.data.reads import Code
from device.pipeline.messages import Located
from device.pipeline.process.priority import Priority
from device.pipeline.process.worker import Work
from device.pipeline.slots import FrameRef, FrameSlots
from device.pipeline.stage import Stage
from hw.camera import Window


class Effort(StrEnum):
    """What a job came to. The simulator counts each as taking its own time."""

    NOTHING = "nothing"
    GLANCE = "glance"
    LOOK = "look"
    SURVEY = "survey"
    HEADLINE = "headline"
    SURVEY_AND_HEADLINE = "survey and headline"
    DIGITS = "digits"
    OTHER = "other"


@dataclass(frozen=True)
class OcrReply:
    """The print worker's answer."""

    ticket: FrameRef
    request: OcrRequest
    printout: OcrResult
    read: Code | None = None  # from the digits under the bars
    track: int = 0
    lines: tuple[Line, ...] = ()  # for overlays
    words: dict[str, int] = field(default_factory=dict)  # of the catalog's, for a recording
    effort: Effort = Effort.OTHER
    window: Window | None = None  # on the pack, to focus on


def _make(slots: FrameSlots, catalog: Path | None, live: bool) -> Work:
    from device.pipeline.stages.ocr_worker import (
        OcrWorker,  # Only its process should load the model.
    )

    return OcrWorker(slots, catalog, live)


def _event(answer: OcrReply) -> Event:
    return Decoded(answer.read, answer.track) if answer.read else PrintRead(answer.printout)


OCR = Stage(
    name="print",
    takes=Located,
    answers=OcrReply,
    maker=lambda setup: partial(_make, setup.slots, setup.catalog, setup.live),
    event=_event,
    fault=Fault.PRINT,
    start_s=120.0,
    hung_after_s=45.0,  # A full page, on a slow Pi, at the lowest priority.
    retry_s=30.0,
    every_s=0.12,
    optional=True,
    priority=Priority.LOWEST,
    latency="frame_to_print",
)
