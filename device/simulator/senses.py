"""All that the simulated user can know of the device: its tone, its words and its motor."""

from collections import deque
from dataclasses import dataclass

from blade_core.guidance.feedback import LEVELS, BarcodeFraming
from blade_core.image.arrays import Floats
from device.output.mixer import Mixer
from device.output.players import SimulatedPlayer
from device.output.vibration import PERIOD_S, WEAKEST

REACTION_S = 0.3
WORD_S = 0.25  # A word is understood this long after it starts, unless it was cut off.


@dataclass(frozen=True)
class Impression:
    levels: BarcodeFraming | None
    word: str | None  # given once


class Senses(SimulatedPlayer):
    """Stands in for the player and the motor."""

    def __init__(self) -> None:
        super().__init__(Mixer(volume_percent=100))
        self._power = 0.0
        self._word: tuple[float, str] | None = None
        self._felt: deque[tuple[float, float]] = deque()
        self._on_the_way: deque[tuple[float, Impression]] = deque()
        self._levels: BarcodeFraming | None = None

    def drive(self, power: float) -> None:
        self._power = power

    def close(self) -> None:
        pass

    def notice(self, now: float) -> Impression:
        """Take in this moment, and give the impression of one reaction time ago."""
        self.now, word = now, None
        if self._word and self._word[0] <= now:
            word, self._word = self._word[1], None
        felt = self._feel()
        self._on_the_way.append((now + REACTION_S, Impression(self.mixer.tone or felt, word)))
        word = None
        while self._on_the_way[0][0] <= now:
            impression = self._on_the_way.popleft()[1]
            self._levels, word = impression.levels, impression.word or word
        return Impression(self._levels, word)

    def _begin(self, sound: str | Floats, starts_at: float) -> float:
        self._word = (starts_at + WORD_S, sound) if isinstance(sound, str) else None
        return super()._begin(sound, starts_at)

    def _hush(self) -> None:
        super()._hush()
        self._word = None

    def _feel(self) -> BarcodeFraming | None:
        """Strength and duty, judged over the last period of vibration."""
        self._felt.append((self.now, self._power))
        while self._felt[0][0] <= self.now - PERIOD_S:
            self._felt.popleft()
        running = [power for _, power in self._felt if power]
        duty = len(running) / len(self._felt)
        if duty < 0.3 or self.now < PERIOD_S + 0.1:  # only a tick, or the starting pulse
            return None
        size = 1 + (LEVELS - 1) * (running[-1] - WEAKEST) / (1 - WEAKEST)
        return BarcodeFraming(round(size), round(duty * LEVELS))
