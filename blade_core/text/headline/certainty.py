"""Decides whether a word was read surely enough to be spoken, and is not cut off."""

import re

from blade_core.image.arrays import Doubles
from blade_core.results import Point
from blade_core.text.headline import stop_phrases
from blade_core.text.headline.voting import LargeLine
from blade_core.text.headline.words import Word
from blade_core.text.lexicon import lexicon
from blade_core.text.vocabulary import Vocabulary, key_of, keys_in

# The confidence needed by a linking word, and at most by an unknown word that every reading has.
SURE_LINK, SURE_IF_UNANIMOUS = 0.5, 0.85
SHORT_WORD = 3  # letters; noise and pictures read as words this short
LONG_WORD, MAX_UNKNOWN_LETTERS = 10, 18  # letters; a longer unknown word is several run together
SURELY_A_WORD = 7  # This many letters seldom spell a lexicon word by chance.
# From the centre of a word's first or last letter to the frame's edge, in letter widths. With less
# than the first, that letter is cut. With less than the second, another may be out of view.
ROOM_FOR_LETTER, ROOM_FOR_SPACE = 0.25, 0.8
HUGE_HEIGHT = 0.1  # as a share of the frame's shorter side
ODD_CAPITAL = re.compile(r"^[a-z]{1,2}[A-Z]|[a-z][A-Z]$")  # part of a neighbouring word
# It has no vowel, or mixes letters and digits as a batch code does.
NOT_A_WORD = re.compile(
    r"^[^aeiouy\d]{4,}$|\d{5}|[a-z]\d+[a-z]+\d|\d[a-z]+\d+[a-z]|\d\d[a-z]{2}|[a-z]\d{3}|[a-z]{3}\d"
)


def is_sure(
    word: Word, line: LargeLine, shape: tuple[int, ...], vocabulary: Vocabulary | None
) -> bool:
    """Whether the word may be spoken. An unknown word needs more confidence than a known one."""
    if word.text == "&" or word.key in stop_phrases.LINKING_WORDS:
        return word.confidence >= SURE_LINK
    is_small = line.is_small(shape)
    if len(word.key) > SHORT_WORD and vocabulary is not None and vocabulary.count(word.key) > 0:
        needed = _threshold_in_vocabulary(word, is_small)
    elif NOT_A_WORD.search(word.key) or _has_lost_an_end(word, line, shape):
        return False
    elif len(word.key) >= SHORT_WORD and is_in_lexicon(word):
        needed = _threshold_in_lexicon(word, is_small)
    elif _is_fragment(word, line) or _has_run_together(word):
        return False
    else:
        needed = _threshold_if_unknown(word, is_small)
        if len(word.key) > SHORT_WORD and line.is_unanimous_on(word):
            needed = min(needed, SURE_IF_UNANIMOUS)
    return word.confidence >= needed


def is_in_lexicon(word: Word) -> bool:
    """Whether each hyphenated part of the word is in the lexicon, or is a number."""
    return all(key in lexicon() or key.isdigit() for key in keys_in(word.text))


# These return the confidence that a word's least sure letter needs. A misreading is seldom long,
# seldom in the lexicon, and more seldom still in the catalog's vocabulary.
def _threshold_in_vocabulary(word: Word, is_small: bool) -> float:
    if is_small:
        return 0.8
    return 0.6 if len(word.key) == SHORT_WORD + 1 else 0.3


def _threshold_in_lexicon(word: Word, is_small: bool) -> float:
    if len(word.key) <= SHORT_WORD:
        return 0.85
    return 0.8 if is_small or len(word.key) == SHORT_WORD + 1 else 0.55


def _threshold_if_unknown(word: Word, is_small: bool) -> float:
    if len(word.key) <= SHORT_WORD:
        return 0.9
    if is_small:
        return 0.98 if lexicon().is_near_a_word(word.key) else 0.9
    return 0.64 if len(word.key) >= LONG_WORD else 0.8


