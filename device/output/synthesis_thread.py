"""Synthesises speech on its own thread, and hands it to the mixer in order."""

import math
import queue
import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from blade_core.image.arrays import Floats
from device.controller.events import SpeechEnded, SpeechStarted
from device.output.mixer import Mixer
from device.output.synthesis import synthesize
from device.speech.text.sentences import sentences_of
from hw.errors import HardwareError
from hw.voice import Voice

MAX_AHEAD_S = 5.0  # Synthesis pauses while the mixer holds this much, to bound memory.
MAX_WHOLE_TEXT = 200  # characters. A longer text is made in pieces, so that it starts at once.
LATE_S = 0.25  # By then the hand has moved, and a direction would mislead.


class _Request(NamedTuple):
    words: str | Floats
    hushes: int  # the count when it was queued. A later hush drops it.
    start: SpeechStarted | None = None
    end: SpeechEnded | None = None
    stale_at: float = math.inf
    pauses: bool = True


class SynthesisThread:
    def __init__(
        self, mixer: Mixer, voice: Voice | None, on_failure: Callable[[str], None]
    ) -> None:
        self.voice = voice
        self._mixer, self._on_failure = mixer, on_failure
        self._requests: queue.Queue[_Request | None] = queue.Queue()
        self._hushes = 0
        self.working_since = math.inf  # on the text that is being synthesised, if there is one
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._work, name="voice", daemon=True)
        self._thread.start()

    @property
    def busy(self) -> bool:
        """Whether anything has yet to reach the mixer."""
        return self._requests.unfinished_tasks > 0

    def say(self, sound: str | Floats, number: int) -> None:
        pieces: Sequence[str | Floats] = [sound]
        if isinstance(sound, str) and len(sound) > MAX_WHOLE_TEXT:
            pieces = sentences_of(sound)
        for place, piece in enumerate(pieces, 1):
            start = SpeechStarted(number) if place == 1 else None
            end = SpeechEnded(number) if place == len(pieces) else None
            self._requests.put(_Request(piece, self._hushes, start, end))

    def direct(self, text: str, promptly: bool) -> None:
        stale_at = time.monotonic() + LATE_S if promptly else math.inf
        self._requests.put(_Request(text, self._hushes, stale_at=stale_at, pauses=False))

    def hush(self) -> None:
        with self._lock:
            self._hushes += 1
            self._mixer.hush()

    def close(self) -> None:
        self.hush()
        self._requests.put(None)
        self._thread.join(timeout=2)

    def _work(self) -> None:
        while request := self._requests.get():
            while self._is_wanted(request) and self._mixer.speech_left_s > MAX_AHEAD_S:
                time.sleep(0.01)
            self.working_since = time.monotonic()
            try:
                if not isinstance(request.words, str):
                    self._hand_over(request, request.words)
                elif self.voice and self._is_wanted(request):
                    self._hand_over(request, synthesize(self.voice, request.words))
            except HardwareError as error:
                self.voice = None
                self._on_failure(str(error))
            self.working_since = math.inf
            self._requests.task_done()

    def _hand_over(self, request: _Request, samples: Floats) -> None:
        with self._lock:
            if self._is_wanted(request):
                self._mixer.speak(samples, request.start, request.end, request.pauses)

    def _is_wanted(self, request: _Request) -> bool:
        return request.hushes == self._hushes and time.monotonic() < request.stale_at
