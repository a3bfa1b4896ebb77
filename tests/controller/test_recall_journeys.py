"""A recalled pack, and a medicine, in the hand."""

from datetime import date

import pytest

from blade_core import Region
from device.controller.answer import ocr_follow_up
from device.controller.events import Faulted, LookedUp, PrintRead
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Entry, Product, Source
from device.data.faults import Fault
from device.data.printed import DateInPrint, OcrResult, Wanted
from device.data.reads import Code
from device.data.recalls.recall import Notice, Recall
from device.simulator import shop
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, picture_of
from tests.support.registers import CIP, bdpm_files, fda_json, fda_report, imported, save_folder
from tests.support.symbols import drawn

SCAN, INFO, MODE = Button
WARNING = "Warning: some batches were recalled on 1 March 2026. Possible Salmonella."


@pytest.fixture
def scanner(tmp_path, data_dir):
    imported(tmp_path / "recalls", fda_json(fda_report(f"Beans, UPC {BEANS}")))
    return Handheld(data_dir, [Product("0" + BEANS, "Beans")])


def square(lot):
    return drawn("DATAMATRIX", f"[01]0{BEANS}[10]{lot}", module=5)


def test_the_recall_comes_before_the_name_and_info_gives_the_lots(scanner):
    scanner.press(SCAN)
    scanner.show(picture_of(BEANS))
    assert scanner.answers == [f"{WARNING} Beans."]
    scanner.wait(10)
    scanner.press(INFO)
    scanner.wait(10)
    scanner.press(INFO)
    assert scanner.said[-1].startswith("Recalled lots: Lot 4 7 1 1 A.")


def test_each_lot_in_a_row_gets_its_own_verdict_and_none_is_talked_over(scanner):
    scanner.hold(SCAN)
    scanner.show(square("4711A"), seconds=1)
    assert scanner.answers[-1] == f"{WARNING} This pack's lot matches the recall. Beans."
    scanner.show(square("9999"), seconds=1)
    assert any("lot does not match, but the list may be" in each for each in scanner.answers)
    assert "This pack's lot matches the recall." in scanner.answers[-1]


def test_a_recall_given_while_the_sound_was_out_is_said_again(scanner):
    scanner.handle(Faulted(Fault.SOUND, "unplugged"))
    scanner.press(SCAN)
    scanner.show(picture_of(BEANS))
    assert any(WARNING in alert.words[0] for alert in scanner.state.speech.unheard)


def after_print(data_dir, listed, **printed):
    """What is said of the print beside a barcode that has no lot or date."""
    notice = Notice("1", Recall(date(2026, 3, 1), "Glass", batch_text=listed), ("0" + BEANS,))
    Catalog(data_dir).recalls.import_records([notice], Source.FDA_RECALLS, "")
    scanner = Handheld(data_dir, [Product("0" + BEANS, "Beans")])
    scanner.press(SCAN)
    scanner.show(picture_of(BEANS))
    scanner.handle(PrintRead(OcrResult(Wanted.BESIDE_CODE, **printed)))
    return " ".join(scanner.answers[1:])


def test_a_printed_lot_strengthens_the_warning_and_never_lifts_it(data_dir):
    assert after_print(data_dir, "Lot 4711A", lot="4711A") == (
        "Warning: the printed lot, 4 7 1 1 A, matches the recall."
    )
    assert after_print(data_dir, "Lot 4711A", lot="9999") == (
        "In print: lot 9 9 9 9. I cannot tell whether this pack is one of them."
    )
    assert after_print(data_dir, "All lots", lot="9999") == after_print(data_dir, "Lot 1") == ""


@pytest.mark.parametrize(
    ("listed", "lot"),
    [("Lot 4701", "47OI"), ("Lot OI-47", "0147"), ("LOT0471", "O471"), ("Lot LAB12", "AB12")],
)
def test_a_printed_lot_matches_though_it_was_read_loosely(data_dir, listed, lot):
    assert "matches the recall" in after_print(data_dir, listed, lot=lot)


@pytest.mark.parametrize(
    ("listed", "printed", "words"),
    [
        ("Best by 4/9/2027", ("2027-04-09", "use by"), "date, 9 April 2027, matches"),
        ("Best by 4/9/2027", ("2027-09-04", "use by", "DMY", ("2027-04-09",)), "9 April 2027, may"),
        ("Best by 8/5/2027", ("--08-27", "use by", "MD", ("2027-08",)), "August 2027, may"),
        ("Best by 4/9/2027", ("--04-09", "date"), "read as 9 April, may match"),
        ("Best by 4/9/2027", ("2027-04", "use by"), "read as April 2027, may match"),
        ("Made on 2/9/2026", ("2026-02-09", "made"), "date, 9 February 2026, matches"),
        ("Best by 4/9/2027", ("2027-04-09", "made"), "I cannot tell"),
        ("Best by 4/9/2027", ("2027-09-04", "use by"), "I cannot tell"),
    ],
)
def test_a_printed_date_is_compared(data_dir, listed, printed, words):
    said = after_print(data_dir, listed, date=DateInPrint(*printed))
    assert words in said
    assert "not match" not in said


@pytest.mark.parametrize(
    ("listed", "lot", "is_asked"),
    [("Lot 12", "", True), ("Lot 12", "7", False), ("All", "", False), ("Exp 4/9/27", "", False)],
)
def test_the_lot_is_read_only_where_it_could_tell(scanner, listed, lot, is_asked):
    code = Code("EAN-13", BEANS, "0" + BEANS, Region((0, 0), (1, 0), 1), lot=lot)
    entry = Entry(code.gtin, recalls=(Recall(batch_text=listed),))
    _, (asking,) = ocr_follow_up.begin(scanner.state, LookedUp(code, entry, None, False), "")
    assert asking.request.with_lot is is_asked


def test_in_shelf_mode_label_and_pack_warn_and_only_the_user_ticks_it_off(data_dir):
    shop.set_up(data_dir)
    place = shop.WANTED[1]
    scanner = Handheld(data_dir)
    scanner.press(MODE)
    (gtin,) = scanner.state.mode.trip.stops[0].gtins
    notice = Notice("1", Recall(reason="Glass"), (gtin,))
    Catalog(data_dir).recalls.import_records([notice], Source.FDA_RECALLS, "")
    for view, news in (shop.shelf_view(place), "Here it is"), (shop.pack_view(place), "That is it"):
        scanner.wait(20)
        scanner.press(SCAN)
        for frame in range(12):
            if scanner.scanning:
                scanner.show(shop.shaken(view, frame), seconds=0.1)
        opening = f"Warning: some batches were recalled. Glass. {news}"
        assert any(each.startswith(opening) for each in scanner.answers)
    assert "Not ticked off, because of the recall." in scanner.answers[-1]
    assert len(scanner.state.mode.trip.stops) == 3
    scanner.wait(20)
    scanner.hold(INFO)
    assert len(scanner.state.mode.trip.stops) == 2


def test_a_medicine_is_said_with_the_expiry_from_its_square_code(tmp_path, data_dir):
    imported(save_folder(tmp_path / "bdpm", bdpm_files()))
    scanner = Handheld(data_dir)
    scanner.press(SCAN)
    scanner.show(drawn("DATAMATRIX", f"[01]0{CIP}[17]290300[10]A1", module=5), seconds=1)
    assert scanner.answers == [
        "Démol 0.5 milligrams, comprimé, 30 comprimés. Use by the end of March 2029."
    ]
