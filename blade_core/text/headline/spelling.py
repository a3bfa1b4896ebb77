"""Corrects a word's spelling, choosing only among alternatives in the recogniser's CTC output."""

import re
from collections import defaultdict
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache

import numpy as np

from blade_core.image.arrays import Floats
from blade_core.text.headline.stop_phrases import LINKING_WORDS
from blade_core.text.headline.words import Word
from blade_core.text.lexicon import lexicon
from blade_core.text.ocr.recognition import ALPHABET
from blade_core.text.vocabulary import Vocabulary, key_of

LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789"
BEAM_WIDTH = 24
MIN_LETTER_PROBABILITY = 1e-4  # The beam search skips a letter that is less likely at a step.
MIN_ODDS = 1e-3  # of a vocabulary spelling, against the one that was read
MIN_ODDS_OVER_A_WORD = 0.1  # if the one that was read is in the vocabulary too
MIN_ODDS_FOR_LEXICON = 0.01  # of a lexicon spelling
MIN_CONFIDENCE = 0.5  # A word with less confidence is not worth correcting.
MIN_WINNING_RATIO = 5  # of the best spelling's score to the next one's
MIN_LETTERS = 5  # Shorter words are one letter away from too many others.
LETTERS_PER_CHANGE = 5  # A correction may change one letter in this many.
MIN_PART_LETTERS = 3  # in each half of a word that is split
SPACE, MIN_SPACE_PROBABILITY = ALPHABET.index(" "), 0.01
# A large catalog holds every misspelling once or twice. So a word that is in the vocabulary is
# still corrected, or split, if the result is this many times as common.
TYPO_RATIO = 50
DOUBLED_CAPITAL = re.compile(r"([A-Z])\1[a-z]{3}")  # A wide first letter is read twice.
CHANGE_OF_CASE = re.compile(r"(?<=[A-Za-z][a-z]{2})(?=[A-Z][a-z]{2})|(?<=[A-Z]{4})(?=[a-z]{2})")


def corrected_by_vocabulary(word: Word, vocabulary: Vocabulary) -> list[Word]:
    """Returns `word` as it is, respelled, or split into the two words that ran together."""
    if len(word.key) < MIN_LETTERS or not word.text.replace("'", "").isalnum():
        return [word]
    uses = vocabulary.count(word.key)
    if spelling := _likelier_spelling(word, uses, vocabulary):
        return [replace(word, text=_respelled(word.text, spelling))]
    return _split_by_vocabulary(word, uses, vocabulary)


def corrected_by_lexicon(word: Word, vocabulary: Vocabulary | None) -> list[Word]:
    """Returns `word` as it is, with one letter corrected, or split in two.

    It changes little, because a brand is often a letter away from an ordinary word.
    """
    if len(word.key) < MIN_LETTERS or not word.text.isalpha() or word.key in lexicon():
        return [word]
    if word.confidence < MIN_CONFIDENCE or (vocabulary is not None and vocabulary.count(word.key)):
        return [word]
    if DOUBLED_CAPITAL.match(word.text):
        return [replace(word, text=word.text[1:])]
    spellings = _beam_search(word.steps)
    least = MIN_ODDS_FOR_LEXICON * spellings.get(word.key, 1)
    rivals = [
        spelling
        for spelling, likelihood in spellings.items()
        if likelihood >= least and _differ_inside(word.key, spelling) and spelling in lexicon()
    ]
    if len(rivals) == 1:
        return [replace(word, text=_respelled(word.text, rivals[0]))]
    return _split_by_lexicon(word)


def _differ_inside(key: str, spelling: str) -> bool:
    """Whether `spelling` changes or doubles just one letter of `key`, at neither end."""
    if spelling in (key[: at + 1] + key[at:] for at in range(1, len(key) - 1)):
        return True
    if len(key) != len(spelling) or (key[0], key[-1]) != (spelling[0], spelling[-1]):
        return False
    return sum(ours != theirs for ours, theirs in zip(key, spelling, strict=True)) == 1


def _split_by_lexicon(word: Word) -> list[Word]:
    """Splits words such as "ofbarley" or "BARLEYSOUP". A wrong split sounds much the same."""
    splits = []
    has_a_gap = _has_a_gap(word)
    for cut in range(1, len(word.text) - MIN_PART_LETTERS):
        first, rest = (replace(word, text=text) for text in (word.text[:cut], word.text[cut:]))
        if first.key in LINKING_WORDS:
            may_split = len(first.key) > 1 and len(rest.key) > MIN_LETTERS
            may_split |= has_a_gap
        elif rest.key in LINKING_WORDS:
            may_split = len(first.key) >= MIN_LETTERS and first.key in lexicon()
        else:
            are_long = min(len(first.key), len(rest.key)) >= MIN_LETTERS
            may_split = word.text.isupper() and are_long and first.key in lexicon()
        if may_split and rest.key in lexicon():
            splits.append([first, rest])
    # The most even split is the likeliest.
    return max(splits, key=lambda parts: min(len(part.key) for part in parts), default=[word])


