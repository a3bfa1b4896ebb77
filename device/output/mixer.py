"""Mixes tone, cues and speech. Speech ducks the tone and never holds it up."""

import threading
from collections import deque

import numpy as np

from blade_core.guidance.feedback import BarcodeFraming
from blade_core.image.arrays import Floats
from device.controller.effects import Cue
from device.controller.events import SpeechReport
from device.output.cues import SOUNDS
from device.output.tone import Tone
from hw.speaker import RATE, Pcm

TONE_LOUDNESS = 0.5
SPEECH_LOUDNESS = 0.8
DUCKED = 0.35  # the tone's gain during speech
DUCK_SAMPLES = RATE // 50  # 20 ms for a change of gain from 1 to 0
PAUSE_S = 0.25  # between two phrases, because eSpeak ends a text with no silence
FADE = np.linspace(1, 0, RATE // 200, dtype=np.float32)  # so that cut-off speech does not click


class _Track:
    """Samples waiting to be played."""

    def __init__(self) -> None:
        self.waiting: Floats = np.zeros(0, np.float32)

    def append(self, samples: Floats) -> None:
        self.waiting = np.concatenate([self.waiting, samples])

    def cut(self) -> None:
        ending = self.waiting[: len(FADE)]
        self.waiting = ending * FADE[: len(ending)]

    def take(self, count: int) -> Floats:
        block = np.zeros(count, np.float32)
        taken, self.waiting = self.waiting[:count], self.waiting[count:]
        block[: len(taken)] = taken
        return block


class Mixer:
    """One thread may render while others give commands."""

    def __init__(self, volume_percent: int) -> None:
        self.volume_percent = volume_percent
        self._lock = threading.Lock()
        self._tone, self._cue, self._speech = Tone(), _Track(), _Track()
        self._ducking = 1.0
        # Times are counted in samples rendered.
        self._rendered = 0
        self._next_phrase_at = 0
        self._reports: deque[tuple[int, SpeechReport]] = deque()  # each with when it is due

    @property
    def busy(self) -> bool:
        return self.speaking or len(self._cue.waiting) > 0 or self._tone.sounding

    @property
    def speaking(self) -> bool:
        return len(self._speech.waiting) > 0

    @property
    def speech_left_s(self) -> float:
        return len(self._speech.waiting) / RATE

    @property
    def tone(self) -> BarcodeFraming | None:
        return self._tone.framing

    def guide(self, framing: BarcodeFraming | None) -> None:
        with self._lock:
            self._tone.framing = framing

    def signal(self, cue: Cue) -> None:
        if cue not in SOUNDS:
            return
        with self._lock:
            self._cue.cut()
            self._cue.append(SOUNDS[cue])

    def speak(
        self,
        samples: Floats,
        start: SpeechReport | None = None,
        end: SpeechReport | None = None,
        pauses: bool = True,
    ) -> None:
        """Queue speech, after a pause and after any cue that would drown its first word.

        `take_reports` returns `start` and `end` once rendering has reached those points.
        """
        with self._lock:
            free_at = self._rendered + len(self._speech.waiting)
            cue_ends_at = self._rendered + len(self._cue.waiting)
            starts_at = max(free_at, cue_ends_at, self._next_phrase_at if pauses else 0)
            ends_at = starts_at + len(samples)
            self._speech.append(np.pad(samples * SPEECH_LOUDNESS, (starts_at - free_at, 0)))
            self._next_phrase_at = ends_at + round(PAUSE_S * RATE)
            if start:
                self._reports.append((starts_at, start))
            if end:
                self._reports.append((ends_at, end))

    def hush(self) -> None:
        """Cut off all speech. What had not been reached is never reported."""
        with self._lock:
            self._speech.cut()
            self._next_phrase_at = 0
            while self._reports and self._reports[-1][0] > self._rendered:
                self._reports.pop()

    def take_reports(self) -> list[SpeechReport]:
        reports = []
        with self._lock:
            while self._reports and self._reports[0][0] <= self._rendered:
                reports.append(self._reports.popleft()[1])
        return reports

    def render(self, count: int) -> Pcm:
        with self._lock:
            self._rendered += count
            if not self.busy:
                return np.zeros(count, np.int16)
            mix = self._tone.render(count) * TONE_LOUDNESS * self._duck(count)
            mix += self._cue.take(count) + self._speech.take(count)
        return (np.clip(mix * (self.volume_percent / 100), -1, 1) * 32767).astype(np.int16)

    def _duck(self, count: int) -> Floats:
        slope = (-1 if self.speaking else 1) / DUCK_SAMPLES
        gains = np.clip(self._ducking + slope * np.arange(1, count + 1), DUCKED, 1)
        self._ducking = float(gains[-1])
        return gains.astype(np.float32)
