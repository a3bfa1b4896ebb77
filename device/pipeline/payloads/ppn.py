"""The Pharmacy Product Number, which German medicines carry in a Data Matrix (IFA's format)."""

import re

from device.data.catalog.recognising import pzn_key
from device.pipeline.payloads.dates import pack_date
from device.pipeline.payloads.message import Message

_ENVELOPE = "[)>\x1e06\x1d"
_GERMAN_NUMBER = re.compile(r"9N(11([0-9]{8}))([0-9]{2})")


def parse(text: str) -> tuple[str, Message] | None:
    """The PZN's key, the use-by date and the lot. None unless it is a valid PPN."""
    if not text.startswith(_ENVELOPE):
        return None
    fields = re.split("[\x1d\x1e]", text.removeprefix(_ENVELOPE))
    numbers = [found for field in fields if (found := _GERMAN_NUMBER.fullmatch(field))]
    if len(numbers) != 1:
        return None
    body, pzn, check = numbers[0].groups()
    total = sum(weight * ord(digit) for weight, digit in enumerate(body, 2))
    if total % 97 != int(check) or (key := pzn_key(pzn)) is None:
        return None
    dates = [pack_date(field[1:], is_use_by=True) for field in fields if field.startswith("D")]
    lot = next((field[2:] for field in fields if field.startswith("1T")), "")
    return key, Message(date=next(filter(None, dates), None), has_bad_date=None in dates, lot=lot)
