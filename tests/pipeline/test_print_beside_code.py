"""A date, a name or a lot belongs to a barcode only if it is on the same pack."""

import numpy as np
import pytest

from blade_core import Symbology
from blade_core.text.dates import lots
from blade_core.text.dates.lots import read_lot
from device.data.catalog.product import Product
from device.simulator.printing import print_label, stick
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, SOUP
from tests.support.print_pictures import printed


def two_packs(code, own="", other="", gap=0, size=26):
    frame = np.full((720, 1280), 50, np.uint8)
    frame[100:620, 420:860], frame[100:620, 860 + gap :] = 225, 195
    stick(frame, print_label(Symbology.EAN_13, code, 3), (640, 400))
    frame = printed(own, onto=frame, at=(640, 170), size=size)
    return printed(other, onto=frame, at=(1070, 170), size=size)


def answers_to(frame, data_dir):
    scanner = Handheld(data_dir, [Product("0" + BEANS, "Beans")], reads_print=True)
    scanner.press(Button.SCAN)
    scanner.show(frame)
    scanner.wait(12)
    return scanner.answers


@pytest.mark.parametrize(
    ("own", "gap", "more"),
    [
        ("", 0, []),
        ("", 15, []),
        ("Best before 14.03.2044", 0, ["In print: Best before 14 March 2044."]),
    ],
)
def test_the_next_packs_date_is_not_given(data_dir, own, gap, more):
    frame = two_packs(BEANS, own, "Use by 28.09.2027", gap)
    assert answers_to(frame, data_dir) == ["Beans.", *more]


@pytest.mark.parametrize("own", ["", "Leek Soup"])
def test_the_next_packs_name_is_not_offered(data_dir, own):
    said = " ".join(answers_to(two_packs(SOUP, own, "Peanut Butter", size=56), data_dir))
    assert "Peanut" not in said
    assert ("It says: Leek Soup." in said) == bool(own)


def test_a_lot_is_read_unless_there_are_two_or_it_is_cut_off_or_not_wanted():
    frame = printed("LOT 7B334", "EXP 08/2027")
    assert read_lot(frame) == "7B334"
    assert read_lot(frame, lambda line: False) == ""
    assert read_lot(frame[:, :432].copy()) == ""
    assert read_lot(printed("LOT 7B334", "", "LOT 7B335")) == ""


def test_one_reading_that_differs_leaves_no_lot(monkeypatch):
    reread_roi, misread = lots.reread_roi, printed("LOT 7B384")

    def look(gray, line, how):
        return reread_roi(misread if how is lots.REREAD_SETTINGS[-1] else gray, line, how)

    monkeypatch.setattr(lots, "reread_roi", look)
    assert read_lot(printed("LOT 7B334")) == ""
