"""An old pack must never sound good."""

import datetime

import pytest

from device.data.printed import DateInPrint
from device.speech.product.dates import in_print, overdue_in_print

TODAY = datetime.date(2026, 12, 24)
EXPIRED, MAYBE = "Warning: expired.", "It may be out of date."


@pytest.mark.parametrize(
    ("date", "other", "today", "warning", "words"),
    [
        (
            "2017-11-28",
            "2028-11-17",
            TODAY,
            EXPIRED,
            "28 November 2017. Or it may mean 17 November 2028.",
        ),
        (
            "2017-11-28",
            "2028-11-17",
            None,
            EXPIRED,
            "28 November 2017. Or it may mean 17 November 2028.",
        ),
        (
            "2030-11-26",
            "2026-11-30",
            TODAY,
            MAYBE,
            "26 November 2030. Or it may mean 30 November 2026.",
        ),
        ("2027-04-03", "2027-03-04", TODAY, "", "3 April 2027. I took the day to come first."),
        (
            "2026-11-20",
            "2020-11-26",
            TODAY,
            EXPIRED,
            "20 November 2026. I took the day to come first.",
        ),
        ("--01-25", "2025-01", TODAY, MAYBE, "25 January. Or it may mean January 2025."),
        ("--01-25", "2025-01", None, MAYBE, "25 January. Or it may mean January 2025."),
        (
            "2025-11",
            "--11-25",
            TODAY,
            EXPIRED,
            "the end of November 2025. I took the day to come first.",
        ),
        ("2005-03", "--03-05", TODAY, EXPIRED, "the end of March 2005. Or it may mean 5 March."),
        ("--01-28", "2028-01", TODAY, "", "28 January. I took the day to come first."),
    ],
)
def test_the_local_date_comes_first_and_then_a_likelier_one(date, other, today, warning, words):
    printed = DateInPrint(date, "use by", "DMY", (other,))
    assert overdue_in_print(printed, today) == warning
    assert in_print(printed, today) == f"In print: Use by {words}"


@pytest.mark.parametrize(
    ("date", "today", "warning"),
    [
        ("--12-24", TODAY, ""),
        ("--01-04", TODAY, ""),
        ("--12-23", TODAY, MAYBE),
        ("--06-01", TODAY, MAYBE),
        ("--12-30", datetime.date(2027, 1, 2), MAYBE),
        ("--02-28", datetime.date(2028, 2, 29), MAYBE),
        ("--12-23", None, ""),
    ],
)
def test_a_date_with_no_year_is_not_taken_to_be_far_ahead(date, today, warning):
    assert overdue_in_print(DateInPrint(date, "use by"), today) == warning


def test_a_day_near_today_does_not_pass_for_a_year():
    milk = DateInPrint("2028-11", "use by", "MY", ("--11-28",))
    assert overdue_in_print(milk, TODAY) == MAYBE
    assert in_print(milk, TODAY).endswith("November 2028. Or it may mean 28 November.")
    assert overdue_in_print(DateInPrint("2028-06", "use by", "MY", ("--06-28",)), TODAY) == ""
