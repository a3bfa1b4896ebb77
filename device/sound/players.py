"""Two ways to drive the mixer: by the sound card's clock, or by replay's."""

import queue
import re
import threading
import time
from collections.abc import Callable
from typing import Protocol

from blade_core.arrays import Floats
from device.sound.mixer import Mixer
from hw.errors import HardwareError
from hw.speaker import BLOCK, RATE, Sink
from hw.voice import Voice

LONGEST_FAREWELL_S = 15.0
# Ingredients can last minutes. Made piece by piece, they start at once and need little memory.
_PIECE = re.compile(r".{1,200}(?:[,.;:] |$)|.{1,200} |.{1,200}", re.DOTALL)
MADE_AHEAD_S = 5.0


class Player(Protocol):
    mixer: Mixer

    def say(self, text: str) -> None:
        """Speak after whatever is being said."""

    def play(self, samples: Floats) -> None:
        """Play a recording, in turn with speech."""

    def hush(self) -> None: ...


class LivePlayer:
    """One thread feeds the speaker and another makes speech, so neither delays a command."""

    def __init__(
        self,
        mixer: Mixer,
        voice: Voice | None,
        sink: Sink | None,
        on_failure: Callable[[str], None],
    ) -> None:
        self.mixer = mixer
        self._sink, self._on_failure = sink, on_failure
        self._phrases: queue.Queue[tuple[int, str | Floats] | None] = queue.Queue()
        self._hushes = 0  # A phrase is dropped if this changed while it waited.
        self._lock = threading.Lock()
        self._closing = threading.Event()
        self._threads = [
            threading.Thread(target=self._feed, name="speaker", daemon=True),
            threading.Thread(target=self._synthesize, args=[voice], name="voice", daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def say(self, text: str) -> None:
        for piece in _PIECE.findall(text):
            self._phrases.put((self._hushes, piece))

    def play(self, samples: Floats) -> None:
        self._phrases.put((self._hushes, samples))

    def hush(self) -> None:
        with self._lock:
            self._hushes += 1
            self.mixer.hush()

    def finish(self) -> None:
        """Wait until everything has been heard."""
        self._phrases.join()
        deadline = time.monotonic() + LONGEST_FAREWELL_S
        while self._sink and self.mixer.busy and time.monotonic() < deadline:
            time.sleep(0.02)

    def close(self) -> None:
        self._closing.set()
        self.hush()
        self._phrases.put(None)
        for thread in self._threads:
            thread.join(timeout=2)

    def _feed(self) -> None:
        while self._sink and not self._closing.is_set():
            try:
                self._sink.write(self.mixer.render(BLOCK))
            except HardwareError as error:
                self._sink = None
                self._on_failure(str(error))
        while not self._closing.wait(0.25):  # With no speaker, sounds must still run out.
            self.mixer.render(RATE // 4)

    def _synthesize(self, voice: Voice | None) -> None:
        while phrase := self._phrases.get():
            hushes, words = phrase
            while hushes == self._hushes and self.mixer.speech_left_s > MADE_AHEAD_S:
                time.sleep(0.01)
            try:
                if not isinstance(words, str):
                    self._queue(words, hushes)
                elif voice and hushes == self._hushes:
                    self._queue(voice.speak(words), hushes)
            except HardwareError as error:
                voice = None
                self._on_failure(str(error))
            self._phrases.task_done()

    def _queue(self, samples: Floats, hushes: int) -> None:
        with self._lock:
            if hushes == self._hushes:
                self.mixer.speak(samples)


class OfflinePlayer:
    """Renders exactly as far as it is told, into a sink or into nothing."""

    def __init__(self, mixer: Mixer, voice: Voice | None = None, sink: Sink | None = None) -> None:
        self.mixer = mixer
        self._voice, self._sink = voice, sink
        self._rendered = 0

    def say(self, text: str) -> None:
        if self._voice:
            self.mixer.speak(self._voice.speak(text))

    def play(self, samples: Floats) -> None:
        self.mixer.speak(samples)

    def hush(self) -> None:
        self.mixer.hush()

    def advance_to(self, seconds: float) -> None:
        while (count := min(round(seconds * RATE) - self._rendered, BLOCK)) > 0:
            samples = self.mixer.render(count)
            self._rendered += count
            if self._sink:
                self._sink.write(samples)
