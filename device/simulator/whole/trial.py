"""One trial: two hands, a whole pack and a camera, with the real stages and controller between."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import cv2
import numpy as np

from device.controller.events import Pressed
from device.data.settings import Settings, Style
from device.data.turns import BOX_TURNS, Turn
from device.output.transcript import LoggedEvent, Transcript
from device.scanner import Outputs, Scanner
from device.simulator.hand import SWEEP_M, Hand
from device.simulator.outcomes import Outcome
from device.simulator.senses import Impression
from device.simulator.trials import TICK_S, TICKS_PER_FRAME, WAKING_S
from device.simulator.whole.clutter import MAX_KINDS, Clutter
from device.simulator.whole.habit import Habit
from device.simulator.whole.holding import Holding
from device.simulator.whole.listening import FeltVibration, Listener, Saying
from device.simulator.whole.packs import WholePack
from device.simulator.whole.slow_pipeline import SlowPipeline
from device.simulator.whole.view import HeldPackCamera
from device.speech.prompts.directions import Direction
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button

LIMIT_S = 60.0
WRONGLY_FOLLOWED = 0.1  # of the instructions
_NOTHING = Impression(None, None)


@dataclass(frozen=True)
class PackOutcome(Outcome):
    pack: int = 0  # its place in the list
    first_turn_was_right: bool | None = None  # None if there was none
    turns: int = 0  # that the user made
    sayings: tuple[Saying, ...] = ()
    cpu_seconds: dict[str, list[float]] = field(default_factory=dict)


class PackTrial:
    """The same seed gives the same pack, face, light and hands to every style.

    With no style the user is deaf to all but the chime, and the scanner is the same.
    """

    def __init__(
        self, packs: Sequence[WholePack], seed: int, style: Style | None, face: str = ""
    ) -> None:
        cv2.setNumThreads(1)
        randoms = (np.random.default_rng([seed, part]) for part in range(5))
        for_clutter, for_holding, for_hand, for_camera, self._random = randoms
        self._seed, self._number, self._style = seed, seed % len(packs), style or Style.BOTH
        self._pack = pack = packs[self._number]
        mesh = pack.make_mesh()
        self.holding = Holding(mesh, pack.shape == "round", for_holding, face)
        self._hand, self._listener = Hand(for_hand), Listener(self._style)
        self._habit = None if style else Habit(pack.shape, mesh.size, self._random)
        others = [packs[at] for at in for_clutter.permutation(len(packs)) if at != self._number]
        clutter = Clutter([each.make_mesh() for each in others[:MAX_KINDS]], for_clutter)
        self.camera = HeldPackCamera(mesh, self.holding, clutter, for_camera)
        self._waiting: Turn | None = None  # understood, while the last turn is being finished
        self._turns, self._had_tone = 0, False

    def run(
        self,
        locator: str = "default",
        transcript: Transcript = lambda entry: None,
        limit_s: float = LIMIT_S,
    ) -> PackOutcome:
        outcome = PackOutcome(self._seed, None, pack=self._number)
        right_turn = self.holding.turn_that_shows(self._pack.face)

        def listen(entry: LoggedEvent) -> None:
            nonlocal outcome
            transcript(entry)
            if entry["event"] == "turn" and outcome.first_turn_was_right is None:
                outcome = replace(outcome, first_turn_was_right=entry["show"] == right_turn)
            if entry["event"] == "read" and entry["gtin"]:
                is_wrong = entry["gtin"] != self._pack.gtin
                outcome = replace(outcome, seconds=entry["t"], wrong=is_wrong)

        with tempfile.TemporaryDirectory() as empty:
            settings = Settings(style=self._style, coaching=self._habit is None)
            pipeline = SlowPipeline(self.camera, settings.caution, locator, Path(empty))
            pipeline.reads_faces = self._habit is None
            outputs = Outputs(self._listener, FeltVibration(self._listener), torch=self.camera)
            scanner = Scanner(
                settings, pipeline, outputs, StorageEffectHandler.of(Path(empty)), listen
            )
            for now, has_frame in self._moments(limit_s):
                if not scanner.state.scan:  # at the start, and when the scanner gives up
                    scanner.handle(Pressed(Button.SCAN))
                scanner.advance_to(now)
                for event in pipeline.advance_to(now, has_frame):
                    scanner.handle(event)
                if outcome.seconds is not None:
                    break
        sayings, cpu_seconds = tuple(self._listener.sayings), dict(pipeline.cpu_seconds)
        return replace(outcome, turns=self._turns, sayings=sayings, cpu_seconds=cpu_seconds)

    def _moments(self, limit_s: float) -> Iterator[tuple[float, bool]]:
        """Each time, and whether the camera has a new frame then."""
        for tick in range(1, round(limit_s / TICK_S) + 1):
            now, phase = tick * TICK_S, tick % TICKS_PER_FRAME
            self._act(now)
            if now >= WAKING_S and phase >= TICKS_PER_FRAME - 2:
                self.camera.move(self._hand.placement, now)  # twice, to know the speed
            has_frame = now >= WAKING_S and phase == TICKS_PER_FRAME - 1
            yield now, has_frame
            if has_frame:
                self.camera.refocus(TICKS_PER_FRAME * TICK_S)

    def _act(self, now: float) -> None:
        impression = self._listener.notice(now)
        if self._habit:
            impression, self._waiting = _NOTHING, self._habit.next_turn(self.holding, TICK_S)
        else:
            self._heed(impression)
        if self._waiting and not self.holding.is_turning:
            self.holding.begin(self._waiting)
            self._waiting, self._turns = None, self._turns + 1
        self.holding.pass_time(TICK_S, may_roll=impression.levels is None)
        self._hand.reach_m = np.minimum(self.holding.face_size_m / 2, SWEEP_M)
        self._hand.act(impression, TICK_S)

    def _heed(self, impression: Impression) -> None:
        if turn := self._listener.understood():
            if self._random.random() < WRONGLY_FOLLOWED:
                others = [each for each in BOX_TURNS if each is not turn]
                turn = others[self._random.integers(len(others))]
            self._waiting = turn
        if impression.levels and not self._had_tone:  # There is no need to turn after all.
            self._waiting = None
        self._had_tone = impression.levels is not None
        if impression.word == Direction.FINGERS:
            self.holding.regrip()


def run_trial(
    packs: Sequence[WholePack],
    style: Style | None,
    locator: str,
    seed: int,
    transcript: Transcript = lambda entry: None,
) -> PackOutcome:
    """Run one trial. With no style, it is the control, who hears only the chime."""
    return PackTrial(packs, seed, style).run(locator, transcript)
