"""The three stages in this process, one frame at a time: for the simulator and for tests."""

from collections.abc import Iterator

from blade_core.caution import Caution
from device.controller.events import Event
from device.pipeline.capture import CaptureStage
from device.pipeline.decode import DecodeStage
from device.pipeline.dispatcher import CAPTURE, DECODE, LOCALIZE, Dispatcher
from device.pipeline.localize import LocalizeStage
from device.pipeline.slots import FrameSlots
from device.pipeline.worker import Stage
from hw.camera import Camera


class InlinePipeline(Dispatcher):
    def __init__(self, camera: Camera, caution: Caution, locator: str = "default") -> None:
        super().__init__()
        slots = FrameSlots()
        self._stages: dict[str, Stage] = {
            CAPTURE: CaptureStage(slots, lambda: camera),
            LOCALIZE: LocalizeStage(slots, locator),
            DECODE: DecodeStage(slots, caution),
        }

    def process_one_frame(self) -> Iterator[Event]:
        jobs = self.next_jobs(capture=True)
        while jobs:
            for stage, job in jobs.items():
                if event := self.finish(stage, self._stages[stage].work(job)):
                    yield event
            jobs = self.next_jobs(capture=False)
