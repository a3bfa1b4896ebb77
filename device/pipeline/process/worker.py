"""One stage in its own process, with a pipe to it."""

import contextlib
import gc
import time
from collections.abc import Callable, Sequence
from functools import partial
from multiprocessing.connection import Connection, Pipe
from typing import Protocol

from device.errors import BladeError
from device.pipeline.messages import Ping, Ready, StageFailed, StageRequest
from device.pipeline.process.priority import Priority, set_priority
from device.pipeline.process.spawning import Spawned
from device.pipeline.process.trim_heap import release_library_pages, trim_heap
from hw.errors import HardwareError


class Work(Protocol):
    """The object that does a stage's jobs, inside the stage's process."""

    @property
    def work(self) -> Callable[..., object]:
        """Takes a job's subject and then its notes, and returns the answer."""

    def close(self) -> None: ...


class Process(Protocol):
    @property
    def pid(self) -> int | None:
        """None while it is still waiting to be forked."""

    def kill(self) -> None: ...

    def wait(self, timeout_s: float) -> bool: ...


class WorkerError(BladeError):
    def __init__(self, worker: str, cause: str) -> None:
        super().__init__(cause)
        self.worker = worker


class Worker:
    """The parent's handle on a worker process. It has at most one job at a time."""

    def __init__(self, name: str, connection: Connection, process: Process) -> None:
        self.name, self.connection, self._process = name, connection, process
        self._asked_at: float | None = time.monotonic()  # Its first reply is `Ready`.

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def send(self, job: StageRequest) -> None:
        self._asked_at = time.monotonic()
        with contextlib.suppress(OSError):  # A dead worker is reported by `receive`.
            self.connection.send(job)

    def receive(self) -> object:
        try:
            reply: object = self.connection.recv()
        except (EOFError, OSError) as error:
            raise WorkerError(self.name, f"the {self.name} process died") from error
        if isinstance(reply, StageFailed):
            raise WorkerError(self.name, reply.cause)
        self._asked_at = None
        return reply

    def answer(self, job: StageRequest, timeout_s: float | None = None) -> object:
        """Send a job, and wait for its answer."""
        self.send(job)
        if not self.connection.poll(timeout_s):
            raise WorkerError(self.name, f"the {self.name} process stopped answering")
        return self.receive()

    @property
    def is_busy(self) -> bool:
        return self._asked_at is not None

    def check_alive(self, timeout_s: float) -> None:
        """Raise WorkerError if the present job has taken longer than `timeout_s`."""
        if self.pid is None:  # The fork server has a time limit of its own.
            self._asked_at = time.monotonic()
        if self._asked_at is not None and time.monotonic() - self._asked_at > timeout_s:
            raise WorkerError(self.name, f"the {self.name} process stopped answering")

    def request_exit(self) -> None:
        """Close the pipe, which tells the worker to finish."""
        self.connection.close()

    def kill(self) -> None:
        self._process.kill()
        self.connection.close()

    def join(self, timeout_s: float) -> None:
        if not self._process.wait(timeout_s):
            self._process.kill()
            self._process.wait(1.0)


def spawn(name: str, function: Callable[[Connection], None], shared: Sequence[int]) -> Worker:
    """A fresh process that runs `function`, and inherits the `shared` descriptors."""
    try:
        connection, worker_end = Pipe()
        with worker_end:
            connection.send(function)
            return Worker(name, connection, Spawned(name, worker_end, shared))
    except OSError as error:
        raise WorkerError(name, f"the {name} process cannot start: {error}") from error


def serving(make: Callable[[], Work], priority: Priority) -> Callable[[Connection], None]:
    """Return the main function of a stage's process: build the stage, then answer its jobs."""
    return partial(_serve, make, priority)


def _serve(make: Callable[[], Work], priority: Priority, connection: Connection) -> None:
    set_priority(priority)
    with contextlib.suppress(EOFError, ConnectionError):  # The parent has gone.
        try:
            with contextlib.closing(make()) as stage:
                gc.collect()
                gc.freeze()  # Later collections then have little to walk through.
                trim_heap()
                release_library_pages()
                connection.send(Ready())
                while True:
                    job = connection.recv()
                    if isinstance(job.subject, Ping):
                        connection.send(Ready())
                    else:
                        connection.send(stage.work(job.subject, *job.notes))
        except (HardwareError, BladeError, ImportError) as error:
            connection.send(StageFailed(str(error)))
