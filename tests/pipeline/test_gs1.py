import datetime
import json
import time

import cv2
import pytest

from device.data.catalog.product import Product
from hw import clock
from hw.buttons import Button
from tests.support.commands import blade_here
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, SOUP, picture_of
from tests.support.symbols import drawn

GTIN = "0" + BEANS
ELEMENTS = f"[01]{GTIN}[17]270314[10]A1"
LINK = f"https://example.com/01/{GTIN}/10/A1?17=270314"
DATED = "Beans. Use by 14 March 2027."


@pytest.fixture
def scanner(data_dir):
    scanner = Handheld(data_dir, [Product(GTIN, "Beans")])
    scanner.press(Button.SCAN)
    return scanner


@pytest.mark.parametrize("degrees", [0, 25])
@pytest.mark.parametrize(
    ("kind", "data", "symbology", "says"),
    [
        ("QRCODE", LINK, "GS1 Digital Link", DATED),
        ("DATAMATRIX", ELEMENTS, "GS1 DataMatrix", DATED),
        ("GS1_128", ELEMENTS, "GS1-128", DATED),
        ("DBAR_EXP", ELEMENTS, "GS1 DataBar", DATED),
        ("DBAR_EXPSTK", ELEMENTS, "GS1 DataBar", DATED),
        ("DBAR_OMN", GTIN[:-1], "GS1 DataBar", "Beans."),
        ("DBAR_OMNSTK", GTIN[:-1], "GS1 DataBar", "Beans."),
    ],
)
def test_on_the_device_and_in_a_still(scanner, tmp_path, kind, data, symbology, says, degrees):
    picture = drawn(kind, data, degrees, module=2.4 if "EXP" in kind or "128" in kind else 4)
    scanner.show(picture, seconds=1.5)
    assert scanner.answers == [says]
    cv2.imwrite(str(tmp_path / "a.png"), picture)
    [read] = json.loads(blade_here("scan", tmp_path / "a.png", "--json").stdout)["reads"]
    assert (read["symbology"], read["gtin"]) == (symbology, GTIN)
    assert read.get("use_by") == ("2027-03-14" if says == DATED else None)


@pytest.mark.parametrize(
    ("today", "says"),
    [
        (None, DATED),
        (datetime.date(2027, 3, 14), DATED),
        (datetime.date(2027, 3, 15), f"Warning: expired. {DATED}"),
    ],
)
def test_expired_only_by_a_trusted_clock(scanner, today, says):
    scanner.today = today
    scanner.show(drawn("QRCODE", LINK), seconds=1)
    assert scanner.answers == [says]


@pytest.mark.parametrize(("beside", "says"), [(BEANS, DATED), (SOUP, "Beans.")])
def test_a_barcode_takes_the_date_of_its_own_square_code(scanner, beside, says):
    elements = ELEMENTS.replace(BEANS, beside)
    scanner.show(drawn("DATAMATRIX", elements, at=(640, 216), onto=picture_of(BEANS), module=5))
    assert scanner.answers == [says]


def test_a_barcode_does_not_take_the_date_of_the_same_product_next_to_it(scanner):
    two_packs = picture_of(BEANS).copy()
    two_packs[:, 566:572] = 90  # the shadow between them
    scanner.show(drawn("DATAMATRIX", ELEMENTS, at=(660, 216), onto=two_packs, module=5))
    assert scanner.answers == ["Beans."]


def test_a_square_code_far_from_the_followed_barcode_is_another_packs(scanner):
    aimed_at = picture_of(MISPRINT, module=2, at=(200, 216))
    scanner.show(drawn("QRCODE", LINK, at=(680, 216), onto=aimed_at), seconds=2)
    assert scanner.answers == []


def test_the_clock_is_trusted_only_if_something_set_it(tmp_path, monkeypatch):
    monkeypatch.setattr(clock, "_kernel_is_synchronised", lambda: False)
    monkeypatch.setattr(clock, "EARLIEST_YEAR", 2001)
    assert clock.trusted_today(tmp_path) is None
    (rtc := tmp_path / clock.RTC).mkdir(parents=True)
    (rtc / "hctosys").write_text("1\n")
    (rtc / "since_epoch").write_text("12\n")  # a Pi 5 with no clock battery
    assert clock.trusted_today(tmp_path) is None
    (rtc / "since_epoch").write_text(f"{time.time():.0f}\n")
    assert clock.trusted_today(tmp_path) is not None
