"""Use the real daemon for a long time while breaking things, and look for leaks.

Run as: python -m bench.live.soak [--minutes 60]
"""

import itertools
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import click

from bench.live.running import BLADE, RunningScanner, Usage
from bench.live.shopper import Shopper, set_up
from bench.scenes.groceries import GROCERIES
from bench.tables import print_header, print_row
from device.data.settings import data_dir
from device.pipeline.process.forkserver_client import NAME as FORKER
from device.pipeline.stages.ocr import OCR

MAX_GROWTH_MB = 30


@dataclass
class Soak:
    shopper: Shopper
    chance: random.Random
    scans: Counter[str] = field(default_factory=Counter)
    faults: Counter[str] = field(default_factory=Counter)
    # Until the OCR stage has restarted this often it may be hung, which takes 45 s to notice.
    print_restarts_due: int = 0

    @property
    def scanner(self) -> RunningScanner:
        return self.shopper.scanner

    def scan(self, name: str = "beans", expecting: str = "") -> None:
        """Scans a pack. One that needs print is skipped while the OCR stage may be down."""
        reads_print = self.scanner.status()["restarts"][OCR.name] >= self.print_restarts_due
        if reads_print or not GROCERIES[name].needs_print:
            self.shopper.scan(name, expecting, with_date=reads_print)
            self.scans[name] += 1

    def scan_any(self) -> None:
        self.scan(self.chance.choice(list(GROCERIES)))

    def strike(self, blow: signal.Signals) -> None:
        """Sends the signal `blow` to a random worker or the fork server, while idle or mid-scan."""
        if in_mid_scan := self.chance.random() < 0.5:
            self.shopper.begin_scan("beans", hold=True)
            time.sleep(self.chance.uniform(0, 0.3))
        restarts = self.scanner.status()["restarts"]
        name, pid = self.chance.choice(list(self.scanner.pids().items()))
        if pid:
            os.kill(pid, blow)
            if name in (OCR.name, FORKER):
                self.print_restarts_due = restarts[OCR.name] + 1
        if in_mid_scan:
            time.sleep(0.1)
            self.shopper.stop_scan()

    def unplug_camera(self) -> None:
        self.scan()  # so that it is the beans that come back into view
        camera = self.shopper.camera
        away = camera.rename(camera.with_name("unplugged"))
        self.scan(expecting="camera is not working")
        away.rename(camera)
        self.scanner.hear("camera is working again")

    def damage_catalog(self) -> None:
        path = data_dir() / "catalog.sqlite3"
        sound = path.read_bytes()
        path.write_bytes(self.chance.randbytes(len(sound)))
        self.scan(expecting="catalog cannot be opened")
        path.write_bytes(sound)

    def kill_a_recorder(self) -> None:
        path = self.shopper.camera.with_name("soak.blade")
        with subprocess.Popen([*BLADE, "record", path]) as recorder:
            self.scanner.hear("Recording.")
            self.scan()
            recorder.kill()
        self.scanner.hear("Recording stopped")
        path.unlink(missing_ok=True)

    def use_every_button(self) -> None:
        self.shopper.choose_mode("product")
        self.scanner.press("mode", hold=True)
        change_the_volume = "mode", "mode", "info", "scan"
        visit_the_other_modes = "mode", "info", "info", "mode", "info", "mode"
        hear_the_details = "info", "info", "info"
        for button in (*change_the_volume, *visit_the_other_modes, *hear_the_details):
            self.scanner.press(button)


def soak(folder: Path, minutes: float, pause_s: float) -> tuple[Soak, Usage, Usage]:
    """Returns the run, and the usage at its start and end. Raises at any wrong answer.

    Each pack and each fault is tried at least once.
    """
    camera = set_up(folder)
    with RunningScanner(camera) as scanner:
        run = Soak(Shopper(scanner.ready(), camera), random.Random(0))
        deadline = time.monotonic() + 60 * minutes
        faults: dict[str, Callable[[], None]] = {
            "worker killed": partial(run.strike, signal.SIGKILL),
            "worker hung": partial(run.strike, signal.SIGSTOP),
            "camera unplugged": run.unplug_camera,
            "catalog damaged": run.damage_catalog,
            "recorder killed": run.kill_a_recorder,
        }
        run.use_every_button()
        for name in GROCERIES:
            run.scan(name)
        start = _usage_at_rest(run)
        for name in itertools.cycle(faults):
            if time.monotonic() > deadline and len(run.faults) == len(faults):
                break
            faults[name]()
            run.faults[name] += 1
            run.scan()
            rested_at = time.monotonic() + pause_s
            while time.monotonic() < rested_at:
                run.use_every_button()
                time.sleep(1)
                run.scan_any()
        return run, start, _usage_at_rest(run)


def _usage_at_rest(run: Soak) -> Usage:
    """Returns the usage once OCR is idle. It takes far more while reading, even after an answer."""
    run.scan("soup")
    time.sleep(1)  # also for a worker that was just replaced to be reaped
    return run.scanner.usage()


def leaks(start: Usage, end: Usage) -> list[str]:
    grown = {
        "processes": end.processes > start.processes,
        "memory": end.private_mb > start.private_mb + MAX_GROWTH_MB,
        "descriptors": end.descriptors > start.descriptors,
        "shared memory": end.shared_mb > start.shared_mb,
    }
    return [name for name, grew in grown.items() if grew]


@click.command()
@click.option("--minutes", default=60.0)
def main(minutes: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run, start, end = soak(Path(folder), minutes, pause_s=20)
    click.echo(f"Scans answered rightly: {dict(run.scans)}. Faults: {dict(run.faults)}.")
    click.echo(f"Scans repeated because the print came too late: {run.shopper.late_prints}.")
    print_header(["", "processes", "private memory", "descriptors", "shared memory"])
    for name, usage in ("start", start), ("end", end):
        sizes = f"{usage.private_mb:.0f} MB", usage.descriptors, f"{usage.shared_mb:.0f} MB"
        print_row([name, usage.processes, *sizes])
    sys.exit(f"Grew: {', '.join(leaks(start, end))}." if leaks(start, end) else 0)


if __name__ == "__main__":
    main()
