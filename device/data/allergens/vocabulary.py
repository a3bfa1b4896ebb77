"""Load the word lists, and look their terms up. docs/allergens.md describes the files."""

import configparser
from collections.abc import Iterator
from enum import Enum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from device.data.allergens.spelling import unaccented

FOLDER = Path(__file__).parent
# The fourteen that European packs must declare, in the order in which they are spoken.
ALLERGENS = (
    *("milk", "eggs", "gluten", "peanuts", "tree nuts", "soy", "fish", "crustaceans"),
    *("molluscs", "sesame", "mustard", "celery", "lupin", "sulphites"),
)
_PLURALS = {
    "en": ("s ", "es "),
    "fr": ("s ", "x "),
    "de": ("e ", "n ", "en "),
    "es": ("s ", "es "),
    "pt": ("s ",),
    "nl": ("s ", "en "),
}
_ANY_PLURAL = ("s ", "es ", "e ", "n ", "en ")
_MIN_LENGTH_FOR_PLURALS = 4  # Or "ei" would be found in "ein", and "cod" in "codes".
_KEY_LENGTH = 3  # The shortest terms, such as " a ", are this long with their spaces.


class TermKind(Enum):
    """The values are the headings in the files."""

    NAME = "names"
    WORD = "words"
    USUAL = "usually"
    LOOK_ALIKE = "look-alikes"
    DENIES_NEXT = "denies what follows"
    DENIES_PREVIOUS = "denies what precedes"
    NO_DENIAL = "is no denial"
    DOUBT = "doubts a denial"
    OPENS_PRECAUTION = "opens a precaution"
    PRECAUTION_AFTER = "makes what precedes a precaution"
    ENDS_PRECAUTION = "ends a precaution"
    AND = "and"
    FILLER = "filler"
    NOTHING = "nothing"
    # These two are in no file: the record calls them allergens, but they are not in ALLERGENS.
    OTHER = "an everyday food"
    UNPLACED = "a word that is not known"


class AllergenTerm(NamedTuple):
    kind: TermKind
    allergen: str
    language: str
    endings: tuple[str, ...] = ("",)  # what may follow it
    condition: str = ""  # "?": only alone or in its own language; "=": only alone


class Match(NamedTuple):
    start: int
    end: int
    term: AllergenTerm


class AllergenVocabulary:
    """A term is a plain string, which starts with a space if it must start a word.

    Looking one up costs a few dictionary reads at each letter, so there is nothing to compile, and
    the time is in proportion to the text's length.
    """

    def __init__(self) -> None:
        self._terms: dict[str, tuple[AllergenTerm, ...]] = {}
        self._lengths: dict[str, set[int]] = {}

    def add(self, entry: str, kind: TermKind, allergen: str = "", language: str = "") -> None:
        condition = entry[0] if entry[0] in "?=" else ""
        entry = entry.removeprefix(condition)
        letters = entry.strip("*")
        is_short = len(letters) < _MIN_LENGTH_FOR_PLURALS
        term = _term(kind, allergen, language, condition, entry[-1] == "*", is_short)
        text = letters if entry[0] == "*" else f" {letters}"
        self._terms[text] = (*self._terms.get(text, ()), term)
        self._lengths.setdefault(f"{text} "[:_KEY_LENGTH], set()).add(len(text))

    def matches(self, words: str) -> list[Match]:
        """Every term in `words`, which is normalised and has a space at each end. May overlap."""
        found = []
        for at in range(len(words)):
            for length in self._lengths.get(words[at : at + _KEY_LENGTH], ()):
                for term in self._terms.get(words[at : at + length], ()):
                    end = at + length
                    if end < len(words) and words.startswith(term.endings, end):
                        if term.endings != ("",) or words.startswith(_ANY_PLURAL, end):
                            end = words.index(" ", end)
                        found.append(Match(at + (words[at] == " "), end, term))
        return found


@cache
def vocabulary() -> AllergenVocabulary:
    known = AllergenVocabulary()
    for allergen in ALLERGENS:
        for kind, language, entry in _entries(f"words/{allergen.replace(' ', '-')}.ini"):
            known.add(entry, kind, allergen, language)
    for kind, language, entry in _entries("phrases.ini"):
        known.add(entry, kind, language=language)
    return known


def read_lists(name: str) -> configparser.RawConfigParser:
    lists = configparser.RawConfigParser(delimiters=":")
    lists.read_string(unaccented((FOLDER / name).read_text("utf-8")))
    return lists


def _entries(name: str) -> Iterator[tuple[TermKind, str, str]]:
    lists = read_lists(name)
    for heading in lists.sections():
        kind = TermKind(heading)
        for language, entries in lists.items(heading):
            for written in entries.split(","):
                for entry in _spelled_out(written.strip()):
                    yield kind, language, entry


def _spelled_out(entry: str) -> list[str]:
    """Expands the choices in braces: tonn{o|i} gives tonno and tonni."""
    if "{" not in entry:
        return [entry]
    start, _, rest = entry.partition("{")
    choices, _, rest = rest.partition("}")
    ends = _spelled_out(rest)
    return [start + choice + end for choice in choices.split("|") for end in ends]


@cache
def _term(
    kind: TermKind, allergen: str, language: str, condition: str, open_ended: bool, is_short: bool
) -> AllergenTerm:
    """Builds a term with its plural endings. Cached: thousands of entries share a few hundred."""
    endings: tuple[str, ...] = (" ",)
    if open_ended:
        endings = ("",)
    elif not allergen and kind is not TermKind.FILLER:
        endings = (" ",)  # The phrases are written out in every form.
    elif not is_short:
        endings = (" ", *_PLURALS.get(language, ()))
    elif language in ("en", "fr"):
        endings = (" ", "s ")
    return AllergenTerm(kind, allergen, language, endings, condition)
