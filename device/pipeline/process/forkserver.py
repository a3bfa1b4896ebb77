"""The fork server's process: it loads the vision code once, and forks a worker on request.

The workers share its memory copy-on-write, and one that fails is replaced in milliseconds.
docs/design.md says why this is not multiprocessing's fork server.
"""

import gc
import os
import signal
import socket
import sys
import time
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from device.pipeline.messages import Ready, StageFailed
from device.pipeline.process.priority import Priority
from device.pipeline.process.spawning import die_with
from device.pipeline.process.trim_heap import release_library_pages, trim_heap
from device.pipeline.process.worker import Work, serving

GRACE_S = 0.3  # for the workers to exit by themselves at shutdown
LOADING_GC_THRESHOLD = 50_000  # Nearly all that is loaded stays, so collecting it only delays.


@dataclass(frozen=True)
class WorkerSpec:
    make: Callable[[], Work]
    optional: bool  # An optional stage is built after the fork, so it may start threads.
    priority: Priority


@dataclass(frozen=True)
class Fork:
    """A request to fork, answered by `Forked`. The descriptor of the worker's pipe follows it."""

    name: str


@dataclass(frozen=True)
class Forked:
    pid: int


@dataclass(frozen=True)
class Kill:
    """A request to kill a worker, answered by `Ready`. Only its parent knows the pid is valid."""

    pid: int


def send_descriptor(connection: Connection, descriptor: int) -> None:
    with socket.socket(fileno=os.dup(connection.fileno())) as carrier:
        socket.send_fds(carrier, [b"."], [descriptor])


def serve_forks(specs: Mapping[str, WorkerSpec], connection: Connection) -> None:
    """Build the stages that are not optional, then serve requests until the daemon hangs up."""
    os.environ["OPENCV_FOR_THREADS_NUM"] = "1"
    usual_thresholds = gc.get_threshold()
    gc.set_threshold(LOADING_GC_THRESHOLD)
    try:
        made = {name: spec.make() for name, spec in specs.items() if not spec.optional}
        _refuse_threads()
    except Exception as error:  # Each worker is then spawned, and reports its own error.
        connection.send(StageFailed(str(error)))
        return
    gc.set_threshold(*usual_thresholds)
    gc.collect()
    gc.freeze()  # or each worker's collections would write to every shared page, and so copy it
    trim_heap()
    release_library_pages()
    connection.send(Ready())
    children: set[int] = set()
    try:
        while True:
            subject = connection.recv().subject
            children = _still_running(children)
            if isinstance(subject, Fork):
                children.add(_fork(specs[subject.name], made.get(subject.name), connection))
                continue
            if isinstance(subject, Kill) and subject.pid in children:
                os.kill(subject.pid, signal.SIGKILL)
            connection.send(Ready())
    except (EOFError, ConnectionError):  # The daemon has finished.
        _stop_children(children)
        os._exit(0)  # Unloading numba would take a while.


def _still_running(children: set[int]) -> set[int]:
    return {pid for pid in children if os.waitpid(pid, os.WNOHANG)[0] == 0}


def _stop_children(children: set[int]) -> None:
    """Wait briefly for the workers, whose pipes have been closed, and kill any that remain."""
    deadline = time.monotonic() + GRACE_S
    while (children := _still_running(children)) and time.monotonic() < deadline:
        time.sleep(0.01)
    for pid in children:
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def _refuse_threads() -> None:
    """Raise if there is a second thread: a fork would copy its locks, but not the thread."""
    if len(list(Path("/proc/self/task").iterdir())) > 1:
        raise RuntimeError("a library has started a thread")


def _fork(spec: WorkerSpec, made: Work | None, connection: Connection) -> int:
    parent = os.getpid()
    gate, opener = Pipe(duplex=False)
    with _receive_pipe(connection) as pipe, gate, opener:
        if pid := os.fork():
            connection.send(Forked(pid))
            opener.send(None)
            return pid
        try:
            connection.close()
            die_with(parent)
            # Wait until the daemon has this pid. If the server died before then, the daemon would
            # give the same pipe to another worker.
            gate.recv()
            serving(lambda: made or spec.make(), spec.priority)(pipe)
        except BaseException:
            traceback.print_exc()
            sys.stderr.flush()
        finally:
            os._exit(0)  # The child must never return into the server's loop.


def _receive_pipe(connection: Connection) -> Connection:
    with socket.socket(fileno=os.dup(connection.fileno())) as carrier:
        descriptors = socket.recv_fds(carrier, 1, 1)[1]
    if not descriptors:
        raise EOFError
    return Connection(descriptors[0])
