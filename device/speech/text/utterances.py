"""Sentences that may have the user's own voice labels in them."""

import re
import string

from device.data.catalog.product import VoiceLabel
from device.speech.text.voices import unmarked

Utterance = tuple[str | VoiceLabel, ...]  # heard in order
Words = str | VoiceLabel | Utterance

_ENDS_A_SENTENCE = (".", "!", "?")


def chain(*pieces: Words) -> Utterance:
    """Concatenates the pieces, joining neighbouring texts and leaving out empty ones."""
    parts: list[str | VoiceLabel] = []
    for piece in pieces:
        for part in _parts_of(piece):
            if isinstance(part, str) and parts and isinstance(parts[-1], str):
                parts[-1] = f"{parts[-1]} {part}"
            else:
                parts.append(part)
    return tuple(parts)


def fill(sentence: str, **values: str | VoiceLabel) -> Utterance:
    """Like `sentence.format`, for a name that may be a voice label or end in a full stop."""
    parts: list[str | VoiceLabel] = []
    text = ""
    for literal, placeholder, _, _ in string.Formatter().parse(sentence):
        if parts and not text:
            literal = re.sub(r"^[.,]? *", "", literal)  # A voice would say "dot".
        elif unmarked(text).endswith(_ENDS_A_SENTENCE):
            literal = literal.removeprefix(".")
        text += literal
        value = values[placeholder] if placeholder else ""
        if isinstance(value, VoiceLabel):
            parts += [text.strip(), value]
            text = ""
        else:
            text += value
    return chain(*parts, text.strip())


def written(words: Words) -> str:
    """The words as the command line shows them."""
    texts = [part if isinstance(part, str) else "(Your voice label.)" for part in _parts_of(words)]
    return unmarked(" ".join(texts))


def _parts_of(words: Words) -> Utterance:
    parts = words if isinstance(words, tuple) else (words,)
    return tuple(part for part in parts if part)
