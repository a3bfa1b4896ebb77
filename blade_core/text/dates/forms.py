"""Find the possible dates in one line of text, each parsed in every valid field order."""

import datetime
import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from blade_core.text.dates import spelling

# There is no clock to judge by. A year outside these is a misreading, or some other number.
FIRST_YEAR, LAST_YEAR = 2000, 2045
LEAP_YEAR = 2024  # stands in for a year that is not printed


class Day(NamedTuple):
    """A date whose year or day is 0 if it is not printed. Dates of one form sort by time."""

    year: int
    month: int
    day: int

    def __str__(self) -> str:
        if not self.year:
            return f"--{self.month:02}-{self.day:02}"
        if not self.day:
            return f"{self.year}-{self.month:02}"
        return f"{self.year}-{self.month:02}-{self.day:02}"


class FormCertainty(IntEnum):
    """How surely a form is a date, and not a lot number, a price or a row of a table."""

    DOUBTFUL = 0  # 010327 or 03.27: only with its own caption
    LIKELY = 1  # 01 03 27 or 03/2027: with a caption near, or a second date like it
    CLEAR = 2  # 01.03.27 or 1 MAR 2027: on its own


@dataclass(frozen=True)
class DateMention:
    printed: str
    start: int  # in the line's text
    end: int
    parses: dict[str, Day]  # the date that each valid field order gives, such as "DMY"
    certainty: FormCertainty

    @property
    def fields(self) -> int:
        return len(next(iter(self.parses)))


class Form(NamedTuple):
    pattern: str  # with a group for each field
    orders: tuple[str, ...]
    certainty: FormCertainty


_TIME = re.compile(r"(?:[01]\d|2[0-3]) ?: ?[0-5]\d(?::[0-5]\d)?(?![\d/-]|\.\d\d\.)")
_UNITS = r"(?! ?(?:%|°|€|\$|£|(?:K?G|MG|[MC]L|OZ|LBS?|KJ|K?CAL|EUR|CM|MM|MIN)\b))"
# Digits that continue on either side belong to a phone number, a licence or a misreading.
_BEFORE = r"(?<![\d€$£+#])(?<!\d[./,-])(?<![€$£] )"
_AFTER = rf"(?!\d|[./,]\d|-\d\d){_UNITS}"
_EVERY_ORDER = ("DMY", "MDY", "YMD")


def find_mentions(text: str) -> list[DateMention]:
    """The possible dates, from left to right. Where two forms overlap, the fuller one is taken."""
    rest = spelling.correct_zeros(spelling.fold(text))
    rest = _TIME.sub(lambda time: "~" * len(time[0]), rest)
    mentions = []
    for pattern, form in _patterns():
        end = 0
        while match := pattern.search(rest, end):
            start, end = match.span()
            if parses := _parses(match.groups(), form.orders):
                certainty = _certainty(match, form)
                mentions.append(DateMention(text[start:end], start, end, parses, certainty))
            # No part of an impossible date, such as 31 FEB 2027, may pass as a shorter one.
            if parses or (len(match.groups()) == 3 and form.certainty == FormCertainty.CLEAR):
                rest = rest[:start] + "~" * (end - start) + rest[end:]
    return sorted(mentions, key=lambda mention: mention.start)


@cache
def _patterns() -> list[tuple[re.Pattern[str], Form]]:
    return [(re.compile(_BEFORE + form.pattern + _AFTER), form) for form in _forms()]


