"""One always-open audio stream, and a WAV file that stands in for it."""

import sys
import time
import wave
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from hw import portaudio, sound_cards
from hw.errors import HardwareError

RATE = 48_000  # The MAX98357A amplifier does not accept eSpeak's 22,050 Hz.
BLOCK = 480
LATENCY_S = 0.04
# ALSA's file and null devices never block, so a writer must pace itself. The allowance is for
# a sound card whose clock runs fast.
MAX_AHEAD_S = 0.25
CLOCK_ALLOWANCE = 1.01

Pcm = NDArray[np.int16]


class Sink(Protocol):
    def write(self, samples: Pcm) -> None: ...

    def close(self) -> None: ...


class Speaker:
    """Mono 16-bit output through PortAudio. `write` blocks, which sets the pace.

    `device` is part of a PortAudio device's name. No other device ever stands in for it: the user
    could not tell speech that goes to an empty socket from a dead scanner.
    """

    def __init__(self, device: str | None = None) -> None:
        sounddevice = portaudio.library("speaker")
        self._failure = sounddevice.PortAudioError
        try:
            with portaudio.LOCK, ExitStack() as undo:
                chosen = _alsa_default(sounddevice) if device in (None, "default") else device
                self._stream = sounddevice.RawOutputStream(
                    RATE, BLOCK, chosen, channels=1, dtype="int16", latency=LATENCY_S
                )
                undo.callback(self._stream.close)
                self.card = sound_cards.card_being_played()
                if device is None and self.card and sound_cards.is_onboard_output(self.card):
                    raise HardwareError(
                        f"no speaker: ALSA's default is the board's own {self.card} socket; "
                        'to use that, set speaker = "default"'
                    )
                self._stream.start()
                undo.pop_all()
                portaudio.open_streams.add(self)
        except (ValueError, sounddevice.PortAudioError) as error:
            cause = str(error).splitlines()[0] if device else "no sound device can be opened"
            raise HardwareError(f"no speaker: {cause}") from error
        self._written_until = 0.0

    def write(self, samples: Pcm) -> None:
        try:
            self._stream.write(samples.tobytes())
        except self._failure as error:
            raise HardwareError(f"the speaker failed: {error}") from error
        now = time.monotonic()
        self._written_until = max(self._written_until, now) + len(samples) / RATE / CLOCK_ALLOWANCE
        time.sleep(max(0.0, self._written_until - now - MAX_AHEAD_S))

    def close(self) -> None:
        self._stream.stop()  # plays what is buffered
        self._stream.close()
        portaudio.open_streams.discard(self)


def _alsa_default(sounddevice: Any) -> int | None:
    """Returns the PortAudio index of ALSA's default device, found by its exact name.

    When it is missing, PortAudio's own default is the first card, and a search for "default" finds
    "sysdefault". On a Pi 4 both are the headphone jack.
    """
    if sys.platform != "linux":
        return None
    for number, about in enumerate(sounddevice.query_devices()):
        if about["name"] == "default" and about["max_output_channels"]:
            return number
    raise HardwareError("no speaker: ALSA's default device cannot be opened")


class WavFile:
    """A sink that creates its file at the first write, so a failed start spares an old file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._open = ExitStack()
        self._wav: wave.Wave_write | None = None

    def write(self, samples: Pcm) -> None:
        if self._wav is None:
            file = self._open.enter_context(self._path.open("wb"))
            self._wav = self._open.enter_context(wave.Wave_write(file))
            self._wav.setparams((1, 2, RATE, 0, "NONE", ""))
        self._wav.writeframesraw(samples.tobytes())

    def close(self) -> None:
        self._open.close()
