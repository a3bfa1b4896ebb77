"""PortAudio, shared by the speaker and the microphone."""

import threading
from typing import Any

from hw.errors import HardwareError

# Held to open a stream or to rescan: a rescan closes every open stream.
LOCK = threading.Lock()
open_streams: set[object] = set()


def library(part: str) -> Any:
    """Import sounddevice. `part` names what needs it, for the error if PortAudio is missing."""
    try:
        import sounddevice
    except OSError as error:
        raise HardwareError(f"no {part}: PortAudio is missing; install libportaudio2") from error
    return sounddevice


def rescan() -> None:
    """Restart PortAudio, unless a stream is open. Only then does it see a replugged device."""
    sounddevice = library("speaker")
    with LOCK:
        if not open_streams:
            sounddevice._terminate()
            sounddevice._initialize()
