"""The memory of all the scanner's processes, with print off and on, through every kind of pack.

Run as: python -m bench.live.memory
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import click

from bench.live import footprint
from bench.live.running import RunningScanner
from bench.live.shopper import Shopper, set_up
from bench.scenes.groceries import GROCERIES
from bench.tables import print_header, print_row
from device.data.settings import data_dir, save_setting

TARGETS_MB = {"off": 250, "on": 420}
PRINT_ADDS_MB = 150
IN_VAIN_S = 2.0  # With print off, a pack that needs print is scanned for this long.


class Memory(NamedTuple):
    peak_mb: float
    held_mb: float
    private_mb: float  # the part of `held_mb` that is not backed by a file


def measure(camera: Path, setting: str) -> Memory:
    """Returns the highest figures over all packs. It scans each twice, so that all is loaded."""
    save_setting(data_dir(), "print", setting)
    readings = []
    with RunningScanner(camera) as scanner:
        shopper = Shopper(scanner.ready(), camera)
        pids = footprint.family_of(scanner.process.pid)
        for name, grocery in 2 * list(GROCERIES.items()):
            footprint.forget_peaks(pids)
            if setting == "on" or not grocery.needs_print:
                shopper.scan(name, with_date=setting == "on")
            elif grocery.mode == "product":
                shopper.begin_scan(name)
                time.sleep(IN_VAIN_S)
                shopper.stop_scan()
            for _ in range(3):  # the details, allergens among them
                scanner.press("info")
            if set(footprint.family_of(scanner.process.pid)) != set(pids):
                raise click.ClickException(f"a process was replaced: {''.join(scanner.log)}")
            readings.append(_reading(pids))
    return Memory(*map(max, zip(*readings, strict=True)))


def _reading(pids: list[int]) -> Memory:
    private = footprint.private_mb(pids)
    held = private + sum(footprint.files_mb(pids).values())
    return Memory(held + footprint.below_peaks_mb(pids), held, private)


@click.command()
def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        camera = set_up(Path(folder))
        off, on = (measure(camera, setting) for setting in ("off", "on"))
    added = Memory(*(more - less for more, less in zip(on, off, strict=True)))
    rows = {
        "print off": (off, TARGETS_MB["off"]),
        "print on": (on, TARGETS_MB["on"]),
        "print adds": (added, PRINT_ADDS_MB),
    }
    print_header(["", "peak (PSS)", "between frames", "of that, private", "target"])
    for name, (memory, target) in rows.items():
        print_row([name, *(f"{each:.0f} MB" for each in (*memory, target))])
    missed = [name for name, (memory, target) in rows.items() if memory.peak_mb > target]
    sys.exit(f"Over the target: {', '.join(missed)}." if missed else 0)


if __name__ == "__main__":
    main()
