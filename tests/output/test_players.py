import time
from contextlib import closing

import numpy as np

from device.output import speech_queue
from device.output.mixer import Mixer
from device.output.players import OfflinePlayer
from device.output.speech_queue import SpeechQueue
from device.output.synthesis import synthesize
from device.speech.text.voices import in_voice_of
from hw.speaker import RATE
from hw.voice import Voice
from tests.support.commands import wait_until


class NotedVoice:
    """Takes a second for anything."""

    def __init__(self, delay_s=0.0):
        self.spoken, self.delay_s = [], delay_s

    def speak(self, text, language=None):
        time.sleep(self.delay_s)
        self.spoken.append((language, text))
        return np.ones(RATE, np.float32)


def test_a_direction_is_dropped_if_other_speech_is_still_sounding():
    player = OfflinePlayer(Mixer(100), voice := NotedVoice())
    player.say("Warning.")
    player.direct("left")
    player.withdraw_direction()
    assert voice.spoken == [(None, "Warning.")]
    assert player.mixer.speech_left_s == 1


def test_a_turns_phrase_waits_for_the_end_of_other_speech_and_never_cuts_it():
    player = OfflinePlayer(Mixer(100), voice := NotedVoice())
    player.say("It says: Oats.")
    player.direct("Flip it over", may_wait=True)
    player.withdraw_direction()
    assert [text for _, text in voice.spoken] == ["It says: Oats.", "Flip it over"]
    assert player.mixer.speech_left_s == 2


def test_a_direction_gives_way_to_the_next_one_and_to_other_speech():
    player = OfflinePlayer(Mixer(100), voice := NotedVoice())
    player.direct("left")
    player.direct("up")
    player.say("Warning.")
    assert len(voice.spoken) == 3
    assert player.mixer.speech_left_s < 1.1


def test_a_direction_that_took_too_long_to_make_is_never_heard(monkeypatch):
    monkeypatch.setattr(speech_queue, "LATE_S", 0.01)
    with closing(SpeechQueue(mixer := Mixer(100), NotedVoice(delay_s=0.03), print)) as speech:
        speech.say_promptly("left")
        speech.say("Beans.")
        wait_until(lambda: not speech.busy)
        assert mixer.speech_left_s == 1


def test_each_stretch_gets_its_languages_voice_and_keeps_its_punctuation():
    synthesize(
        voice := NotedVoice(), f"Warning: milk. {in_voice_of('fr', 'Lait entier')}, 1 litre."
    )
    assert voice.spoken == [(None, "Warning: milk. "), ("fr", "Lait entier, "), (None, "1 litre.")]


def test_another_language_sounds_different_and_one_with_no_voice_is_still_said():
    def length(language):
        return len(synthesize(Voice("en"), in_voice_of(language, "beaucoup de choux blancs")))

    assert abs(length("fr") - length("en")) > 0.1 * RATE
    assert abs(length("xx") - length("en")) < 0.05 * RATE
