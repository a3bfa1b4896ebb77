"""The OCR stage, called "print" in `blade status`. `ocr_worker.py` does the work.

It reads a pack's headline, its date, its text, or the digits under its barcode.
"""

from functools import partial
from pathlib import Path

from device.controller.events import Decoded, Event, PrintRead
from device.data.faults import Fault
from device.pipeline.messages import Located, OcrReply
from device.pipeline.process.priority import Priority
from device.pipeline.process.worker import Work
from device.pipeline.slots import FrameSlots
from device.pipeline.stage import Stage
from device.pipeline.stages.ocr_pace import MIN_FRAME_GAP_S


def _make(slots: FrameSlots, catalog: Path | None, live: bool) -> Work:
    from device.pipeline.stages.ocr_worker import OcrWorker  # It loads the OCR models.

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
    every_s=MIN_FRAME_GAP_S,
    optional=True,
    priority=Priority.LOWEST,
    latency="frame_to_print",
)
