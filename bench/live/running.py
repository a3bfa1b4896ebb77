"""Runs the real daemon as a subprocess, for benchmarks and tests to drive and watch."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from bench.live import footprint
from device.data.settings import data_dir
from device.output.transcript import LoggedEvent
from device.pipeline.process.forkserver_client import NAME as FORKER
from device.runtime import control_socket

BLADE = [sys.executable, "-m", "device"]
PATIENCE_S = 120  # Enough for a cold compile. Tests wait for events; they do not time them.


@dataclass(frozen=True)
class Usage:
    """The resources used by the daemon and all its descendants."""

    processes: int
    private_mb: float
    descriptors: int
    shared_mb: float
    cpu_s: float


class RunningScanner:
    def __init__(self, camera: object, *options: str, stdin: int = subprocess.DEVNULL) -> None:
        self.process = subprocess.Popen(
            [*BLADE, "run", "--json", "--camera", str(camera), *options],
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.log: list[str] = []
        # Called with every event that `next` takes, even those that it skips.
        self.overhear: Callable[[LoggedEvent], object] = bool
        self._events: queue.Queue[LoggedEvent | None] = queue.Queue()
        self._threads = [threading.Thread(target=f, daemon=True) for f in (self._listen, self._log)]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE_S)
        for thread in self._threads:
            thread.join(5)

    def ready(self) -> Self:
        self.hear("Ready.")
        return self

    def press(self, button: str, hold: bool = False) -> None:
        """Presses a button, and waits until the scanner logs it. Earlier events are skipped."""
        control_socket.ask(data_dir(), {"command": "press", "button": button, "hold": hold})
        self.next("press")

    def status(self) -> dict[str, Any]:
        return control_socket.ask(data_dir(), {"command": "status"})

    def pids(self) -> dict[str, int | None]:
        """Returns the pid of each stage and of the fork server, or None for one that is down."""
        pids: dict[str, int | None] = self.status()["workers"] | {FORKER: None}
        for child in footprint.children_of(self.process.pid):
            with suppress(FileNotFoundError):
                if Path(f"/proc/{child}/cmdline").read_text().endswith(f"\0{FORKER}\0"):
                    pids[FORKER] = child
        return pids

    def next(
        self, kind: str, wanted: Callable[[LoggedEvent], bool] = bool, patience_s: float = 0
    ) -> LoggedEvent:
        """Returns the next `wanted` event of this kind. Raises queue.Empty if none comes."""
        deadline = time.monotonic() + (patience_s or PATIENCE_S)
        while event := self._events.get(timeout=max(deadline - time.monotonic(), 0)):
            self.overhear(event)
            if event["event"] == kind and wanted(event):
                return event
        raise AssertionError(f"the scanner exited: {''.join(self.log)}")

    def hear(self, words: str) -> str:
        return str(self.next("speech", lambda event: words in event["text"])["text"])

    def usage(self) -> Usage:
        pids = footprint.family_of(self.process.pid)
        folders = [Path(f"/proc/{each}") for each in pids]
        ticks = (
            (folder / "stat").read_text().rpartition(")")[2].split()[11:13] for folder in folders
        )
        maps = [line.split() for f in folders for line in (f / "maps").read_text().splitlines()]
        spans = {each[4]: each[0].split("-") for each in maps if each[1].endswith("s")}
        return Usage(
            len(pids),
            footprint.private_mb(pids),
            sum(len(list((folder / "fd").iterdir())) for folder in folders),
            sum(int(end, 16) - int(start, 16) for start, end in spans.values()) / 2**20,
            sum(int(each) for pair in ticks for each in pair) / os.sysconf("SC_CLK_TCK"),
        )

    def _listen(self) -> None:
        for line in self.process.stdout or ():
            self._events.put(json.loads(line))
        self._events.put(None)

    def _log(self) -> None:
        self.log.extend(self.process.stderr or ())
