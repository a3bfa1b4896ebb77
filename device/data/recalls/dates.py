"""Parses dates in a recall's English or French text, given in lower case without accents."""

import calendar
import datetime
import re
from typing import NamedTuple

_MONTHS = (
    "jan|january|janv|janvier",
    "feb|february|fev|fevr|fevrier",
    "mar|march|mars",
    "apr|april|avr|avril",
    "may|mai",
    "jun|june|juin",
    "jul|july|juil|juillet",
    "aug|august|aout",
    "sep|sept|september|septembre",
    "oct|october|octobre",
    "nov|november|novembre",
    "dec|december|decembre",
)
_NUMBER_OF = {name: at for at, names in enumerate(_MONTHS, 1) for name in names.split("|")}
MONTH = rf"(?:{'|'.join(sorted(_NUMBER_OF, key=len, reverse=True))})(?![a-z])"
_DAY = r"\d\d?(?:st|nd|rd|th|er)?"
_YEAR = r"(?:20)?\d\d"
_FORMS = (
    r"20\d\d[/.-]\d\d?[/.-]\d\d?",
    *(rf"\d\d?{mark}\d\d?{mark}{_YEAR}" for mark in ("/", "-", r"\.")),
    rf"20\d\d[ /-]?{MONTH}[ ./-]{{0,2}}{_DAY}",
    rf"{_DAY}[ /-]?{MONTH}[ .,/-]{{0,2}}{_YEAR}",
    rf"{MONTH}[ ./-]{{0,2}}{_DAY}(?:,? |,|[./]){_YEAR}",
    rf"{MONTH}-{_DAY}-{_YEAR}",
    rf"(?:\d\d?[/-]|{MONTH}[ .,/-]{{0,2}})20\d\d",
)
DATE = re.compile(rf"(?<![\w/])(?:{'|'.join(_FORMS)})(?![\w/])")
RANGE_WORD = re.compile(r"[-\u2013\u2014]+|(?:to|thru|through|until|au)\b")
ORDERS = ("MDY", "DMY", "YMD")


class DateRange(NamedTuple):
    """The days from `first` to `last`, inclusive."""

    first: datetime.date
    last: datetime.date

    def overlaps(self, other: "DateRange") -> bool:
        return self.first <= other.last and other.first <= self.last


def usual_order(language: str) -> str:
    """The order of day, month and year that recall notices in this language use."""
    return "DMY" if language == "fr" else "MDY"


def span_of(written: str, order: str) -> DateRange | None:
    """The day or month that a match of `DATE` stands for, or None if there is no such day.

    `order` is used only where the date's form leaves it open.
    """
    fields = re.findall(rf"\d+|{MONTH}", written)
    if len(fields) == 2:
        order = "MY"
    elif fields[0] in _NUMBER_OF:
        order = "MDY"
    elif len(fields[0]) == 4:
        order = "YMD"
    elif order == "YMD" and len(fields[2]) == 4:
        return None
    elif fields[1] in _NUMBER_OF and order == "MDY":
        order = "DMY"
    value = {
        key: _NUMBER_OF.get(each) or int(each) for key, each in zip(order, fields, strict=True)
    }
    year, month = 2000 + value["Y"] % 100, value["M"]
    try:
        first = datetime.date(year, month, value.get("D", 1))
    except ValueError:
        return None
    last = first if "D" in value else first.replace(day=calendar.monthrange(year, month)[1])
    return DateRange(first, last)


def range_of(start: str, end: str, order: str) -> DateRange | None:
    """From one written date to another. None if either is no date, or if they run backwards."""
    first, last = span_of(start, order), span_of(end, order)
    return (
        DateRange(first.first, last.last) if first and last and first.first <= last.last else None
    )
