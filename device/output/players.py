"""Two ways to drive the mixer: by the sound card's clock, or by replay's."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress

from blade_core.image.arrays import Floats
from device.data.settings import Settings
from device.output.mixer import Mixer
from device.output.speech_queue import SpeechQueue
from device.output.synthesis import synthesize
from hw.errors import HardwareError
from hw.speaker import BLOCK, RATE, Sink
from hw.voice import Voice

LONGEST_FAREWELL_S = 15.0
IDLE_BLOCK = 4 * BLOCK  # Fewer wake-ups spare the battery, and delay a first sound 40 ms at most.
FADING_S = 0.01  # what is left of speech that was cut off
RETRY_S, STUCK_AFTER_S = 2.0, 5.0


class Player(ABC):
    def __init__(self, mixer: Mixer) -> None:
        self.mixer = mixer
        self._directing = False  # Nothing but a direction can be sounding.

    def say(self, text: str) -> None:
        """Speak after whatever is being said."""
        self.withdraw_direction()
        self._say(text, promptly=False)

    def play(self, samples: Floats) -> None:
        """Play a recording, in turn with speech."""
        self.withdraw_direction()
        self._play(samples)

    def direct(self, text: str, may_wait: bool = False) -> None:
        """Say a direction now. If other speech is sounding, drop it, unless it `may_wait`."""
        if self._directing or not self._is_speaking():
            self.hush()
            self._say(text, promptly=True)
            self._directing = True
        elif may_wait:
            self._say(text, promptly=False)

    def withdraw_direction(self) -> None:
        if self._directing:
            self.hush()

    def hush(self) -> None:
        self._directing = False
        self._hush()

    @abstractmethod
    def adjust(self, settings: Settings) -> None:
        """Take on a new volume, speech rate and voice."""

    @abstractmethod
    def _say(self, text: str, promptly: bool) -> None: ...

    def _play(self, samples: Floats) -> None:
        self.mixer.speak(samples)

    def _hush(self) -> None:
        self.mixer.hush()

    def _is_speaking(self) -> bool:
        return self.mixer.speech_left_s > FADING_S


class LivePlayer(Player):
    """One thread feeds the speaker and another makes speech, so neither delays a command."""

    def __init__(
        self,
        mixer: Mixer,
        voice: Voice | None,
        open_sink: Callable[[], Sink],
        on_change: Callable[[str | None], None],
    ) -> None:
        """`on_change` is told why sound has failed, or None when it is back."""
        super().__init__(mixer)
        self._open_sink, self._on_change = open_sink, on_change
        self._sink: Sink | None = None
        self._fed_at = time.monotonic()
        try:
            self._sink = open_sink()
        except HardwareError as error:
            on_change(str(error))
        self._speech = SpeechQueue(mixer, voice, on_change)
        self._closing = threading.Event()
        self._feeder = threading.Thread(target=self._feed, name="speaker", daemon=True)
        self._feeder.start()

    @property
    def working(self) -> bool:
        return bool(self._sink and self._speech.voice)

    @property
    def stuck(self) -> bool:
        return time.monotonic() - self._fed_at > STUCK_AFTER_S

    def adjust(self, settings: Settings) -> None:
        _adjust(self.mixer, self._speech.voice, settings)

    def finish(self) -> None:
        """Wait until everything has been heard."""
        deadline = time.monotonic() + LONGEST_FAREWELL_S
        while self._sink and time.monotonic() < deadline:
            if not (self._speech.busy or self.mixer.busy):
                return
            time.sleep(0.02)

    def close(self) -> None:
        self._closing.set()
        self._speech.close()
        self._feeder.join(timeout=2)

    def _say(self, text: str, promptly: bool) -> None:
        if promptly:
            self._speech.say_promptly(text)
        else:
            self._speech.say(text)

    def _play(self, samples: Floats) -> None:
        self._speech.play(samples)

    def _hush(self) -> None:
        self._speech.hush()

    def _is_speaking(self) -> bool:
        return self._speech.busy or super()._is_speaking()

    def _feed(self) -> None:
        while not self._closing.is_set():
            self._fed_at = time.monotonic()
            if self._sink is None:
                self._wait_for_speaker()
                continue
            try:
                self._sink.write(self.mixer.render(BLOCK if self.mixer.busy else IDLE_BLOCK))
            except HardwareError as error:
                self._sink.close()
                self._sink = None
                self._on_change(str(error))
        if self._sink:
            self._sink.close()

    def _wait_for_speaker(self) -> None:
        self._closing.wait(RETRY_S)
        self._hush()  # An answer that came out late could be taken for the next product's.
        self.mixer.render(RATE)
        with suppress(HardwareError):
            self._sink = self._open_sink()
            if self._speech.voice:
                self._on_change(None)


class OfflinePlayer(Player):
    """Renders exactly as far as it is told, into a sink or into nothing."""

    def __init__(self, mixer: Mixer, voice: Voice | None = None, sink: Sink | None = None) -> None:
        super().__init__(mixer)
        self._voice, self._sink = voice, sink
        self._rendered = 0

    def adjust(self, settings: Settings) -> None:
        _adjust(self.mixer, self._voice, settings)

    def advance_to(self, seconds: float) -> None:
        while (count := min(round(seconds * RATE) - self._rendered, BLOCK)) > 0:
            samples = self.mixer.render(count)
            self._rendered += count
            if self._sink:
                self._sink.write(samples)

    def _say(self, text: str, promptly: bool) -> None:
        if self._voice:
            self.mixer.speak(synthesize(self._voice, text))


def _adjust(mixer: Mixer, voice: Voice | None, settings: Settings) -> None:
    mixer.volume_percent = settings.volume
    if voice:
        voice.words_per_minute = settings.speech_rate
        with suppress(HardwareError):  # The old voice is better than none.
            voice.choose(settings.voice_name)
