"""Journeys with a misprinted barcode, which can be found but never read."""

import cv2
import numpy as np
import pytest

from device.controller.effects import Cue
from device.data.catalog.product import Entry
from device.data.settings import Settings, Style
from device.pipeline.stages.focusing import IN_HAND
from device.speech.product.answers import answer
from device.speech.prompts import health_words, lessons, scan_words
from device.speech.text import timing
from hw.buttons import Button
from hw.speaker import RATE
from hw.voice import Voice
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, blank, picture_of

SCAN, INFO, MODE = Button


def misprint(**view):
    return picture_of(MISPRINT, **view)


@pytest.fixture
def scanner(data_dir):
    scanner = Handheld(data_dir)
    scanner.press(SCAN)
    return scanner


@pytest.mark.parametrize(
    ("view", "word"),
    [
        ({"module": 1.5, "at": (80, 216)}, "left"),
        ({"module": 1.5, "at": (690, 216)}, "right"),
        ({"module": 1.5, "at": (384, 50)}, "up"),
        ({"module": 1.5, "at": (384, 390)}, "down"),
        ({"module": 1.5}, "closer"),
        ({"module": 5.5}, "farther"),
    ],
)
def test_one_word_says_which_way(scanner, view, word):
    scanner.show(misprint(**view), seconds=1)
    assert scanner.said == [word]


@pytest.mark.parametrize(("rotation", "word"), [(90, "up"), (180, "right"), (270, "down")])
def test_directions_follow_how_the_camera_is_mounted(data_dir, rotation, word):
    scanner = Handheld(data_dir, camera_rotation=rotation)
    scanner.press(SCAN)
    scanner.show(misprint(module=1.5, at=(80, 216)), seconds=1)
    assert scanner.said == [word]


def test_a_well_placed_barcode_gets_beeps_and_no_words(scanner):
    scanner.show(misprint(), seconds=3)
    assert scanner.said == []
    assert scanner.ears.cues.count(Cue.READING) >= 4


def test_rotate_is_a_last_resort(scanner):
    scanner.show(misprint(degrees=40), seconds=1.5)
    assert scanner.said == []
    scanner.show(misprint(degrees=40), seconds=1.5)
    assert scanner.said == ["rotate"]


def test_glare_asks_for_a_tilt(scanner):
    scanner.show(cv2.rectangle(misprint(), (370, 0), (400, 431), 255, -1), seconds=1.5)
    assert scanner.said == ["tilt"]


def test_a_fast_hand_is_asked_to_slow_down(scanner):
    for x in range(140, 640, 25):
        scanner.show(misprint(module=1.5, at=(x, 216)), seconds=1 / 30, fps=30)
    assert scanner.said == ["slower"]


def test_a_fruitless_search_suggests_turning_the_pack(scanner):
    scanner.show(blank(), seconds=12, fps=2)
    assert scanner.said == ["turn the pack"]


def test_a_tremor_on_a_threshold_changes_neither_word_nor_tone(scanner):
    for x in [596, 606] * 15:
        scanner.show(misprint(module=1.5, at=(x, 216)), seconds=0.1)
    assert set(scanner.said) == {"right"}
    assert len(scanner.said) <= 3
    assert len(scanner.tones) == 1


def test_a_word_is_cut_off_when_it_stops_being_true(scanner):
    while not scanner.said:
        scanner.show(misprint(module=1.5), seconds=0.1)
    hushes = scanner.ears.hushes
    scanner.show(blank(), seconds=0.5)
    assert scanner.ears.hushes == hushes + 1
    assert scanner.said == ["closer"]


def test_directions_never_talk_over_an_answer_or_wait_behind_one(scanner):
    scanner.press(Button.INFO)
    scanner.show(misprint(module=1.5), seconds=2)
    scanner.show(blank(), seconds=0.5)
    assert scanner.said == [scan_words.nothing_yet()]


@pytest.mark.parametrize("rate", [80, 175, 450])
@pytest.mark.parametrize(
    "text",
    [
        health_words.ready(),
        lessons.product_help(Settings()),
        answer(Entry("0" + BEANS), BEANS).text,
    ],
)
def test_speech_never_outlasts_the_controllers_guess(text, rate):
    assert len(Voice("en", rate).speak(text)) / RATE < timing.longest_seconds(text, rate)


@pytest.mark.parametrize(
    ("style", "hums", "speaks"),
    [
        ("tone", True, False),
        ("voice", False, True),
        ("both", True, True),
        ("vibration", False, False),
    ],
)
def test_styles(data_dir, style, hums, speaks):
    scanner = Handheld(data_dir, style=Style(style))
    scanner.press(SCAN)
    scanner.show(misprint(module=1.5), seconds=1)
    assert (bool(scanner.ears.mixer.tone), bool(scanner.said)) == (hums, speaks)
    assert scanner.parts.power > 0


def test_focus_follows_the_barcode_and_lets_go_when_it_is_gone(scanner):
    scanner.show(misprint(module=1.5, at=(192, 324)))
    assert (scanner.parts.focus.x, scanner.parts.focus.y) == pytest.approx((0.25, 0.75), abs=0.03)
    scanner.show(blank(), seconds=1.5)
    assert scanner.parts.focus == IN_HAND


def test_guidance_stays_with_one_of_two_barcodes(scanner):
    for left, right in [(1.6, 1.4), (1.4, 1.7)] * 8:
        pair = np.minimum(
            misprint(module=left, at=(120, 216)), misprint(module=right, at=(650, 216))
        )
        scanner.show(pair, seconds=0.1)
    assert set(scanner.said) == {"left"}


def test_a_product_code_beside_an_unreadable_one_is_read_in_the_end(scanner):
    pair = np.minimum(misprint(module=2.2), picture_of(BEANS, module=1.8, at=(640, 216)))
    scanner.show(pair, seconds=0.8)
    assert scanner.scanning
    scanner.show(pair, seconds=1)
    assert [event["text"] for event in scanner.events if event["event"] == "read"] == [BEANS]


def test_the_torch_comes_on_in_the_dark_and_goes_off_with_the_scan(scanner):
    scanner.show(misprint())
    assert not scanner.parts.lit
    scanner.show(misprint() // 10)
    scanner.show(misprint())
    assert scanner.parts.lit
    scanner.press(SCAN)
    assert not scanner.parts.lit


def test_drawing_back_from_a_pack_vibrates_which_way_it_strayed(scanner):
    scanner.show(blank() // 20, seconds=0.1)
    assert scanner.parts.watching
    for up, left in [(3, -4), (15, 0), (-15, 5), (0, 15), (2, -15), (0, 0)]:
        scanner.tilt(up, left)
        scanner.wait(1.1)
    ways = [event["way"] for event in scanner.events if event["event"] == "tilt"]
    assert ways == ["tilted up", "tilted down", "turned left", "turned right"]
    scanner.show(misprint())
    assert not scanner.parts.watching


def test_a_scan_begun_in_the_air_has_no_alignment_loop(scanner):
    scanner.show(misprint())
    scanner.show(blank())
    scanner.tilt(up=20)
    assert not scanner.parts.watching
    assert Cue.TILTED_UP not in scanner.ears.cues
