import pytest

from device.controller.effects import Cue
from device.controller.events import Booted
from device.controller.modes.product import HINT_EVERY
from device.controller.scan.scanning import GIVE_UP_S
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.speech.prompts import label_words, scan_words
from hw.buttons import Button
from tests.support.commands import blade_here
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, SOUP, blank, picture_of

SCAN, INFO, MODE = Button
beans, soup, wall = picture_of(BEANS), picture_of(SOUP), blank()
misprint = picture_of(MISPRINT)
SAYS_BEANS = "Acme, Beans, 400 grams."
SAYS_UNKNOWN = "Unknown product, not in the catalog. 9 5 2 7, 6 5 4, 3 0 0, 0 2 3."


@pytest.fixture
def scanner(data_dir):
    return Handheld(data_dir, [Product("0" + BEANS, "Beans", "Acme", "400 g")])


def test_press_point_and_hear_the_product(scanner):
    scanner.press(SCAN)
    scanner.show(beans)
    assert scanner.ears.cues == [Cue.START, Cue.READ]
    assert scanner.answers == [SAYS_BEANS]
    assert not scanner.parts.awake


def test_nothing_is_read_before_the_press(scanner):
    scanner.show(beans)
    assert scanner.events == []


@pytest.mark.parametrize(("module", "seconds"), [(1.5, 0.2), (3, 0.1)])
def test_a_code_that_is_only_swept_past_is_not_spoken(scanner, module, seconds):
    scanner.press(SCAN)
    scanner.show(picture_of(SOUP, module=module), seconds, fps=30)
    scanner.show(wall)
    scanner.show(picture_of(BEANS, module=1.5), seconds=0.6)
    assert scanner.answers == [SAYS_BEANS]


def test_an_unknown_product_is_given_by_its_digits(scanner):
    scanner.press(SCAN)
    scanner.show(soup)
    assert scanner.answers == [f"{SAYS_UNKNOWN} {scan_words.how_to_label()}"]


def test_the_tone_grows_as_the_hand_closes_in(scanner):
    scanner.press(SCAN)
    scanner.show(picture_of(MISPRINT, module=1.7, at=(686, 216)))
    scanner.show(misprint, seconds=1)
    far, *_, near = scanner.tones
    assert far[0] < near[0] == 5
    assert far[1] < near[1] == 5


def test_an_empty_view_ticks_until_the_scanner_gives_up(scanner):
    scanner.press(SCAN)
    scanner.show(wall, seconds=2.2)
    assert scanner.ears.cues.count(Cue.SEARCHING) == 4
    scanner.wait(GIVE_UP_S)
    assert scanner.answers == [scan_words.nothing_found()]
    assert not scanner.ears.mixer.busy


def test_a_barcode_seen_but_not_read_gets_its_own_sentence(scanner):
    scanner.press(SCAN)
    scanner.show(misprint)
    scanner.wait(GIVE_UP_S)
    assert scanner.answers == [scan_words.not_read()]


def test_a_second_tap_stops(scanner):
    scanner.press(SCAN)
    scanner.show(misprint)
    scanner.press(SCAN)
    scanner.show(beans)
    assert scanner.answers == []
    assert not scanner.ears.mixer.busy


def test_info_repeats_the_answer(scanner):
    scanner.press(INFO)
    scanner.press(SCAN)
    scanner.show(beans)
    scanner.press(INFO)
    assert scanner.answers == [scan_words.nothing_yet(), SAYS_BEANS, SAYS_BEANS]


def test_info_never_passes_an_old_product_off_as_the_new_one(scanner):
    scanner.press(SCAN)
    scanner.show(beans)
    scanner.press(SCAN)
    scanner.press(INFO)
    assert scanner.answers[-1] == f"From an earlier scan: {SAYS_BEANS}"
    scanner.wait(GIVE_UP_S + 1)
    scanner.press(INFO)
    assert scanner.answers[-1] == scan_words.nothing_found()


def test_holding_scan_reads_item_after_item_each_once(scanner):
    scanner.hold(SCAN)
    scanner.show(beans, seconds=3)
    scanner.show(soup, seconds=1)
    scanner.show(wall, seconds=2)
    scanner.show(soup, seconds=1)
    with_a_hint = f"{SAYS_UNKNOWN} {scan_words.how_to_label()}"
    assert scanner.answers[1:] == [SAYS_BEANS, with_a_hint, SAYS_UNKNOWN]
    assert scanner.scanning


def test_a_broken_catalog_is_not_mistaken_for_an_unknown_product(scanner, data_dir):
    (data_dir / "catalog.sqlite3").write_bytes(b"garbage" * 999)
    scanner.press(SCAN)
    scanner.show(beans)
    assert "catalog cannot be opened" in scanner.answers[0]
    assert "9 5 2 1, 2 3 4" in scanner.answers[0]


@pytest.mark.parametrize("next_view", [misprint, picture_of(MISPRINT, at=(200, 216)), wall])
def test_item_after_item_an_answer_is_old_once_the_hand_has_moved_on(scanner, next_view):
    scanner.hold(SCAN)
    scanner.show(beans, seconds=1)
    scanner.show(next_view, seconds=2)
    scanner.press(INFO)
    assert scanner.answers[-1] == f"From an earlier scan: {SAYS_BEANS}"
    scanner.hold(INFO)
    assert scanner.answers[-1] == label_words.scan_first()


def test_item_after_item_another_barcode_makes_the_answer_old_at_once(scanner):
    scanner.hold(SCAN)
    scanner.show(picture_of(BEANS, module=2.2, at=(300, 216)), seconds=1)
    scanner.show(picture_of(MISPRINT, module=2.2, at=(480, 216), degrees=90), seconds=0.9)
    scanner.press(INFO)
    assert scanner.answers[-1] == f"From an earlier scan: {SAYS_BEANS}"


def test_item_after_item_the_answer_is_current_while_its_pack_is_in_view(scanner):
    scanner.hold(SCAN)
    scanner.show(beans, seconds=3)
    scanner.press(INFO)
    assert scanner.answers[1:] == [SAYS_BEANS, SAYS_BEANS]


def test_the_hint_about_labels_comes_now_and_then(scanner):
    for _ in range(HINT_EVERY + 1):
        scanner.press(SCAN)
        scanner.show(soup, seconds=0.4)
    hinted = [scan_words.how_to_label() in text for text in scanner.answers]
    assert hinted == [True, *[False] * (HINT_EVERY - 1), True]


def test_an_empty_catalog_is_announced_at_the_start_and_at_an_unknown_product(data_dir):
    scanner = Handheld(data_dir)
    scanner.handle(Booted(catalog_is_empty=True))
    assert scanner.answers == ["Ready.", scan_words.empty_catalog()]
    scanner.press(SCAN)
    scanner.show(soup)
    assert scanner.answers[-1].startswith(SAYS_UNKNOWN)
    assert scanner.answers[-1].endswith(scan_words.empty_catalog())


def test_a_record_with_no_name_gives_its_digits_and_is_listed_as_unknown(scanner, data_dir):
    nameless = Product("0" + SOUP, "", "Acme", source=Source.OPEN_FACTS_CSV)
    Catalog(data_dir).imported.import_records([nameless], nameless.source, "export")
    scanner.press(SCAN)
    scanner.show(soup)
    assert scanner.answers[0].startswith("Acme, name not recorded. 9 5 2 7, 6 5 4, 3 0 0, 0 2 3.")
    assert SOUP in blade_here("products", "unknown").stdout
