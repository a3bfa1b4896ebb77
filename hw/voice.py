"""Speech from libespeak-ng, as samples for our own mixer."""

import ctypes
import ctypes.util
import threading
import unicodedata
from functools import cache

import numpy as np
import soxr
from numpy.typing import NDArray

from hw.errors import HardwareError
from hw.speaker import RATE

# From speak_lib.h.
_SYNCHRONOUS = 2
_DO_NOT_EXIT = 0x8000
_RATE_PARAMETER = 1
_BY_CHARACTER = 1
_PLAIN_UTF8 = 1  # leaves SSML and [[phoneme]] input off
_CALLBACK = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.POINTER(ctypes.c_int16), ctypes.c_int, ctypes.c_void_p
)


class UnknownVoiceError(HardwareError):
    pass


class Voice:
    def __init__(self, name: str = "en", words_per_minute: int = 175) -> None:
        self._engine = _engine()
        self.words_per_minute = words_per_minute
        self._name = ""
        self.choose(name)

    def choose(self, name: str) -> None:
        """Switch voice. An unknown one raises now, and not at the first product."""
        if name != self._name:
            self._engine.synthesize("", name, self.words_per_minute)
            self._name = name

    def speak(self, text: str, language: str | None = None) -> NDArray[np.float32]:
        """Samples from -1 to 1 at the speaker's rate, in `language`'s voice if there is one."""
        plain = _without_commands(text)
        try:
            pcm = self._engine.synthesize(plain, language or self._name, self.words_per_minute)
        except UnknownVoiceError:
            pcm = self._engine.synthesize(plain, self._name, self.words_per_minute)
        samples = pcm.astype(np.float32) / 32768
        return np.asarray(soxr.resample(samples, self._engine.rate, RATE, "LQ"), np.float32)

    def phonemes(self, text: str, language: str | None = None) -> str:
        """What `speak` would say, in eSpeak's own notation, with " | " between clauses."""
        try:
            return self._engine.phonemes(_without_commands(text), language or self._name)
        except UnknownVoiceError:
            return self._engine.phonemes(_without_commands(text), self._name)


def _without_commands(text: str) -> str:
    """Replace control characters with spaces, because eSpeak takes them as commands."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


class _Engine:
    """Wraps libespeak-ng. Its state is global, so there is one engine, behind a lock."""

    def __init__(self) -> None:
        self._library = _load_library()
        self.rate: int = self._library.espeak_Initialize(_SYNCHRONOUS, 500, None, _DO_NOT_EXIT)
        if self.rate <= 0:
            raise HardwareError("no voice: eSpeak NG's data is missing; install espeak-ng-data")
        self._library.espeak_TextToPhonemes.restype = ctypes.c_char_p
        self._lock = threading.Lock()
        self._voice = ""
        self._chunks: list[bytes] = []
        self._callback = _CALLBACK(self._collect)  # kept, or it would be freed under the library
        self._library.espeak_SetSynthCallback(self._callback)

    def synthesize(self, text: str, voice: str, words_per_minute: int) -> NDArray[np.int16]:
        encoded = text.encode()
        size = ctypes.c_size_t(len(encoded) + 1)
        with self._lock:
            self._choose(voice)
            self._chunks = []
            self._library.espeak_SetParameter(_RATE_PARAMETER, words_per_minute, 0)
            if self._library.espeak_Synth(
                encoded, size, 0, _BY_CHARACTER, 0, _PLAIN_UTF8, None, None
            ):
                raise HardwareError("eSpeak NG could not speak")
            return np.frombuffer(b"".join(self._chunks), np.int16)

    def phonemes(self, text: str, voice: str) -> str:
        encoded = ctypes.create_string_buffer(text.encode())
        rest = ctypes.c_void_p(ctypes.addressof(encoded))  # The library moves it on, to null.
        clauses = []
        with self._lock:
            self._choose(voice)
            while rest.value:
                clause = self._library.espeak_TextToPhonemes(ctypes.byref(rest), _PLAIN_UTF8, 0)
                clauses.append(clause.decode().strip())
        return " | ".join(filter(None, clauses))

    def _choose(self, voice: str) -> None:
        if voice != self._voice and self._library.espeak_SetVoiceByName(voice.encode()):
            self._voice = ""  # The failed choice may have unloaded it.
            raise UnknownVoiceError(f"no voice: eSpeak NG has none named {voice!r}")
        self._voice = voice

    def _collect(self, samples: "ctypes._Pointer[ctypes.c_int16]", count: int, _events: int) -> int:
        if count > 0:
            self._chunks.append(ctypes.string_at(samples, 2 * count))
        return 0


@cache
def _engine() -> _Engine:
    return _Engine()


def _load_library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL("libespeak-ng.so.1")
    except OSError as error:
        if path := ctypes.util.find_library("espeak-ng"):
            return ctypes.CDLL(path)
        raise HardwareError("no voice: eSpeak NG is missing; install libespeak-ng1") from error
