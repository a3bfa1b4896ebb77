"""Recognise a time in two units, such as 1h30, 2'30" or 3m 30s, and put it in words."""

import re
from decimal import Decimal
from typing import NamedTuple

from device.speech.normaliser import units
from device.speech.normaliser.numerals import SpokenNumber

PRIME = "['\u2019\u2032\u00b4]"
DOUBLE_PRIME = f'(?:["\u201d\u2033]|{PRIME}{{2}})'

_START = rf"(?<!\w)(?<![0-9][.,:])(?<![0-9]{PRIME})(?P<large>[0-9]{{1,2}})"
_END = rf"(?!\w|[.,:][0-9]|{PRIME})"
_MINUTES = rf"(?: ?(?i:minut(?:e[sn]?|os?|i)|mins?|mn)|m|{PRIME})"
_SECONDS = rf"(?: ?(?:s|(?i:se[ckg]|secs|se[ckg][ou]nd(?:e[sn]?|o?s?|i)))|{DOUBLE_PRIME})"
_SMALL, _TWO_DIGITS = "(?P<small>[0-5]?[0-9])", "(?P<small>[0-5][0-9])"
# The smaller unit may be left out only where there are no spaces: "8 h 20 gouttes" is a dose.
# It may not after "m", as "3m30" can be a length. A capital H can be part of a lot number.
_FORMS = [
    (re.compile(_START + form + _END), large, small)
    for form, large, small in (
        (f" ?h ?{_SMALL}{_MINUTES}", units.HOUR, units.MINUTE),
        (f"h{_TWO_DIGITS}", units.HOUR, units.MINUTE),
        (rf"(?: ?(?i:min\.?|mn)|m) ?{_SMALL}{_SECONDS}", units.MINUTE, units.SECOND),
        (f"(?:min|mn){_TWO_DIGITS}", units.MINUTE, units.SECOND),
        # 5'10" and 5'6" can be feet and inches, but there are never 12 inches or more.
        (f"{PRIME} ?(?!1[01]){_TWO_DIGITS}{DOUBLE_PRIME}", units.MINUTE, units.SECOND),
    )
]


class Duration(NamedTuple):
    end: int  # index in the text
    unit: units.Unit  # the larger of the two
    reading: SpokenNumber  # Its words include both units, and its value is in the larger one.


def duration_at(text: str, place: int) -> Duration | None:
    """The duration that starts at `place`, or None if there is none or its form is ambiguous."""
    for pattern, large_unit, small_unit in _FORMS:
        found = pattern.match(text, place)
        if not found:
            continue
        is_bare = found[0][-1].isdecimal() and text.startswith(" ", found.end())
        if is_bare and units.unit_at(text, found.end() + 1):
            return None  # In "8h30 mg", the 30 has a unit of its own.
        large, small = Decimal(found["large"]), Decimal(found["small"])
        words = units.with_unit(str(large), large_unit, large)
        if small:
            words += f" {units.with_unit(str(small), small_unit, small)}"
        return Duration(found.end(), large_unit, SpokenNumber(words, large + small / 60))
    return None
