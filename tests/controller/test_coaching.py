"""Journeys in which the scanner says how to turn the pack. The tests play the print stage."""

import itertools
from dataclasses import replace

import pytest

from bench.speech import heard_seconds
from device.controller.coaching.pose_belief import PoseHypothesis, Visit, best_turn
from device.controller.effects import Cue
from device.controller.events import Charged, PrintRead
from device.data.catalog.product import Product
from device.data.printed import Face, OcrResult, Wanted
from device.data.settings import Style, load_settings
from device.data.turns import CLOCKWISE, Turn
from device.output.vibration import PATTERNS
from hw.battery import Charge
from hw.buttons import Button
from hw.voice import Voice
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, picture_of

SCAN, INFO, MODE = Button


def scanning(folder, **settings):
    scanner = Handheld(folder, [Product("0" + BEANS, "Beans")], **settings)
    scanner.press(SCAN)
    return scanner


@pytest.fixture
def scanner(data_dir):
    return scanning(data_dir)


def looks(scanner, seconds, **face):
    for _ in range(round(seconds * 10)):
        scanner.handle(PrintRead(OcrResult(Wanted.HEADLINE, face=Face(**face))))
        scanner.wait(0.1)


def shows(scanner, number, seconds=1.0, headline="", **facts):
    """A face comes to rest, is read, and stays."""
    still = {"number": number, "is_at_rest": True, "is_clear": True}
    scanner.handle(PrintRead(OcrResult(Wanted.HEADLINE, face=Face(**still))))
    face = Face(**still, is_read=True, **facts)
    scanner.handle(PrintRead(OcrResult(Wanted.HEADLINE, headline, face=face)))
    looks(scanner, seconds, **still)


def turns(scanner):
    return [event["show"] for event in scanner.events if event["event"] == "turn"]


def time_of(scanner, text):
    return next(e["t"] for e in scanner.events if e.get("text", "").startswith(text))


@pytest.mark.parametrize(
    ("up", "mount", "turn", "phrase"),
    [
        (10, 0, "bottom", "Show underside"),
        (80, 0, "left", "Show left side"),
        (200, 0, "top", "Show top side"),
        (270, 0, "right", "Show right side"),
        (0, 90, "left", "Show left side"),
    ],
)
def test_within_a_second_it_asks_for_the_side_below_the_print(data_dir, up, mount, turn, phrase):
    scanner = scanning(data_dir, camera_rotation=mount)
    shows(scanner, 1, up=up)
    assert (turns(scanner), scanner.said) == ([turn], [phrase])


def test_a_round_pack_is_rolled_in_peace_and_then_its_ends_are_tried(scanner):
    shows(scanner, 1, up=0, is_round=True)
    for number in range(2, 8):
        shows(scanner, number, up=0, is_round=True)
    assert scanner.said == ["Roll it slowly"]
    looks(scanner, 4)
    assert turns(scanner)[0] == "roll"
    assert turns(scanner)[1] != "roll"


def test_a_disc_is_turned_to_a_side_and_only_then_rolled(scanner):
    shows(scanner, 1, up=0, is_a_disc=True, seconds=3)
    shows(scanner, 2)
    assert turns(scanner) == ["bottom", "roll"]


def test_bars_at_an_edge_outweigh_the_print(scanner):
    shows(scanner, 1, up=0, bars_at=90)
    assert turns(scanner) == ["right"]


def test_a_table_is_no_front_so_the_far_side_is_less_likely():
    def second_turn(has_table):
        first = Visit(number=1, is_whole=True, is_clear=True, up=Turn.TOP, has_table=has_table)
        return [best_turn((first, Visit(Turn.BOTTOM, 2, is_whole=True)))]

    assert second_turn(has_table=False) == [Turn.BOTTOM]  # on round to the far side
    assert second_turn(has_table=True) != [Turn.BOTTOM]


def faces_visited(holding, mistakes=()):
    """Follows the advice, except that it turns left at each step in `mistakes`."""
    visits, seen, asked = (), [], None
    for step in range(6 + 2 * len(mistakes)):
        seen.append(holding.facing)
        up = next((turn for turn in CLOCKWISE if holding.beyond(turn) == "top"), None)
        visits += (Visit(asked, seen.index(holding.facing) + 1, True, True, up=up),)
        asked = best_turn(visits)
        holding = holding.after(Turn.LEFT if step in mistakes else asked)[step % 2 - 1]
    return seen


