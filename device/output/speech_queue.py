"""Makes speech on its own thread, and hands it to the mixer in order."""

import math
import queue
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from blade_core.image.arrays import Floats
from device.output.mixer import Mixer
from device.output.synthesis import synthesize
from device.speech.text.sentences import sentences_of
from hw.errors import HardwareError
from hw.voice import Voice

MADE_AHEAD_S = 5.0
LONGEST_WHOLE = 200  # characters. A longer text is made in pieces, so that it starts at once.
LATE_S = 0.25  # By then the hand has moved, and a direction would mislead.


class _Phrase(NamedTuple):
    words: str | Floats
    hushes: int  # It is dropped if there has been another hush since.
    stale_at: float = math.inf


class SpeechQueue:
    def __init__(
        self, mixer: Mixer, voice: Voice | None, on_failure: Callable[[str], None]
    ) -> None:
        self.voice = voice
        self._mixer, self._on_failure = mixer, on_failure
        self._phrases: queue.Queue[_Phrase | None] = queue.Queue()
        self._hushes = 0
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._work, name="voice", daemon=True)
        self._thread.start()

    @property
    def busy(self) -> bool:
        """Whether anything has yet to reach the mixer."""
        return self._phrases.unfinished_tasks > 0

    def say(self, text: str) -> None:
        for piece in sentences_of(text) if len(text) > LONGEST_WHOLE else [text]:
            self._phrases.put(_Phrase(piece, self._hushes))

    def say_promptly(self, text: str) -> None:
        self._phrases.put(_Phrase(text, self._hushes, time.monotonic() + LATE_S))

    def play(self, samples: Floats) -> None:
        self._phrases.put(_Phrase(samples, self._hushes))

    def hush(self) -> None:
        with self._lock:
            self._hushes += 1
            self._mixer.hush()

    def close(self) -> None:
        self.hush()
        self._phrases.put(None)
        self._thread.join(timeout=2)

    def _work(self) -> None:
        while phrase := self._phrases.get():
            while self._is_wanted(phrase) and self._mixer.speech_left_s > MADE_AHEAD_S:
                time.sleep(0.01)
            try:
                if not isinstance(phrase.words, str):
                    self._hand_over(phrase, phrase.words)
                elif self.voice and self._is_wanted(phrase):
                    self._hand_over(phrase, synthesize(self.voice, phrase.words))
            except HardwareError as error:
                self.voice = None
                self._on_failure(str(error))
            self._phrases.task_done()

    def _hand_over(self, phrase: _Phrase, samples: Floats) -> None:
        with self._lock:
            if self._is_wanted(phrase):
                self._mixer.speak(samples)

    def _is_wanted(self, phrase: _Phrase) -> bool:
        return phrase.hushes == self._hushes and time.monotonic() < phrase.stale_at
