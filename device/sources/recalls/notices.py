"""What the exports of recalls have in common."""

import datetime
import hashlib
import re
from collections.abc import Iterable, Iterator
from typing import Any

from device.data.recalls.recall import Notice
from device.sources.common.tally import Tally, Unused

LONGEST_TEXT = 2000  # characters of a reason or of a product's name
LONGEST_LOTS = 30_000
CUT_MARK = " ..."


def text_of(value: Any, longest: int | None = None) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        return ""
    text = str(value).encode(errors="replace").decode().strip()  # JSON allows lone surrogates.
    if longest is None or len(text) <= longest:
        return text
    return text[:longest].rpartition(" ")[0] + CUT_MARK


def day_of(value: Any) -> datetime.date | None:
    """Parses 20240131, 2024-01-31 with or without a time, or a French 31/01/2024."""
    text = text_of(value)
    if french := re.match(r"(\d\d)[/.-](\d\d)[/.-](\d{4})", text):
        text = "".join(reversed(french.groups()))
    try:
        return datetime.date.fromisoformat(text[:10].replace("/", "-"))
    except ValueError:
        return None


def number_of(number: Any, *identity: Any) -> str:
    """The notice's number: the publisher's own, or else a hash of `identity`."""
    if re.search(r"\d", text := text_of(number, 100)):
        return text
    return hashlib.sha256(ascii(identity).encode()).hexdigest()[:20]


def counted(notices: Iterable[Notice], place: int, tally: Tally) -> Iterator[Notice]:
    """Yields and tallies one open recall's notices. One with no codes still replaces the old."""
    notices = list(notices)
    if any(each.gtins or each.partial_gtins for each in notices):
        tally.accepted += 1
    else:
        tally.skip(Unused.NO_CODE, place)
    yield from notices
