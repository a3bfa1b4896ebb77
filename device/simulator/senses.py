"""All that the simulated user can know of the device: its tone, its words and its motor."""

from collections import deque
from dataclasses import dataclass

from blade_core.guidance.feedback import LEVELS, BarcodeFraming
from blade_core.image.arrays import Floats
from device.data.settings import Settings
from device.output.mixer import Mixer
from device.output.players import Player
from device.output.vibration import PERIOD_S, WEAKEST

REACTION_S = 0.3
WORD_S = 0.25  # A word is understood this long after it starts, unless it was cut off.


@dataclass(frozen=True)
class Impression:
    levels: BarcodeFraming | None
    word: str | None  # given once


class Senses(Player):
    """Stands in for the player and the motor."""

    def __init__(self) -> None:
        super().__init__(Mixer(volume_percent=100))
        self._now = 0.0
        self._power = 0.0
        self._word: tuple[float, str] | None = None
        self._felt: deque[tuple[float, float]] = deque()
        self._on_the_way: deque[tuple[float, Impression]] = deque()
        self._levels: BarcodeFraming | None = None

    def adjust(self, settings: Settings) -> None:
        pass

    def drive(self, power: float) -> None:
        self._power = power

    def close(self) -> None:
        pass

    def notice(self, now: float) -> Impression:
        """Take in this moment, and give the impression of one reaction time ago."""
        self._now, word = now, None
        if self._word and self._word[0] <= now:
            word, self._word = self._word[1], None
        felt = self._feel()
        self._on_the_way.append((now + REACTION_S, Impression(self.mixer.tone or felt, word)))
        word = None
        while self._on_the_way[0][0] <= now:
            impression = self._on_the_way.popleft()[1]
            self._levels, word = impression.levels, impression.word or word
        return Impression(self._levels, word)

    def _say(self, text: str, promptly: bool) -> None:
        self._word = self._now + WORD_S, text

    def _play(self, samples: Floats) -> None:
        self._word = None

    def _hush(self) -> None:
        self._word = None

    def _feel(self) -> BarcodeFraming | None:
        """Strength and duty, judged over the last period of vibration."""
        self._felt.append((self._now, self._power))
        while self._felt[0][0] <= self._now - PERIOD_S:
            self._felt.popleft()
        running = [power for _, power in self._felt if power]
        duty = len(running) / len(self._felt)
        if duty < 0.3 or self._now < PERIOD_S + 0.1:  # only a tick, or the starting pulse
            return None
        size = 1 + (LEVELS - 1) * (running[-1] - WEAKEST) / (1 - WEAKEST)
        return BarcodeFraming(round(size), round(duty * LEVELS))
