"""Splits a reading into words, each with its confidence, position and CTC output."""

import re
from dataclasses import dataclass, field

import numpy as np

from blade_core.image.arrays import Floats
from blade_core.text.ocr.recognition import Reading
from blade_core.text.vocabulary import key_of

# Letters and digits, with the marks that belong inside a word or a number. Also a lone ampersand.
WORD = re.compile(
    r"[^\W_]+(?:(?:[&-]|['\u2019](?![^\W_]{3})|(?<=\b\w)['\u2019]|(?<=\b\w{2}ll)['\u2019]|(?<=\d)[.,/](?=\d)|(?<=ww)\.|\.(?=com))[^\W_]+)*[%+]?|&"
)
LONE_CAPITAL = re.compile(r"(?<!\S)[A-Z](?!\S)")
# A letter-spaced word has at least this many letters, and no gap over this times the median gap.
MIN_SPACED_LETTERS, MAX_GAP_RATIO = (
    4,
    1.35,
)  # letters; a real space makes a wider gap than this ratio


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float  # of its least sure letter or digit
    start: float  # the position of its first character, as a share of the line's length
    end: float  # and of its last
    steps: Floats = field(compare=False, repr=False)  # its part of the line's CTC output

    @property
    def key(self) -> str:
        return key_of(self.text)


def words_of(reading: Reading) -> list[Word]:
    reading = _without_letter_spacing(reading)
    words = []
    # The time steps half way between characters. The first and last reach the ends of the strip.
    places = np.array([-1, *reading.places, 2])
    borders = ((places[:-1] + places[1:]) / 2).clip(0, 1) * len(reading.steps)
    for found in WORD.finditer(reading.text):
        first, last = found.span()
        confidences = [
            reading.confidences[index]
            for index in range(first, last)
            if reading.text[index].isalnum() or found[0] == "&"
        ]
        steps = reading.steps[round(borders[first]) : round(borders[last])]
        start, end = reading.places[first], reading.places[last - 1]
        words.append(Word(found[0], min(confidences), start, end, steps))
    return words


def _without_letter_spacing(reading: Reading) -> Reading:
    """Joins widely spaced capitals, such as "C O FF E E", into one word."""
    is_spaced = LONE_CAPITAL.search(reading.text) and reading.text.count(" ") > 1
    if not (is_spaced and reading.text.isupper()):
        return reading
    kept = [index for index, character in enumerate(reading.text) if character != " "]
    places = tuple(reading.places[index] for index in kept)
    gaps = np.diff(places)
    if len(kept) < MIN_SPACED_LETTERS or gaps.max() > MAX_GAP_RATIO * np.median(gaps):
        return reading
    confidences = tuple(reading.confidences[index] for index in kept)
    return Reading(reading.text.replace(" ", ""), confidences, places, reading.steps)
