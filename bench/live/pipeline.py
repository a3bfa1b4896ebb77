"""Time from a frame's arrival to its tone command, in the live daemon at 30 frames a second.

Run as: python -m bench.live.pipeline
"""

import _thread
import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import click
import numpy as np

from bench.live.running import BLADE
from bench.scenes.groceries import open_turning_pack
from bench.tables import print_header, print_row
from device.controller.events import Pressed
from device.data.storage.flag_files import FlagFile, set_flag
from device.output.transcript import LoggedEvent
from device.pipeline.stages.localize import LOCALIZE
from device.runtime.daemon import Daemon
from device.speech.prompts import health_words
from hw.buttons import Button

TARGET_MS = 10
NULL_SPEAKER = "pcm.!default { type null }"


def measure(seconds: float) -> tuple[dict[str, list[float]], bool]:
    """Returns each phase's delays in seconds, and whether a headline was quoted.

    It scans in silence, then while Info is answered, then while being recorded. The OCR stage is
    busy throughout, on the headline or on the digits under the bars.
    """
    ready, has_quoted = threading.Event(), threading.Event()
    phases: dict[str, list[float]] = {}

    def listen(entry: LoggedEvent) -> None:
        if entry["event"] == "fault":
            raise click.ClickException(f"the {entry['part']} failed")
        if entry["event"] == "print":
            has_quoted.set()
        if entry.get("text") in (health_words.ready(), health_words.recording()):
            ready.set()

    def scan(name: str, speaking: bool | None) -> None:
        samples = daemon.metrics.samples[LOCALIZE.name]
        daemon.post(Pressed(Button.SCAN))
        samples.clear()
        for _ in range(round(seconds)):
            if speaking:
                daemon.post(Pressed(Button.INFO))
            time.sleep(1)
        phases[name] = [each.delay for each in samples.copy() if speaking in (each.speaking, None)]
        daemon.post(Pressed(Button.SCAN))

    def operate() -> None:
        ready.wait()
        scan("tone only", speaking=False)
        scan("while speaking", speaking=True)
        ready.clear()
        with subprocess.Popen(
            [*BLADE, "record", Path(folder) / "a.blade"], stdout=sys.stderr
        ) as client:
            ready.wait()
            scan("while recording", speaking=None)
            client.terminate()
        _thread.interrupt_main()

    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(KeyboardInterrupt):
        (Path(folder) / ".asoundrc").write_text(NULL_SPEAKER)
        set_flag(Path(folder), FlagFile.LESSON_GIVEN)  # or the first start would ask its questions
        os.environ.update(HOME=folder, BLADE_DATA_DIR=folder)
        signal.signal(signal.SIGINT, signal.default_int_handler)  # Background jobs ignore it.
        daemon = Daemon(Path(folder), open_turning_pack, listen)
        threading.Thread(target=operate, daemon=True).start()
        daemon.run()
    return phases, has_quoted.is_set()


@click.command()
@click.option("--seconds", type=click.FloatRange(4, 36), default=15.0, help="For each row.")
def main(seconds: float) -> None:
    phases, has_quoted = measure(seconds)
    print_header(["", "frames", "median", f"95th percentile (target {TARGET_MS} ms)", "worst"])
    for name, delays in phases.items():
        figures = (f"{1000 * each:.1f} ms" for each in np.percentile(delays, [50, 95, 100]))
        print_row([name, len(delays), *figures])
    if not has_quoted:
        raise click.ClickException("no headline was quoted; is the machine busy?")


if __name__ == "__main__":
    main()
