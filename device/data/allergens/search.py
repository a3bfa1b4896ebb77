"""Find allergens in any plain text: an ingredient list, a name, or what is printed on a pack."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from device.data.allergens.denials import uncancelled_mentions
from device.data.allergens.items import items_of
from device.data.allergens.language import Languages, everyday_words, languages_of
from device.data.allergens.precautions import Precautions
from device.data.allergens.vocabulary import AllergenVocabulary, TermKind, vocabulary

_PLURAL = re.compile(r"(ies|y|(?<=o)es|(?<=ch)es|s)$")
_MIN_STEM_LENGTH = 4  # Or "pea" would be found in "peach".


@dataclass(frozen=True)
class Findings:
    """Each holds names from ALLERGENS, the user's own words, and words that the record flags."""

    certain: frozenset[str] = frozenset()
    possible: frozenset[str] = frozenset()
    unplaced: frozenset[str] = frozenset()  # those of them that could mean any allergen

    def __or__(self, other: "Findings") -> "Findings":
        certain = self.certain | other.certain
        possible = (self.possible | other.possible) - certain
        return Findings(certain, possible, self.unplaced | other.unplaced)

    def as_possible(self) -> "Findings":
        return Findings(frozenset(), self.certain | self.possible, self.unplaced)


def find_in_text(
    text: str,
    own_words: Iterable[str] = (),
    languages: Languages | None = None,
    with_usual: bool = True,
    all_allergens: bool = False,
) -> Findings:
    """The allergens that a text names, as certain or only possible.

    `own_words` are normalised words to look for too. `with_usual` takes "bread" to mean gluten.
    """
    if not text:
        return Findings()
    extra = _vocabulary_of(tuple(own_words))
    items = list(items_of(text, languages or languages_of(text), extra, all_allergens))
    precautions = Precautions()
    certain, possible, unplaced = set(), set(), set()
    for item, following in zip_longest(items, items[1:]):
        doubtful = precautions.doubtful(item, following)
        for match in uncancelled_mentions(item):
            if match.term.kind is TermKind.USUAL and not with_usual:
                continue
            if match in doubtful:
                possible.add(match.term.allergen)
            else:
                certain.add(match.term.allergen)
            if match.term.kind is TermKind.UNPLACED:
                unplaced.add(match.term.allergen)
    return Findings(frozenset(certain), frozenset(possible - certain), frozenset(unplaced))


def warm_up() -> None:
    """Read the word lists, so that the first scan does not wait for them."""
    vocabulary()
    everyday_words()


@lru_cache(maxsize=4)
def _vocabulary_of(own_words: tuple[str, ...]) -> AllergenVocabulary:
    """A vocabulary of the user's words: singular, plural and, if long, inside compounds."""
    words = AllergenVocabulary()
    for word in filter(None, own_words):
        stem = _PLURAL.sub("", word) if len(word) >= _MIN_STEM_LENGTH else word
        if len(stem) >= _MIN_STEM_LENGTH:
            words.add(f"*{stem}*", TermKind.WORD, word)
        for ending in ("", "s", "es", "y", "ies"):
            words.add(stem + ending, TermKind.WORD, word)
    return words
