"""A job's end of its socket: one line of JSON in, and then its reports, a line each."""

import logging
import select
import socket
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import msgspec

from device.data.jobs import MAX_LINE, Failed, Outcome, Progress, Report, Trouble
from device.data.storage.disk_space import DiskFullError, is_full_disk
from device.data.storage.files import TakenError
from device.errors import BladeError

HEARTBEAT_S = 2.0  # between heartbeats, which are empty lines
TIMEOUT_S = 30.0  # for the scanner to send its request, or to take a report

ReportProgress = Callable[[Progress], None]

log = logging.getLogger(__name__)


class JobError(BladeError):
    """A failure whose `trouble` the scanner can speak."""

    def __init__(self, trouble: Trouble, cause: str = "") -> None:
        super().__init__(cause or trouble.replace("_", " "))
        self.trouble = trouble


def serve(
    call: socket.socket,
    takes: Any,
    work: Callable[[Any, ReportProgress], Outcome],
    on_hang_up: Callable[[], object],
) -> None:
    """Do one request of the type `takes`. The caller reads a hang-up with no outcome as a crash."""
    call.settimeout(TIMEOUT_S)
    with call.makefile("rb") as lines:
        try:
            request = msgspec.json.decode(lines.readline(MAX_LINE), type=takes)
        except (OSError, ValueError, msgspec.DecodeError):
            raise BladeError("the job was sent no request that it knows") from None
    reporter = _Reporter(call, on_hang_up)
    try:
        outcome = work(request, reporter.tell)
    except JobError as error:
        log.warning("%s", error)
        outcome = Failed(error.trouble)
    except Exception as error:  # Its message might hold a password, so report only the traceback.
        where = "".join(traceback.format_tb(error.__traceback__))
        raise BladeError(f"the job failed with {type(error).__name__}: {where}") from None
    finally:
        reporter.stop_watching()
    reporter.send(outcome)


def trouble_with_storage(error: BaseException | None) -> Trouble | None:
    """DISK_FULL or BUSY, if the error or any of its causes is a full disk or a held lock."""
    while error:
        if isinstance(error, TakenError):
            return Trouble.BUSY
        if is_full_disk(error) or isinstance(error, DiskFullError):
            return Trouble.DISK_FULL
        error = error.__cause__
    return None


class _Reporter:
    """Sends reports and heartbeats to the scanner, and calls `on_hang_up` if it disconnects."""

    def __init__(self, call: socket.socket, on_hang_up: Callable[[], object]) -> None:
        self._call, self._on_hang_up = call, on_hang_up
        self._sending, self._done = threading.Lock(), threading.Event()
        self._told: Progress | None = None
        threading.Thread(target=self._watch, name="pulse", daemon=True).start()

    def tell(self, progress: Progress) -> None:
        if progress != self._told:
            self._told = progress
            self.send(progress)

    def send(self, report: Report | None) -> None:
        with self._sending, suppress(OSError):  # A hang-up is `_watch`'s to deal with.
            self._call.sendall((msgspec.json.encode(report) if report else b"") + b"\n")

    def stop_watching(self) -> None:
        self._done.set()

    def _watch(self) -> None:
        with suppress(OSError, ValueError):  # The socket has been closed at this end.
            while not (self._done.is_set() or select.select([self._call], [], [], HEARTBEAT_S)[0]):
                self.send(None)
        if not self._done.is_set():
            self._on_hang_up()
