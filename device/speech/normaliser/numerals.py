"""Read a number's marks by its text's own convention, and write it as the voice needs it."""

import re
from decimal import Decimal
from typing import NamedTuple

from babel import numbers

from device.speech.normaliser import words
from device.speech.text.formats import current_locale, in_groups

MAX_DIGITS = 9  # A longer run is a code, and a voice would say it as billions.

_SPACED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2} 0[0-9]{2}(?: [0-9]{3})?(?:[.,][0-9]+)?")
_DECIMAL = re.compile(r"(0|[1-9][0-9]*|)([.,])([0-9]+)")
# One such mark, and nothing else, may part thousands or decimals.
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,])[0-9]{3}(?:\2[0-9]{3})?)(?:(?!\2)[.,]([0-9]+))?")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_PART = re.compile(r"[0-9]+|\[\?\]|.")


class SpokenNumber(NamedTuple):
    words: str
    value: Decimal | None = None  # None if the number is not sure, or is a code


def decimal_mark_of(written: str) -> str:
    """The decimal mark that this number shows its text to use. Empty if it shows none."""
    if _TWO_WAYS.fullmatch(written):
        return ""
    if grouped := _GROUPED.fullmatch(written):
        return "," if grouped[2] == "." else "."
    return decimal[2] if (decimal := _DECIMAL.fullmatch(written)) else ""


def voices_decimal_mark() -> str:
    return str(numbers.get_decimal_symbol(current_locale()))


def read(written: str, decimal_mark: str = "") -> SpokenNumber:
    """The number's spoken form and value. `decimal_mark` is the text's, if that is known."""
    if _SPACED_THOUSANDS.fullmatch(written):
        written = written.replace(" ", "")
    if two_ways := _TWO_WAYS.fullmatch(written):
        if not decimal_mark:
            return SpokenNumber(characters(written))
        if two_ways[1] == decimal_mark:
            whole, _, decimals = written.partition(decimal_mark)
            return _number(whole, decimals.rstrip("0"))
    if grouped := _GROUPED.fullmatch(written):
        return _number(grouped[1].replace(grouped[2], ""), grouped[3] or "")
    if decimal := _DECIMAL.fullmatch(written):
        return _number(decimal[1] or "0", decimal[3])
    if " " in written:
        return SpokenNumber(characters(written))
    if written.isdecimal() and (written == "0" or not written.startswith("0")):
        return _number(written, "")
    return SpokenNumber(as_code(written))


def characters(written: str) -> str:
    """Each digit and mark by its name."""
    return " ".join(each if each.isdecimal() else words.name_of(each) for each in written)


def as_code(written: str) -> str:
    """Spells out a date, a lot or a telephone number. Days, months and years stay whole."""
    return " ".join(map(_part_of_code, _PART.findall(written)))


def _part_of_code(part: str) -> str:
    if part == words.UNCLEAR:
        return words.unclear_number()
    if not part.isdecimal():
        return words.name_of(part)
    return part if len(part) <= 2 or _YEAR.fullmatch(part) else in_groups(part)


def _number(whole: str, decimals: str) -> SpokenNumber:
    mark = voices_decimal_mark() if decimals else ""
    written = whole + mark + decimals
    if len(whole) > MAX_DIGITS:
        return SpokenNumber(as_code(written))
    value = Decimal(f"{whole}.{decimals[:MAX_DIGITS]}")
    # The French, Spanish and Italian voices say decimals as one number, which is hard to follow if
    # it is long. They also name the Italian thousandths, and drop their zeros.
    if len(decimals) > 3 or _TWO_WAYS.fullmatch(written) or re.fullmatch("0..", decimals):
        if mark != ".":
            written = f"{whole} {characters(mark + decimals)}"
        elif _TWO_WAYS.fullmatch(written):
            written = characters(written)
    return SpokenNumber(written, value)
