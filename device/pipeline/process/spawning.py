"""Run a function in a fresh Python, with a pipe to it.

multiprocessing's own way would add a process to track resources, and load the main module again.
"""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection

_PR_SET_PDEATHSIG = 1  # in linux/prctl.h
_PROGRAM = f"from {__name__} import run_as_child; run_as_child()"
# glibc's caches of small blocks fragment the heap, so the OCR models cannot reuse freed memory.
# Without those caches, reading a page takes 55 MB instead of 95, and is no slower.
_ALLOCATOR = "glibc.malloc.tcache_count=0:glibc.malloc.mxfast=0"

_unreaped: list["Spawned"] = []


class Spawned:
    """A new Python process, which receives a function on `pipe` and calls it with that pipe.

    Only the pipe and the `shared` descriptors are inherited.
    """

    def __init__(self, name: str, pipe: Connection, shared: Sequence[int]) -> None:
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(sys.path),
            "OPENBLAS_NUM_THREADS": "1",  # Each process has one core's work.
            "GLIBC_TUNABLES": _ALLOCATOR,
        }
        arguments = [str(pipe.fileno()), str(os.getpid()), name]  # The name is for `ps`.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *arguments],
            stdin=subprocess.DEVNULL,
            env=environment,
            pass_fds=[pipe.fileno(), *shared],
            process_group=0,  # Control-C is the parent's to handle.
        )
        self.pid: int | None = self._process.pid

    def kill(self) -> None:
        """Kill it, and leave it to `reap` if it is slow to end, as in a stuck camera driver."""
        self._process.kill()
        if not self.wait(0.02):
            _unreaped.append(self)

    def wait(self, timeout_s: float) -> bool:
        """Wait up to `timeout_s`, and return whether it has ended."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout_s)
        return self._process.returncode is not None


def reap() -> None:
    """Clear away the killed processes that were slow to end."""
    _unreaped[:] = [each for each in _unreaped if not each.wait(0.0)]


def die_with(parent: int) -> None:
    """Have Linux kill this process when `parent` dies. A closed pipe would not end a hung one."""
    if prctl := getattr(ctypes.CDLL(None), "prctl", None):
        prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(0)


def run_as_child() -> None:
    descriptor, parent = map(int, sys.argv[1:3])
    die_with(parent)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # or a message to the terminal could stop it
    pipe = Connection(descriptor)
    with contextlib.suppress(EOFError, ConnectionError):  # The parent has gone.
        function: Callable[[Connection], None] = pipe.recv()
        function(pipe)
