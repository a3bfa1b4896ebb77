import pytest

from hw.errors import HardwareError
from hw.speaker import RATE
from hw.voice import Voice
from tests.support.hearing import seconds_of_speech


def seconds(text, **options):
    return len(Voice(**options).speak(text)) / RATE


def test_it_speaks_at_the_speakers_rate():
    assert 0.5 < seconds_of_speech(Voice().speak("Baked beans in a mild marinade")) < 2


def test_a_faster_rate_is_shorter():
    assert seconds("Baked beans", words_per_minute=350) < 0.7 * seconds("Baked beans")


@pytest.mark.parametrize("text", ['<break time="20s"/>', "--help", "[[h@loU]]", "a\0b \x0180S c"])
def test_markup_options_and_commands_are_spoken_as_text(text):
    assert 0.25 < seconds(text) < 6


def test_an_unknown_voice_is_named():
    with pytest.raises(HardwareError, match="nonesuch"):
        Voice("nonesuch")
