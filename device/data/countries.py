"""The user's country, as the settings name it, and how it writes dates."""

import re

from babel import Locale, UnknownLocaleError

_OTHER_NAMES = {"uk": "GB", "usa": "US", "holland": "NL", "the netherlands": "NL"}


def country_code(name: str) -> str:
    """The ISO 3166 code for a two-letter code or an English name. Raises ValueError."""
    typed = name.strip().casefold().removeprefix("en:").replace("-", " ")
    if typed in _OTHER_NAMES:
        return _OTHER_NAMES[typed]
    for code, english in Locale("en").territories.items():
        if code.isalpha() and typed in (code.casefold(), english.casefold()):
            return str(code)
    raise ValueError(f"country {name!r} is not known; give its two-letter code, such as FR")


def date_order_of(country: str) -> str:
    try:
        pattern = Locale.parse(f"und_{country_code(country)}").date_formats["short"].pattern
    except UnknownLocaleError:
        return "DMY"
    first_field = re.search("[dMy]", pattern)
    return {"M": "MDY", "y": "YMD"}.get(first_field[0] if first_field else "", "DMY")