def _has_a_gap(word: Word) -> bool:
    """Whether the CTC output gives some probability to a space inside the word."""
    return bool(word.steps[2:-2, SPACE].max(initial=0) >= MIN_SPACE_PROBABILITY)


def split_at_case_change(word: Word) -> list[Word]:
    """Splits words such as "OatBran"."""
    return [replace(word, text=part) for part in CHANGE_OF_CASE.split(word.text)]


def _likelier_spelling(word: Word, uses: int, vocabulary: Vocabulary) -> str | None:
    """Returns a key that clearly beats the word's own in CTC odds times catalog frequency."""
    spellings = _beam_search(word.steps)
    as_read = spellings.get(word.key, max(spellings.values()))
    min_odds = MIN_ODDS_OVER_A_WORD if uses else MIN_ODDS
    weights = {word.key: float(uses)}
    for spelling, likelihood in spellings.items():
        odds = likelihood / max(as_read, 1e-30)
        if odds >= min_odds and _is_near(word.key, spelling):
            count = vocabulary.count(spelling)
            weights[spelling] = odds * count if count > TYPO_RATIO * uses else 0
    best, *others = sorted(weights, key=lambda spelling: -weights[spelling])
    # "offee" could be coffee or toffee.
    if best != word.key and weights[best] > MIN_WINNING_RATIO * weights[others[0]]:
        return best
    return None


def _is_near(key: str, spelling: str) -> bool:
    changes = sum(
        max(end - start, new_end - new_start)
        for kind, start, end, new_start, new_end in SequenceMatcher(
            None, key, spelling
        ).get_opcodes()
        if kind != "equal"
    )
    return len(spelling) >= MIN_LETTERS and 0 < changes <= len(spelling) // LETTERS_PER_CHANGE


def _beam_search(steps: Floats) -> dict[str, float]:
    """Returns the likeliest keys and their probabilities, by CTC prefix beam search."""
    # For each spelling so far: the probability that it ends in a blank, and in its last letter.
    beam: dict[str, list[float]] = {"": [1.0, 0.0]}
    for blank, *chances in (steps @ _folding_matrix()).tolist():
        seen = [
            pair for pair in zip(LETTERS, chances, strict=True) if pair[1] >= MIN_LETTER_PROBABILITY
        ]
        grown: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for spelling, (after_blank, after_letter) in beam.items():
            grown[spelling][0] += (after_blank + after_letter) * blank
            for letter, chance in seen:
                if spelling.endswith(letter):
                    grown[spelling][1] += after_letter * chance
                    grown[spelling + letter][1] += after_blank * chance
                else:
                    grown[spelling + letter][1] += (after_blank + after_letter) * chance
        beam = dict(sorted(grown.items(), key=lambda each: -sum(each[1]))[:BEAM_WIDTH])
    return {spelling: sum(ends) for spelling, ends in beam.items()}


@cache
def _folding_matrix() -> Floats:
    """Returns the matrix that sums ALPHABET's probabilities into a blank and LETTERS.

    Punctuation counts as blank.
    """
    folding = np.zeros((len(ALPHABET), 1 + len(LETTERS)), np.float32)
    for row, character in enumerate(ALPHABET):
        key = key_of(character)
        folding[row, 1 + LETTERS.index(key[0]) if key else 0] = 1
    return folding


def _respelled(text: str, spelling: str) -> str:
    """Returns `spelling` with the capitals, accents and "'s" of `text`, where they still fit."""
    bare = text.replace("'", "")
    matcher = SequenceMatcher(None, [key_of(letter) for letter in bare], list(spelling))
    result = ""
    for kind, start, end, new_start, new_end in matcher.get_opcodes():
        if kind == "equal":
            result += bare[start:end]
        elif text.isupper() or (new_start == 0 and text[0].isupper()):
            result += spelling[new_start:new_end].upper()
        else:
            result += spelling[new_start:new_end]
    if text.lower().endswith("'s") and spelling.endswith("s"):
        return f"{result[:-1]}'{result[-1]}"
    return result


def _split_by_vocabulary(word: Word, uses: int, vocabulary: Vocabulary) -> list[Word]:
    # Words in capitals are often set with no visible space between them.
    if not word.text.isupper() and not _has_a_gap(word):
        return [word]
    best, best_count = [word], TYPO_RATIO * uses
    for cut in range(MIN_PART_LETTERS, len(word.text) - MIN_PART_LETTERS + 1):
        parts = [replace(word, text=text) for text in (word.text[:cut], word.text[cut:])]
        count = min(vocabulary.count(part.key) for part in parts)
        if count > best_count:
            best, best_count = parts, count
    return best
