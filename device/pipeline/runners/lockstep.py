"""Takes each frame through every stage before the next. None is dropped, so runs repeat."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from blade_core.decode.caution import Caution
from device.controller.events import Event, Faulted
from device.errors import BladeError
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.messages import StageRequest
from device.pipeline.process.priority import Priority
from device.pipeline.process.worker import Work, Worker, serving, spawn
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.registry import STAGES, slots_for
from hw.camera import Camera

SLOW_START_S = 5.0  # A start that takes longer is compiling the kernels.
HUNG_AFTER_S = 60.0  # A replay may run on a slow or emulated machine.

log = logging.getLogger(__name__)


def start_worker(stage: Stage, setup: Setup) -> Worker:
    """Spawn a stage's process. Outside the daemon all are waited for, so none is deprioritized."""
    function = serving(stage.maker(setup), stage.priority if setup.live else Priority.URGENT)
    return spawn(stage.name, function, [setup.slots.descriptor])


class _InlineWorker:
    """Stands in for a `Worker`, and runs the stage in this process."""

    def __init__(self, work: Work) -> None:
        self._work = work

    def receive(self) -> None:
        """It is ready as soon as it is made."""

    def answer(self, job: StageRequest, timeout_s: float) -> object:
        return self._work.work(job.subject, *job.notes)

    def request_exit(self) -> None:
        self._work.close()

    kill = request_exit

    def join(self, timeout_s: float) -> None:
        pass


class LockstepPipeline(Dispatcher):
    """Runs each stage in a process of its own, for replay.

    A stage that fails raises an error, unless it is optional. An optional stage is started when it
    gets its first job.
    """

    def __init__(
        self,
        open_camera: Callable[[], Camera],
        caution: Caution,
        locator: str = "default",
        stages: Sequence[Stage] = STAGES,
        catalog: Path | None = None,
    ) -> None:
        super().__init__(stages)
        self.slots = slots_for(stages)
        self._setup = Setup(self.slots, open_camera, caution, locator, catalog=catalog)
        self._workers = {stage.name: self._start(stage) for stage in stages if not stage.optional}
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

    def answers_to_one_frame(self) -> Iterator[tuple[object, Event | None]]:
        """Capture one frame, and yield each stage's answer with its event, if it has one."""
        jobs = self.next_jobs(capture=True)
        while jobs:
            for name, job in jobs.items():
                yield self._run(self.stages[name], job)
            jobs = self.next_jobs(capture=False)

    def process_one_frame(self) -> Iterator[Event]:
        """Like `answers_to_one_frame`, but yields only the events."""
        return (event for _, event in self.answers_to_one_frame() if event)

    def _start(self, stage: Stage) -> Worker | _InlineWorker:
        return start_worker(stage, self._setup)

    def _run(self, stage: Stage, job: StageRequest) -> tuple[object, Event | None]:
        try:
            if stage.name not in self._workers:
                self._workers[stage.name] = self._start(stage)
                self._workers[stage.name].receive()
            answer = self._workers[stage.name].answer(job, HUNG_AFTER_S)
        except (BladeError, ImportError) as error:
            if not stage.optional:
                raise
            if worker := self._workers.pop(stage.name, None):
                worker.kill()
            self.drop_lost_job(stage.name)
            self.ask(stage.name, None)
            return None, Faulted(stage.fault, str(error))
        return answer, self.finish(stage.name, answer)

    def close(self) -> None:
        for worker in self._workers.values():
            worker.request_exit()
        for worker in self._workers.values():
            worker.join(timeout_s=1.0 if self._ready else 0.0)


class InlinePipeline(LockstepPipeline):
    """The same runner with every stage in this process, for the simulator and for tests."""

    def __init__(
        self,
        camera: Camera,
        caution: Caution,
        locator: str = "default",
        stages: Sequence[Stage] = STAGES,
    ) -> None:
        super().__init__(lambda: camera, caution, locator, stages)

    def _start(self, stage: Stage) -> _InlineWorker:
        return _InlineWorker(stage.maker(self._setup)())