def _is_fragment(word: Word, line: LargeLine) -> bool:
    """Whether an unknown word seems partly hidden, as by a corner, a picture or a thumb."""
    # An unknown word is suspect only on a line that has known words too.
    is_odd_one = any(len(each.key) >= SHORT_WORD and is_in_lexicon(each) for each in line.words)
    if len(word.key) <= SHORT_WORD:
        return word.key.isalpha() and is_odd_one
    if ODD_CAPITAL.search(word.text):
        return True
    if is_odd_one and word.key == line.words[-1].key and lexicon().starts_a_word(word.key):
        return True
    if word.text.isupper():
        return lexicon().lacks_first_letter(word.key)
    return word.text[0].islower() and lexicon().ends_a_word(word.key)


def _has_run_together(word: Word) -> bool:
    """Whether an unknown word has merged with the next, or with artwork read as a letter."""
    key = word.key
    if len(key) > MAX_UNKNOWN_LETTERS:
        return True
    if word.text.isupper() and len(key) > SURELY_A_WORD and key[1:] in lexicon():
        return True
    if word.text.isupper() and len(key) > LONG_WORD and _holds_a_link(key):
        return True
    openings = (
        each
        for each in stop_phrases.IMPERATIVES | stop_phrases.SENTENCE_WORDS
        if key.startswith(each)
    )
    return any(
        len(each) >= SHORT_WORD and key[len(each) :] in stop_phrases.AFTER_IMPERATIVES
        for each in openings
    )


def _holds_a_link(key: str) -> bool:
    """Whether it is two words with a linking word between, as in "SPOONOFBARLEY"."""
    for link in (each for each in stop_phrases.LINKING_WORDS if len(each) > 1):
        before, _, after = key.partition(link)
        is_long = min(len(before), len(after)) > SHORT_WORD
        # The article "a" may come first.
        if is_long and after in lexicon() and before.removeprefix("a") in lexicon():
            return True
    return False


def _has_lost_an_end(word: Word, line: LargeLine, shape: tuple[int, ...]) -> bool:
    """Whether letters may be missing at either end, even though it may be in the lexicon."""
    return _may_be_cut(word, line, shape) or _has_lost_its_capital(word, line)


def _has_lost_its_capital(word: Word, line: LargeLine) -> bool:
    """Whether a logo's large initial may have been missed. The rest can still spell a word."""
    if len(line.words) > 1 or not word.text[0].islower():
        return False
    is_unanimous = all(key_of(reading.text) == word.key for reading in line.readings)
    return not is_unanimous and lexicon().lacks_first_letter(word.key)


def _may_be_cut(word: Word, line: LargeLine, shape: tuple[int, ...]) -> bool:
    """Whether the frame's edge may have cut letters off the word."""
    before, after = _room_beside(word, line, shape)
    if min(before, after) < ROOM_FOR_LETTER:
        return True
    # A cut seldom leaves a whole word, and a large name often fills the frame.
    is_huge = line.box.height > HUGE_HEIGHT * min(shape)
    if is_huge and is_in_lexicon(word) and len(word.key) > SHORT_WORD:
        return False
    has_capital = word.text[:2].istitle() and word.text[1:2].islower()
    if before < ROOM_FOR_SPACE and not has_capital and lexicon().ends_a_word(word.key):
        return True
    if after < ROOM_FOR_SPACE and lexicon().starts_a_word(word.key):
        return True
    return min(before, after) < ROOM_FOR_SPACE and len(word.key) <= SHORT_WORD + 1


def _room_beside(word: Word, line: LargeLine, shape: tuple[int, ...]) -> tuple[float, float]:
    """Returns the distances from its first and last letters to the frame's edge, in letters."""
    places = line.reading.places
    letter = line.strip.length * (places[-1] - places[0]) / max(len(places) - 1, 1)
    step = max(letter, line.box.height / 4) * line.strip.axes[0]
    return (
        _steps_to_edge(line.strip.point_at(word.start), -step, shape),
        _steps_to_edge(line.strip.point_at(word.end), step, shape),
    )


def _steps_to_edge(point: Point, step: Doubles, shape: tuple[int, ...]) -> float:
    rooms = []
    for place, move, size in zip(point, step.tolist(), shape[::-1], strict=True):
        if not 0 <= place < size:
            return 0.0
        if move:
            edge = size if move > 0 else 0
            rooms.append((edge - place) / move)
    return float(min(rooms))
