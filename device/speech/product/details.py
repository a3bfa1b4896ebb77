"""What the Info button says of a product, one step for each press."""

import re
from collections.abc import Sequence

from device.data.catalog.product import Entry, Product
from device.data.text import tidy, uncapitalised
from device.sources import spoken_sources
from device.speech.medicine import medicines
from device.speech.normaliser.text import normalised
from device.speech.product import allergens, books, codes, recalls
from device.speech.product.names import spoken_name
from device.speech.product.nutrition import nutrition
from device.speech.text.formats import in_groups, joined, listed, sentence
from device.speech.text.language import _, current_language
from device.speech.text.voices import in_voice_of

_ALLERGEN_MARKS = re.compile(r"</?(span|b|strong)\b[^>]*>|_|(?<!\d)\*|\*(?!\d)")  # not "2*5 g"
_HEADING = re.compile(
    # It ends before the sign or the decimal mark of a number.
    r"^\s*(ingr[eé]di[eë]nt(s|es|i|en)?|zutaten)\b((?![<>≤≥~]|[.,]\d)\W)*",
    re.IGNORECASE,
)


def details(entry: Entry, digits: str) -> tuple[str, ...]:
    return *recalls.details(entry.recalls), *_about(entry), _number(entry, digits)


def _number(entry: Entry, digits: str) -> str:
    # Translators: The digits are said one by one.
    number = codes.detail(entry.gtin) or _("Barcode {digits}.").format(digits=in_groups(digits))
    numbers = [each.source for each in entry.records] + [each.source for each in entry.recalls]
    if sources := spoken_sources(numbers):
        # Translators: Credits a database, such as Open Food Facts.
        return joined(number, _("Data from {sources}.").format(sources=listed(sources)))
    return number


def _about(entry: Entry) -> list[str]:
    if not entry.known:
        return []
    steps = _about_the_kind(entry)
    if entry.records and (entry.own or entry.label):  # The user may have been correcting it.
        # Translators: The user has given the product another name. A full stop is added.
        other = _("The public record calls this {name}").format(name=spoken_name(entry.records))
        steps[:1] = [joined(sentence(other), *steps[:1])]
    return steps


def _about_the_kind(entry: Entry) -> list[str]:
    foods = entry.foods
    as_food = [allergens.summary(foods, entry.avoided), _ingredients(foods), nutrition(foods)]
    if medicine := entry.medicine:
        steps = [*medicines.details(medicine), medicines.allergens_unknown()]
    elif book := entry.book:
        steps = books.details(book)
    else:
        return as_food
    return steps + as_food[:2] if entry.lists_contents else steps


def _ingredients(products: Sequence[Product]) -> str:
    for product in products:
        if text := _HEADING.sub("", _ALLERGEN_MARKS.sub("", tidy(product.ingredients))):
            language = product.ingredients_language or current_language()
            # Normalised while it has its capitals, which tell "MUI" from "mUI".
            text = normalised(in_voice_of(language, sentence(text)))
            # Translators: The pack's list of ingredients follows.
            heading = _("Ingredients:")
            return uncapitalised(joined(heading, text))
    # Translators: The catalog does not have them.
    return _("Ingredients: not recorded.")
