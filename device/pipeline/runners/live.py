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
MAX_DOUBLINGS = 2  # Each failure doubles a stage's time limit, in case the machine is just slow.
RESET_FAILURES_AFTER_S = 10.0  # of running without a failure
# A stage that recovers sooner is restarted without telling the user.
ANNOUNCE_AFTER_S, ANNOUNCE_AFTER_FAILURES = 6.0, 3

log = logging.getLogger(__name__)


@dataclass
class _StageState:
    """A stage's present worker, and its history of failures."""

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
    """The daemon's runner. Its loop calls `dispatch`, waits on `connections`, then `collect`."""

    def __init__(self, setup: Setup, stages: Sequence[Stage] = STAGES) -> None:
        super().__init__(stages)
        self._setup = setup
        self._forkserver = ForkServerClient(
            setup, [each for each in stages if each.name != CAPTURE.name]
        )
        self._states = {stage.name: _StageState(stage, self._start(stage)) for stage in stages}
        self._pinged_at = 0.0

    @property
    def pids(self) -> dict[str, int | None]:
        return {
            name: each.worker.pid if each.worker else None for name, each in self._states.items()
        }

    @property
    def restarts(self) -> dict[str, int]:
        return {name: state.restarts for name, state in self._states.items()}

    @property
    def connections(self) -> list[Connection]:
        workers = [state.worker for state in self._states.values() if state.worker]
        return [worker.connection for worker in workers] + self._forkserver.connections

    @property
    def settled(self) -> bool:
        """Whether each stage that a scan needs is either running, or announced as faulty."""
        needed = [state for state in self._states.values() if not state.stage.optional]
        return all(state.ready_at or state.announced for state in needed)

    def wait_for_camera(self) -> None:
        """Block until the camera is open. Raises WorkerError if it cannot be opened."""
        state = self._states[CAPTURE.name]
        assert state.worker
        if not state.worker.connection.poll(CAPTURE.start_s):
            raise WorkerError(CAPTURE.name, "the camera does not answer; check its cable")
        state.worker.receive()
        state.ready_at = time.monotonic()

    def dispatch(self) -> None:
        """Send each free worker its next job."""
        if time.monotonic() - self._pinged_at > PING_EVERY_S:
            self._pinged_at = time.monotonic()
            self.ping()
            self._forkserver.ping()
            reap()
        workers = {
            name: each.worker
            for name, each in self._states.items()
            if each.ready_at and each.worker
        }
        for name, job in self.next_jobs(capture=True, ready=workers).items():
            workers[name].send(job)

    def collect(self) -> Iterator[tuple[object, Event | None]]:
        """Yield each answer that has arrived with its event, and (None, event) for faults."""
        for name, state in self._states.items():
            now = time.monotonic()
            try:
                if outcome := self._poll(name, state, now):
                    yield outcome
            except WorkerError as error:
                self._note_failure(name, state, str(error), now)
            if event := self._fault_event(state, now):
                yield None, event
        self._forkserver.poll()

    def close(self) -> None:
        workers = [
            (state.worker, state.ready_at) for state in self._states.values() if state.worker
        ]
        for worker, _ in workers:
            worker.request_exit()
        for worker, ready_at in workers:
            worker.join(timeout_s=1.0 if ready_at else 0.0)
        self._forkserver.close()

    def _start(self, stage: Stage) -> Worker:
        if stage.name == CAPTURE.name:  # picamera2 locks up in a forked process.
            return start_worker(stage, self._setup)
        return self._forkserver.start_worker(stage.name)

    def _poll(
        self, name: str, state: _StageState, now: float
    ) -> tuple[object, Event | None] | None:
        """Restart the stage, take its answer, or check its time limit, whichever is due."""
        if state.worker is None:
            if now >= state.retry_at:
                state.restarts += 1
                state.worker = self._start(state.stage)
        elif state.worker.connection.poll():
            reply = state.worker.receive()
            if state.ready_at:
                return reply, self.finish(name, reply)
            state.ready_at, state.down_since = now, None
        elif state.ready_at:
            state.worker.check_alive(
                state.stage.hung_after_s * 2 ** min(state.failures, MAX_DOUBLINGS)
            )
            state.failures = 0 if now - state.ready_at > RESET_FAILURES_AFTER_S else state.failures
        else:
            state.worker.check_alive(state.stage.start_s)
        return None

    def _note_failure(self, name: str, state: _StageState, cause: str, now: float) -> None:
        if not state.announced or cause != state.cause:
            log.warning("Restarting the %s process: %s.", name, cause)
        if state.worker:
            state.worker.kill()
        if state.ready_at:
            self.drop_lost_job(name)
        # A worker that failed to start is announced at once, and retried only after a wait.
        state.failures = max(state.failures + 1, 0 if state.ready_at else ANNOUNCE_AFTER_FAILURES)
        state.retry_at = now + (state.stage.retry_s if state.ready_at is None else 0.0)
        state.down_since = state.down_since or now
        state.worker, state.ready_at, state.cause = None, None, cause

    def _fault_event(self, state: _StageState, now: float) -> Event | None:
        """`Faulted` once a failure has lasted, and `FaultCleared` once the stage is back."""
        fault = state.stage.fault
        if state.down_since is None:
            was_announced, state.announced = state.announced, False
            others = (each.announced for each in self._states.values() if each.stage.fault is fault)
            return FaultCleared(fault) if was_announced and not any(others) else None
        lasting = (
            state.failures >= ANNOUNCE_AFTER_FAILURES or now - state.down_since > ANNOUNCE_AFTER_S
        )
        if lasting and not state.announced:
            state.announced = True
            return Faulted(fault, state.cause)
        return None
