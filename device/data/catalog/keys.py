"""The catalog's keys. A product's is its 14-digit GTIN, and any other code's is `kind:text`."""

import hashlib
import re
from enum import StrEnum

from blade_core.symbology import check_digit, has_valid_check

LONGEST_TEXT = 120  # characters of a code that its key holds
_DIGEST_DIGITS = 32
_GERMAN_MEDICINES = "04150"  # GS1 Germany makes a GTIN of any PZN with this prefix.


class CodeKind(StrEnum):
    """Stored in keys, so never rename."""

    PRODUCT = "product"
    SHELF_LABEL = "shelf"
    PZN = "pzn"  # a German medicine number
    AIC = "aic"  # an Italian one, printed as Code 32
    COUPON = "coupon"
    RECEIPT = "receipt"
    REDUCED = "reduced"  # a shop's reduced-price sticker
    WAREHOUSE = "warehouse"  # an FNSKU sticker
    LINK = "link"
    WIFI = "wifi"
    TEXT = "text"


_OTHER_KINDS = "|".join(
    kind for kind in CodeKind if kind not in (CodeKind.PRODUCT, CodeKind.SHELF_LABEL)
)
OTHER_KEY = re.compile(
    rf"({_OTHER_KINDS})(?:#[0-9a-f]{{{_DIGEST_DIGITS}}})?:([^\x00-\x1f]{{0,{LONGEST_TEXT}}})"
)
# These prefixes are for 13 digits. The first of 14 is a packaging level, so 99... is a product.
_RECEIPT = re.compile(r"0980[0-9]{10}")
_COUPON = re.compile(r"0(98[1-4]|99[0-9])[0-9]{10}")


def key_of(kind: CodeKind, text: str) -> str:
    """The key `kind:text`. Long or unprintable text is shortened, and a hash keeps it unique."""
    shown = printable(text)[:LONGEST_TEXT].strip()
    if shown == text:
        return f"{kind}:{text}"
    digest = hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
    return f"{kind}#{digest[:_DIGEST_DIGITS]}:{shown}"


def printable(text: str) -> str:
    """The text on one line, without control characters."""
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def is_gtin(key: str) -> bool:
    return OTHER_KEY.fullmatch(key) is None


def kind_of(key: str) -> CodeKind:
    if other := OTHER_KEY.fullmatch(key):
        return CodeKind(other[1])
    if _RECEIPT.fullmatch(key):
        return CodeKind.RECEIPT
    if _COUPON.fullmatch(key):
        return CodeKind.COUPON
    return CodeKind.PRODUCT


def text_of(key: str) -> str:
    """As much of the code's text as the key holds."""
    other = OTHER_KEY.fullmatch(key)
    return other[2] if other else key.removeprefix("0")


def alternate_key(key: str) -> str | None:
    """Another key for the same pack, to be tried if nothing is known under this one."""
    if re.fullmatch(r"pzn:[0-9]{8}", key):
        body = _GERMAN_MEDICINES + text_of(key)
        return body + check_digit(body)
    if key.startswith(_GERMAN_MEDICINES):
        return key_of(CodeKind.PZN, key[len(_GERMAN_MEDICINES) : -1])
    # One serial number in ten passes as a UPC-A, but hardly any is also in the catalog.
    if re.fullmatch(r"text:[0-9]{12}", key) and has_valid_check(text_of(key)):
        return text_of(key).zfill(14)
    return None


def ndc_unit_of(key: str) -> str | None:
    """The UPC-A's key, for a GTIN-14 made of a packaging level, 03 and a National Drug Code."""
    if not re.fullmatch(r"[1-8]03[0-9]{11}", key):
        return None
    body = "0" + key[1:-1]
    return body + check_digit(body)
