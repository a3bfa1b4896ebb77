"""Time from a frame's arrival to its tone command, in the live daemon at 30 frames a second.

Run as: python -m bench.pipeline
"""

import _thread
import contextlib
import itertools
import os
import tempfile
import threading
import time
from pathlib import Path

import click
import numpy as np

from blade_core import Symbology
from device.controller import phrases
from device.controller.events import Pressed
from device.daemon import Daemon
from device.pipeline.dispatcher import LOCALIZE
from device.simulator import demo, filming, printing
from device.transcript import Entry
from hw.buttons import Button
from hw.camera import Camera, Frame
from hw.camera.footage import Footage, Looping

TARGET_MS = 25
NULL_SPEAKER = "pcm.!default { type null }"


def open_camera() -> Camera:
    """Both streams of a barcode with a wrong check digit: the decoder tries its hardest, in vain.

    The barcode's size changes with every frame, so that every frame changes the tone.
    """
    from blade_core.images import as_gray
    from blade_core.shrink import shrink

    side = printing.print_side((1500, 2000), "Benchmark", line_height=44, seed=0)
    label = printing.print_label(Symbology.EAN_13, demo.PRODUCT.gtin[1:-1] + "0", module=4)
    printing.stick(side, label, (1000, 750))
    views = [filming.film(side, (1000, 750), scale, 15, (1100, 600)) for scale in (0.6, 1.0)]
    streams = [(full, shrink(as_gray(full), 3)) for full in views]
    return Looping(
        Footage(
            lambda: (
                Frame(full, index / filming.FPS, reduced)
                for index, (full, reduced) in enumerate(itertools.cycle(streams))
            )
        )
    )


def measure(seconds: float) -> list[tuple[float, bool]]:
    """Scan in silence for half the time, then while Info is answered."""
    ready = threading.Event()

    def listen(entry: Entry) -> None:
        if entry["event"] == "fault":
            raise click.ClickException(f"the {entry['part']} failed")
        if entry.get("text") == phrases.READY:
            ready.set()

    def operate() -> None:
        ready.wait()
        daemon.post(Pressed(Button.SCAN))
        time.sleep(seconds / 2)
        for _ in range(round(seconds / 2)):
            daemon.post(Pressed(Button.INFO))
            time.sleep(1)
        _thread.interrupt_main()

    with tempfile.TemporaryDirectory() as folder, contextlib.suppress(KeyboardInterrupt):
        (Path(folder) / ".asoundrc").write_text(NULL_SPEAKER)
        os.environ["HOME"] = folder
        daemon = Daemon(Path(folder), open_camera, listen)
        threading.Thread(target=operate, daemon=True).start()
        daemon.run()
    return [(sample.delay, sample.speaking) for sample in daemon.metrics.samples[LOCALIZE]]


@click.command()
@click.option("--seconds", type=click.FloatRange(2, 36), default=30.0)
def main(seconds: float) -> None:
    latencies = measure(seconds)
    click.echo(f"| | frames | median | 95th percentile (target {TARGET_MS} ms) | worst |")
    click.echo("|---|---|---|---|---|")
    for name, wanted in (("tone only", False), ("while speaking", True)):
        delays = [1000 * delay for delay, speaking in latencies if speaking == wanted]
        figures = " | ".join(f"{ms:.1f} ms" for ms in np.percentile(delays, [50, 95, 100]))
        click.echo(f"| {name} | {len(delays)} | {figures} |")


if __name__ == "__main__":
    main()
