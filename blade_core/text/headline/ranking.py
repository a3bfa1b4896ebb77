"""Choose the phrases that name the pack, and put them in order."""

import math
import re
from collections.abc import Sequence
from difflib import get_close_matches

from blade_core.text.headline import stop_phrases
from blade_core.text.headline.certainty import is_in_lexicon
from blade_core.text.headline.phrases import Phrase
from blade_core.text.headline.words import Word
from blade_core.text.layout.xy_cut import reading_order
from blade_core.text.ocr.blocks import is_under
from blade_core.text.ocr.boxes import centrality, turn_between

MAX_WORDS, MAX_PHRASES = 12, 6
FULL_WORD_LETTERS = 4  # A headline needs a word this long. Shorter ones may be noise or initials.

# A phrase's prominence is its height over the frame's shorter side, times these where they apply.
BRAND_WEIGHT, EXTRA_WORD_WEIGHT, COUNT_WEIGHT, SIDEWAYS_WEIGHT = 1.3, 0.75, 0.6, 0.6
USUAL_NAME_WORDS = 4  # on a line; each one more makes it likelier to be a sentence
# The prominence needed by the best phrase, by a one-word headline, and by a possible fragment.
MIN_PROMINENCE, MIN_FOR_ONE_WORD, MIN_FOR_FRAGMENT = 0.018, 0.024, 0.04
# The share of the best phrase's prominence that another needs: usually, once the headline has
# ENOUGH_WORDS, and if it may be a fragment.
MIN_SHARE, SHARE_AFTER_ENOUGH, FRAGMENT_SHARE = 0.17, 0.35, 0.5
ENOUGH_WORDS = 5
NAME_PROMINENCE = 0.045  # Less prominent print is often a heading or a slogan.
# The best phrase's prominence is capped at this, so that a huge logo does not shut out the rest.
LOGO_PROMINENCE = 0.12

MAX_GAP = 0.55  # to the rest of the headline, as a share of the frame's shorter side
MAX_SLANT_DEGREES = 22
SAME_WORD = 0.8  # Words with this difflib similarity are repeats.
NUMBER = re.compile(r"[\d.,/-]+")


def headline_of(phrases: Sequence[Phrase], angle: float, shape: tuple[int, ...]) -> str:
    """Returns the most prominent phrases in reading order, or "" if they make no name."""
    ranked = _ranked(phrases, angle, shape)
    if not ranked or (best := ranked[0][0]) < MIN_PROMINENCE:
        return ""
    chosen = _chosen(ranked, shape)
    order = reading_order([phrase.box for phrase in chosen], angle)
    words = _tidied([word for number in order for word in chosen[number].words])
    if (
        not {word.key for word in words if len(word.key) >= FULL_WORD_LETTERS}
        - stop_phrases.VARIETIES
    ):
        return ""
    if len(words) == 1 and best < MIN_FOR_ONE_WORD:
        return ""
    return " ".join(word.text for word in words)


def _chosen(ranked: Sequence[tuple[float, Phrase]], shape: tuple[int, ...]) -> list[Phrase]:
    """Picks phrases greedily. It restarts after each, as one that was too far may now be near."""
    chosen: list[Phrase] = []
    while len(chosen) < MAX_PHRASES:
        said = [word.key for each in chosen for word in each.words]
        has_name = any(len(key) >= FULL_WORD_LETTERS for key in said)  # and not only initials
        for prominence, phrase in ranked:
            if (
                prominence >= _prominence_needed(phrase, *ranked[0], said)
                and len(said) + len(phrase.words) <= MAX_WORDS
                and any(_is_new(word, said) for word in phrase.words)
                and (not has_name or phrase.is_brand or _is_near(phrase, chosen, shape))
            ):
                chosen.append(phrase)
                break
        else:
            break
    return chosen


def shows_a_name(phrases: Sequence[Phrase], angle: float, shape: tuple[int, ...]) -> bool:
    """Whether the headline is prominent or is a brand. If not, the small print is searched."""
    if not headline_of(phrases, angle, shape):
        return False
    ranked = _ranked(phrases, angle, shape)
    return any(prominence >= NAME_PROMINENCE or phrase.is_brand for prominence, phrase in ranked)


def _ranked(
    phrases: Sequence[Phrase], angle: float, shape: tuple[int, ...]
) -> list[tuple[float, Phrase]]:
    """Returns each phrase with its prominence, highest first.

    A phrase that is slanted from the rest is on another object, and is dropped unless it is as
    prominent as a logo.
    """
    ranked = []
    for phrase in phrases:
        prominence = _prominence(phrase, angle, shape)
        slant = abs((phrase.box.angle - angle + 45) % 90 - 45)
        if slant <= MAX_SLANT_DEGREES or prominence >= LOGO_PROMINENCE:
            ranked.append((prominence, phrase))
    return sorted(ranked, key=lambda pair: -pair[0])


