"""Close the loop: a hand, a camera and a pack, with the real stages and controller between."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import cv2
import numpy as np
import zxingcpp

from device.controller.events import Pressed
from device.data.settings import Settings, Style
from device.output.transcript import LoggedEvent, Transcript
from device.output.vibration import Vibration
from device.pipeline.runners.lockstep import InlinePipeline
from device.pipeline.stages.registry import BARCODE_STAGES
from device.scanner import Outputs, Scanner
from device.simulator.camera import SimulatedCamera
from device.simulator.hand import Hand
from device.simulator.outcomes import Outcome
from device.simulator.packs import random_pack
from device.simulator.senses import Senses
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button

LIMIT_S = 30.0
TICK_S = 1 / 120
TICKS_PER_FRAME = 8  # 15 frames a second: every second frame, as a slow Pi would manage
WAKING_S = 0.3  # from the press to the first frame


class Trial:
    """One scan. A seed gives the same pack, light and hand to every style and to the baseline."""

    def __init__(self, seed: int) -> None:
        cv2.setNumThreads(1)
        for_pack, for_hand, for_camera = (np.random.default_rng([seed, part]) for part in range(3))
        self._seed, self._pack, self._hand = seed, random_pack(for_pack), Hand(for_hand)
        self._camera = SimulatedCamera(self._pack, self._hand.placement, for_camera)
        self._senses = Senses()

    def guided(
        self, style: Style, locator: str = "default", transcript: Transcript = lambda entry: None
    ) -> Outcome:
        settings = Settings(style=style)
        pipeline = InlinePipeline(self._camera, settings.caution, locator, BARCODE_STAGES)
        outputs = Outputs(self._senses, Vibration(self._senses), torch=self._camera)
        reads: list[LoggedEvent] = []

        def listen(entry: LoggedEvent) -> None:
            transcript(entry)
            if entry["event"] == "read":
                reads.append(entry)

        with tempfile.TemporaryDirectory() as empty:
            scanner = Scanner(
                settings, pipeline, outputs, StorageEffectHandler.of(Path(empty)), listen
            )
            scanner.handle(Pressed(Button.SCAN))
            for now in self._frame_times(scanner.advance_to):
                for event in pipeline.process_one_frame():
                    scanner.handle(event)
                if reads:
                    return Outcome(self._seed, now, reads[0]["gtin"] != self._pack.gtin)
        return Outcome(self._seed, None)

    def unguided(self) -> Outcome:
        """The baseline: zxing-cpp on every frame, no feedback and no torch."""
        for now in self._frame_times(lambda now: None):
            with self._camera.frame() as frame:
                results = zxingcpp.read_barcodes(frame.full, formats=zxingcpp.BarcodeFormat.EANUPC)
            if results:  # It gives a UPC-E already expanded.
                return Outcome(self._seed, now, results[0].text.zfill(14) != self._pack.gtin)
        return Outcome(self._seed, None)

    def _frame_times(self, on_tick: Callable[[float], None]) -> Iterator[float]:
        for tick in range(1, round(LIMIT_S / TICK_S) + 1):
            now = tick * TICK_S
            on_tick(now)
            self._hand.act(self._senses.notice(now), TICK_S)
            if now >= WAKING_S and tick % TICKS_PER_FRAME >= TICKS_PER_FRAME - 2:
                self._camera.move(self._hand.placement, now)  # twice, to know the speed
                if tick % TICKS_PER_FRAME == TICKS_PER_FRAME - 1:
                    yield now
                    self._camera.refocus(TICKS_PER_FRAME * TICK_S)


def run_trial(
    style: Style | None, locator: str, seed: int, transcript: Transcript = lambda entry: None
) -> Outcome:
    """Run one trial. With no style, it is the unguided baseline."""
    return Trial(seed).guided(style, locator, transcript) if style else Trial(seed).unguided()
