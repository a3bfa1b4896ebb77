"""Journeys in which Product mode quotes the print."""

import datetime

import numpy as np
import pytest

import blade_core
from blade_core import PrintUnavailableError, Symbology
from blade_core.layouts import encode
from blade_core.text import engine
from device.controller.answer import headlines
from device.controller.events import PrintRead
from device.controller.scan.scanning import GIVE_UP_S
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.data.faults import Fault
from device.data.printed import DateInPrint, Face, OcrResult, Wanted
from device.simulator.printing import PAPER, print_bars, stick
from device.speech.prompts import health_words, print_words, scan_words
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, SOUP, blank, picture_of
from tests.support.print_pictures import printed

SCAN, INFO, MODE = Button
PRODUCTS = [Product("0" + BEANS, "Beans")]
FRONT = printed("Acme", "Corn Flakes", size=80, at=(384, 160), degrees=180)


@pytest.fixture
def scanner(data_dir):
    scanner = Handheld(data_dir, PRODUCTS, reads_print=True)
    scanner.press(SCAN)
    return scanner


@pytest.fixture
def scripted(data_dir):
    """The test plays the print stage."""
    scanner = Handheld(data_dir, PRODUCTS)
    scanner.press(SCAN)
    return scanner


def sees(scanner, *headlines):
    for headline in headlines:
        scanner.handle(PrintRead(OcrResult(Wanted.HEADLINE, headline)))
        scanner.wait(4)


def finds_beside(scanner, headline="", date=None):
    scanner.handle(PrintRead(OcrResult(Wanted.BESIDE_CODE, headline, date)))


def fields_of(scanner, kind, *names):
    return [tuple(e[name] for name in names) for e in scanner.events if e["event"] == kind]


def test_the_headline_is_said_once_and_a_barcode_cuts_in(scanner):
    scanner.show(FRONT, seconds=1.5)
    assert scanner.answers == ["It says: Acme Corn Flakes."]
    assert fields_of(scanner, "print", "text") == [("Acme Corn Flakes",)]
    scanner.show(picture_of(BEANS))
    assert scanner.answers[1:] == ["Beans."]


def test_another_headline_is_said_only_if_it_adds_something(scripted):
    sees(
        scripted, "Acme Corn Flakes", "ACME CORNFLAKES", "Acne Corn Flakez", "", "Corn Flakes Honey"
    )
    assert fields_of(scripted, "print", "text") == [("Acme Corn Flakes",), ("Corn Flakes Honey",)]


def test_no_headline_is_said_while_the_hand_is_steered_to_a_barcode(scripted):
    scripted.show(picture_of(MISPRINT))
    scripted.handle(PrintRead(OcrResult(Wanted.HEADLINE, "Acme")))
    scripted.show(picture_of(MISPRINT), seconds=2.5)
    scripted.wait(3)
    assert scripted.answers == []


def test_a_headline_names_no_code_and_info_repeats_it_after_the_scan_gives_up(scripted):
    sees(scripted, "Acme Corn Flakes")
    scripted.wait(GIVE_UP_S)
    scripted.press(INFO)
    assert scripted.answers[1:] == [scan_words.nothing_found(), "It says: Acme Corn Flakes."]
    scripted.hold(INFO)
    assert scripted.state.labelling is None


def test_an_unknown_products_headline_is_kept_with_one_press(scanner, data_dir):
    scanner.show(printed("Leek Soup", onto=picture_of(SOUP, at=(384, 290)), size=80, at=(384, 90)))
    scanner.wait(12)
    assert scanner.answers[-1] == f"It says: Leek Soup. {print_words.offer_to_keep()}"
    scanner.press(MODE)
    assert scanner.answers[-1] == "Name saved: Leek Soup."
    assert Catalog(data_dir).look_up("0" + SOUP).own.name == "Leek Soup"


@pytest.mark.parametrize("seconds", [1, 40])
def test_mode_keeps_no_name_before_it_is_offered_or_long_after(scripted, data_dir, seconds):
    scripted.show(picture_of(SOUP))
    finds_beside(scripted, "Leek Soup")
    scripted.wait(seconds)
    scripted.press(MODE)
    assert scripted.state.mode.name == "shelf"
    assert not Catalog(data_dir).look_up("0" + SOUP).known


@pytest.mark.parametrize(
    ("headlines", "is_offered"), [(["Leek Soup"], True), (["Leek Soup", "Brown Rice"], False)]
)
def test_an_earlier_headline_is_offered_only_if_there_was_no_other(scripted, headlines, is_offered):
    sees(scripted, *headlines)
    scripted.show(picture_of(SOUP))
    finds_beside(scripted)
    scripted.wait(12)
    assert scripted.answers[-1].startswith("Earlier it said: Leek Soup.") == is_offered


def test_an_earlier_headline_is_not_offered_if_it_shows_on_the_next_pack(scripted):
    sees(scripted, "Leek Soup")
    scripted.show(picture_of(SOUP))
    scripted.handle(PrintRead(OcrResult(Wanted.BESIDE_CODE, off_pack="LEEK SOUP 400 g")))
    scripted.wait(12)
    assert "Leek" not in scripted.answers[-1]