@pytest.mark.parametrize("spin", [[], [Turn.LEFT], [Turn.TOP, Turn.LEFT, Turn.BOTTOM]])
def test_from_any_upright_face_the_bottom_comes_next_and_no_face_twice(spin):
    holding = PoseHypothesis()
    for turn in spin:
        holding = holding.after(turn)[0]
    seen = faces_visited(holding)[:5]
    assert seen[1] == "bottom"
    assert len(set(seen)) == 5


def test_after_a_wrong_turn_it_still_comes_to_the_bottom():
    assert faces_visited(PoseHypothesis(), mistakes=[0])[:3] == ["front", "left", "bottom"]


def test_the_next_instruction_waits_for_the_next_face(scanner):
    shows(scanner, 1, up=0, seconds=3.5)
    assert len(turns(scanner)) == 1
    looks(scanner, 0.3)
    shows(scanner, 2, seconds=0.3)
    assert len(turns(scanner)) == 2


def test_a_face_too_plain_to_be_told_is_given_the_time_of_a_turn(scanner):
    shows(scanner, 1, up=0)
    looks(scanner, 2.5)
    assert len(turns(scanner)) == 1
    looks(scanner, 1)
    assert len(turns(scanner)) == 2


def test_someone_who_does_not_turn_is_reminded_less_and_less(scanner):
    shows(scanner, 1, up=0, seconds=35)
    times = [event["t"] for event in scanner.events if event["event"] == "turn"]
    gaps = [later - earlier for earlier, later in itertools.pairwise(times)]
    assert turns(scanner) == ["bottom"] * 4
    assert gaps == sorted(gaps)
    assert "turn the pack" not in scanner.said


def test_a_headline_that_is_ready_first_is_heard_out_and_the_motor_does_not_wait(scanner):
    shows(scanner, 1, up=0, headline="Acme Corn Flakes", seconds=1)
    assert (turns(scanner), scanner.said) == (["bottom"], ["It says: Acme Corn Flakes."])
    looks(scanner, 3, number=1, is_at_rest=True, is_clear=True)
    seconds = heard_seconds(Voice(), "It says: Acme Corn Flakes.")
    assert 0 < time_of(scanner, "Show underside") - time_of(scanner, "It says") - seconds < 0.5


def test_a_long_headline_does_not_hold_up_a_user_who_is_turning(scanner):
    long_name = "Acme Toasted Golden Corn Flakes With Honey And Almonds"
    shows(scanner, 1, up=0, seconds=3)
    shows(scanner, 2, headline=long_name, seconds=2.5)
    shows(scanner, 3, headline="Acme Flakes", seconds=1.5)
    assert [text for text in scanner.said if "says" in text] == ["It says: Acme Flakes."]
    assert len(turns(scanner)) == len(scanner.said) - 1 == 3


def test_a_better_view_of_the_same_face_is_not_taken_for_a_turn(scanner):
    looks(scanner, 0.2, number=1, is_clear=True, off_to=(0.3, 0), is_read=True, up=0)
    looks(scanner, 2.0, is_clear=True, off_to=(0.3, 0))
    looks(scanner, 0.5, number=2, is_at_rest=True, is_clear=True)
    assert turns(scanner) == ["bottom"]


def test_the_likeliest_face_is_brought_into_view_before_it_is_given_up(scanner):
    shows(scanner, 1, up=0, seconds=2.8)
    half_out = {"number": 2, "is_at_rest": True, "is_clear": True, "off_to": (0.7, 0)}
    looks(scanner, 1.5, **half_out)
    assert (turns(scanner), scanner.said[-2:]) == (["bottom"], ["right", "right"])
    looks(scanner, 1, **half_out)
    assert len(turns(scanner)) == 2


