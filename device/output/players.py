"""The players, which say phrases and report when each starts and ends.

`LivePlayer` runs on the sound card's clock. `SimulatedPlayer` and `OfflinePlayer` run on the
controller's, so that replays and simulations repeat exactly.
"""

import math
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from blade_core.image.arrays import Floats
from device.controller.events import SpeechEnded, SpeechReport, SpeechStarted
from device.data.settings import Settings
from device.output.mixer import PAUSE_S, Mixer
from device.output.synthesis import synthesize
from device.output.synthesis_thread import SynthesisThread
from device.speech.text import timing
from hw.errors import HardwareError
from hw.speaker import BLOCK, RATE, Sink
from hw.voice import Voice

MAX_FAREWELL_S = 15.0
IDLE_BLOCK = 4 * BLOCK  # Fewer wake-ups spare the battery, and delay a first sound 40 ms at most.
FADING_S = 0.01  # what is left of speech that was cut off
RETRY_S = 2.0  # between attempts to open a missing speaker
STUCK_AFTER_S = 5.0  # in one call to the sound driver or the synthesiser


class Player(ABC):
    def __init__(self, mixer: Mixer) -> None:
        self.mixer = mixer
        self.now = 0.0  # the controller's time, which the `Scanner` keeps up to date
        self._directing = False  # Nothing but a direction can be sounding.

    def say(self, sound: str | Floats, number: int) -> None:
        """Queue a text or a recording as the phrase with this number."""
        self.withdraw_direction()
        self._say(sound, number)

    def direct(self, text: str, may_wait: bool = False) -> None:
        """Say a direction now. If other speech is sounding, drop it, unless it `may_wait`."""
        if self._directing or not self._is_speaking():
            self.withdraw_direction()
            self._direct(text, promptly=True)
            self._directing = True
        elif may_wait:
            self._direct(text, promptly=False)

    def withdraw_direction(self) -> None:
        if self._directing:
            self.hush()

    def hush(self) -> None:
        self._directing = False
        self._hush()

    def take_reports(self) -> list[SpeechReport]:
        """Returns the starts and ends that are due. A live player posts its own instead."""
        return []

    @abstractmethod
    def adjust(self, settings: Settings) -> None:
        """Take on a new volume, speech rate and voice."""

    @abstractmethod
    def _say(self, sound: str | Floats, number: int) -> None: ...

    @abstractmethod
    def _direct(self, text: str, promptly: bool) -> None: ...

    @abstractmethod
    def _hush(self) -> None: ...

    @abstractmethod
    def _is_speaking(self) -> bool: ...


class LivePlayer(Player):
    """One thread feeds the speaker and another makes speech, so neither delays a command."""

    def __init__(
        self,
        mixer: Mixer,
        voice: Voice | None,
        open_sink: Callable[[], Sink],
        on_change: Callable[[str | None], None],
        on_report: Callable[[SpeechReport], None] = lambda report: None,
    ) -> None:
        """`on_change` is told why sound has failed, or None when it is back."""
        super().__init__(mixer)
        self._open_sink, self._on_change, self._on_report = open_sink, on_change, on_report
        self._sink: Sink | None = None
        self._fed_at = time.monotonic()
        try:
            self._sink = open_sink()
        except HardwareError as error:
            on_change(str(error))
        self._speech = SynthesisThread(mixer, voice, on_change)
        self._closing = threading.Event()
        self._feeder = threading.Thread(target=self._feed, name="speaker", daemon=True)
        self._feeder.start()

    @property
    def working(self) -> bool:
        return bool(self._sink and self._speech.voice)

    @property
    def stuck(self) -> bool:
        """Whether the sound driver or the synthesiser has stopped returning."""
        return time.monotonic() - min(self._fed_at, self._speech.working_since) > STUCK_AFTER_S

    def adjust(self, settings: Settings) -> None:
        _adjust(self.mixer, self._speech.voice, settings)

    def finish(self) -> None:
        """Wait until everything has been heard."""
        deadline = time.monotonic() + MAX_FAREWELL_S
        while self._sink and time.monotonic() < deadline:
            if not (self._speech.busy or self.mixer.busy):
                return
            time.sleep(0.02)

    def close(self) -> None:
        self._closing.set()
        self._speech.close()
        self._feeder.join(timeout=2)

    def _say(self, sound: str | Floats, number: int) -> None:
        self._speech.say(sound, number)

    def _direct(self, text: str, promptly: bool) -> None:
        self._speech.direct(text, promptly)

    def _hush(self) -> None:
        self._speech.hush()

    def _is_speaking(self) -> bool:
        return self._speech.busy or self.mixer.speech_left_s > FADING_S

    def _feed(self) -> None:
        while not self._closing.is_set():
            self._fed_at = time.monotonic()
            if self._sink is None:
                self._wait_for_speaker()
                continue
            try:
                self._sink.write(self.mixer.render(BLOCK if self.mixer.busy else IDLE_BLOCK))
                for report in self.mixer.take_reports():  # only once the samples are written
                    self._on_report(report)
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
        self.mixer.take_reports()  # Nobody heard those phrases.
        with suppress(HardwareError):
            self._sink = self._open_sink()
            if self._speech.voice:
                self._on_change(None)


