"""Gather what every field of a product's records says of allergens."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from device.data.allergens.language import ANY, Languages, languages_of
from device.data.allergens.search import Findings, find_in_text
from device.data.catalog.product import Product, Source
from device.data.text import tidy

_TAG_LANGUAGE = re.compile(r"(?:^|,) ?[a-z]{2}:(?=\S)")
_PLACEHOLDER = re.compile(
    r"\W*(ingredients?\W*)?(n\W?a|none|null|unknown|undefined|x+|see \w+( \w+)?)?\W*", re.IGNORECASE
)
_MAX_PLACEHOLDER_LENGTH = 40
# Open Food Facts files peanuts and coconut under "nut", and rice flour under "cereal flour".
_VAGUE_PARENTS = {
    "en:nut": ("peanut", "coconut", "tigernut"),
    "en:cereal-flour": ("-flour",),
    "en:shellfish": ("crustacean", "mollusc"),
}
_GENERAL = ("flour", "semolina", "bran", "noodle", "pasta", "butter", "cream")
_NO_LANGUAGE = Languages((), understood=False)
_ENGLISH = Languages(("en",), understood=True)


@dataclass(frozen=True)
class AllergenEvidence:
    declared: Findings  # in the fields for allergens and traces
    in_ingredients: Findings
    in_name: Findings
    has_ingredients: bool
    languages: tuple[str, ...]  # of the ingredient lists that were understood
    is_partial: bool  # Some of the user's sheet was left out.

    @property
    def findings(self) -> Findings:
        return self.declared | self.in_ingredients | self.in_name


def evidence_in(products: Sequence[Product], own_words: Sequence[str] = ()) -> AllergenEvidence:
    return _evidence(tuple(products), tuple(own_words))


@lru_cache(maxsize=2)  # One answer asks for the warning, the caveat and the summary.
def _evidence(products: tuple[Product, ...], own_words: tuple[str, ...]) -> AllergenEvidence:
    declared = in_ingredients = in_name = Findings()
    has_ingredients = False
    understood: list[str] = []
    for product in products:
        declared |= _in_allergen_field(product.allergens, own_words)
        declared |= _in_allergen_field(product.traces, own_words).as_possible()
        languages = _NO_LANGUAGE
        if not _is_placeholder(product.ingredients):
            has_ingredients = True
            languages = _languages_of(product)
        if languages.understood:
            understood += languages.likely
        in_ingredients |= _in_ingredients(product, languages, own_words)
    for product in products:
        in_name |= _in_name(product, own_words, was_checked=bool(understood))
    checked = tuple(dict.fromkeys(understood))
    is_partial = any(product.left_out for product in products)
    return AllergenEvidence(declared, in_ingredients, in_name, has_ingredients, checked, is_partial)


def _languages_of(product: Product) -> Languages:
    if product.source is Source.USDA:
        return _ENGLISH
    return languages_of(tidy(product.ingredients), product.ingredients_language)


def _is_placeholder(ingredients: str) -> bool:
    if len(ingredients) > _MAX_PLACEHOLDER_LENGTH:
        return not any(map(str.isalpha, ingredients))
    return bool(_PLACEHOLDER.fullmatch(ingredients)) or not any(map(str.isalpha, ingredients))


def _in_allergen_field(text: str, own_words: tuple[str, ...]) -> Findings:
    """Searches an allergens or traces field: tags or free text. Each tag is its own sentence."""
    return find_in_text(_TAG_LANGUAGE.sub(". ", text), own_words, ANY, all_allergens=True)


def _in_ingredients(product: Product, languages: Languages, own_words: tuple[str, ...]) -> Findings:
    in_text = find_in_text(product.ingredients, own_words, languages)
    tags = ". ".join(_specific_tags(product.ingredient_tags))
    in_tags = find_in_text(tags, own_words, _ENGLISH, with_usual=not languages.understood)
    # The server sometimes takes the list after "may contain" for ingredients.
    certain = in_tags.certain - in_text.possible if languages.understood else in_tags.certain
    return in_text | Findings(certain, in_tags.possible)


def _specific_tags(text: str) -> list[str]:
    """The ingredient tags, less vague parents of other tags: "flour" beside "rice-flour"."""
    tags = dict.fromkeys(tag.strip() for tag in text.split(",") if tag)
    last_words = {tag.rpartition("-")[2] for tag in tags if "-" in tag}
    specific = []
    for tag in tags:
        name = tag.rpartition(":")[2]
        children = _VAGUE_PARENTS.get(tag)
        if children and any(other.endswith(children) and other != tag for other in tags):
            continue
        if name not in last_words or name not in _GENERAL:
            specific.append(name)
    return specific


def _in_name(product: Product, own_words: tuple[str, ...], was_checked: bool) -> Findings:
    name = product.name.replace("_", " ")
    if name.strip().lower() == "bar":  # French for sea bass, but far more often a snack.
        return Findings()
    languages = languages_of(name, product.name_language)
    found = find_in_text(name, own_words, languages)
    if was_checked and "gluten" in found.certain:
        # "Cookies" may be of rice, so trust the ingredient list over the name. Flour comes first in
        # a list, so even a truncated one would name it.
        stated = find_in_text(name, own_words, languages, with_usual=False)
        return stated | Findings(found.certain - {"gluten"}, found.possible)
    return found
