"""The decode stage: read the chosen code at full resolution. `decode_worker.py` does the work."""

from functools import partial

from blade_core.decode.caution import Caution
from device.controller.events import Decoded
from device.pipeline.messages import DecodeResult, Located
from device.pipeline.process.priority import Priority
from device.pipeline.process.worker import Work
from device.pipeline.slots import FrameSlots
from device.pipeline.stage import Stage


def _make(slots: FrameSlots, caution: Caution) -> Work:
    from device.pipeline.stages.decode_worker import DecodeStage  # It loads numba.

    return DecodeStage(slots, caution)


DECODE = Stage(
    name="decode",
    takes=Located,  # even with no candidates: the frame may show a code that the locator missed
    answers=DecodeResult,
    maker=lambda setup: partial(_make, setup.slots, setup.caution),
    event=lambda result: Decoded(result.read, result.track) if result.read else None,
    priority=Priority.LOW,
    latency="frame_to_decode",
)
