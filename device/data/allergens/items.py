"""Cut a text at its punctuation into items, and find the terms in each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from device.data.allergens.language import Languages, is_everyday_word
from device.data.allergens.spelling import plain
from device.data.allergens.vocabulary import (
    AllergenTerm,
    AllergenVocabulary,
    Match,
    TermKind,
    vocabulary,
)
from device.data.text import tidy

MENTIONS = (TermKind.WORD, TermKind.USUAL, TermKind.OTHER, TermKind.UNPLACED)
_DENIALS = (TermKind.DENIES_NEXT, TermKind.DENIES_PREVIOUS)
# A point or comma before a digit is part of a number. A dash with spaces round it is a pause.
_PUNCTUATION = re.compile(r"([;:!?()\[\]{}|•/]|[.,](?!\d)|(?<!\d)[.,]| [-\u2013\u2014] )")
_EMPHASIS = re.compile(r"</?(?:b|strong|span)\b[^<>]{0,80}>|_+", re.IGNORECASE)
_MARKED = re.compile(r"_([^_\s][^_]{0,80})_|_")


@dataclass
class Ingredient:
    before: str  # the punctuation mark before it
    words: str  # normalised by `plain`, with a space at each end
    matches: list[Match]

    def of_kind(self, *kinds: TermKind) -> list[Match]:
        return [match for match in self.matches if match.term.kind in kinds]

    def is_all_known(self, start: int = 0) -> bool:
        """Whether each word from `start` on is a number, or has a term in it."""
        covered = {at for match in self.matches for at in range(match.start, match.end)}
        for word in self.words[start:].split(" "):
            if word.isalpha() and covered.isdisjoint(range(start, start + len(word))):
                return False
            start += len(word) + 1
        return True


def items_of(
    text: str, languages: Languages, own_words: AllergenVocabulary, all_allergens: bool
) -> Iterator[Ingredient]:
    """Yields the text's items with their matches.

    `all_allergens` says that the text lists only allergens, so unknown words count too.
    """
    text = tidy(text.replace("\n", ", "))
    text = _MARKED.sub(_marked_item_by_item, _EMPHASIS.sub("_", text))
    parts = [".", *_PUNCTUATION.split(text)]
    for before, written in zip(parts[::2], parts[1::2], strict=True):
        words, marks = _words_and_marks(written)
        item = Ingredient(before, words, _matches(words, languages) + own_words.matches(words))
        _add_marked(item, marks)
        if all_allergens and not item.of_kind(*MENTIONS, TermKind.LOOK_ALIKE):
            _add_unknown_allergen(item, 1, len(words) - 1, written)
        yield item


def _marked_item_by_item(found: re.Match[str]) -> str:
    """Rewrites Open Food Facts' "_milk, egg_" so that each item has its own underscores.

    An unpaired underscore becomes a space.
    """
    if not found[1]:
        return " "
    return "_" + _PUNCTUATION.sub(r"_\1_", found[1]) + "_"


def _words_and_marks(written: str) -> tuple[str, list[tuple[int, int, str]]]:
    """The normalised words, and (start, end, original text) of each emphasised span.

    A span may be part of a word, as in "_ei_geel".
    """
    pieces, length, marks = [" "], 1, []
    for number, piece in enumerate(written.split("_")):
        words = plain(piece)
        if pieces[-1].endswith(" "):
            words = words.lstrip()
        if number % 2 and words.strip():
            start = length + words.startswith(" ")
            marks.append((start, start + len(words.strip()), piece))
        if words:
            pieces.append(words)
            length += len(words)
    return "".join(pieces).rstrip() + " ", marks


def _matches(words: str, languages: Languages) -> list[Match]:
    """The vocabulary's matches, less false friends: "room" is cream only in Dutch."""
    first = len(words) - len(words.lstrip(" 0123456789"))
    last = len(words.rstrip(" 0123456789"))
    kept = []
    for match in vocabulary().matches(words):
        is_alone = (match.start, match.end) == (first, last)
        is_in_its_language = match.term.condition == "?" and languages.allow(match.term.language)
        if not match.term.condition or is_alone or is_in_its_language:
            kept.append(match)
    return kept


def _add_marked(item: Ingredient, marks: list[tuple[int, int, str]]) -> None:
    """Adds a match for each emphasised span that no allergen term overlaps yet."""
    placed = {
        at
        for match in item.of_kind(*MENTIONS, TermKind.LOOK_ALIKE)
        for at in range(match.start, match.end)
    }
    for start, end, written in marks:
        if not placed.isdisjoint(range(start, end)):
            continue
        alone = vocabulary().matches(f" {item.words[start:end]} ")
        if terms := [match.term for match in alone if match.term.kind in MENTIONS]:
            item.matches += [Match(start, end, term) for term in terms]
        else:
            _add_unknown_allergen(item, start, end, written)


def _add_unknown_allergen(item: Ingredient, start: int, end: int, written: str) -> None:
    """Adds a match for words that the record calls an allergen, but the vocabulary lacks."""
    words = f" {item.words[start:end]} "
    phrases = Ingredient("", words, vocabulary().matches(words))
    if phrases.is_all_known():
        return
    is_everyday = all(map(is_everyday_word, words.split()))
    if phrases.of_kind(*_DENIALS) and any(map(is_everyday_word, words.split())):
        return  # such as "no artificial colours"
    kind = TermKind.OTHER if is_everyday else TermKind.UNPLACED
    spoken = " ".join(re.findall(r"[^\W_]+", written.lower()))
    item.matches.append(Match(start, end, AllergenTerm(kind, spoken, "")))
