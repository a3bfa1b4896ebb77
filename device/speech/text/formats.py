"""Sentences, lists, numbers and dates, as the language being spoken writes them."""

import datetime
import re
from collections.abc import Sequence
from decimal import Decimal

from babel import Locale, dates, lists, numbers

from device.data.languages import ENGLISH
from device.speech.text.language import current_language
from device.speech.text.voices import unmarked

_FIGURES, _JOINTS = r"\d¼-¾⅐-⅞", r"/\u2013\-"
# The spaces in "1 000", "1 ½" and "1 - 2" part no words. The one in "4711 4712" does.
_BETWEEN_WORDS = re.compile(
    rf"(?<![{_FIGURES}{_JOINTS}]) |(?<![{_JOINTS}]) (?:(?![{_FIGURES}{_JOINTS}])|(?=\d{{4}}))"
)
_LAST_NUMBER = re.compile(rf"[{_FIGURES}][{_FIGURES}{_JOINTS}., ]*$")


def current_locale() -> Locale:
    language = current_language()
    return Locale.parse("en_GB" if language == ENGLISH else language)


def sentence(text: str) -> str:
    return text if unmarked(text).endswith((".", "!", "?")) else f"{text}."


def joined(*sentences: str) -> str:
    """Joins the sentences that are not empty."""
    return " ".join(each for each in sentences if each)


def shortened(text: str, longest: int) -> str:
    """`text` cut to `longest` characters. It never cuts a number, as that would change it."""
    if len(text) <= longest:
        return text
    gaps = (gap.start() for gap in _BETWEEN_WORDS.finditer(text))
    end = max((each for each in gaps if each <= longest), default=0)
    # With no gap near the limit, a long word is cut.
    return text[:end] if end >= longest // 2 else _LAST_NUMBER.sub("", text[:longest]).rstrip()


def listed(words: Sequence[str]) -> str:
    return lists.format_list(words, locale=current_locale())


def number(value: float | Decimal) -> str:
    """The number with all its decimals, and no thousands marks, at which a voice would split it."""
    return numbers.format_decimal(
        value, locale=current_locale(), decimal_quantization=False, group_separator=False
    )


def whole_date(day: datetime.date) -> str:
    return dates.format_date(day, "long", current_locale())


def day_and_month(day: datetime.date) -> str:
    return dates.format_skeleton("MMMMd", day, locale=current_locale())


def month_and_year(day: datetime.date) -> str:
    return dates.format_skeleton("yMMMM", day, locale=current_locale())


def in_groups(digits: str) -> str:
    """Digits one by one, with a pause after every few. Unspaced, they are spoken as trillions."""
    size = 4 if len(digits) == 8 else 3
    first = size + len(digits) % size
    groups = [digits[:first]] + [digits[at : at + size] for at in range(first, len(digits), size)]
    return ", ".join(" ".join(group) for group in groups)
