"""The scanner's end of the jobs' sockets. A job lasts as long as its connection."""

import logging
import os
import socket
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import msgspec

from device.controller.events import Event, JobReported, SticksChanged
from device.data.jobs import DIED, MAX_LINE, Failed, Progress, Report, Request, SystemJob, Trouble

# A job sends a line every few seconds, but starts slowly on a small, busy board.
MAX_SILENCE_S = 90.0
LOOK_EVERY_S = 0.5

Post = Callable[[Event], None]

log = logging.getLogger(__name__)


class JobClient:
    """Starts and stops jobs. Each connection has a thread, so that none delays the tone."""

    def __init__(self, folder: Path, post: Post) -> None:
        self._folder, self._post = folder, post
        self._calls: dict[SystemJob, socket.socket] = {}
        self._changing = threading.Lock()

    def start(self, request: Request) -> None:
        self.stop(request.job)
        call = socket.socket(socket.AF_UNIX)
        call.settimeout(MAX_SILENCE_S)
        with self._changing:
            self._calls[request.job] = call
        threading.Thread(target=self._follow, args=(call, request), name="job", daemon=True).start()

    def stop(self, job: SystemJob) -> None:
        with self._changing:
            if call := self._calls.pop(job, None):
                with suppress(OSError):  # It has ended, or has not yet connected.
                    call.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        for job in SystemJob:
            self.stop(job)

    def _follow(self, call: socket.socket, request: Request) -> None:
        job = request.job
        with call:
            try:
                call.connect(str(self._folder / f"{job}.sock"))
                if self._calls.get(job) is call:
                    call.sendall(msgspec.json.encode(request) + b"\n")
                    self._listen(call, job)
            except (FileNotFoundError, ConnectionRefusedError, PermissionError) as error:
                log.error("The %s job cannot be reached: %s.", job, error.strerror)
                self._report(call, job, Failed(Trouble.NOT_INSTALLED))
            except (OSError, EOFError, msgspec.DecodeError) as error:
                if self._report(call, job, Failed(DIED[job])):
                    log.error("The %s job gave no outcome: %s.", job, error)

    def _listen(self, call: socket.socket, job: SystemJob) -> None:
        decoder = msgspec.json.Decoder(Report)
        with call.makefile("rb") as lines:
            while line := lines.readline(MAX_LINE):
                if line.strip():  # An empty line only shows that it is alive.
                    self._report(call, job, report := decoder.decode(line))
                    if not isinstance(report, Progress):
                        return
        raise EOFError("it hung up")

    def _report(self, call: socket.socket, job: SystemJob, report: Report) -> bool:
        """Post a report. False if the job has been stopped, or replaced by a newer request."""
        with self._changing:
            if is_wanted := self._calls.get(job) is call:
                self._post(JobReported(job, report))
        return is_wanted


def open_jobs(stack: ExitStack, post: Post) -> JobClient | None:
    """The client for jobs. None if BLADE_JOBS_DIR is not set, as on a laptop."""
    if not (sockets := os.environ.get("BLADE_JOBS_DIR")):
        return None
    return stack.enter_context(closing(JobClient(Path(sockets), post)))


def watch_sticks(stack: ExitStack, post: Post) -> None:
    """Post an event when USB drives come or go, by polling udev's links in BLADE_STICKS_DIR."""
    if not (named := os.environ.get("BLADE_STICKS_DIR")):
        return
    folder, closed = Path(named), threading.Event()

    def links() -> frozenset[str]:
        try:
            return frozenset(link.name for link in folder.iterdir())
        except OSError:  # udev removes the folder with its last link.
            return frozenset()

    def watch() -> None:
        told = before = frozenset[str]()
        while not closed.wait(LOOK_EVERY_S):
            now = links()
            if now == before != told:  # Wait until it is stable: partitions appear one by one.
                post(SticksChanged(any_is_in=bool(now)))
                told = now
            before = now

    threading.Thread(target=watch, name="sticks", daemon=True).start()
    stack.callback(closed.set)
