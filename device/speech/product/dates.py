"""What is said of a pack's date, and the warning if it has passed."""

import datetime

from device.data.printed import DateInPrint
from device.data.reads import PackDate
from device.speech.text.formats import day_and_month, joined, month_and_year, whole_date
from device.speech.text.language import _
from hw.clock import EARLIEST_YEAR

# Without a clock that can be trusted, today is at least this.
EARLIEST_TODAY = datetime.date(EARLIEST_YEAR, 1, 1)
# Only what keeps for three months or less may leave out the year. A day that is farther off than
# this is more likely last year's.
MAX_DAYS_AHEAD_WITH_NO_YEAR = 120
MAX_USUAL_DAYS_AHEAD = 3 * 365  # Few packs keep for longer.
FUTURE_WEIGHT = 3  # A day too far ahead is this much less likely than a day in the past.
# A reading with no year always seems near, so it is penalised, and beats only a very old date.
NO_YEAR_PENALTY_DAYS = 10 * 365
MIN_LIKELIER_DAYS = 45  # A smaller difference is not worth a second date.
MAX_FRESH_DAYS = 45  # Fresh food is met within about this many days of its date, either way.


def overdue(date: PackDate | None, today: datetime.date | None) -> str:
    if not (date and (today or EARLIEST_TODAY) > date.last_day):
        return ""
    return _has_passed(date.kind)


def overdue_in_print(date: DateInPrint, today: datetime.date | None) -> str:
    """A warning if the date has passed or may have, or else nothing."""
    if date.kind == "made":
        return ""
    if date.has_year and _is_past(date, today):
        return _has_passed(date.kind)
    other = _other_worth_saying(date, today)
    if _is_past(date, today) or (other and _is_past(other, today)):
        # Translators: The date has no year, or it can be read in two ways and one is in the past.
        return _("It may be out of date.")
    return ""


def in_print(date: DateInPrint, today: datetime.date | None) -> str:
    """The date as the user's order gives it, and then a likelier one if there is one."""
    if date.kind in ("made", "date"):
        stated = _for_no_last_day(date.kind).format(date=_spoken(date))
    elif date.has_day:
        stated = _for_a_day(date.kind).format(date=_spoken(date))
    else:
        stated = _for_a_month(date.kind).format(month=_spoken(date))
    if other := _other_worth_saying(date, today):
        # Translators: Follows a date such as 03/04/27, which can be read in more than one way.
        doubt = _("Or it may mean {date}.").format(date=_spoken(other))
    else:
        doubt = _taken_as(date.taken_as)
    # Translators: A date that was read from the print follows, as a sentence of its own.
    return joined(_("In print:"), stated, doubt)


def _spoken(date: DateInPrint) -> str:
    if not date.has_day:
        return month_and_year(date.last_day)
    return whole_date(date.last_day) if date.has_year else day_and_month(date.last_day)


def _other_worth_saying(date: DateInPrint, today: datetime.date | None) -> DateInPrint | None:
    """Another reading of the date, if it is likelier or gives the year that this one lacks."""
    others = [DateInPrint(other, date.kind) for other in date.other_dates]
    # 08/25 as 25 August would never expire, however old the pack.
    if not date.has_year and (dated := [each for each in others if each.has_year]):
        return dated[0] if _is_past(dated[0], today) or _is_past(date, today) else None
    # NOV 28 on last month's milk must not pass for November 2028.
    if today and date.has_year and not _is_past(date, today):
        for each in others:
            if not each.has_year and abs(_days_ahead(each, today)) <= MAX_FRESH_DAYS:
                return each
    other = min(others, key=lambda each: _unlikeliness(each, today), default=None)
    if other and _unlikeliness(other, today) + MIN_LIKELIER_DAYS < _unlikeliness(date, today):
        return other
    return None


def _unlikeliness(date: DateInPrint, today: datetime.date | None) -> int:
    """How far the date lies, in days, outside the span that is usual for its kind."""
    days = _days_ahead(date, today)
    if date.kind == "made":
        days += MAX_USUAL_DAYS_AHEAD
    outside = max(-days, FUTURE_WEIGHT * (days - MAX_USUAL_DAYS_AHEAD), 0)
    return outside if date.has_year else outside + NO_YEAR_PENALTY_DAYS


def _is_past(date: DateInPrint, today: datetime.date | None) -> bool:
    return _days_ahead(date, today) < 0


def _days_ahead(date: DateInPrint, today: datetime.date | None) -> int:
    """Days from today to the date, negative if it is past. 0 with neither a year nor a clock."""
    if date.has_year:
        return (date.last_day - (today or EARLIEST_TODAY)).days
    if today is None:
        return 0
    days = (date.last_day - today.replace(year=date.last_day.year)).days % 366
    return days if days <= MAX_DAYS_AHEAD_WITH_NO_YEAR else days - 366


def _taken_as(order: str) -> str:
    if order.startswith("D"):
        # Translators: A date such as 03/04/27 can be read in more than one way.
        return _("I took the day to come first.")
    if order.startswith("M"):
        # Translators: A date such as 03/04/27 can be read in more than one way.
        return _("I took the month to come first.")
    if order.startswith("Y"):
        # Translators: A date such as 03/04/27 can be read in more than one way.
        return _("I took the year to come first.")
    return ""


def _for_no_last_day(kind: str) -> str:
    if kind == "made":
        # Translators: The day or the month of production.
        return _("Made: {date}.")
    # Translators: The pack does not say what the date is for.
    return _("A date, {date}.")


def _has_passed(kind: str) -> str:
    if kind == "date":
        # Translators: The pack does not say what the date is for, so it may be the last day.
        return _("The printed date is in the past.")
    if kind == "use by":
        # Translators: The use-by date has passed, so the product may be unsafe.
        return _("Warning: expired.")
    if kind == "sell by":
        # Translators: The last day on which a shop should sell it has passed.
        return _("Past its sell-by date.")
    # Translators: The product may have lost quality.
    return _("Past its best-before date.")


def dated(date: PackDate) -> str:
    if date.whole_month:
        return _for_a_month(date.kind).format(month=month_and_year(date.last_day))
    return _for_a_day(date.kind).format(date=whole_date(date.last_day))


def _for_a_day(kind: str) -> str:
    sentences = {
        # Translators: The last safe day, as packs word it. The date is like "1 March 2027".
        "use by": _("Use by {date}."),
        # Translators: As packs word it. The date is like "1 March 2027".
        "best before": _("Best before {date}."),
        # Translators: The last day on which a shop should sell it.
        "sell by": _("Sell by {date}."),
    }
    return sentences[kind]


def _for_a_month(kind: str) -> str:
    sentences = {
        # Translators: The pack gives no day. The month is like "March 2027".
        "use by": _("Use by the end of {month}."),
        # Translators: The pack gives no day. The month is like "March 2027".
        "best before": _("Best before the end of {month}."),
        # Translators: The pack gives no day. The month is like "March 2027".
        "sell by": _("Sell by the end of {month}."),
    }
    return sentences[kind]
