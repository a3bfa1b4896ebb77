"""Classifies a scanned or typed code that is no GTIN by its text, and makes its catalog key."""

import re

from blade_core.symbology import has_valid_check
from device.data.catalog.keys import CodeKind, key_of

_LINK = re.compile(r"(https?://|www\.)\S", re.IGNORECASE)
_LOGIN_IN_LINK = re.compile(r"\A(\s*\w+://)[^/?#]*@")
_WIFI = re.compile(r"WIFI:(?=[A-Z]+:)", re.IGNORECASE)
_WIFI_FIELD = re.compile(r"(?:\\.|[^;])+", re.DOTALL)
_FNSKU = re.compile(r"X0[0-9A-Z]{8}")
# British supermarkets print 91, the pack's EAN-13, and then its new price.
_REDUCED = re.compile(r"91([0-9]{13})[0-9]{5,9}")


def without_secrets(text: str) -> str:
    """The code's text without any Wi-Fi password, one-time-password key or login in a URL."""
    if wifi := _WIFI.search(text):
        fields = _WIFI_FIELD.findall(text, wifi.end())
        names = [field[2:] for field in fields if field.upper().startswith("S:")]
        # A name that ends in a backslash, or a line break, runs on into the password.
        name = re.split(r"\\?;|[\r\n]|\bP:", names[0])[0] if names else ""
        return f"WIFI:S:{name};;"
    if text.lower().startswith("otpauth"):  # the key to an account's one-time passwords
        return text.partition("?")[0]
    return _LOGIN_IN_LINK.sub(r"\1", text)


def key_of_text(text: str) -> str:
    text = without_secrets(text)
    if _WIFI.search(text):
        return key_of(CodeKind.WIFI, text.removeprefix("WIFI:S:").removesuffix(";;"))
    if _LINK.match(text.strip()):
        return key_of(CodeKind.LINK, text.strip())
    if _FNSKU.fullmatch(text):
        return key_of(CodeKind.WAREHOUSE, text)
    if (reduced := _REDUCED.fullmatch(text)) and has_valid_check(reduced[1]):
        return key_of(CodeKind.REDUCED, text)
    return key_of(CodeKind.TEXT, text)


def pzn_key(digits: str) -> str | None:
    """The key of a German PZN, or None if its check fails. Old 7-digit ones get a leading 0."""
    digits = digits.zfill(8)
    total = sum(place * int(digit) for place, digit in enumerate(digits[:-1], 1))
    return key_of(CodeKind.PZN, digits) if total % 11 == int(digits[-1]) else None


def aic_key(digits: str) -> str | None:
    """The key of an Italian AIC number, or None if its check digit is wrong."""
    doubled = "".join(str(2 * int(digit)) for digit in digits[1:8:2])
    total = sum(map(int, digits[0:8:2] + doubled))
    return key_of(CodeKind.AIC, digits) if total % 10 == int(digits[-1]) else None