def _forms() -> list[Form]:
    clear, likely, doubtful = FormCertainty.CLEAR, FormCertainty.LIKELY, FormCertainty.DOUBTFUL
    two, short, year = r"(\d\d)", r"(\d\d|(?<![A-Z])\d)", r"(20\d\d)"
    day = short + r"(?:ST|ND|RD|TH|ER)?"
    month = rf"({spelling.month_pattern()})(?![A-Z])"
    first_month = rf"(?:(?<![A-Z])|(?<=BY)|(?<=EXP)|(?<=BB)|(?<=END)){month}"
    canadian = f"({'|'.join(spelling.CANADIAN_MONTHS)})"
    gap, mark, dot = r"(?: DE |[ ./,'-]{0,3})", r" ?[./,-] ?", r" ?[.,] ?"
    wide = r"(?: ?[./,:-] ?| )"
    alone_before, alone_after = r"(?<!\d )", r"(?! \d\d \d\d\b)"
    packed = f"{two}[ .]?{two}[ .]?{two}"
    not_month_and_year = r"(?!\d\d[ .]?20[1-4]\d)"
    second_month = rf"(?=[ /-]+(?:{spelling.month_pattern()})[ .-]?\d\d)"
    return [
        Form(first_month + "[ .-]?" + two + second_month, ("MD", "MY"), likely),  # AUG-24/FEB-26
        Form(year + gap + month + gap + short, ("YMD",), clear),
        Form(year + gap + canadian + gap + two, ("YMD",), clear),
        Form(two + "[ ./-]?" + canadian + "[ ./-]?" + two, ("YMD",), likely),
        Form(day + gap + month + gap + year, ("DMY",), clear),
        Form(month + gap + day + gap + year, ("MDY",), clear),
        Form(first_month + gap + year, ("MY",), clear),
        Form(r"(?!\d\d/\w+-)" + day + gap + month + gap + two, ("DMY", "YMD"), clear),
        Form(first_month + gap + two + gap + two, ("MDY",), clear),
        Form(short + wide + short + wide + r"(\d{4})", ("DMY", "MDY"), clear),
        Form(r"(\d{4})" + wide + short + wide + short, ("YMD",), clear),
        Form(short + dot + short + dot + two, _EVERY_ORDER, clear),
        Form(short + " ?/ ?" + short + " ?/ ?" + two, _EVERY_ORDER, clear),
        Form(short + " ?- ?" + short + " ?- ?" + two, _EVERY_ORDER, clear),
        Form(f"{alone_before}{two} {two} {two}{alone_after}", _EVERY_ORDER, likely),
        Form(f"{two} ?{two} ?{year}", ("DMY", "MDY"), doubtful),
        Form(f"{year} ?{two} ?{two}", ("YMD",), doubtful),
        Form(alone_before + not_month_and_year + packed + alone_after, _EVERY_ORDER, doubtful),
        Form(year + gap + month, ("YM",), likely),
        Form(day + gap + month + r"(?![ .,'/-]{0,2}\d)", ("DM",), likely),
        Form(alone_before + first_month + gap + two + r"(?![ ,']+\d)", ("MD", "MY"), likely),
        Form(alone_before + two + f"(?:{mark}| )" + year, ("MY",), likely),
        Form(year + mark + two + r"(?! \d\d\b)", ("YM",), likely),
        Form(alone_before + two + "[./-]" + two + r"(?![ .]+\d)", ("DM", "MD", "MY"), doubtful),
    ]


def _certainty(match: re.Match[str], form: Form) -> FormCertainty:
    fields = match.groups()
    if any(len(field) == 1 for field in fields) and all(map(str.isdigit, fields)):
        return min(form.certainty, FormCertainty.LIKELY)  # a version number, or a lost digit
    is_whole_line = match[0] == match.string.strip(" ~.")
    if form.orders == ("DM",) and is_whole_line and re.fullmatch(r"\d\d ?[A-Z]+", match[0]):
        return FormCertainty.CLEAR
    # Milk is dated 14.02. and perhaps a time. No price or clock time ends in a full stop.
    if "DM" in form.orders and re.match(r"\d\d\.\d\d\. ?(~|$)", match.string):
        return FormCertainty.CLEAR
    return form.certainty


def _parses(fields: tuple[str, ...], orders: tuple[str, ...]) -> dict[str, Day]:
    days = {order: _day(dict(zip(order, fields, strict=True))) for order in orders}
    return {order: day for order, day in days.items() if day}


def _day(fields: dict[str, str]) -> Day | None:
    year = int(fields.get("Y", 0))
    if len(fields.get("Y", "")) == 2:
        year += 2000
    if "Y" in fields and not FIRST_YEAR <= year <= LAST_YEAR:
        return None
    month = spelling.month_number(fields["M"])
    try:
        datetime.date(year or LEAP_YEAR, month, int(fields.get("D", 1)))
    except ValueError:
        return None
    return Day(year, month, int(fields.get("D", 0)))
