"""Time to ready, idle CPU, and time to recover from a dead worker.

Run as: python -m bench.live.appliance
"""

import os
import signal
import statistics
import tempfile
import time
from pathlib import Path

import click

from bench.live.running import RunningScanner
from bench.live.shopper import set_up
from bench.tables import print_header, print_row
from device.pipeline.process.forkserver_client import NAME as FORKER
from device.pipeline.stages.registry import BARCODE_STAGES
from device.simulator import demo

STARTS, IDLE_S = 5, 30
FORGIVEN_S = 12  # After this long, the supervisor no longer counts a failure as a repeat.


def seconds_to_recover(scanner: RunningScanner, stage: str, blow: signal.Signals) -> float:
    """Sends a process the signal `blow`, presses Scan, and times until the product is named.

    Scans still work while the fork server hangs. So for that, the press waits until the workers
    have been restarted.
    """
    before, victim = scanner.status()["restarts"], scanner.pids()[stage]
    assert victim
    os.kill(victim, blow)
    started = time.monotonic()
    while stage == FORKER and scanner.status()["restarts"] == before:
        time.sleep(0.02)
    scanner.press("scan")
    scanner.hear(demo.PRODUCT.name)
    return time.monotonic() - started


def _seconds_to_ready(frames: Path) -> float:
    started = time.monotonic()
    with RunningScanner(frames) as scanner:
        scanner.ready()
        return time.monotonic() - started


@click.command()
def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        frames = set_up(Path(folder))
        _, *starts = (
            _seconds_to_ready(frames) for _ in range(STARTS + 1)
        )  # The first may compile.
        print_header(["", "measured", "target"])
        print_row(
            [
                "ready, median and worst",
                f"{statistics.median(starts):.1f} s, {max(starts):.1f} s",
                "3 s",
            ]
        )
        with RunningScanner(frames) as scanner:
            scanner.ready().press("scan")
            scanner.hear(demo.PRODUCT.name)
            time.sleep(10)  # for the speech and the print to end
            before = scanner.usage().cpu_s
            time.sleep(IDLE_S)
            share = 100 * (scanner.usage().cpu_s - before) / IDLE_S
            print_row(["idle CPU, of one core", f"{share:.1f} %", "2 %"])
            for verb, blow in ("killed", signal.SIGKILL), ("hung", signal.SIGSTOP):
                slowest = max(
                    seconds_to_recover(scanner, stage.name, blow) for stage in BARCODE_STAGES
                )
                print_row([f"worker {verb} to product spoken, worst", f"{slowest:.1f} s", "5 s"])
                time.sleep(FORGIVEN_S)
                taken = seconds_to_recover(scanner, FORKER, blow)
                print_row([f"forker {verb} to product spoken", f"{taken:.1f} s", "5 s"])
                time.sleep(FORGIVEN_S)


if __name__ == "__main__":
    main()
