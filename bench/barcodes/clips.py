"""Hand-held videos through the real stages and controller, beside the peers.

Run as: python -m bench.barcodes.clips [FOLDER]

The folder's truth.tsv has `file`, `gtin`, `also`, and `barcode`: "read" if `gtin` can be read,
"none" if no barcode is in view, or "unclear".
"""

import csv
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from bench.barcodes import peers
from bench.photos import SHARED_PHOTOS
from bench.tables import print_header, print_row
from device.controller.events import Pressed
from device.data.settings import Settings
from device.output.transcript import LoggedEvent
from device.output.vibration import Vibration
from device.pipeline.runners.lockstep import InlinePipeline
from device.scanner import Outputs, Scanner
from device.simulator.senses import Senses
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.camera import Frame
from hw.camera.footage import Footage, frames_of

SHARED_CLIPS = SHARED_PHOTOS.with_name("clips")
PEER_STEPS = {"zxing-cpp": 1, "ZBar": 6}  # frames. ZBar is too slow to keep up with every one.


@dataclass(frozen=True)
class Outcome:
    gtins: set[str]
    toned: bool = False


def by_blade(frames: Sequence[Frame]) -> Outcome:
    """Replays a clip as `blade replay` does, but in this process."""
    events: list[LoggedEvent] = []
    settings, senses = Settings(), Senses()
    pipeline = InlinePipeline(Footage(lambda: iter(frames)), settings.caution)
    with tempfile.TemporaryDirectory() as empty:
        outputs = Outputs(senses, Vibration(senses))
        scanner = Scanner(
            settings, pipeline, outputs, StorageEffectHandler.of(Path(empty)), events.append
        )
        scanner.handle(Pressed(Button.SCAN))
        for frame in [*frames, frames[-1]]:  # once more, to meet the end of the footage
            scanner.advance_to(frame.taken_at)
            for event in pipeline.process_one_frame():
                scanner.handle(event)
    gtins = {str(each["gtin"]) for each in events if each["event"] == "read" and each["gtin"]}
    return Outcome(gtins, any(each["event"] == "guide" for each in events))


def by_peer(name: str, frames: Sequence[Frame]) -> Outcome:
    read = peers.READERS[name]
    return Outcome({gtin for frame in frames[:: PEER_STEPS[name]] for gtin in read(frame.full)})


@click.command()
@click.argument("folder", default=SHARED_CLIPS, type=click.Path(exists=True, path_type=Path))
@click.option("--peers/--no-peers", "with_peers", default=True)
def main(folder: Path, with_peers: bool) -> None:
    with (folder / "truth.tsv").open(newline="", encoding="utf-8-sig") as file:
        clips = [row for row in csv.DictReader(file, delimiter="\t") if row["barcode"] != "unclear"]
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for clip in clips:
        frames = list(frames_of(folder / clip["file"], None))
        outcomes = {"BLaDE": by_blade(frames)}
        outcomes |= {name: by_peer(name, frames) for name in PEER_STEPS if with_peers}
        for name, outcome in outcomes.items():
            marks = {
                "missed": clip["barcode"] == "read" and clip["gtin"] not in outcome.gtins,
                "wrong": bool(outcome.gtins - {clip["gtin"], *clip["also"].split()}),
                "false tone": clip["barcode"] == "none" and outcome.toned,
            }
            tallies[name].update(mark for mark, holds in marks.items() if holds)
            if name == "BLaDE" and any(marks.values()):
                click.echo(f"{clip['file']}: {', '.join(mark for mark in marks if marks[mark])}")
    kinds = Counter(clip["barcode"] for clip in clips)
    print_header(["", f"read, of {kinds['read']}", "wrong", f"false tones, of {kinds['none']}"])
    for name, tally in tallies.items():
        tones = tally["false tone"] if name == "BLaDE" else "-"
        print_row([name, kinds["read"] - tally["missed"], tally["wrong"], tones])


if __name__ == "__main__":
    main()