def test_a_slim_face_with_print_along_it_is_a_top_and_is_flipped():
    face = Visit(number=1, is_whole=True, is_clear=True, up=Turn.TOP)
    assert best_turn((replace(face, slim_towards=Turn.LEFT),)) is Turn.BACK
    assert best_turn((replace(face, slim_towards=Turn.TOP),)) is Turn.BOTTOM
    assert best_turn((replace(face, is_broad=True),)) is Turn.BOTTOM


def test_after_a_roll_the_two_ends_come_next():
    rolled = Visit(number=1, ends_a_roll=True, slim_towards=Turn.LEFT)
    first = best_turn((Visit(is_round=True), rolled))
    assert first in (Turn.LEFT, Turn.RIGHT)
    assert best_turn((Visit(is_round=True), rolled, Visit(first, 2, is_whole=True))) is Turn.BACK


def test_a_headline_that_comes_later_follows_the_phrase(scanner):
    shows(scanner, 1, up=0)
    shows(scanner, 1, up=0, headline="ACME CORN FLAKES BBQ", seconds=1.5)
    assert scanner.said == ["Show underside", "It says: Acme Corn Flakes BBQ."]
    assert time_of(scanner, "It says") > time_of(scanner, "Show underside") + 0.9


def test_a_phrase_never_talks_over_a_warning(scanner):
    scanner.handle(Charged(Charge(9, charging=False)))
    shows(scanner, 1, up=0, seconds=1.5)
    assert turns(scanner) == ["bottom"]
    assert [text[:7] for text in scanner.said] == ["Battery"]


def test_a_barcode_that_shows_meanwhile_withdraws_the_instruction(scanner):
    shows(scanner, 1, up=0, seconds=0.9)
    hushes = scanner.ears.hushes
    scanner.show(picture_of(MISPRINT), seconds=0.3)
    assert scanner.ears.hushes > hushes
    assert scanner.state.mode.coach.instruction is None


def test_a_barcode_that_will_not_read_gets_fingers_first_and_then_a_turn(scanner):
    shows(scanner, 1, up=0, seconds=0.2)
    scanner.show(picture_of(MISPRINT), seconds=6, fps=5)
    assert (turns(scanner), scanner.said[-1]) == ([], "move your fingers")
    scanner.show(picture_of(MISPRINT), seconds=3, fps=5)
    assert len(turns(scanner)) == 1


def test_a_pack_that_is_half_out_of_view_is_pointed_to_first(scanner):
    looks(scanner, 0.2, is_clear=True, off_to=(0.1, 0.7))
    shows(scanner, 1, up=0)
    assert scanner.said == ["down", "Show underside"]


def test_item_after_item_the_pack_just_named_gets_no_advice(scanner):
    scanner.hold(SCAN)
    scanner.show(picture_of(BEANS))
    shows(scanner, 1, up=0, seconds=2.5)
    assert turns(scanner) == []
    looks(scanner, 1.5)
    shows(scanner, 2, up=90, seconds=2)
    assert turns(scanner) == ["left"]


@pytest.mark.parametrize("style", Style)
def test_every_style_gets_the_phrase_and_the_pattern(data_dir, style):
    scanner = scanning(data_dir, style=style)
    shows(scanner, 1, up=90, seconds=0.7)
    powers = []
    for _ in range(100):
        scanner.wait(0.01)
        powers.append(scanner.parts.power)
    felt = [power for power, _ in itertools.groupby(powers) if power]
    assert scanner.said == ["Show left side"]
    assert felt[-4:] == [power for _, power in PATTERNS[Cue.SHOW_LEFT] if power]


def test_no_two_patterns_are_alike():
    assert len(set(PATTERNS.values())) == len(PATTERNS)


def test_the_menu_turns_it_off_and_the_plain_reminder_comes_back(data_dir):
    scanner = Handheld(data_dir)
    scanner.hold(MODE)
    for _ in range(6):
        scanner.press(MODE)
    scanner.press(INFO)
    assert scanner.said[-1] == "Advice on turning: off."
    assert load_settings(data_dir).coaching is False
    scanner.press(SCAN)
    scanner.press(SCAN)
    shows(scanner, 1, up=0, seconds=11)
    assert (turns(scanner), scanner.said[-1]) == ([], "turn the pack")
