"""From display lines to the phrases that could be part of a name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

from blade_core.image.arrays import Gray
from blade_core.text.headline import claims, stop_phrases
from blade_core.text.headline.certainty import is_sure
from blade_core.text.headline.slogans import slogans_among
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
from blade_core.text.ocr.direction import with_ends
from blade_core.text.ocr.recognition import read_box
from blade_core.text.vocabulary import Vocabulary, key_of

MIN_SURE_SHARE, MIN_SURE_SHARE_IF_SMALL = 0.45, 0.75  # of a line's letters, or none of it is said
CLAIM_GAP, CLAIM_HEIGHT_RATIO = 0.6, 2.5  # between a claim's two lines: in heights, and of them
MAX_HEIGHT_RATIO = 1.2  # a ratio of heights
WEB_PARTS = re.compile(r"^www\.|\.com$", re.IGNORECASE)
MAX_DIGIT_SHARE = 0.3  # A line with a greater share of them is a date, a batch or a size.


@dataclass(frozen=True)
class Phrase:
    """What is worth saying of one line."""

    box: Box
    words: list[Word]
    printed: list[Word]  # the whole line, with what was left out
    is_brand: bool = False  # picked out of small print by its trademark sign or web address


def phrases_of(
    lines: Sequence[LargeLine],
    prose: set[Box],
    shape: tuple[int, ...],
    vocabulary: Vocabulary | None,
) -> list[Phrase]:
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
            text = checker.checked(phrase.box, read_box(gray, with_ends(phrase.box)))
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
    """The lines that are half of a claim that is set on two."""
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
    """The words that bear a trademark's sign, or have a web address of their own."""
    text = line.reading.text
    marked = {key_of(found[1] or found[2]) for found in stop_phrases.BRAND_MARK.finditer(text)}
    bare = [replace(word, text=WEB_PARTS.sub("", word.text)) for word in words]
    return [word for word in bare if word.key in marked - stop_phrases.THIRD_PARTY_MARKS]
