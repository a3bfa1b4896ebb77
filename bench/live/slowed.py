"""Plays hand-held videos through stages that are eight times slower, as on a Pi Zero 2 W.

Run as: python -m bench.live.slowed [FOLDER]

The real dispatcher drops frames, on a simulated clock. Each stage has a core to itself, and each
job lasts a multiple of its CPU time, so other work on this machine hardly matters.
"""

import csv
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import click
import cv2
import numpy as np

from bench.barcodes.clips import SHARED_CLIPS, by_blade
from bench.tables import print_header, print_row
from device.controller.events import FootageEnded, Pressed, Sighted
from device.data.settings import Settings
from device.output.transcript import LoggedEvent
from device.output.vibration import Vibration
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.slots import REDUCED_SIDE
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.registry import BARCODE_STAGES, STAGES, slots_for
from device.scanner import Outputs, Scanner
from device.simulator.senses import Senses
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.camera import Frame, Window
from hw.camera.footage import frames_of

# The targets: frames a second that reach the guidance, and the share of clips that are still read.
MIN_RATE, MIN_SHARE = 10.0, 0.9


@dataclass(frozen=True)
class Outcome:
    gtins: set[str]
    rate: float  # frames a second that reached the guidance, over the whole clip


class _LiveCamera:
    """Gives the next frame to be exposed. As with a real camera, earlier frames are lost."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self._frames = list(frames)

    def wait(self, now: float) -> float | None:
        """Returns when the next frame arrives, or None if the clip is over."""
        self._frames = [each for each in self._frames if each.taken_at >= now]
        return self._frames[0].taken_at if self._frames else None

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        yield self._frames.pop(0)

    def focus_on(self, window: Window | None) -> None:
        pass

    def rest(self) -> None:
        pass

    def close(self) -> None:
        pass


class SlowedPipeline(Dispatcher):
    def __init__(self, frames: Sequence[Frame], stages: Sequence[Stage], slowness: float) -> None:
        super().__init__(stages)
        self._camera, self._slowness = _LiveCamera(frames), slowness
        self._ends_at = frames[-1].taken_at
        setup = Setup(slots_for(), lambda: self._camera)
        self._made = {stage.name: stage.maker(setup)() for stage in stages}
        self._answers: dict[str, tuple[float, object]] = {}  # each with when it is due

    def play(self, scanner: Scanner) -> int:
        """Runs the clip through `scanner`, and returns how many frames reached the guidance.

        The scanner's clock stops at the clip's end, as it does at full speed. The results of jobs
        that are still running are delivered.
        """
        now, guided = 0.0, 0
        self._start_jobs(now)
        while self._answers:
            name = min(self._answers, key=lambda each: self._answers[each][0])
            due_at, answer = self._answers.pop(name)
            now, started = max(now, due_at), time.process_time()
            scanner.advance_to(min(now, self._ends_at))
            if event := self.finish(name, answer):
                scanner.handle(event)
            guided += isinstance(event, Sighted)
            now += self._slowness * (time.process_time() - started)  # The daemon is slowed too.
            self._start_jobs(now)
        scanner.handle(FootageEnded())
        return guided

    def _start_jobs(self, now: float) -> None:
        frame_at = self._camera.wait(now)
        for name, job in self.next_jobs(capture=frame_at is not None).items():
            begins_at = (frame_at or now) if name == CAPTURE.name else now
            started = time.process_time()
            answer = self._made[name].work(job.subject, *job.notes)
            taken_s = self._slowness * (time.process_time() - started)
            self._answers[name] = begins_at + taken_s, answer


def slowed(frames: Sequence[Frame], stages: Sequence[Stage], slowness: float) -> Outcome:
    """Plays one clip with Scan held, so that guidance goes on after the read."""
    events: list[LoggedEvent] = []
    pipeline, senses = SlowedPipeline(frames, stages, slowness), Senses()
    with tempfile.TemporaryDirectory() as empty:
        outputs = Outputs(senses, Vibration(senses))
        scanner = Scanner(
            Settings(), pipeline, outputs, StorageEffectHandler.of(Path(empty)), events.append
        )
        scanner.handle(Pressed(Button.SCAN, held=True))
        guided = pipeline.play(scanner)
    gtins = {str(each["gtin"]) for each in events if each["event"] == "read" and each["gtin"]}
    return Outcome(gtins, (guided - 1) / frames[-1].taken_at)


def _with_both_streams(frame: Frame) -> Frame:
    """Adds the reduced stream, untimed, because the Pi's camera makes it in hardware."""
    scale = min(REDUCED_SIDE / max(frame.full.shape), 1.0)
    size = int(frame.full.shape[1] * scale + 1e-9), int(frame.full.shape[0] * scale + 1e-9)
    reduced = cv2.resize(frame.full, size, interpolation=cv2.INTER_AREA)
    return replace(frame, reduced=np.asarray(reduced, np.uint8))


@click.command()
@click.argument("folder", default=SHARED_CLIPS, type=click.Path(exists=True, path_type=Path))
@click.option("--slowness", type=click.FloatRange(1, 100), default=8.0, show_default=True)
@click.option("--print", "with_print", is_flag=True, help="A Zero 2 W has no room for print.")
def main(folder: Path, slowness: float, with_print: bool) -> None:
    with (folder / "truth.tsv").open(newline="", encoding="utf-8-sig") as file:
        clips = [row for row in csv.DictReader(file, delimiter="\t") if row["barcode"] == "read"]
    rates, readable, read, wrong = [], 0, 0, 0
    for clip in clips:
        frames = [_with_both_streams(each) for each in frames_of(folder / clip["file"], None)]
        at_full_speed = by_blade(frames)  # first, so that what loads only once is not timed
        outcome = slowed(frames, STAGES if with_print else BARCODE_STAGES, slowness)
        rates.append(outcome.rate)
        wrong += bool(outcome.gtins - {clip["gtin"], *clip["also"].split()})
        if clip["gtin"] in at_full_speed.gtins:
            readable += 1
            read += clip["gtin"] in outcome.gtins
            if clip["gtin"] not in outcome.gtins:
                click.echo(f"{clip['file']}: read only at full speed")
    print_header([f"{slowness:g} times slower", "measured", "target"])
    figures = f"{np.median(rates):.1f}, {min(rates):.1f}"
    print_row(["frames a second that guide: median clip, slowest", figures, f"{MIN_RATE:g}"])
    print_row([f"clips read, of the {readable} read at full speed", read, f"{MIN_SHARE:.0%}"])
    print_row(["clips with a wrong read", wrong, 0])
    is_met = min(rates) >= MIN_RATE and read >= MIN_SHARE * readable and not wrong
    sys.exit(0 if is_met else "A target is missed.")


if __name__ == "__main__":
    main()
