"""Month names, and the OCR confusions between capitals and digits."""

import re
import string
import unicodedata
from functools import cache

from babel import localedata
from babel.dates import get_month_names

LANGUAGES = ("en", "fr", "de", "es", "it", "nl")
MIN_MONTH_LETTERS = 3  # letters
# Packs have these too: German without its umlaut, and French July.
OTHER_MONTHS = {"MRZ": 3, "MAERZ": 3, "JLT": 7}
# Canada's codes serve English and French at once. They are taken only between a year and a day.
CANADIAN_MONTHS = ("JA", "FE", "MR", "AL", "MA", "JN", "JL", "AU", "SE", "OC", "NO", "DE")

# No month can be turned into another by these.
_LOOK_ALIKES = {"O": "[O0]", "B": "[B8]", "S": "[S5]", "G": "[G6]", "I": "[I1]", "V": "[VU]"}
_O_FOR_ZERO = re.compile(r"(?<=[\d/.-])O(?![A-Z]{2})|(?<![A-Z])O(?=\d)|(?<=\d)O(?=[A-Z]{3})")


def fold(text: str) -> str:
    """`text` in capitals without accents. Every character keeps its index."""
    plain = (unicodedata.normalize("NFD", character.upper())[0] for character in text)
    return "".join(plain).replace("\N{EN DASH}", "-").replace("\N{MIDDLE DOT}", ".")


def correct_zeros(folded: str) -> str:
    return _O_FOR_ZERO.sub("0", folded)


@cache
def months() -> dict[str, int]:
    """Every name and abbreviation that means one month only, folded."""
    meanings: dict[str, set[int]] = {name: {month} for name, month in OTHER_MONTHS.items()}
    for language in LANGUAGES:
        for width in ("wide", "abbreviated"):
            for month, name in get_month_names(width, locale=language).items():
                word = fold(name).rstrip(".")
                for spelling in (word, word[:MIN_MONTH_LETTERS], word[: MIN_MONTH_LETTERS + 1]):
                    meanings.setdefault(spelling, set()).add(month)
        if forget := getattr(localedata, "clear_caches", None):  # An older Babel has none.
            forget()  # It would keep 2 MB of each language.
    return {name: min(meant) for name, meant in meanings.items() if len(meant) == 1}


def month_pattern() -> str:
    return "|".join(map(_as_misread, sorted(months(), key=len, reverse=True)))


def month_number(field: str) -> int:
    """The month, from digits or from a match of `month_pattern` or CANADIAN_MONTHS."""
    if field.isdigit():
        return int(field)
    if field in CANADIAN_MONTHS:
        return CANADIAN_MONTHS.index(field) + 1
    return next(month for name, month in months().items() if re.fullmatch(_as_misread(name), field))


def rivals_of(printed: str, index: int) -> set[str]:
    """The characters that would give another date in this place. O counts as 0."""
    word = next((m for m in re.finditer("[A-Z]{2,}", printed) if index in range(*m.span())), None)
    if word is None:
        rivals = set(string.digits)
    else:
        place = index - word.start()
        pattern = re.compile(f"{word[0][:place]}.{word[0][place + 1 :]}")
        others = (name for name, month in months().items() if month != months().get(word[0]))
        rivals = {name[place] for name in (*others, *CANADIAN_MONTHS) if pattern.fullmatch(name)}
    return {each.replace("O", "0") for each in rivals} - {printed[index].replace("O", "0")}


def _as_misread(name: str) -> str:
    return "".join(_LOOK_ALIKES.get(letter, letter) for letter in name)
