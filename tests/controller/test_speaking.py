"""Warnings that are cut off, and long texts."""

import pytest

from device.controller.effects import Alert, Cue, RequestSpeech
from device.controller.events import (
    Booted,
    Charged,
    FaultCleared,
    Faulted,
    SpeechEnded,
    SpeechReport,
)
from device.controller.speech import scheduler
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.data.faults import Fault
from device.data.settings import Settings
from device.speech.prompts import health_words, lessons
from device.speech.text.sentences import sentences_of
from hw.battery import Charge
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, SOUP, picture_of

SCAN, INFO, MODE = Button
LOW = Charged(Charge(15, charging=False))
SAYS_LOW = health_words.battery_low(15)
LESSON = sentences_of(lessons.lesson(Settings()))
INGREDIENTS = ", ".join(f"spice number {number}" for number in range(20))


@pytest.fixture
def scanner(data_dir):
    beans = Product("0" + BEANS, "Beans", ingredients=INGREDIENTS)
    return Handheld(data_dir, [beans, Product("0" + SOUP, "Soup", ingredients="leek, cream")])


def scan(scanner, text):
    scanner.press(SCAN)
    scanner.show(picture_of(text), seconds=0.4)


@pytest.mark.parametrize(
    ("news", "warning"), [(LOW, SAYS_LOW), (Faulted(Fault.TORCH), health_words.failed(Fault.TORCH))]
)
def test_a_warning_that_an_answer_cuts_off_is_said_again_once(scanner, news, warning):
    scanner.press(SCAN)
    scanner.handle(news)
    scanner.show(picture_of(BEANS))
    scanner.wait(30)
    assert scanner.answers == [warning, "Beans.", warning]


def test_a_warning_that_was_heard_out_is_not_said_again(scanner):
    scanner.press(SCAN)
    scanner.handle(LOW)
    scanner.wait(6)
    scanner.show(picture_of(BEANS))
    assert scanner.answers == [SAYS_LOW, "Beans."]


def test_the_user_may_cut_a_warning_off(scanner):
    scanner.handle(LOW)
    scanner.wait(0.5)
    scan(scanner, BEANS)
    scanner.wait(30)
    assert scanner.answers == [SAYS_LOW, "Beans."]


def test_a_press_does_not_lose_a_warning_that_had_not_begun(scanner):
    scan(scanner, BEANS)
    scanner.handle(LOW)
    scanner.press(MODE)
    assert scanner.answers[:4] == ["Beans.", SAYS_LOW, "Shelf mode.", SAYS_LOW]


def test_an_allergen_warning_cut_off_by_the_next_pack_comes_again_with_its_name(scanner, data_dir):
    Catalog(data_dir).own.set_avoided(["milk"])
    scanner.hold(SCAN)
    scanner.show(picture_of(SOUP), seconds=0.4)
    scanner.show(picture_of(BEANS), seconds=1)
    warned, beans, again = scanner.answers[1:]
    assert warned.startswith("Warning: milk. Soup.")
    assert beans.startswith("Beans.")
    assert again == "From an earlier scan: Warning: milk. Soup."


def test_no_direction_is_given_over_a_warning(scanner):
    scanner.press(SCAN)
    scanner.handle(LOW)
    scanner.show(picture_of(MISPRINT, module=1.5), seconds=2.5)
    assert scanner.said == [SAYS_LOW]


def test_a_warning_given_while_the_sound_was_out_is_said_when_it_is_back(scanner):
    scanner.handle(Faulted(Fault.SOUND))
    scanner.handle(LOW)
    scanner.wait(60)
    scanner.handle(FaultCleared(Fault.SOUND))
    scanner.wait(60)
    assert scanner.said[-2:] == [health_words.mended(Fault.SOUND), SAYS_LOW]


def test_a_warning_that_has_stopped_being_true_is_not_said_again(scanner):
    scanner.press(SCAN)
    scanner.handle(LOW)
    scanner.handle(Charged(Charge(15, charging=True)))
    scanner.show(picture_of(BEANS))
    assert scanner.answers == [SAYS_LOW, "Beans."]


def test_a_warning_waits_for_the_microphone_to_close(scanner):
    scan(scanner, BEANS)
    scanner.handle(LOW)
    scanner.hold(INFO)
    scanner.press(INFO)
    scanner.wait(1)
    assert scanner.microphone.is_open
    assert scanner.answers.count(SAYS_LOW) == 1
    scanner.press(SCAN)
    assert scanner.answers[-1] == SAYS_LOW


def test_the_lesson_goes_a_sentence_at_a_time_and_info_skips(scanner):
    scanner.handle(Booted(first_time=True))
    scanner.wait(2)
    assert scanner.said == ["Ready.", LESSON[0]]
    scanner.press(INFO)
    scanner.press(INFO)
    assert scanner.said[1:] == LESSON[:3]
    scanner.wait(60)
    assert scanner.said[1:] == LESSON


