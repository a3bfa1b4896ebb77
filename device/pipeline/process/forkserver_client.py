"""The daemon's side of the fork server. Nothing here blocks: the same loop drives the tone.

A server that dies or hangs takes its workers with it, and the next one replaces them. If no server
can start, each worker is spawned by itself, which works as well but takes more memory.
"""

import contextlib
import logging
from collections import deque
from collections.abc import Sequence
from functools import partial
from multiprocessing.connection import Connection, Pipe

from device.pipeline.messages import Ping, StageRequest
from device.pipeline.process.forkserver import (
    Fork,
    Forked,
    Kill,
    WorkerSpec,
    send_descriptor,
    serve_forks,
)
from device.pipeline.process.spawning import Spawned
from device.pipeline.process.worker import Worker, WorkerError, serving, spawn
from device.pipeline.stage import Setup, Stage

NAME = "forker"  # as `ps` shows it
HUNG_AFTER_S = 1.0  # Once loaded, the server has nothing slow to do.
MAX_FAILED_STARTS = 2  # in a row, before workers are spawned instead

log = logging.getLogger(__name__)


class _Child:
    """A worker's process, from the moment that it is asked for."""

    def __init__(self, name: str, daemon_end: Connection, worker_end: Connection) -> None:
        self.name, self.daemon_end, self.worker_end = name, daemon_end, worker_end
        self.pid: int | None = None
        self.spawned: Spawned | None = None  # only if it could not be forked
        self.is_unwanted = False

    def kill(self) -> None:
        self.is_unwanted = True
        if self.spawned:
            self.spawned.kill()

    def wait(self, timeout_s: float) -> bool:
        """Whether it has ended. True at once for a forked worker, which the server reaps."""
        return self.spawned.wait(timeout_s) if self.spawned else True


class ForkServerClient:
    def __init__(self, setup: Setup, stages: Sequence[Stage]) -> None:
        self._specs = {
            each.name: WorkerSpec(each.maker(setup), each.optional, each.priority)
            for each in stages
        }
        self._start_s = max((stage.start_s for stage in stages), default=0.0)
        self._shared = [setup.slots.descriptor]
        self._worker: Worker | None = None
        self._is_ready = False
        self._failed_starts = 0
        self._waiting: deque[_Child] = deque()  # The first may have been asked for already.
        self._forked: list[_Child] = []

    @property
    def connections(self) -> list[Connection]:
        return [self._worker.connection] if self._worker else []

    def start_worker(self, name: str) -> Worker:
        """Ask for a worker and return at once. Its pid is None until it has been forked."""
        try:
            child = _Child(name, *Pipe())
        except OSError as error:
            raise WorkerError(name, f"the {name} process cannot start: {error}") from error
        self._waiting.append(child)
        self.poll()
        return Worker(name, child.daemon_end, child)

    def ping(self) -> None:
        if self._worker and not self._worker.is_busy:
            self._worker.send(StageRequest(Ping()))

    def poll(self) -> None:
        """Start or check the server, and pass it the next request. Call it in every loop."""
        try:
            if self._worker:
                self._listen(self._worker)
            elif self._waiting and self._failed_starts < MAX_FAILED_STARTS:
                self._worker = spawn(NAME, partial(serve_forks, self._specs), self._shared)
        except WorkerError as error:
            self._note_failure(str(error))
            self.poll()
        while self._waiting and self._failed_starts >= MAX_FAILED_STARTS:
            self._spawn_alone(self._waiting.popleft())

    def close(self) -> None:
        for child in self._waiting:
            child.worker_end.close()
        if self._worker:
            self._worker.request_exit()
            self._worker.join(timeout_s=1.0 if self._is_ready else 0.0)

    def _listen(self, worker: Worker) -> None:
        if worker.connection.poll():
            reply = worker.receive()
            self._is_ready, self._failed_starts = True, 0
            if isinstance(reply, Forked):
                child = self._waiting.popleft()
                child.pid = reply.pid
                child.worker_end.close()
                self._forked.append(child)
        else:
            worker.check_alive(HUNG_AFTER_S if self._is_ready else self._start_s)
        if not worker.is_busy:
            self._give_a_job(worker)

    def _give_a_job(self, worker: Worker) -> None:
        for child in self._forked:
            if child.is_unwanted and child.pid:
                self._forked.remove(child)
                worker.send(StageRequest(Kill(child.pid)))
                return
        if self._waiting:
            worker.send(StageRequest(Fork(self._waiting[0].name)))
            with contextlib.suppress(OSError):  # A dead server is reported by `receive`.
                send_descriptor(worker.connection, self._waiting[0].worker_end.fileno())

    def _note_failure(self, cause: str) -> None:
        log.warning("The process that forks the vision workers has failed: %s.", cause)
        if self._worker:
            self._worker.kill()
        self._failed_starts += not self._is_ready
        self._worker, self._is_ready, self._forked = None, False, []

    def _spawn_alone(self, child: _Child) -> None:
        spec = self._specs[child.name]
        # If this fails too, the closed pipe tells the supervisor.
        with child.worker_end, contextlib.suppress(OSError):
            child.daemon_end.send(serving(spec.make, spec.priority))
            child.spawned = Spawned(child.name, child.worker_end, self._shared)
            child.pid = child.spawned.pid
