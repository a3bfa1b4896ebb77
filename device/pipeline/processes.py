"""The three worker processes, wired to the dispatcher."""

import logging
import threading
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import wait

from blade_core.caution import Caution
from device.controller.events import Event
from device.pipeline.capture import CaptureStage
from device.pipeline.dispatcher import CAPTURE, DECODE, LOCALIZE, Dispatcher
from device.pipeline.localize import LocalizeStage
from device.pipeline.messages import Reply
from device.pipeline.slots import FrameSlots
from device.pipeline.worker import Stage, Worker
from hw.camera import Camera

SLOW_START_S = 5.0

log = logging.getLogger(__name__)


def decode_stage(slots: FrameSlots, caution: Caution) -> Stage:
    from device.pipeline.decode import DecodeStage  # Only its own process should load numba.

    return DecodeStage(slots, caution)


def stages(
    slots: FrameSlots,
    open_camera: Callable[[], Camera],
    caution: Caution,
    locator: str = "default",
    live: bool = False,
) -> dict[str, Callable[[], Stage]]:
    """How to make each stage. `open_camera` runs in another process, so it must be picklable."""
    return {
        CAPTURE: partial(CaptureStage, slots, open_camera, live),
        LOCALIZE: partial(LocalizeStage, slots, locator),
        DECODE: partial(decode_stage, slots, caution),
    }


class Pipeline(Dispatcher):
    """For replay: one frame at a time, and a worker that fails is an error."""

    def __init__(
        self, open_camera: Callable[[], Camera], caution: Caution, locator: str = "default"
    ) -> None:
        super().__init__()
        self.slots = FrameSlots()
        makers = stages(self.slots, open_camera, caution, locator)
        self._workers = {name: Worker(name, make) for name, make in makers.items()}
        self._ready = False

    def wait_until_ready(self) -> None:
        notice = threading.Timer(SLOW_START_S, log.info, ["Compiling the vision code, just once."])
        notice.start()
        try:
            for worker in self._workers.values():
                worker.receive()
        finally:
            notice.cancel()
        self._ready = True

    def process_one_frame(self) -> Iterator[tuple[Reply, Event | None]]:
        """Take one frame through every stage. With no frame dropped, a replay is repeatable."""
        self._dispatch(capture=True)
        while not self.idle:
            wait([worker.connection for worker in self._workers.values()], timeout=1.0)
            for stage, worker in self._workers.items():
                if worker.connection.poll():
                    reply = worker.receive()
                    yield reply, self.finish(stage, reply)
                worker.check_alive()
            self._dispatch(capture=False)

    def _dispatch(self, capture: bool) -> None:
        for stage, job in self.next_jobs(capture).items():
            self._workers[stage].send(job)

    def close(self) -> None:
        for worker in self._workers.values():
            worker.dismiss()
        for worker in self._workers.values():
            worker.join(patience_s=1.0 if self._ready else 0.0)
