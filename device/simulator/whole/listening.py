"""What the user makes of speech that takes its real time, and of the motor's patterns."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from blade_core.image.arrays import Floats
from device.controller.effects import TURN_CUES, Cue
from device.data.settings import Style
from device.data.turns import Turn
from device.output.synthesis import synthesize
from device.output.vibration import PATTERNS, Vibration
from device.simulator.senses import REACTION_S, Senses
from device.speech.prompts.directions import phrase_for
from hw.speaker import RATE
from hw.voice import Voice

AUDIBLE = 0.01


@dataclass
class Saying:
    text: str
    starts_at: float
    ends_at: float
    was_cut: bool = False


class Listener(Senses):
    """An instruction counts once complete. In the style `vibration`, only the motor's does."""

    def __init__(self, style: Style) -> None:
        super().__init__()
        self.sayings: list[Saying] = []
        self._goes_by_touch = style is Style.VIBRATION
        self._turns = {phrase_for(turn): turn for turn in Turn}
        self._coming: tuple[float, Turn] | None = None  # and when it will be complete
        self._pattern_until = -math.inf

    def understood(self) -> Turn | None:
        """Returns each instruction once, a reaction time after its end."""
        if self._coming is None or self.now < self._coming[0] + REACTION_S:
            return None
        (_, turn), self._coming = self._coming, None
        return turn

    def drive(self, power: float) -> None:
        """A turn's pattern opens unlike guidance, and is not taken for it."""
        super().drive(0.0 if self.now < self._pattern_until else power)

    def feel_pattern(self, turn: Turn) -> None:
        self._pattern_until = self.now + sum(step[0] for step in PATTERNS[TURN_CUES[turn]])
        if self._goes_by_touch:
            self._coming = self._pattern_until, turn

    def feel_pattern_stop(self) -> None:
        if self._goes_by_touch and self.now < self._pattern_until:
            self._coming = None
        self._pattern_until = -math.inf

    def _begin(self, sound: str | Floats, starts_at: float) -> float:
        if not isinstance(sound, str):
            return super()._begin(sound, starts_at)
        seconds = _seconds_to_say(sound)
        self.sayings.append(Saying(sound, starts_at, starts_at + seconds))
        if sound not in self._turns:
            super()._begin(sound, starts_at)
        elif not self._goes_by_touch:
            self._coming = starts_at + seconds, self._turns[sound]
        return seconds

    def _hush(self) -> None:
        super()._hush()
        for saying in self.sayings:
            if saying.ends_at > self.now:
                saying.ends_at, saying.was_cut = self.now, True
                if saying.text in self._turns and not self._goes_by_touch:
                    self._coming = None


class FeltVibration(Vibration):
    """Stands for a user who knows the turns' patterns by heart."""

    def __init__(self, listener: Listener) -> None:
        super().__init__(listener)
        self._listener = listener

    def signal(self, cue: Cue, now: float) -> None:
        super().signal(cue, now)
        for turn, its_cue in TURN_CUES.items():
            if cue is its_cue:
                self._listener.feel_pattern(turn)

    def withdraw_turn(self) -> None:
        super().withdraw_turn()
        self._listener.feel_pattern_stop()


@cache
def _seconds_to_say(text: str) -> float:
    """Returns the audible length, rounded up to 0.1 s because eSpeak varies from call to call."""
    loud = np.flatnonzero(np.abs(synthesize(Voice(), text)) > AUDIBLE)
    return math.ceil(10 * np.ptp(loud) / RATE) / 10 if len(loud) else 0.0
