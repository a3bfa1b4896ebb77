import datetime
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from device.pipeline.payloads import dates
from device.pipeline.payloads.message import Message, parse, parse_unmarked
from tests.support.pictures import BEANS, MISPRINT, SOUP, with_check

GTIN = "0" + BEANS
SITE = "https://example.com"


def told(message):
    date = message.date and f"{message.date.kind} {message.date.last_day}"
    return message.gtin, date, message.has_bad_date


@pytest.mark.parametrize(
    ("rest", "date", "is_bad"),
    [
        ("17280200", "use by 2028-02-29", False),
        ("10A\x1d15270101", "best before 2027-01-01", False),
        ("1527010117270102", "use by 2027-01-02", False),
        ("16270101", "sell by 2027-01-01", False),
        ("1627010115270105", "best before 2027-01-05", False),
        ("70032701011200", "use by 2027-01-01", False),
        ("17990101", "use by 1999-01-01", False),
        ("11270101", None, False),
        ("17271301", None, True),
        ("17270230", None, True),
        ("172703", None, True),
        ("1727130115270101", "best before 2027-01-01", True),
        ("10#17250314", None, False),
        ("11AB17250314", None, False),
        ("2617250314", None, False),
    ],
)
def test_dates(rest, date, is_bad):
    assert told(parse(f"01{GTIN}{rest}", is_link=False)) == (GTIN, date, is_bad)


@pytest.mark.parametrize(
    "bad", ["7007250301250305\x1d", "10A #\xe9\x1d", "10\x1d", "11000000", "2699\x1d", "1125\x1d"]
)
@pytest.mark.parametrize("layout", ["{bad}{p}{d}", "{p}{bad}{d}", "{d}{p}{bad}", "{d}{bad}{p}"])
def test_a_bad_element_costs_no_other(bad, layout):
    text = layout.format(bad=bad, p=f"01{GTIN}", d="17250314")
    assert told(parse(text, is_link=False)) == (GTIN, "use by 2025-03-14", False)


@pytest.mark.parametrize("text", [f"010{MISPRINT}", f"01{GTIN}010{SOUP}", f"10#01{GTIN}", ""])
def test_elements_that_name_no_one_product(text):
    assert parse(text, is_link=False).gtin == ""


@pytest.mark.parametrize(
    "link",
    [
        f"{SITE}/01/{GTIN}?3103=000100;17=270301",
        f"{SITE}/01/{GTIN}/10/AB1/?17=270301",
        f"{SITE}/01/{GTIN}/10/%20%23?utm=x&11=000000&17=270301#top",
        f"{SITE}/2025/01/shop/01/{BEANS}?17=270301",
        f"{SITE}/gtin/{BEANS}/lot/A1?exp=270301",
        f"{SITE}/gtin/{GTIN}?expdt=2703011200".upper(),
    ],
)
def test_digital_links(link):
    assert told(parse(link, is_link=True)) == (GTIN, "use by 2027-03-01", False)


@pytest.mark.parametrize(
    "path",
    [
        "/news/2025/01/31",
        f"/01/{with_check('123456789')}",
        f"/2025/01/{with_check('2025013')}/a-title",
        f"/01/0{MISPRINT}/",
        f"/win?from=/01/{GTIN}",
    ],
)
def test_other_links_name_no_product(path):
    assert parse(SITE + path, is_link=True) == Message()


@pytest.mark.parametrize(
    "text",
    [
        f"01{GTIN}1727030110A1",
        f"\x1d01{GTIN}17270301",
        f"1727030101{GTIN}",
        f"01{GTIN}1100000017270301",
        f"(01){GTIN}(10)A1(17)270301",
    ],
)
def test_data_with_no_fnc1(text):
    assert told(parse_unmarked(text)) == (GTIN, "use by 2027-03-01", False)


@pytest.mark.parametrize("text", [f"01{GTIN}5", f"01{GTIN} is my number", f"1799999901{GTIN}"])
def test_a_number_that_only_starts_like_gs1_data(text):
    assert parse_unmarked(text).gtin == ""


@pytest.mark.parametrize(
    ("digits", "this_year", "year"),
    [(76, 2026, 2076), (77, 2026, 1977), (10, 2060, 2110), (11, 2060, 2011)],
)
def test_the_century(digits, this_year, year):
    assert dates.full_year(digits, this_year) == year


def test_an_unset_clock_does_not_change_the_century(monkeypatch):
    class Unset(datetime.date):
        @classmethod
        def today(cls):
            return cls(1970, 1, 1)

    monkeypatch.setattr(dates, "datetime", SimpleNamespace(date=Unset))
    assert dates.pack_date("270301", is_use_by=True).last_day.year == 2027


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.text("0123457A\x1d\n²٣", max_size=30))
def test_whatever_follows_the_product_stays(rest):
    assert parse(f"01{GTIN}{rest}", is_link=False).gtin == GTIN
