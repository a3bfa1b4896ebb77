"""Journeys with codes that are no product's barcode."""

import numpy as np
import pytest

from device.controller.effects import Cue
from device.controller.scan.scanning import GIVE_UP_S
from device.data.catalog.product import Product
from device.speech.product import codes
from device.speech.prompts import label_words, scan_words
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.hearing import hum, pitch_of
from tests.support.pictures import BEANS, picture_of, with_check
from tests.support.symbols import drawn

SCAN, INFO, MODE = Button
ASIDES = [
    (lambda: picture_of(with_check("991234567890")), "A coupon, not a product."),
    (lambda: drawn("CODE128", "X001AB2CD3"), "A warehouse sticker. It may cover the barcode."),
    (lambda: drawn("QRCODE", "https://example.com/win"), "Only a web link."),
]


@pytest.fixture
def scanner(data_dir):
    scanner = Handheld(data_dir, [Product("0" + BEANS, "Beans")])
    scanner.press(SCAN)
    return scanner


def show(scanner, picture, frames=12):
    for number in range(frames):
        scanner.show(np.roll(picture, number % 3, axis=1), seconds=0.1)


@pytest.mark.parametrize(("draw", "words"), ASIDES)
def test_it_is_called_what_it_is_once_and_the_search_goes_on(scanner, draw, words):
    show(scanner, draw(), frames=25)
    assert scanner.answers == [words]
    assert Cue.READ not in scanner.ears.cues
    show(scanner, picture_of(BEANS))
    assert scanner.answers == [words, "Beans."]


@pytest.mark.parametrize(("draw", "words"), ASIDES)
def test_alone_it_never_gets_a_try_again(scanner, draw, words):
    show(scanner, draw())
    scanner.wait(GIVE_UP_S)
    scanner.press(INFO)
    assert scanner.answers == [words, scan_words.no_product_code(), words]


def test_a_medicine_number_is_announced_and_can_be_voice_labelled(scanner):
    show(scanner, drawn("PZN", "1234567"))
    assert scanner.answers[0].startswith("German medicine number, PZN. It says: 1 2 3 4, 5 6 7 8.")
    assert [event["gtin"] for event in scanner.events if event["event"] == "read"] == [None]
    scanner.microphone.sound = hum(300)
    scanner.hold(INFO)
    scanner.wait(20)
    assert scanner.answers[-1] == label_words.saved()
    scanner.press(SCAN)
    show(scanner, drawn("PZN", "1234567"))
    assert [pitch_of(samples) for samples in scanner.ears.played] == [300, 300]


def test_a_date_that_is_no_date_is_not_passed_over_in_silence(scanner):
    show(scanner, drawn("QRCODE", f"https://example.com/01/0{BEANS}?17=271301"))
    assert scanner.answers == [f"Beans. {codes.bad_date()}"]
