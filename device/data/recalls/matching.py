"""Whether a pack's lot and date are among those that a recall lists."""

import datetime
import re
from collections.abc import Iterator, Sequence
from enum import IntEnum, auto

from device.data.reads import PackDate
from device.data.recalls import mentions, plain_list
from device.data.recalls.dates import DateRange, usual_order
from device.data.recalls.every_lot import is_every_lot
from device.data.recalls.plain_list import Packs
from device.data.recalls.recall import Batch, Recall
from device.data.text import folded

MIN_PIECE = 3  # characters. A shorter piece of a lot is in many others by chance.
_LOOK_ALIKES = str.maketrans("oilzsb", "011258")  # Notices are typed from labels.


class RecallVerdict(IntEnum):
    """From the least alarming to the most."""

    OTHER_DATE = auto()  # It is not in the list, which does not make it safe.
    OTHER_LOT = auto()
    UNKNOWN = auto()
    DATE_BUT_OTHER_LOT = auto()
    DATE = auto()
    LOT = auto()
    EVERY_PACK = auto()


def best_fit(
    recalls: Sequence[Recall], lot: str, date: PackDate | None
) -> tuple[Recall, RecallVerdict]:
    """The first of the recalls with the most alarming verdict, and that verdict."""
    return max(((each, verdict_on(each, lot, date)) for each in recalls), key=lambda pair: pair[1])


def verdict_on(recall: Recall, lot: str, date: PackDate | None) -> RecallVerdict:
    """The verdict on a pack whose barcode gives `lot` and `date`. Never pass it OCR text."""
    if covers_every_pack(recall):
        return RecallVerdict.EVERY_PACK
    if not (lot or date):
        return RecallVerdict.UNKNOWN
    if lists_lot(recall, lot):
        return RecallVerdict.LOT
    listed = _parsed_packs(recall)
    if not listed or any(_resembles(lot, each) for packs in listed for each in packs.lots):
        listed = []
    is_other_lot = bool(listed and mentions.bare(lot)) and all(packs.lots for packs in listed)
    # Lots and dates that are not in pairs may be two sets of packs, and both must be ruled out.
    unpaired = [packs for packs in listed if packs.lots and packs.dates and not packs.is_paired]
    if date and lists_date(recall, _days_of(date)):
        return (
            RecallVerdict.DATE_BUT_OTHER_LOT
            if is_other_lot and not unpaired
            else RecallVerdict.DATE
        )
    if not listed or (date and any(_may_be_dated(packs, date) for packs in listed)):
        return RecallVerdict.UNKNOWN
    if is_other_lot and all(_has_comparable_dates(packs, date) for packs in unpaired):
        return RecallVerdict.OTHER_LOT
    if not unpaired and all(_has_comparable_dates(packs, date) for packs in listed):
        return RecallVerdict.OTHER_DATE
    return RecallVerdict.UNKNOWN


def covers_every_pack(recall: Recall) -> bool:
    if recall.batch_text:
        return is_every_lot(recall.batch_text)
    return any(is_every_lot(each.lots) and not (each.first or each.last) for each in recall.batches)


def names_lots(recall: Recall) -> bool:
    return any(map(mentions.has_lots, _texts(recall)))


def lists_lot(recall: Recall, lot: str, is_printed: bool = False) -> bool:
    texts = (text for text in _texts(recall) if not mentions.makes_exceptions(text))
    return any(mentions.names_lot(text, lot, is_printed) for text in texts)


def lists_date(recall: Recall, days: DateRange, kind: str = "last") -> bool:
    """Whether any of `days` is listed as a pack's "last" day, or as the day it was "made"."""
    return any(span.overlaps(days) for span, its_kind in _dates(recall) if its_kind == kind)


def _texts(recall: Recall) -> list[str]:
    return [folded(each.lots) for each in recall.batches] or [folded(recall.batch_text)]


def _dates(recall: Recall) -> Iterator[tuple[DateRange, str]]:
    for text in _texts(recall):
        if not mentions.makes_exceptions(text):
            yield from mentions.dates_in(text, usual_order(recall.language))
    for batch in recall.batches:
        if day := batch.first or batch.last:
            yield DateRange(day, batch.last or day), mentions.last_kind_of_date(folded(batch.lots))


def _parsed_packs(recall: Recall) -> list[Packs]:
    """The parsed lots and dates of the recall. Empty if any part is not a plain list."""
    others = recall.product, recall.reason, recall.remarks
    if recall.hides_others or any(mentions.speaks_of_batches(folded(text)) for text in others):
        return []
    order = usual_order(recall.language)
    parts = [_packs_of(batch, order) for batch in recall.batches]
    parts = parts or [plain_list.parse(folded(recall.batch_text), order)]
    listed = [packs for part in parts for packs in part]
    barcodes = [barcode for packs in listed for barcode in packs.barcodes]
    # A notice may leave out a UPC's first and last digits.
    is_of_other_products = barcodes and not any(recall.gtin[3:-1] in each for each in barcodes)
    return listed if all(parts) and not is_of_other_products else []


def _packs_of(batch: Batch, order: str) -> tuple[Packs, ...]:
    parsed = plain_list.parse(folded(batch.lots), order, holds_lots=True)
    if not (day := batch.last or batch.first):
        return parsed
    # An end with no start is "until". Release bb4ebb4 stored that as one day, given twice.
    first = batch.first if batch.first and batch.first != batch.last else datetime.date.min
    dated = Packs(dates=(DateRange(first, day),))
    if not batch.lots or is_every_lot(batch.lots):
        return (dated,)
    if len(parsed) == 1 and not parsed[0].dates:
        return (parsed[0]._replace(dates=dated.dates, is_paired=True),)
    return ()


def _resembles(lot: str, listed: str) -> bool:
    """Whether the lots may be the same: either may add a production line, time or plant."""
    pieces = [each for each in re.split(r"[\W_]+", lot) if len(each) >= MIN_PIECE]
    theirs, *ours = (
        mentions.bare(each).translate(_LOOK_ALIKES).lstrip("0") for each in (listed, lot, *pieces)
    )
    # Letters at the end may stand for any digits, as in "47ZZ".
    pattern = re.sub(r"[a-z](?=[a-z]*$)", r"\\d", mentions.bare(listed))
    fits = re.fullmatch(pattern, mentions.bare(lot)) is not None
    return bool(lot) and (fits or any(each in theirs or theirs in each for each in ours))


def _has_comparable_dates(packs: Packs, date: PackDate | None) -> bool:
    """Whether `date` is comparable with the listed dates: both are sell-by, or neither is."""
    return bool(date and packs.dates and packs.is_sell_by == date.is_sell_by)


def _may_be_dated(packs: Packs, date: PackDate) -> bool:
    return any(span.overlaps(_days_of(date)) for span in packs.dates)


def _days_of(date: PackDate) -> DateRange:
    return DateRange(
        date.last_day.replace(day=1) if date.whole_month else date.last_day, date.last_day
    )