def _prominence_needed(phrase: Phrase, best: float, first: Phrase, said: Sequence[str]) -> float:
    best = min(best, LOGO_PROMINENCE)
    # The variety, which tells sister products apart, is often small and right under the name.
    is_variety = (
        best >= NAME_PROMINENCE
        and is_under(phrase.box, first.box)
        and all(map(is_in_lexicon, phrase.words))
    )
    if is_variety and max(len(word.key) for word in phrase.words) > FULL_WORD_LETTERS:
        return MIN_SHARE * best
    if _may_be_fragment(phrase):
        return max(FRAGMENT_SHARE * best, MIN_FOR_FRAGMENT)
    if sum(len(key) >= FULL_WORD_LETTERS for key in said) >= ENOUGH_WORDS:
        return SHARE_AFTER_ENOUGH * best
    return MIN_SHARE * best


def _may_be_fragment(phrase: Phrase) -> bool:
    """Whether it has only short words, which may be noise, or starts in lower case, as if cut."""
    first = phrase.words[0]
    if (
        first.text[0].islower()
        and first.key not in stop_phrases.LINKING_WORDS
        and not phrase.is_brand
    ):
        return True
    return all(len(word.key) < FULL_WORD_LETTERS for word in phrase.words)


def _is_new(word: Word, said: Sequence[str]) -> bool:
    """Whether the word is not yet in the headline, even in a slightly different spelling.

    Packs repeat their names in smaller type, which is more often misread.
    """
    if len(word.key) > FULL_WORD_LETTERS and word.key in "".join(said):  # as in a web address
        return False
    return len(word.key) > 1 and not get_close_matches(word.key, said, cutoff=SAME_WORD)


def _prominence(phrase: Phrase, angle: float, shape: tuple[int, ...]) -> float:
    keys = [word.key for word in phrase.printed]
    prominence = phrase.box.height / min(shape) * math.sqrt(centrality(phrase.box, shape))
    prominence *= EXTRA_WORD_WEIGHT ** max(len(keys) - USUAL_NAME_WORDS, 0)
    if phrase.is_brand:
        prominence = max(BRAND_WEIGHT * prominence, MIN_FOR_ONE_WORD)
    elif any(map(_looks_like_a_brand, phrase.words)):
        prominence *= BRAND_WEIGHT
    if keys[0].isdigit() and len(keys) > 1:  # a count, such as "10 bars"
        prominence *= COUNT_WEIGHT
    if abs(turn_between(angle, phrase.box.angle)) > MAX_SLANT_DEGREES:
        prominence *= SIDEWAYS_WEIGHT
    return prominence


def _looks_like_a_brand(word: Word) -> bool:
    return len(word.key) > FULL_WORD_LETTERS and word.text[0].isupper() and not is_in_lexicon(word)


def _is_near(phrase: Phrase, chosen: Sequence[Phrase], shape: tuple[int, ...]) -> bool:
    angle = chosen[0].box.angle
    here = phrase.box.extent(angle)
    extents = [each.box.extent(angle) for each in chosen]
    gap = min(max(2 * here.gap_across(there), here.gap_down(there)) for there in extents)
    return gap <= MAX_GAP * min(shape)


def _tidied(words: Sequence[Word]) -> list[Word]:
    """Drops repeats, fragments, stray letters and numbers, and linking words at either end."""
    kept: list[Word] = []
    for word in words:
        is_link = word.text == "&" or (
            word.key in stop_phrases.LINKING_WORDS and word.text not in "OoEe"
        )
        is_stray = len(word.key) < 2 or bool(NUMBER.fullmatch(word.text))
        is_repeat = any(word.key == each.key for each in kept)
        is_fragment = not is_in_lexicon(word) and any(_is_cut_from(word, each) for each in words)
        if is_link or not (is_stray or is_repeat or is_fragment):
            kept.append(word)
    while kept and (kept[-1].text == "&" or kept[-1].key in stop_phrases.LINKING_WORDS):
        kept.pop()
    while kept and (
        kept[0].text == "&" or kept[0].key in stop_phrases.LINKING_WORDS - stop_phrases.ARTICLES
    ):
        kept.pop(0)
    return kept


def _is_cut_from(word: Word, other: Word) -> bool:
    """Whether `word` is one end of `other`, as "Stra" is of "Strawberry".

    `other` must be in the lexicon, or it might be two names run together.
    """
    ends = other.key[: len(word.key)], other.key[-len(word.key) :]
    return other.key != word.key and word.key in ends and is_in_lexicon(other)
