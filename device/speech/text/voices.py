"""Mark the words in a sentence that another language's voice should say.

The marks are Unicode's language tags. They are invisible characters, so they stay with their
words however a translation orders its placeholders.
"""

import re

from device.speech.text.language import current_language

_TAG_OFFSET = 0xE0000  # A tag letter is its ASCII letter plus this.
_OPEN, _CLOSE = "\U000e0001", "\U000e007f"
_ANY_TAG = re.compile("[\U000e0000-\U000e007f]")
_MARKED = re.compile(f"{_OPEN}([\U000e0061-\U000e007a]+)([^{_CLOSE}]*){_CLOSE}?")
_LANGUAGE_CODE = re.compile("[a-z]{2,3}")


def in_voice_of(language: str, words: str) -> str:
    """Tags `words` for the voice of `language`: an ISO 639 code, or empty if it is not known."""
    words = unmarked(words)
    if not words or language == current_language() or not _LANGUAGE_CODE.fullmatch(language):
        return words
    tag = "".join(chr(_TAG_OFFSET + ord(letter)) for letter in language)
    return f"{_OPEN}{tag}{words}{_CLOSE}"


def unmarked(text: str) -> str:
    """`text` without language tags, as it is written in a transcript."""
    return _ANY_TAG.sub("", text)


def by_voice(text: str) -> list[tuple[str | None, str]]:
    """Each stretch of `text` with its language, which is None for the scanner's own."""
    stretches: list[tuple[str | None, str]] = []
    done = 0
    for marked in _MARKED.finditer(text):
        language = "".join(chr(ord(letter) - _TAG_OFFSET) for letter in marked[1])
        stretches.append((None, unmarked(text[done : marked.start()])))
        stretches.append((language, unmarked(marked[2])))
        done = marked.end()
    stretches.append((None, unmarked(text[done:])))
    return [(language, words) for language, words in stretches if words]
