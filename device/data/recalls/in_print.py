"""Whether a recall lists a date read by OCR, whose order, year or kind may be in doubt."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from device.data.printed import DateInPrint
from device.data.recalls.dates import DateRange
from device.data.recalls.matching import lists_date
from device.data.recalls.recall import Recall

_KINDS = {"made": ("made",), "date": ("last", "made")}


def listed_reading(recall: Recall, date: DateInPrint) -> DateInPrint | None:
    """`date`, or else the same print read in another order, if the recall lists it."""
    kinds = _KINDS.get(date.kind, ("last",))
    for reading in (date, *(replace(date, date=other) for other in date.other_dates)):
        if any(lists_date(recall, days, kind) for days in _days(reading, recall) for kind in kinds):
            return reading
    return None


def _days(date: DateInPrint, recall: Recall) -> Iterator[DateRange]:
    """The days that it may stand for. With no year, those within a year of the recall."""
    day = date.last_day
    if date.has_year:
        yield DateRange(day if date.has_day else day.replace(day=1), day)
    elif recall.day:
        for year in range(recall.day.year - 1, recall.day.year + 2):
            with suppress(ValueError):  # 29 February
                yield DateRange(day.replace(year=year), day.replace(year=year))
