"""Maps a word on the user's allergen list to the allergen groups that it stands for."""

from functools import lru_cache
from typing import NamedTuple

from device.data.allergens.denials import uncancelled_mentions
from device.data.allergens.items import MENTIONS, Ingredient
from device.data.allergens.spelling import plain
from device.data.allergens.vocabulary import ALLERGENS, TermKind, vocabulary

_CONDITIONS = ("allerg", "alerg", "intoleran", "intolleran", "free", "diet")


class Avoided(NamedTuple):
    typed: str
    groups: tuple[str, ...]  # from ALLERGENS; "almonds" stands for all tree nuts
    own_word: str  # normalised, to be searched for too; empty if it only names its groups


@lru_cache(maxsize=64)
def meaning_of(typed: str) -> Avoided:
    word = plain(typed.removeprefix("en:")).strip()
    matches = vocabulary().matches(f" {word} ")
    names = [match for match in matches if match.term.kind is TermKind.NAME]
    if whole := {name.term.allergen for name in names if name.end - name.start == len(word)}:
        return Avoided(typed, _in_order(whole), "")
    # Denials are left out: whoever types "gluten free" avoids gluten.
    kept = [match for match in matches if match.term.kind in (*MENTIONS, TermKind.LOOK_ALIKE)]
    kept = [
        match for match in kept if not match.term.condition or match.end - match.start == len(word)
    ]
    groups = {
        match.term.allergen for match in uncancelled_mentions(Ingredient("", f" {word} ", kept))
    }
    # In "nut allergy" and "coeliac diet", the name is all that matters.
    rest = [each for each in word.split() if not each.startswith(_CONDITIONS)]
    if rest and len(rest) < len(word.split()):
        shorter = meaning_of(" ".join(rest))
        return Avoided(typed, _in_order(groups | set(shorter.groups)), shorter.own_word)
    return Avoided(typed, _in_order(groups), word)


def _in_order(groups: set[str]) -> tuple[str, ...]:
    return tuple(allergen for allergen in ALLERGENS if allergen in groups)