@pytest.mark.parametrize(("seconds_away", "is_offered"), [(0.5, True), (3, False)])
def test_an_earlier_headline_is_not_offered_if_its_pack_left(scripted, seconds_away, is_offered):
    sees(scripted, "Leek Soup")
    for face, seconds in ((Face(is_clear=True), seconds_away), (Face(), 0)):
        scripted.handle(PrintRead(OcrResult(Wanted.HEADLINE, face=face)))
        scripted.wait(seconds)
    scripted.show(picture_of(SOUP))
    finds_beside(scripted)
    scripted.wait(12)
    assert ("Leek" in scripted.answers[-1]) == is_offered


def test_a_second_headline_casts_doubt_even_if_it_was_never_said(scripted):
    sees(scripted, "Leek Soup")
    heard = headlines.hear(scripted.state.mode.heard, "Brown Rice", scripted.state.now)
    assert scripted.state.mode.heard.only_one(scripted.state.now) == "Leek Soup"
    assert heard.only_one(scripted.state.now) == ""


@pytest.mark.parametrize(
    ("beside", "offer"),
    [("grown in the north", "Earlier it said: Leek Soup."), ("Pea Soup", "It says: Pea Soup.")],
)
def test_a_scrap_of_a_sentence_gives_way_to_the_earlier_headline(scripted, beside, offer):
    sees(scripted, "Leek Soup")
    scripted.show(picture_of(SOUP))
    finds_beside(scripted, beside)
    scripted.wait(12)
    assert scripted.answers[-1].startswith(offer)


def test_a_printed_date_follows_the_answer_and_says_how_it_was_taken(data_dir):
    scanner = Handheld(data_dir, PRODUCTS, reads_print=True, country="US")
    scanner.press(SCAN)
    scanner.show(printed("USE BY 03/04/27", onto=picture_of(BEANS), size=34, at=(384, 60)))
    assert scanner.answers == [
        "Beans.",
        "In print: Use by 4 March 2027. I took the month to come first.",
    ]
    assert fields_of(scanner, "date", "date", "kind") == [("2027-03-04", "use by")]
    scanner.press(INFO)
    assert scanner.answers[-1] == " ".join(scanner.answers[:2])


@pytest.mark.parametrize(
    ("date", "kind", "has_clock", "words"),
    [
        ("2026-03-01", "use by", True, "Warning: expired. In print: Use by 1 March 2026."),
        ("2026-03-01", "use by", False, "In print: Use by 1 March 2026."),
        ("--02-29", "use by", True, "It may be out of date. In print: Use by 29 February."),
        ("2026-06", "best before", True, "In print: Best before the end of June 2026."),
        ("2026-03-01", "made", True, "In print: Made: 1 March 2026."),
        ("2026-03", "date", True, "The printed date is in the past. In print: A date, March 2026."),
    ],
)
def test_expired_needs_a_year_and_a_last_day_that_is_surely_past(
    scripted, date, kind, has_clock, words
):
    scripted.today = datetime.date(2026, 6, 15) if has_clock else None
    scripted.show(picture_of(BEANS))
    finds_beside(scripted, date=DateInPrint(date, kind))
    assert scripted.answers == ["Beans.", words]


def test_a_date_that_comes_after_the_next_press_is_dropped(scripted):
    scripted.show(picture_of(BEANS))
    scripted.press(SCAN)
    finds_beside(scripted, date=DateInPrint("2027-03-01", "use by"))
    assert scripted.answers == ["Beans."]


def test_a_model_that_cannot_load_is_spoken_once_and_barcodes_still_work(scanner, monkeypatch):
    def fail(*arguments):
        raise PrintUnavailableError("no model")

    monkeypatch.setattr(engine, "load_engine", fail)
    for _ in range(2):
        scanner.show(FRONT)
        scanner.wait(10)
        scanner.show(picture_of(BEANS))
        scanner.press(SCAN)
    assert scanner.answers == [health_words.failed(Fault.PRINT), "Beans.", "Beans."]


def torn(text):
    """The bars of three digits are gone, and the printed number is whole."""
    bars = print_bars(encode(Symbology.EAN_13, text), module=4, height=45)
    bars[:196, 320:400] = PAPER
    frame = blank()
    stick(frame, bars, (384, 200))
    frame = printed(text[0], onto=frame, size=36, at=(174, 297))
    frame = printed(text[1:7], onto=frame, size=44, at=(292, 297))
    return printed(text[7:], onto=frame, size=44, at=(476, 297))


@pytest.mark.parametrize(("text", "answers"), [(BEANS, ["Beans."]), (MISPRINT, [])])
def test_the_digits_stand_in_for_torn_bars_only_with_a_right_check_digit(scanner, text, answers):
    assert blade_core.read(torn(text)) == []
    for shift in range(16):
        scanner.show(np.roll(torn(text), shift % 5, axis=1), seconds=0.1)
    assert scanner.answers == answers
