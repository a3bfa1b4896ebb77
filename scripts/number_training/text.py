"""Makes up short runs of words and numbers, with the forms that recognisers confuse."""

import random
import string
from collections.abc import Iterator
from functools import cache

from spellchecker import SpellChecker

from blade_core.text.numbers.alphabet import FRACTIONS, OTHER_FRACTION

LANGUAGES = ("en", "fr", "de", "es", "it", "nl")
WORDS_PER_LANGUAGE = 3000
UNITS = (
    *("g",) * 6,
    *("%",) * 6,
    *("mg", "mg", "ml", "mL", "l", "L", "cl", "dl", "kg", "µg", "mcg", "oz", "lb"),
    *("%", "%", "%", "%", "°", "°C", "°F", "x", "h", "s", "min", "kJ", "kcal", "IU", "I.E.", "W"),
    *("tsp", "Tbsp.", "cup", "TL", "EL", "cm", '"', "fl oz", "g/l", "mg/ml", "-ounce", "-inch"),
)
# These look like a digit or a fraction, or stand where one might.
LOOKALIKES = (
    *(
        "I",
        "l",
        "O",
        "o",
        "S",
        "Z",
        "B",
        "X",
        "x",
        "%",
        "%",
        "%",
        "&",
        "g",
        "Il",
        "IV",
        "à",
        "a",
        "è",
        "y",
    ),
    *("•", "·", "*", "†", "®", "-", "\N{EN DASH}", "/", "|", "!", "l'", "c/o", "w/", "K", "V", "Y"),
)
DASHES = "--\N{EN DASH}"


def endless_words(rng: random.Random) -> Iterator[str]:
    """Gives one word or amount after another. Some lines are all in capitals."""
    is_in_capitals = rng.random() < 0.15
    while True:
        (make,) = rng.choices([_amount, _word, _lookalike], [5, 3.5, 0.7])
        word = _punctuated(make(rng), rng)
        yield word.replace("µ", "u").upper() if is_in_capitals else word


def _amount(rng: random.Random) -> str:
    amount = _number(rng)
    if rng.random() < 0.2:
        gap = rng.choice(["", "", "", " "])
        amount += gap + rng.choice(DASHES * 3 + "//:x") + gap + _number(rng)
    if rng.random() < 0.15:
        sign = rng.choice([*"<<<>>≤≥+±~€$EBD\N{MINUS SIGN}", *DASHES])
        amount = sign + rng.choice(["", "", " "]) + amount
    if rng.random() < 0.55:
        amount += rng.choice(["", " "]) + rng.choice(UNITS)
    return amount


def _number(rng: random.Random) -> str:
    def digits(*lengths: int) -> str:
        return "".join(rng.choices(string.digits + "0011125", k=rng.choice(lengths)))

    fraction = rng.choice(FRACTIONS + "¼½¾⅓⅔" * 2 + OTHER_FRACTION * 2)
    forms = {
        digits(1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6): 10,
        digits(1, 1, 2) + rng.choice("....,,,,·") + digits(1, 1, 2, 3): 5,
        rng.choice("..,") + digits(1, 2): 0.7,
        f"{digits(1)} {digits(1, 2, 3)}": 1.2,
        rng.choice(["", "", digits(1) + " "]) + f"{rng.choice('11123')}/{rng.choice('23448')}": 1.5,
        fraction: 5,
        digits(1) + rng.choice(["", " "]) + fraction: 2.5,
    }
    return rng.choices(list(forms), list(forms.values()))[0]


def _word(rng: random.Random) -> str:
    word = rng.choice(_words())
    if rng.random() < 0.5:
        word = word[: rng.randint(2, 5)]
    return word.capitalize() if rng.random() < 0.3 else word


def _lookalike(rng: random.Random) -> str:
    return rng.choice(LOOKALIKES)


def _punctuated(piece: str, rng: random.Random) -> str:
    forms = ["{}", "{}.", "{},", "{}:", "{};", "({})", "({}", "{})", "{}*", "{}²", "{}®", "{}™"]
    return rng.choices(forms, [40, 4, 5, 1, 0.5, 1.5, 1, 1, 0.6, 0.2, 0.4, 0.3])[0].format(piece)


@cache
def _words() -> list[str]:
    words = []
    for language in LANGUAGES:
        counts = SpellChecker(language=language).word_frequency.dictionary
        words += sorted(counts, key=lambda word: -counts[word])[:WORDS_PER_LANGUAGE]
    return words