def test_a_warning_comes_between_two_sentences_and_the_lesson_goes_on(scanner):
    scanner.handle(Booted(first_time=True))
    scanner.wait(2)
    scanner.handle(LOW)
    scanner.wait(60)
    assert scanner.said[1:] == [LESSON[0], SAYS_LOW, *LESSON[1:]]


def test_scan_ends_the_lesson(scanner):
    scanner.handle(Booted(first_time=True))
    scanner.wait(2)
    scan(scanner, BEANS)
    scanner.wait(60)
    assert scanner.answers[1:] == [LESSON[0], "Beans."]


def test_info_skips_through_the_help_in_the_menu(scanner):
    scanner.hold(MODE)
    for button in (MODE, MODE, MODE, MODE, INFO, INFO):
        scanner.press(button)
    assert scanner.said[-2:] == LESSON[:2]


def test_a_long_detail_is_skipped_through_or_passed_over_by_a_double_tap(scanner):
    scan(scanner, BEANS)
    while not scanner.said[-1].startswith("Ingredients"):
        scanner.press(INFO)
    scanner.wait(1)
    scanner.press(INFO)
    assert scanner.said[-1].startswith("spice number")
    scanner.press(INFO)
    assert scanner.said[-1].startswith("Nutrition")


def lose_reports(scanner, kind):
    """Returns a function that mends the player."""
    take = scanner.ears.take_reports
    scanner.ears.take_reports = lambda: [each for each in take() if not isinstance(each, kind)]
    return lambda: setattr(scanner.ears, "take_reports", take)


def test_the_next_sentence_follows_the_reported_end_and_not_an_estimate(scanner):
    lose_reports(scanner, SpeechReport)
    scanner.handle(Booted(first_time=True))
    for count in (1, 2):
        scanner.handle(SpeechEnded(scanner.state.speech.last_number))
        assert scanner.said[1:] == LESSON[:count]


def test_a_late_report_of_cancelled_speech_ends_nothing(scanner):
    scanner.handle(LOW)
    cancelled = scanner.state.speech.last_number
    scanner.press(MODE)
    before = scanner.state.speech
    scanner.handle(SpeechEnded(cancelled))
    assert scanner.state.speech == before


def test_a_long_text_reaches_its_end_even_if_nothing_is_ever_reported(scanner):
    lose_reports(scanner, SpeechReport)
    scanner.handle(Booted(first_time=True))
    scanner.wait(120)
    assert scanner.said[1:] == LESSON
    assert not scanner.state.is_speaking
    assert scanner.ears.cues.count(Cue.NO_SOUND) == 1


def test_a_warning_whose_end_is_lost_is_said_once_more(scanner):
    mend = lose_reports(scanner, SpeechEnded)
    scanner.handle(LOW)
    scanner.wait(5)
    mend()
    scanner.wait(30)
    assert scanner.said == [SAYS_LOW, SAYS_LOW]


@pytest.mark.parametrize("lost", [SpeechEnded, SpeechReport])
def test_a_player_that_stays_mute_keeps_a_warning_for_later_without_nagging(scanner, lost):
    mend = lose_reports(scanner, lost)
    scanner.handle(LOW)
    scanner.wait(60)
    assert scanner.said == [SAYS_LOW, SAYS_LOW]
    mend()
    scanner.press(INFO)
    scanner.wait(30)
    assert scanner.said[3:] == [SAYS_LOW]


def test_a_press_does_not_lose_a_warning_that_a_stalled_voice_never_started(scanner):
    mend = lose_reports(scanner, SpeechReport)
    scanner.handle(LOW)
    scanner.wait(2)
    mend()
    scanner.press(INFO)
    assert scanner.said[-1] == SAYS_LOW


def test_a_warning_is_heard_once_its_own_words_have_ended(scanner):
    request = RequestSpeech("Milk. Soup. Keep cool.", alert=Alert("soup", "Milk. Soup."))
    state, (_, speech) = scheduler.arrange(scanner.state, [request], by_user=False)
    assert speech.phrases == ("Milk. Soup.", "Keep cool.")
    assert state.speech.is_warning
    state = scheduler.note_report(state, SpeechEnded(speech.number))
    assert (state.speech.is_warning, state.is_speaking) == (False, True)


def test_a_fault_is_not_pushed_out_by_warnings_about_packs_while_the_sound_is_out(scanner):
    scanner.handle(Faulted(Fault.SOUND))
    scanner.handle(LOW)
    packs = [RequestSpeech("Milk.", alert=Alert(number, "Milk.", True)) for number in range(9)]
    state, _ = scheduler.arrange(scanner.state, packs, by_user=False)
    assert [each.topic for each in state.speech.unheard] == ["low battery", 4, 5, 6, 7, 8]
