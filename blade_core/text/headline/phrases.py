"""Filters large lines down to the phrases that could be part of a name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

from blade_core.image.arrays import Gray
from blade_core.text.headline import claims, stop_phrases
from blade_core.text.headline.certainty import is_sure
from blade_core.text.headline.prose import slogans_among
from blade_core.text.headline.spelling import (
    corrected_by_lexicon,
    corrected_by_vocabulary,
    split_at_case_change,
)
from blade_core.text.headline.voting import LargeLine
from blade_core.text.headline.words import Word
from blade_core.text.numbers.checking import NumberChecker
from blade_core.text.numbers.forms import NUMBER
from blade_core.text.ocr.blocks import neighbours
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import with_end_margins
from blade_core.text.ocr.recognition import read_box
from blade_core.text.vocabulary import Vocabulary, key_of

# Unless this share of a line's letters is in sure words, none of the line is said.
MIN_SURE_SHARE, MIN_SURE_SHARE_IF_SMALL = 0.45, 0.75
# The two lines of a claim have at most this gap, in line heights, and this ratio of heights.
CLAIM_GAP, CLAIM_HEIGHT_RATIO = 0.6, 2.5
MAX_HEIGHT_RATIO = 1.2  # A denial does not run on into a line that is taller by more than this.
WEB_PARTS = re.compile(r"^www\.|\.com$", re.IGNORECASE)
MAX_DIGIT_SHARE = 0.3  # A line with more digits is a date, a batch or a size.


@dataclass(frozen=True)
class Phrase:
    """The words of one line that are worth saying."""

    box: Box
    words: list[Word]
    printed: list[Word]  # the whole line, including the words that were left out
    is_brand: bool = False  # picked out of small print by its trademark sign or web address


def phrases_of(
    lines: Sequence[LargeLine],
    prose: set[Box],
    shape: tuple[int, ...],
    vocabulary: Vocabulary | None,
) -> list[Phrase]:
    """Corrects the lines' spelling, and drops claims, quantities, prose and doubtful words."""
    spelled = [(line, _spelled(line, vocabulary)) for line in lines]
    denied, prose = _denied(spelled), prose | slogans_among(lines)
    phrases = []
    for line, printed in spelled:
        keys = [word.key for word in printed]
        if line.box in denied:
            continue
        unwanted = claims.claims_in(keys) | stop_phrases.quantities_in(keys)
        wanted = [word for position, word in enumerate(printed) if position not in unwanted]
        is_small = line.is_small(shape)
        is_brand = line.box in prose or not _may_be_name(line, keys, wanted, is_small)
        if is_brand:
            printed = wanted = _marked_as_brands(line, wanted)
        sure = [word for word in wanted if is_sure(word, line, shape, vocabulary)]
        min_share = MIN_SURE_SHARE_IF_SMALL if is_small else MIN_SURE_SHARE
        if _letters(sure) >= min_share * _letters(wanted) and any(map(_is_informative, sure)):
            phrases.append(Phrase(line.box, sure, printed, is_brand))
    return phrases


def without_unclear_numbers(gray: Gray, phrases: Sequence[Phrase]) -> list[Phrase]:
    """Drops each word with a digit, such as a strength, unless its number passes the check."""
    checker, kept = NumberChecker(gray, [phrase.box for phrase in phrases]), []
    for phrase in phrases:
        if any(NUMBER.search(word.text) for word in phrase.words):
            text = checker.checked(phrase.box, read_box(gray, with_end_margins(phrase.box)))
            sure = {number.lstrip("-") for number in NUMBER.findall(text)}
            words = [
                word
                for word in phrase.words
                if sure.issuperset(number.lstrip("-") for number in NUMBER.findall(word.text))
            ]
            phrase = replace(phrase, words=words)
        kept += [phrase] if phrase.words else []
    return kept


def _may_be_name(
    line: LargeLine, keys: Sequence[str], wanted: Sequence[Word], is_small: bool
) -> bool:
    text = line.reading.text
    if stop_phrases.is_small_print(text, keys) or stop_phrases.is_sentence(text, keys):
        return False
    if is_small and (
        stop_phrases.quantities_in(keys) or stop_phrases.NUTRIENTS.issuperset(keys)
    ):  # a row of a table
        return False
    digits = sum(character.isdigit() for word in wanted for character in word.key)
    return digits <= max(MAX_DIGIT_SHARE * _letters(wanted), 2)


def _spelled(line: LargeLine, vocabulary: Vocabulary | None) -> list[Word]:
    words = line.words
    if vocabulary is not None:
        words = [part for word in words for part in corrected_by_vocabulary(word, vocabulary)]
    words = [part for word in words for part in split_at_case_change(word)]
    return [part for word in words for part in corrected_by_lexicon(word, vocabulary)]


def _letters(words: Sequence[Word]) -> int:
    return sum(len(word.key) for word in words)


def _is_informative(word: Word) -> bool:
    if (
        word.key
        in stop_phrases.LINKING_WORDS | stop_phrases.MARKETING_WORDS | stop_phrases.SENTENCE_WORDS
    ):
        return False
    return sum(character.isalpha() for character in word.key) >= 2 or word.text.endswith("0+")


def _denied(spelled: Sequence[tuple[LargeLine, list[Word]]]) -> set[Box]:
    """Returns the boxes of lines that a neighbour denies, as "PEANUT" in "PEANUT / FREE".

    The other maker's brand under "Compare to" is among them.
    """
    stacked = neighbours([line.box for line, _ in spelled], 0, CLAIM_GAP, CLAIM_HEIGHT_RATIO)
    denied = set()
    for (line, words), is_next in zip(spelled, stacked, strict=True):
        keys, down = [word.key for word in words], line.box.axes[1]
        for other, _ in compress(spelled, is_next):
            step = down @ other.box.centre - down @ line.box.centre
            if step < 0:
                is_denied = claims.denies_line_above(keys)
            else:
                is_same_type = other.box.height <= MAX_HEIGHT_RATIO * line.box.height
                runs_on = is_same_type and claims.may_run_on(keys)
                leads_on = claims.denies_line_below(keys) or stop_phrases.introduces_other_brand(
                    keys
                )
                is_denied = step > 0 and (runs_on or leads_on)
            if is_denied:
                denied.add(other.box)
    return denied


def _marked_as_brands(line: LargeLine, words: Sequence[Word]) -> list[Word]:
    """Returns the words that have a trademark sign, or are the name in a web address."""
    text = line.reading.text
    marked = {key_of(found[1] or found[2]) for found in stop_phrases.BRAND_MARK.finditer(text)}
    bare = [replace(word, text=WEB_PARTS.sub("", word.text)) for word in words]
    return [word for word in bare if word.key in marked - stop_phrases.THIRD_PARTY_MARKS]
