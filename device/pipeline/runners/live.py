"""Keeps the live pipeline's workers running: one that dies or hangs is replaced."""

import logging
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection

from device.controller.events import Event, FaultCleared, Faulted
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.process.forkserver_client import ForkServerClient
from device.pipeline.process.spawning import reap
from device.pipeline.process.worker import Worker, WorkerError
from device.pipeline.runners.lockstep import start_worker
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.registry import STAGES

PING_EVERY_S = 0.5
MAX_DOUBLINGS = 2  # of a stage's time limit after failures, lest a slow machine be killed for ever
FORGIVEN_AFTER_S = 10.0
LASTING_S, LASTING_FAILURES = 6.0, 3  # Anything less is mended without a word.

log = logging.getLogger(__name__)


@dataclass
class _Post:
    """One stage's place in the pipeline, whoever fills it."""

    stage: Stage
    worker: Worker | None = None
    ready_at: float | None = None
    retry_at: float = 0.0
    down_since: float | None = None
    failures: int = 0  # in a row
    restarts: int = 0
    cause: str = ""
    announced: bool = False


class Supervisor(Dispatcher):
    def __init__(self, setup: Setup, stages: Sequence[Stage] = STAGES) -> None:
        super().__init__(stages)
        self._setup = setup
        self._forker = ForkServerClient(
            setup, [each for each in stages if each.name != CAPTURE.name]
        )
        self._posts = {stage.name: _Post(stage, self._start(stage)) for stage in stages}
        self._pinged_at = 0.0

    @property
    def pids(self) -> dict[str, int | None]:
        return {name: p.worker.pid if p.worker else None for name, p in self._posts.items()}

    @property
    def restarts(self) -> dict[str, int]:
        return {name: post.restarts for name, post in self._posts.items()}

    @property
    def connections(self) -> list[Connection]:
        workers = [post.worker for post in self._posts.values() if post.worker]
        return [worker.connection for worker in workers] + self._forker.connections

    @property
    def settled(self) -> bool:
        """Whether each stage that a scan needs is either working, or known not to be."""
        needed = [post for post in self._posts.values() if not post.stage.optional]
        return all(post.ready_at or post.announced for post in needed)

    def wait_for_camera(self) -> None:
        """Raises WorkerError if it cannot be opened."""
        post = self._posts[CAPTURE.name]
        assert post.worker
        if not post.worker.connection.poll(CAPTURE.start_s):
            raise WorkerError(CAPTURE.name, "the camera does not answer; check its cable")
        post.worker.receive()
        post.ready_at = time.monotonic()

    def dispatch(self) -> None:
        if time.monotonic() - self._pinged_at > PING_EVERY_S:
            self._pinged_at = time.monotonic()
            self.ping()
            self._forker.ping()
            reap()
        workers = {name: p.worker for name, p in self._posts.items() if p.ready_at and p.worker}
        for name, job in self.next_jobs(capture=True, ready=workers).items():
            workers[name].send(job)

    def collect(self) -> Iterator[tuple[object, Event | None]]:
        """The replies that have arrived, each with its event, and news of lasting faults."""
        for name, post in self._posts.items():
            now = time.monotonic()
            try:
                if outcome := self._attend(name, post, now):
                    yield outcome
            except WorkerError as error:
                self._dismiss(name, post, str(error), now)
            if event := self._news(post, now):
                yield None, event
        self._forker.attend()

    def close(self) -> None:
        workers = [(post.worker, post.ready_at) for post in self._posts.values() if post.worker]
        for worker, _ in workers:
            worker.dismiss()
        for worker, ready_at in workers:
            worker.join(patience_s=1.0 if ready_at else 0.0)
        self._forker.close()

    def _start(self, stage: Stage) -> Worker:
        if stage.name == CAPTURE.name:  # A forked camera locks up.
            return start_worker(stage, self._setup)
        return self._forker.start_worker(stage.name)

    def _attend(self, name: str, post: _Post, now: float) -> tuple[object, Event | None] | None:
        if post.worker is None:
            if now >= post.retry_at:
                post.restarts += 1
                post.worker = self._start(post.stage)
        elif post.worker.connection.poll():
            reply = post.worker.receive()
            if post.ready_at:
                return reply, self.finish(name, reply)
            post.ready_at, post.down_since = now, None
        elif post.ready_at:
            post.worker.check_alive(
                post.stage.hung_after_s * 2 ** min(post.failures, MAX_DOUBLINGS)
            )
            post.failures = 0 if now - post.ready_at > FORGIVEN_AFTER_S else post.failures
        else:
            post.worker.check_alive(post.stage.start_s)
        return None

    def _dismiss(self, name: str, post: _Post, cause: str, now: float) -> None:
        if not post.announced or cause != post.cause:
            log.warning("Restarting the %s process: %s.", name, cause)
        if post.worker:
            post.worker.abandon()
        if post.ready_at:
            self.start_afresh(name)
        # One that cannot even start will not be mended by trying again at once.
        post.failures = max(post.failures + 1, 0 if post.ready_at else LASTING_FAILURES)
        post.retry_at = now + (post.stage.retry_s if post.ready_at is None else 0.0)
        post.down_since = post.down_since or now
        post.worker, post.ready_at, post.cause = None, None, cause

    def _news(self, post: _Post, now: float) -> Event | None:
        fault = post.stage.fault
        if post.down_since is None:
            was_announced, post.announced = post.announced, False
            others = (each.announced for each in self._posts.values() if each.stage.fault is fault)
            return FaultCleared(fault) if was_announced and not any(others) else None
        lasting = post.failures >= LASTING_FAILURES or now - post.down_since > LASTING_S
        if lasting and not post.announced:
            post.announced = True
            return Faulted(fault, post.cause)
        return None
