"""Choose among the languages in which an Open Food Facts record gives its name and ingredients."""

import re
from collections.abc import Mapping

from device.data.catalog.product import Product
from device.data.languages import ENGLISH, languages
from device.sources.food.open_facts import filled

# In order of preference. Allergens are known in the first six, whatever the scanner speaks.
KNOWN_LANGUAGES = tuple(dict.fromkeys((ENGLISH, "fr", "de", "es", "it", "nl", *languages())))
TRANSLATED_FIELD = re.compile("(product_name|ingredients_text)_([a-z]{2})")
_LANGUAGE_CODE = re.compile("(?!xx)[a-z]{2}")  # "xx" stands for any language.


def with_translations(product: Product, language: str, fields: Mapping[str, str]) -> Product:
    """The product with its name and ingredients chosen among the translations.

    `language` is the record's own, and `fields` are such as `product_name_fr`.
    """
    names: dict[str, str] = {}
    lists: dict[str, str] = {}
    for key, value in fields.items():
        if text := filled(value):
            texts = names if key.startswith("product_name") else lists
            texts[key[-2:]] = text
    name, name_language, other_names = _chosen_name(product.name, language, names)
    ingredients, ingredients_language = _chosen_ingredients(product.ingredients, language, lists)
    return product._replace(
        name=name,
        name_language=name_language,
        other_names=other_names,
        ingredients=ingredients,
        ingredients_language=ingredients_language,
    )


def _chosen_name(main: str, language: str, names: Mapping[str, str]) -> tuple[str, str, str]:
    """A name, its language, and the other names as `Product.other_names` holds them."""
    if ENGLISH in names:
        name, language = names[ENGLISH], ENGLISH
    elif main:
        name, language = main, _language_of(main, language, names)
    else:
        name, language = _first_known(language, names)
    others = [
        f"{code}:{' '.join(names[code].split())}"
        for code in KNOWN_LANGUAGES
        if code in names and code != language
    ]
    return name, _checked(language), "\n".join(others)


def _chosen_ingredients(main: str, language: str, lists: Mapping[str, str]) -> tuple[str, str]:
    """Ingredients and their language: one in which allergens are known, if there is any."""
    if main:
        language = _language_of(main, language, lists)
        lists = {**lists, language: main}
    text, language = _first_known(language, lists)
    return text, _checked(language)


def _first_known(main_language: str, texts: Mapping[str, str]) -> tuple[str, str]:
    known = [code for code in (ENGLISH, main_language) if code in KNOWN_LANGUAGES]
    for code in (*known, *KNOWN_LANGUAGES, main_language, *texts):
        if code in texts:
            return texts[code], code
    return "", ""


def _language_of(text: str, declared: str, texts: Mapping[str, str]) -> str:
    """The language of the translation that equals the main field, or else the declared one."""
    if texts.get(declared) == text:
        return declared
    return next((code for code in texts if texts[code] == text), declared)


def _checked(language: str) -> str:
    return language if _LANGUAGE_CODE.fullmatch(language) else ""
