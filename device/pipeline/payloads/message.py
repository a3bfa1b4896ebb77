"""The product, the date and the lot in a GS1 element string or Digital Link address."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from blade_core.symbology import has_valid_check
from device.data.reads import PackDate
from device.pipeline.payloads import elements
from device.pipeline.payloads.dates import pack_date
from device.pipeline.payloads.elements import GTIN, Element

USE_BY, USE_BY_WITH_TIME, BEST_BEFORE, SELL_BY = "17", "7003", "15", "16"
LOT = "10"
COUPONS = ("255", "8110", "8112")
_DATES_BY_IMPORTANCE = ((USE_BY, USE_BY_WITH_TIME), (BEST_BEFORE,), (SELL_BY,))
_USUAL_SECOND = ("10", "11", "13", "21", USE_BY, BEST_BEFORE, SELL_BY)  # a lot, serial or date
# What printers put where FNC1 belongs: a separator, its Data Matrix codeword, or a reader's prefix.
_FNC1_SUBSTITUTE = re.compile(r"\A(\x1d|\xe8|\](?:d2|C1|Q3|e0))")


@dataclass(frozen=True)
class Message:
    gtin: str = ""  # "" unless it names exactly one product
    date: PackDate | None = None
    has_bad_date: bool = False
    is_coupon: bool = False
    lot: str = ""  # "" unless it gives exactly one


def parse(text: str, is_link: bool) -> Message:
    return _message_of(elements.of_link(text) if is_link else elements.of_string(text))


def parse_unmarked(text: str) -> Message:
    """Parse text that lacks the FNC1 which marks GS1 data, if its structure shows that it is."""
    text = _FNC1_SUBSTITUTE.sub("", text).strip("\r\n ")
    if bracketed := elements.of_brackets(text):
        return _message_of(bracketed)
    found = elements.of_string(text)
    identifiers = [element.identifier for element in found]
    has_usual_start = len(found) > 1 and identifiers[0] == GTIN and identifiers[1] in _USUAL_SECOND
    if has_usual_start or all(element.is_well_formed for element in found):
        return _message_of(found)
    return Message()


def _message_of(found: Sequence[Element]) -> Message:
    gtins = {
        each.value
        for each in found
        if each.identifier == GTIN and each.is_well_formed and has_valid_check(each.value)
    }
    date, has_bad_date = None, False
    for identifiers in _DATES_BY_IMPORTANCE:
        dates = [_date_of(each) for each in found if each.identifier in identifiers]
        has_bad_date |= None in dates
        if date := min(filter(None, dates), key=lambda each: each.last_day, default=None):
            break
    is_coupon = any(each.identifier in COUPONS and each.is_well_formed for each in found)
    lots = {each.value for each in found if each.identifier == LOT and each.is_well_formed}
    return Message(_only(gtins), date, has_bad_date, is_coupon, _only(lots))


def _only(values: set[str]) -> str:
    return values.pop() if len(values) == 1 else ""


def _date_of(element: Element) -> PackDate | None:
    if not element.is_well_formed:
        return None
    is_use_by = element.identifier in (USE_BY, USE_BY_WITH_TIME)
    return pack_date(element.value[:6], is_use_by, is_sell_by=element.identifier == SELL_BY)
