"""From a book's ISBN to the catalog's key."""

import re

from blade_core.symbology import check_digit, has_valid_check

_WRITTEN = re.compile(r"\s*(?:ISBN(?:-1[03])?:?\s*)?([0-9][0-9 -]*[0-9X])\s*(?:[(:].*)?", re.I)


def isbn_key(written: str) -> str | None:
    """The key for an ISBN of 10 or 13 digits. None if it is neither, or fails its check digit."""
    if not (found := _WRITTEN.fullmatch(written[:100])):
        return None
    digits = found[1].replace("-", "").replace(" ", "").upper()
    if len(digits) == 13 and digits.isdecimal() and digits.startswith(("978", "979")):
        return "0" + digits if has_valid_check(digits) else None
    if len(digits) != 10 or len(set(digits)) == 1:  # Fillers like 1111111111 would pass.
        return None
    total = sum(place * "0123456789X".index(digit) for place, digit in enumerate(digits, 1))
    body = "0978" + digits[:9]
    return body + check_digit(body) if total % 11 == 0 else None