class SimulatedPlayer(Player):
    """Makes no speech sound, but reports each phrase as if it took its estimated time."""

    def __init__(self, mixer: Mixer) -> None:
        super().__init__(mixer)
        self._rate = timing.STANDARD_RATE
        self._ends_at = -math.inf
        self._reports: deque[tuple[float, SpeechReport]] = deque()  # each with when it is due

    def adjust(self, settings: Settings) -> None:
        self._rate = settings.speech_rate

    def take_reports(self) -> list[SpeechReport]:
        reports = []
        while self._reports and self._reports[0][0] <= self.now:
            reports.append(self._reports.popleft()[1])
        return reports

    def _begin(self, sound: str | Floats, starts_at: float) -> float:
        """Returns how many seconds `sound` lasts. A subclass can listen here."""
        if isinstance(sound, str):
            return timing.seconds_as_written(sound, self._rate)
        return len(sound) / RATE

    def _say(self, sound: str | Floats, number: int) -> None:
        starts_at = max(self.now, self._ends_at + PAUSE_S)
        self._ends_at = starts_at + self._begin(sound, starts_at)
        self._reports += (starts_at, SpeechStarted(number)), (self._ends_at, SpeechEnded(number))

    def _direct(self, text: str, promptly: bool) -> None:
        starts_at = max(self.now, self._ends_at)
        self._ends_at = starts_at + self._begin(text, starts_at)

    def _hush(self) -> None:
        self._ends_at = -math.inf
        self._reports.clear()

    def _is_speaking(self) -> bool:
        return self.now < self._ends_at


class OfflinePlayer(SimulatedPlayer):
    """Renders exactly as far as it is told, into a sink or into nothing.

    With a voice, its reports come from the real samples. Without one, they are estimates.
    """

    def __init__(self, mixer: Mixer, voice: Voice | None = None, sink: Sink | None = None) -> None:
        super().__init__(mixer)
        self._voice, self._sink = voice, sink
        self._rendered = 0
        self.is_reporting = True  # False while a recording supplies the reports

    def adjust(self, settings: Settings) -> None:
        super().adjust(settings)
        _adjust(self.mixer, self._voice, settings)

    def advance_to(self, seconds: float) -> None:
        while (count := min(round(seconds * RATE) - self._rendered, BLOCK)) > 0:
            samples = self.mixer.render(count)
            self._rendered += count
            if self._sink:
                self._sink.write(samples)

    def take_reports(self) -> list[SpeechReport]:
        reports = super().take_reports() + self.mixer.take_reports()
        return reports if self.is_reporting else []

    def _say(self, sound: str | Floats, number: int) -> None:
        if self._voice:
            samples = synthesize(self._voice, sound) if isinstance(sound, str) else sound
            self.mixer.speak(samples, SpeechStarted(number), SpeechEnded(number))
        else:
            super()._say(sound, number)

    def _direct(self, text: str, promptly: bool) -> None:
        if self._voice:
            self.mixer.speak(synthesize(self._voice, text), pauses=False)
        else:
            super()._direct(text, promptly)

    def _hush(self) -> None:
        super()._hush()
        self.mixer.hush()

    def _is_speaking(self) -> bool:
        return super()._is_speaking() or self.mixer.speech_left_s > FADING_S


def _adjust(mixer: Mixer, voice: Voice | None, settings: Settings) -> None:
    mixer.volume_percent = settings.volume
    if voice:
        voice.words_per_minute = settings.speech_rate
        with suppress(HardwareError):  # The old voice is better than none.
            voice.choose(settings.voice_name)
