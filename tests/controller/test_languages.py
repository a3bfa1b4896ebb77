"""Journeys in other languages."""

import datetime

import pytest

from device.controller.events import Booted, Charged
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.data.languages import languages
from device.data.settings import load_settings
from device.simulator import shop
from device.speech.text.voices import by_voice
from hw.battery import Charge
from hw.buttons import Button
from tests.support.commands import blade_here
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, SOUP, picture_of
from tests.support.symbols import drawn

SCAN, INFO, MODE = Button
BAKED_BEANS = Product(
    *("0" + BEANS, "Baked beans", "Acme", "1.5 kg", "beans, mustard, milk"),
    nutrition="80;0.5",
    source=Source.OPEN_FACTS_JSONL,
    name_language="en",
    ingredients_language="en",
    other_names="fr:Haricots à la tomate",
)


@pytest.fixture(autouse=True)
def catalog(data_dir):
    Catalog(data_dir).imported.import_records([BAKED_BEANS], BAKED_BEANS.source, "export")
    Catalog(data_dir).own.set_avoided(["milk", "mustard"])


def scan(scanner, picture):
    scanner.press(SCAN)
    scanner.show(picture, seconds=1)
    return scanner.answers[-1]


def test_a_scan_in_french_has_the_french_name_numbers_list_and_date(data_dir):
    scanner = Handheld(data_dir, language="fr")
    scanner.today = datetime.date(2027, 3, 5)
    assert scan(scanner, drawn("QRCODE", f"https://example.com/01/0{BEANS}?17=270302")) == (
        "Attention : lait et moutarde. Attention : périmé. Acme, Haricots à la tomate, "
        "1,5 kilogramme. À consommer jusqu'au 2 mars 2027."
    )


def test_an_english_name_is_said_in_the_english_voice_to_a_german_user(data_dir):
    scanner = Handheld(data_dir, language="de")
    assert scan(scanner, picture_of(BEANS)).endswith("Acme, Baked beans, 1,5 Kilogramm.")
    assert ("en", "Baked beans") in by_voice(scanner.ears.texts[-1])


def test_directions_warnings_and_an_unknown_product_in_dutch(data_dir):
    scanner = Handheld(data_dir, language="nl")
    scanner.press(SCAN)
    scanner.show(picture_of(MISPRINT, module=1.5, at=(384, 50)), seconds=1)
    assert scanner.said == ["hoger"]
    scanner.press(SCAN)
    assert scan(scanner, picture_of(SOUP)).startswith("Onbekend product")
    scanner.handle(Charged(Charge(9, charging=False)))
    assert scanner.said[-1] == "Batterij bijna leeg, 9 procent. Laad hem snel op."


def test_the_way_round_a_shop_in_italian_has_its_plurals(data_dir):
    shop.set_up(data_dir)
    scanner = Handheld(data_dir, language="it")
    scanner.press(MODE)
    assert "3 articoli da prendere." in scanner.said[-1]
    way = scan(scanner, shop.shaken(shop.shelf_view((1, "left", 1, 2, 1)), 0))
    assert way.startswith("2 sezioni a destra, un ripiano più in basso.")


@pytest.mark.parametrize("language", languages()[1:])
def test_a_whole_journey_has_none_of_the_english_sentences(data_dir, language):
    def journey(scanner):
        scanner.handle(Booted(first_time=True))
        scanner.wait(60)
        scan(scanner, picture_of(BEANS))
        for button in [INFO] * 5 + [MODE, INFO, MODE, INFO, MODE]:
            scanner.press(button)
        scanner.hold(MODE)
        for _ in range(6):
            scanner.press(MODE)
        return set(scanner.said)

    english = journey(Handheld(data_dir))
    assert len(english) > 20
    assert english.isdisjoint(journey(Handheld(data_dir, language=language)))


def test_the_menu_names_each_language_in_itself_and_keeps_the_choice(data_dir):
    (data_dir / "settings.toml").write_text('voice = "en-us"\n')
    scanner = Handheld(data_dir)
    scanner.hold(MODE)
    while not scanner.said[-1].startswith("Language"):
        scanner.press(MODE)
    for button in (INFO, INFO, MODE, MODE, MODE, INFO):
        scanner.press(button)
    voices = [by_voice(text)[0][0] for text in scanner.ears.texts[-4:-1]]
    assert voices == ["de", "es", "fr"]
    assert scanner.said[-1] == "Langue : français."
    assert scanner.state.settings.voice_name == load_settings(data_dir).voice_name == "fr"
    assert "Haricots" in blade_here("products", "show", BEANS).stdout
