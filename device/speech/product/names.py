"""Brand, name and size, as a person would say them.

A public record is cleaned here, not on import, so that a better rule needs no new import. The
user's own words are never changed or dropped: only capitals and units are made pronounceable.
"""

import re
from collections.abc import Sequence

from device.data.catalog.product import MAX_WRITTEN_NAME, Product, Source
from device.data.languages import ENGLISH
from device.data.text import tidy, uncapitalised, without_markup, words_of
from device.speech.medicine import medicines
from device.speech.normaliser.text import normalised
from device.speech.product import books
from device.speech.product.brands import names_brand, spoken_brand, without_company_opening
from device.speech.product.sizes import comparable, grams_in, spoken_size, stated_size
from device.speech.text.formats import shortened
from device.speech.text.language import _, current_language
from device.speech.text.shorthand import without_ornaments, written_out
from device.speech.text.voices import in_voice_of

LONGEST = 300  # characters; about twenty seconds
# A smaller "quantity" in Open Food Facts is one sweet or one pinch. Only saffron is sold so.
LIGHTEST_PACK_G = 1.0
_SAFFRON = re.compile("saf+ra|saffron|azafr|zaffer", re.IGNORECASE)
_OPEN_FACTS = (Source.OPEN_FACTS_CSV, Source.OPEN_FACTS_JSONL)
_NEGATIONS = frozenset(
    {"free", "no", "non", "not", "without", "sans", "ohne", "sin", "senza", "zonder"}
)
_MAX_RUN_WORDS = 12  # words that are compared as one


def spoken_name(products: Sequence[Product], with_size: bool = True) -> str | None:
    """The title of the best of `products`, which are newest first. None if there are none."""
    return title(best_of(products), with_size) if products else None


def best_of(products: Sequence[Product]) -> Product:
    return min(products, key=_rank)


def title(product: Product, with_size: bool = True) -> str:
    if product.is_medicine:
        return medicines.title(product, with_size)
    if product.is_book and product.has_name:
        return books.title(product)
    name, language = _name_and_language(product)
    brand, name = _truncated(product.brand), _truncated(name)
    size = _truncated(product.size) if with_size else ""
    if product.source is not Source.OWN:
        brand, name = _cleaned(brand, name, language or current_language())
    if _contains(name, brand):
        brand = ""
    if _is_serving(size, product) or _contains(comparable(name), comparable(stated_size(size))):
        size = ""
    parts = (
        uncapitalised(brand, is_name=True),
        # Translators: said after the brand, in place of a product's name.
        _pronounceable(name, language) or _("name not recorded"),
        uncapitalised(spoken_size(size)),
    )
    return ", ".join(filter(None, parts))


def _rank(product: Product) -> tuple[bool, ...]:
    """A sort key, best first. A medicine's record beats a food's, which may lack the strength."""
    is_food = not (product.is_medicine or product.is_book)
    if product.source is Source.OWN and product.has_name:
        return False, False
    if product.is_medicine and not product.has_name:  # No other record can say which it is.
        return False, True, False, True
    if not product.has_name:
        return True, not product.brand
    _, language = _name_and_language(product)
    return False, True, is_food, language != current_language()


def _name_and_language(product: Product) -> tuple[str, str]:
    names = product.names()
    if current_language() in names:
        return names[current_language()], current_language()
    return next(((name, language) for language, name in names.items()), ("", ""))


def _truncated(text: str) -> str:
    return shortened(tidy(without_markup(text[:MAX_WRITTEN_NAME])), LONGEST)


def _cleaned(brand: str, name: str, language: str) -> tuple[str, str]:
    name = without_company_opening(without_ornaments(name) or name)
    brand = spoken_brand(without_ornaments(brand), name)
    if _contains(name, brand):  # Before either is written out, as only one of them may be.
        brand = ""
    if language == ENGLISH:
        brand, name = written_out(brand), written_out(name)
    name = _without_repeats(name)
    return "" if names_brand(name, brand) else brand, name


def _pronounceable(name: str, language: str) -> str:
    """The name normalised, and only then lower-cased, as case tells "MUI" from "mUI"."""
    return uncapitalised(normalised(in_voice_of(language, name))).strip()


def _is_serving(size: str, product: Product) -> bool:
    if product.source not in _OPEN_FACTS or _SAFFRON.search(product.name):
        return False
    grams = grams_in(size)
    return grams is not None and grams < LIGHTEST_PACK_G


def _without_repeats(name: str) -> str:
    """Drops parts that repeat an earlier one, as in "Maple cashew butter, maple"."""
    kept: list[str] = []
    for part in filter(None, name.split(", ")):
        if len(kept) == 1 and words_of(part)[: len(words_of(kept[0]))] == words_of(kept[0]):
            kept = [part]  # "Lactaid, Lactaid milk"
        elif not any(_repeats(part, earlier) for earlier in kept):
            kept.append(part)
    return ", ".join(kept)


def _repeats(part: str, earlier: str) -> bool:
    """Whether `part` adds nothing. After "sugar free gum", "sugar" does add something."""
    negations = _NEGATIONS.intersection(words_of(earlier))
    if negations and not negations.intersection(words_of(part)):
        return False
    return _contains(earlier, part)


def _contains(text: str, part: str) -> bool:
    """Whether `text` has `part` as whole words, however spaced: "Slimfast" has "Slim Fast"."""
    words, wanted = _compared_words(text), "".join(_compared_words(part))
    runs = (
        words[first : first + length]
        for first in range(len(words))
        for length in range(1, _MAX_RUN_WORDS + 1)
    )
    return any("".join(run) == wanted for run in runs)


def _compared_words(text: str) -> list[str]:
    return [word for word in words_of(text) if word != "and"]  # `words_of` drops "&" too.
