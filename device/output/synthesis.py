"""From text to samples, each stretch in its language's voice."""

import re

import numpy as np

from blade_core.image.arrays import Floats
from device.speech.text.voices import by_voice
from hw.voice import Voice

# Cut off from its words, a voice would say "dot".
_LEADING_PUNCTUATION = re.compile(r"[\s.,;:]*")


def synthesize(voice: Voice, text: str) -> Floats:
    sounds = [voice.speak(words, language) for language, words in _stretches(text)]
    return np.concatenate([np.zeros(0, np.float32), *sounds])


def phonemes(voice: Voice, text: str) -> str:
    """What `synthesize` would say, in eSpeak's own notation."""
    return " | ".join(voice.phonemes(words, language) for language, words in _stretches(text))


def _stretches(text: str) -> list[tuple[str | None, str]]:
    stretches: list[tuple[str | None, str]] = []
    for language, words in by_voice(text):
        leading = _LEADING_PUNCTUATION.match(words)
        if stretches and leading:
            stretches[-1] = stretches[-1][0], stretches[-1][1] + leading[0]
            words = words[leading.end() :]
        if words:
            stretches.append((language, words))
    return stretches
