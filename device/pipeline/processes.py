"""The three worker processes, wired to the dispatcher."""

import logging
import threading
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import Connection, wait

from blade_core.caution import Caution
from device.controller.events import Event
from device.pipeline.capture import CaptureStage
from device.pipeline.decode import DecodeStage
from device.pipeline.dispatcher import CAPTURE, DECODE, LOCALIZE, Dispatcher
from device.pipeline.localize import LocalizeStage
from device.pipeline.messages import Reply
from device.pipeline.slots import FrameSlots
from device.pipeline.worker import Worker
from hw.camera import Camera

SLOW_START_S = 5.0

log = logging.getLogger(__name__)


class Pipeline:
    """`open_camera` runs in the capture process, so it must be picklable."""

    def __init__(
        self, open_camera: Callable[[], Camera], caution: Caution, locator: str = "default"
    ) -> None:
        self.slots = FrameSlots()
        self._dispatcher = Dispatcher()
        self._workers = {
            CAPTURE: Worker(CAPTURE, partial(CaptureStage, self.slots, open_camera)),
            LOCALIZE: Worker(LOCALIZE, partial(LocalizeStage, self.slots, locator)),
            DECODE: Worker(DECODE, partial(DecodeStage, self.slots, caution)),
        }
        self._ready = False

    @property
    def pids(self) -> dict[str, int | None]:
        return {name: worker.pid for name, worker in self._workers.items()}

    @property
    def connections(self) -> list[Connection]:
        return [worker.connection for worker in self._workers.values()]

    def wait_until_ready(self) -> None:
        notice = threading.Timer(SLOW_START_S, log.info, ["Compiling the vision code, just once."])
        notice.start()
        try:
            for worker in self._workers.values():
                worker.receive()
        finally:
            notice.cancel()
        self._ready = True

    def start_scan(self) -> None:
        self._dispatcher.start_scan()

    def rest(self) -> None:
        self._dispatcher.rest()

    def dispatch(self, capture: bool = True) -> None:
        for stage, job in self._dispatcher.next_jobs(capture).items():
            self._workers[stage].send(job)

    def collect(self) -> Iterator[tuple[Reply, Event | None]]:
        """The replies that have arrived, each with its event. Raises if a worker has failed."""
        for stage, worker in self._workers.items():
            if worker.connection.poll():
                reply = worker.receive()
                yield reply, self._dispatcher.finish(stage, reply)
            worker.check_alive()

    def process_one_frame(self) -> Iterator[tuple[Reply, Event | None]]:
        """Take one frame through every stage. With no frame dropped, a replay is repeatable."""
        self.dispatch()
        while not self._dispatcher.idle:
            wait(self.connections, timeout=1.0)
            yield from self.collect()
            self.dispatch(capture=False)

    def close(self) -> None:
        for worker in self._workers.values():
            worker.dismiss()
        for worker in self._workers.values():
            worker.join(patience_s=1.0 if self._ready else 0.0)
