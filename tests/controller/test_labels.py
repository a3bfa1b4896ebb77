import numpy as np
import pytest

from device.controller.effects import Cue
from device.controller.events import FaultCleared, Faulted, LabelRecording
from device.controller.scan.scanning import GIVE_UP_S
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.data.faults import Fault
from device.speech.prompts import health_words, label_words
from hw.buttons import Button
from hw.microphone import NoMicrophone
from tests.support.commands import blade_here
from tests.support.handheld import Handheld
from tests.support.hearing import hum, pitch_of
from tests.support.pictures import BEANS, SOUP, picture_of, with_check

SCAN, INFO, MODE = Button


@pytest.fixture
def scanner(data_dir):
    beans = Product("0" + BEANS, "Beans", ingredients="BEANS, _MUSTARD_")
    return Handheld(data_dir, [beans])


def scan(scanner, text):
    scanner.press(SCAN)
    scanner.show(picture_of(text), seconds=0.4)


def record(scanner, sound):
    scanner.hold(INFO)
    while not scanner.microphone.is_open:
        scanner.wait(0.1)
    assert scanner.ears.cues[-1] is Cue.RECORD
    scanner.microphone.sound = sound
    scanner.press(INFO)


def pitch_on_scanning(scanner, text):
    scanner.ears.played.clear()
    scan(scanner, text)
    return pitch_of(scanner.ears.played[0]) if scanner.ears.played else None


def test_info_steps_through_what_show_prints(scanner):
    scan(scanner, BEANS)
    for _ in range(6):
        scanner.press(INFO)
    printed = blade_here("products", "show", BEANS, "--details").stdout.splitlines()
    assert scanner.answers[1:] == [*printed, "Beans."]
    assert [line.split()[0] for line in printed[1:]] == [
        *("Allergens", "Ingredients:", "Nutrition:", "Barcode")
    ]


def test_a_label_is_played_back_and_on_every_later_scan(scanner, data_dir):
    scan(scanner, SOUP)
    assert SOUP in blade_here("products", "unknown").stdout
    record(scanner, hum(300))
    assert scanner.answers[-2:] == [label_words.record(), label_words.saved()]
    [played] = scanner.ears.played
    assert 0.5 < len(played) / 48_000 < 1
    assert np.abs(played).max() > 0.8
    restarted = Handheld(data_dir)
    assert pitch_on_scanning(restarted, SOUP) == 300
    assert restarted.answers == []
    assert SOUP not in blade_here("products", "unknown").stdout


def test_replacing_and_deleting_without_sight(scanner):
    scan(scanner, BEANS)
    record(scanner, hum(300))
    record(scanner, hum(500))
    assert pitch_on_scanning(scanner, BEANS) == 500
    scanner.hold(INFO)
    scanner.press(MODE)
    scanner.press(MODE)
    assert scanner.answers[-3:] == [
        *(label_words.replace(), label_words.confirm_delete(), label_words.deleted())
    ]
    assert pitch_on_scanning(scanner, BEANS) is None
    assert scanner.answers[-1] == "Beans."


def test_silence_a_cancel_or_one_slip_on_mode_keeps_the_old_label(scanner):
    scan(scanner, SOUP)
    record(scanner, hum(300))
    record(scanner, hum(500, loudness=0))
    assert scanner.answers[-1] == label_words.nothing_heard()
    scanner.hold(INFO)
    scanner.press(INFO)
    scanner.wait(1)
    scanner.press(SCAN)
    assert not scanner.microphone.is_open
    scanner.hold(INFO)
    scanner.press(MODE)
    scanner.wait(20)
    assert scanner.answers[-1] == label_words.unchanged()
    assert pitch_on_scanning(scanner, SOUP) == 300


def test_recording_ends_by_itself(scanner):
    scan(scanner, SOUP)
    scanner.microphone.sound = hum(300)
    scanner.hold(INFO)
    scanner.wait(20)
    assert scanner.answers[-1] == label_words.saved()


def test_after_a_failed_scan_the_earlier_code_cannot_be_labelled(scanner):
    scan(scanner, SOUP)
    scanner.press(SCAN)
    scanner.wait(GIVE_UP_S + 1)
    scanner.hold(INFO)
    assert scanner.answers[-1] == label_words.scan_first()


def test_a_label_holds_for_another_weight(scanner):
    scan(scanner, with_check("021234500199"))
    record(scanner, hum(300))
    assert pitch_on_scanning(scanner, with_check("021234570850")) == 300
    assert scanner.answers[-1].startswith("Weighed item")
    assert pitch_on_scanning(scanner, with_check("021234600199")) is None


def test_the_allergen_warning_comes_before_the_label(scanner, data_dir):
    Catalog(data_dir).own.set_avoided(["mustard"])
    scan(scanner, BEANS)
    record(scanner, hum(300))
    scan(scanner, BEANS)
    warning, label = [e for e in scanner.events if e["event"] in ("speech", "label")][-2:]
    assert (warning["text"], label["event"]) == ("Warning: mustard.", "label")


@pytest.mark.parametrize(
    "news", [Faulted(Fault.TORCH), FaultCleared(Fault.SOUND), LabelRecording(on=False)]
)
def test_an_announcement_that_ends_a_recording_says_so(scanner, news):
    scan(scanner, SOUP)
    scanner.microphone.sound = hum(300)
    scanner.hold(INFO)
    while not scanner.microphone.is_open:
        scanner.wait(0.1)
    scanner.handle(news)
    assert not scanner.microphone.is_open
    assert scanner.answers[-1] == label_words.interrupted()
    scanner.handle(news)
    assert scanner.answers[-1] != label_words.interrupted()
    assert pitch_on_scanning(scanner, SOUP) is None


def test_a_missing_microphone_is_spoken(scanner):
    scanner.microphone.start, scanner.microphone.stop = NoMicrophone().start, NoMicrophone().stop
    scan(scanner, SOUP)
    scanner.hold(INFO)
    scanner.wait(20)
    assert scanner.answers[-1] == health_words.failed(Fault.MICROPHONE)


def test_a_label_that_was_not_stored_is_not_confirmed(scanner, data_dir):
    scan(scanner, SOUP)
    (data_dir / "catalog.sqlite3").write_bytes(b"garbage" * 999)
    record(scanner, hum(300))
    assert scanner.answers[-1] == health_words.failed(Fault.STORAGE)
