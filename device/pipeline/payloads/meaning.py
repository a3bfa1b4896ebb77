"""What a symbol's content stands for: a product, a medicine number, a coupon or only text."""

import re
from dataclasses import replace

from blade_core.symbology import has_valid_check
from device.data.catalog.keys import CodeKind, key_of, kind_of, printable
from device.data.catalog.recognising import aic_key, key_of_text, pzn_key, without_secrets
from device.data.reads import Code
from device.data.wifi import network_of
from device.pipeline.payloads import message, ppn
from device.pipeline.payloads.message import Message
from device.pipeline.zxing.symbol import Symbol

MAX_TEXT_LENGTH = 500  # characters that are passed on, to events and recordings
_GS1_NAMES = {"Code 128": "GS1-128", "DataBar": "GS1 DataBar"}
# Eight or twelve digits are too often a serial number that passes the check by chance.
_GTIN_LENGTHS = {"Code 128": (13, 14), "ITF": (14,)}


def code_of(symbol: Symbol) -> Code:
    """Interpret a decoded symbol. Passwords and other secrets are removed from its text."""
    text = printable(without_secrets(symbol.text))[:MAX_TEXT_LENGTH]
    code = Code(symbol.symbology, text, "", symbol.region)
    if symbol.is_gs1:
        return _gs1_code(code, symbol)
    if _is_bare_gtin(symbol):
        name = "ITF-14" if symbol.symbology == "ITF" else symbol.symbology
        return replace(code, symbology=name, gtin=symbol.content.zfill(14))
    if medicine := _medicine(code, symbol):
        return medicine
    if (linked := message.parse(symbol.content, is_link=True)).gtin:
        return _with_message(replace(code, symbology="GS1 Digital Link"), linked)
    may_be_gs1 = symbol.is_matrix or symbol.symbology == "Code 128"
    if may_be_gs1 and (unmarked := message.parse_unmarked(symbol.content)).gtin:
        return _with_message(code, unmarked)
    return replace(code, other_key=key_of_text(symbol.content), network=network_of(symbol.content))


def _with_message(code: Code, parsed: Message) -> Code:
    return replace(
        code, gtin=parsed.gtin, date=parsed.date, has_bad_date=parsed.has_bad_date, lot=parsed.lot
    )


def _gs1_code(code: Code, symbol: Symbol) -> Code:
    parsed = message.parse(symbol.content, is_link=False)
    name = _GS1_NAMES.get(symbol.symbology, f"GS1 {symbol.symbology}")
    code = _with_message(replace(code, symbology=name), parsed)
    if parsed.gtin:
        return code
    if parsed.is_coupon:
        return replace(code, other_key=key_of(CodeKind.COUPON, symbol.content))
    key = key_of_text(symbol.content)
    if kind_of(key) is CodeKind.TEXT:  # Use the bracketed form, which a user can type.
        key = key_of_text(symbol.text)
    return replace(code, other_key=key)


def _is_bare_gtin(symbol: Symbol) -> bool:
    digits = symbol.content
    is_right_length = len(digits) in _GTIN_LENGTHS.get(symbol.symbology, ())
    return is_right_length and bool(re.fullmatch("[0-9]+", digits)) and has_valid_check(digits)


def _medicine(code: Code, symbol: Symbol) -> Code | None:
    if symbol.symbology == "Code 32" and (key := aic_key(symbol.content.removeprefix("A"))):
        return replace(code, other_key=key)
    is_like_pzn = symbol.symbology == "Code 39" and re.fullmatch("-[0-9]{7,8}", symbol.content)
    if is_like_pzn and (key := pzn_key(symbol.content[1:])):
        return replace(code, symbology="PZN", other_key=key)
    if found := ppn.parse(symbol.content):
        key, dated = found
        return replace(_with_message(code, dated), symbology="PPN DataMatrix", other_key=key)
    return None
