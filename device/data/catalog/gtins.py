"""From a barcode number as someone typed it to the catalog's key."""

import re
import unicodedata

from blade_core.symbology import expand_upc_e, has_valid_check
from device.data.catalog.keys import CodeKind, is_gtin, kind_of
from device.data.catalog.recognising import aic_key, key_of_text, pzn_key
from device.errors import BladeError

_ROUNDED = re.compile(r"[0-9]+([.,][0-9]+)?E\+?[0-9]+", re.IGNORECASE)
_EXPONENT = re.compile(r"([0-9])[.,]([0-9]+)E\+?([0-9]{1,2})", re.IGNORECASE)
# A spreadsheet's ways to keep digits as text, and its ways to show them as a number.
_WRAPPED = re.compile(r"""="(.*)"|'(.*)|(.*)[.,]0{1,2}""")
_GROUPED = re.compile(r"[0-9]{1,3}([,.'][0-9]{3})+")
_MEDICINE = re.compile(
    r"(?:PZN[\s:-]*|-)(?P<pzn>[0-9]{7,8})|(?:AIC[\s:]*A?|A)(?P<aic>[0-9]{9})", re.IGNORECASE
)


def bare_digits(typed: str) -> str:
    """Without the spaces and marks that people and spreadsheets add to a number."""
    text = unicodedata.normalize("NFKC", typed).strip()
    if (exact := _EXPONENT.fullmatch(text)) and len(exact[2]) == int(exact[3]):
        return exact[1] + exact[2]  # Every digit is still there.
    if _ROUNDED.fullmatch(text):
        raise BladeError(
            f"barcode {typed!r} was rounded by a spreadsheet; retype it in a text column"
        )
    if wrapped := _WRAPPED.fullmatch(text):
        text = "".join(filter(None, wrapped.groups()))
    return re.sub(r"[,.']" if _GROUPED.fullmatch(text) else r"[\s\-\u2010-\u2015]", "", text)


def digits_of(typed: str) -> str:
    """The typed barcode's digits, with lost leading zeros restored."""
    if not re.fullmatch(r"[0-9]{6,14}", digits := bare_digits(typed)):
        raise BladeError(f"barcode {typed[:40]!r} is not a number of 8 to 14 digits")
    return digits.zfill(8 if len(digits) <= 8 else 12)


def gtins_of(typed: str) -> list[str]:
    """The code's key. Eight digits can be both a valid UPC-E and a valid EAN-8: then both keys."""
    digits = digits_of(typed)
    readings = [digits]
    if len(digits) == 8 and digits[0] == "0":
        readings = [expand_upc_e(digits), digits]
    gtins = dict.fromkeys(reading.zfill(14) for reading in readings if has_valid_check(reading))
    if not gtins:
        raise BladeError(f"barcode {typed!r} fails its check digit; look for a typing mistake")
    return list(gtins)


def keys_of(typed: str) -> list[str]:
    """As `gtins_of`, but also for a code that is no GTIN, if its form shows what it is."""
    text = typed.strip()
    if medicine := _MEDICINE.fullmatch(text):
        return [_medicine_key(typed, medicine)]
    if not is_gtin(text):
        return [text]
    if (key := key_of_text(text)) and kind_of(key) is not CodeKind.TEXT:
        return [key]
    return gtins_of(typed)


def _medicine_key(typed: str, medicine: re.Match[str]) -> str:
    key = pzn_key(medicine["pzn"]) if medicine["pzn"] else aic_key(medicine["aic"])
    if key is None:
        raise BladeError(f"medicine number {typed!r} fails its check digit; look for a mistake")
    return key


def printed(gtin: str) -> str:
    """The key without its padding, in a form that `keys_of` takes back to the same key."""
    if not is_gtin(gtin):
        return gtin
    if gtin.startswith("000000") and gtin[6] != "0":
        return gtin[6:]
    return gtin.removeprefix("0").removeprefix("0")
