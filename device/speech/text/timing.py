"""How long eSpeak NG takes to say a text.

The player reports when speech really ends. These estimates are for timeouts, for planning ahead,
and for players that have no voice.
`bench.speech` compares the estimates with the real voices.
"""

import re
import unicodedata

from device.speech.normaliser.text import normalised
from device.speech.text.voices import by_voice

STANDARD_RATE = 175  # words a minute; the times below are for this rate
LETTER_S = 0.054
SPELLED_LETTER_S = 0.3
DIGIT_S, DIGIT_OF_A_LONG_NUMBER_S = 0.3, 0.6
PAUSE_S = 0.3
SYMBOL_S = 0.8
# A voice names each letter of a script that it cannot read ("Chinese letter"), or spells out its
# number. For a few scripts it borrows another voice.
FOREIGN_LETTER_S = {
    **dict.fromkeys(("ARMENIAN", "DEVANAGARI", "GEORGIAN", "HANGUL"), 0.25),
    "GREEK": 0.35,
    **dict.fromkeys(("ARABIC", "CYRILLIC", "HEBREW"), 0.85),
    **dict.fromkeys(("CJK", "HIRAGANA", "KATAKANA"), 1.0),
    "THAI": 1.3,
}
NUMBERED_LETTER_S = 2.2
# In their own languages' voices, these are read as words.
ALPHABETS, OWN_VOICE_LETTER_S = ("ARABIC", "CYRILLIC", "GREEK"), 0.12
MARGIN, LEAD_IN_S = 1.25, 0.5  # The lead-in allows for a cue, which speech waits for.

_LAST_COMMON_LATIN = 0x24F
# A word with no vowel, or with a letter from outside western Europe.
_UNPRONOUNCEABLE = re.compile("^[b-df-hj-np-tv-xz]+$|[\u0100-\u0151\u0154-\u024f]")
_PAUSES = ",.:;!?()"
_UNSPOKEN = "'\u2019\"-\u00bf\u00a1"


def usual_seconds(text: str, words_per_minute: int = STANDARD_RATE) -> float:
    """Returns an estimate that is about right, and seldom too short."""
    return seconds_as_written(normalised(text), words_per_minute)


def seconds_as_written(text: str, words_per_minute: int = STANDARD_RATE) -> float:
    """As `usual_seconds`, for a text that is already normalised."""
    seconds = 0.0
    for language, stretch in by_voice(text):
        seconds += sum(_word_seconds(word, language is not None) for word in stretch.split())
    return seconds * STANDARD_RATE / words_per_minute


def longest_seconds(text: str, words_per_minute: int) -> float:
    """Returns a generous upper estimate, with the wait for a cue."""
    return LEAD_IN_S + MARGIN * usual_seconds(text, words_per_minute)


def _word_seconds(word: str, has_own_voice: bool) -> float:
    may_be_spelled = len(word) > 1 and (word.isupper() or _UNPRONOUNCEABLE.search(word))
    seconds = LETTER_S  # the gap after it
    for character in word:
        if character.isdigit():
            seconds += DIGIT_OF_A_LONG_NUMBER_S if re.search(r"\d{3}", word[:20]) else DIGIT_S
        elif character in _PAUSES:
            seconds += PAUSE_S
        elif character in _UNSPOKEN:
            seconds += LETTER_S
        elif not unicodedata.category(character).startswith(("L", "M")):
            seconds += SYMBOL_S
        elif ord(character) <= _LAST_COMMON_LATIN:
            seconds += SPELLED_LETTER_S if may_be_spelled else LETTER_S
        else:
            seconds += _foreign_letter_seconds(character, has_own_voice)
    return seconds


def _foreign_letter_seconds(letter: str, has_own_voice: bool) -> float:
    script = re.split("[ -]", unicodedata.name(letter, ""))[0]
    if has_own_voice and script in ALPHABETS:
        return OWN_VOICE_LETTER_S
    return FOREIGN_LETTER_S.get(script, NUMBERED_LETTER_S)
