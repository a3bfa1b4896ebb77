"""Finds a brand name in small print, for a side or back that shows none in large type.

Most small print is no name, and an ingredient must never be taken for one. So a name needs a cue: a
trademark sign, a web address, "Made by" or "Ltd", or being an unknown word that recurs.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from blade_core.image.arrays import Gray
from blade_core.text.engine import Model
from blade_core.text.headline import claims, stop_phrases
from blade_core.text.headline.phrases import Phrase
from blade_core.text.headline.words import words_of
from blade_core.text.lexicon import lexicon
from blade_core.text.ocr.blocks import is_under
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import with_end_margins
from blade_core.text.ocr.recognition import Reading, read_box
from blade_core.text.vocabulary import key_of, keys_in

_COMPANY = r"(?:LLC|L[Tt][Dd]|I[Nn][Cc]|GmbH|PLC|S\.A\.|S\.p\.A|B\.V\.)(?![^\W\d])"
_CAPITALISED = rf"(?!{_COMPANY})[A-ZÀ-Ý][^\W\d]+(?:['-][^\W\d]+)?"
_NAME = rf"(?<![\w'-])((?:{_CAPITALISED} )?{_CAPITALISED})"
_DOMAIN = r"\.(?i:com|co\.uk|fr|de|es|it|nl)\b"
# Patterns whose first group is the name, each with its weight.
NAME_CUES = (
    (re.compile(rf"(?i:{stop_phrases.MADE_BY}):? {_NAME}"), 2),
    (re.compile(rf"{_NAME}(?: \w*\d\w*)?,? ?{_COMPANY}"), 2),
    (re.compile(rf"{_NAME} ?[®™°]"), 3),
    (re.compile(rf"(?<![\w-])([^\W\d][\w-]{{3,}}){_DOMAIN}"), 3),
)
AFTER_CAPTION = re.compile(f"^{_NAME}"), 2  # at the start of the line under "Distributed by"
UNUSUAL = re.compile(r"(?<![\w'-])([A-ZÀ-Ý][^\W\d]{3,9})(?![\w-])")  # if it is not in the lexicon
MIN_WEIGHT = 2  # summed over a name's mentions; an unknown word usually has 1 for each
MAX_TRIES = 3  # mentions that are read again, which bounds the time
MIN_NAME_LETTERS = 4  # letters
MIN_FIRST_CONFIDENCE, MIN_SECOND_CONFIDENCE = (  # of a name's least sure letter, in each reading
    0.4,
    0.8,
)  # of a name's least sure letter, in its first and second readings
MIN_LINE_CONFIDENCE = 0.95  # of a line in which one unknown word is enough by itself
END_LETTERS = 2.2  # The second reading's crop has this many letter widths more at each end.


@dataclass(frozen=True)
class NameMention:
    text: str
    box: Box
    weight: int

    @property
    def key(self) -> str:
        return key_of(self.text)

    def repeats(self, other: "NameMention") -> bool:
        """Whether this is the same print as `other`, read again with no better cue."""
        is_there = other.box.covers(self.box.centre)
        return is_there and self.key == other.key and self.weight <= other.weight


def names_mentioned(gray: Gray, lines: Sequence[tuple[Box, Reading]]) -> list[Phrase]:
    """Returns at most one phrase: the best-cued name that the larger recogniser confirms."""
    mentions: list[NameMention] = []
    weights: dict[str, int] = defaultdict(int)
    captions = [box for box, reading in lines if stop_phrases.introduces_maker(reading.text)]
    for box, reading in lines:
        is_captioned = any(is_under(box, caption) for caption in captions)
        for mention in _mentions_in(box, reading, is_captioned):
            if not any(mention.repeats(each) for each in mentions):
                mentions.append(mention)
                weights[mention.key] += mention.weight
    likely = [each for each in mentions if weights[each.key] >= MIN_WEIGHT]
    likely.sort(key=lambda each: (weights[each.key], each.box.height), reverse=True)
    for mention in likely[:MAX_TRIES]:
        if phrase := _confirmed(gray, mention):
            return [phrase]
    return []


def _mentions_in(box: Box, reading: Reading, is_captioned: bool) -> Iterator[NameMention]:
    if claims.claims_in(keys_in(reading.text)):
        return
    weights = {}
    if not stop_phrases.is_list(reading.text):
        for found in UNUSUAL.finditer(reading.text):
            if key_of(found[1]) not in lexicon():
                weights[found.span(1)] = MIN_WEIGHT if _stands_out(found[1], reading) else 1
    for cue, weight in (AFTER_CAPTION, *NAME_CUES) if is_captioned else NAME_CUES:
        weights.update({found.span(1): weight for found in cue.finditer(reading.text)})
    for (start, end), weight in weights.items():
        text = reading.text[start:end]
        if _may_be_name(text) and min(reading.confidences[start:end]) >= MIN_FIRST_CONFIDENCE:
            yield NameMention(text, _part_of(box, reading, start, end), weight)


def _stands_out(unusual: str, reading: Reading) -> bool:
    """Whether an unknown word is capitalised, in a clear line of mostly known words."""
    keys = keys_in(reading.text)
    if not unusual.istitle() or len(unusual) <= MIN_NAME_LETTERS or "," in reading.text:
        return False
    if reading.confidence < MIN_LINE_CONFIDENCE or stop_phrases.is_small_print(reading.text, keys):
        return False
    if lexicon().is_near_a_word(key_of(unusual)):
        return False
    return sum(key not in lexicon() for key in keys) <= 1 + len(keys) // 5


def _may_be_name(text: str) -> bool:
    keys = keys_in(text)
    if stop_phrases.is_small_print(text, keys) or key_of(text) in stop_phrases.THIRD_PARTY_MARKS:
        return False
    return any(
        len(key) >= MIN_NAME_LETTERS and key not in stop_phrases.MARKETING_WORDS for key in keys
    )


def _part_of(box: Box, reading: Reading, start: int, end: int) -> Box:
    strip, first, last = with_end_margins(box), reading.places[start], reading.places[end - 1]
    margin = END_LETTERS * (last - first) / (end - start - 1)
    length = (last - first + 2 * margin) * strip.length
    return replace(box, centre=strip.point_at((first + last) / 2), length=length)


def _confirmed(gray: Gray, mention: NameMention) -> Phrase | None:
    """Returns the mention as a phrase if the larger recogniser reads it the same, and surely."""
    reading = read_box(gray, with_end_margins(mention.box), Model.SMALL)
    found = re.search(rf"(?<!\w){re.escape(mention.text)}(?!\w)", reading.text, re.IGNORECASE)
    if found is None:
        return None
    span = slice(*found.span())
    words = words_of(
        Reading(found[0], reading.confidences[span], reading.places[span], reading.steps)
    )
    first = words[0].key
    is_fragment = first not in lexicon() and lexicon().lacks_first_letter(first)
    if is_fragment or any(word.confidence < MIN_SECOND_CONFIDENCE for word in words):
        return None
    return Phrase(mention.box, words, words, is_brand=True)
