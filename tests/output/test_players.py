import threading
import time
from contextlib import closing
from unittest import mock

import numpy as np

from device.controller.events import SpeechEnded, SpeechStarted
from device.output import synthesis_thread
from device.output.mixer import PAUSE_S, Mixer
from device.output.players import LivePlayer, OfflinePlayer
from device.output.synthesis import synthesize
from device.output.synthesis_thread import SynthesisThread
from device.speech.text.voices import in_voice_of
from hw.errors import HardwareError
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
    player.say("Warning.", 1)
    player.direct("left")
    player.withdraw_direction()
    assert voice.spoken == [(None, "Warning.")]
    assert player.mixer.speech_left_s == 1


def test_a_turns_phrase_waits_for_the_end_of_other_speech_and_never_cuts_it():
    player = OfflinePlayer(Mixer(100), voice := NotedVoice())
    player.say("It says: Oats.", 1)
    player.direct("Flip it over", may_wait=True)
    player.withdraw_direction()
    assert [text for _, text in voice.spoken] == ["It says: Oats.", "Flip it over"]
    assert player.mixer.speech_left_s == 2


def test_a_direction_gives_way_to_the_next_one_and_to_other_speech():
    player = OfflinePlayer(Mixer(100), voice := NotedVoice())
    player.direct("left")
    player.direct("up")
    player.say("Warning.", 1)
    assert len(voice.spoken) == 3
    assert player.mixer.speech_left_s < 1.1


def test_a_direction_that_took_too_long_to_make_is_never_heard(monkeypatch):
    monkeypatch.setattr(synthesis_thread, "LATE_S", 0.01)
    with closing(SynthesisThread(mixer := Mixer(100), NotedVoice(delay_s=0.03), print)) as speech:
        speech.direct("left", promptly=True)
        speech.say("Beans.", 1)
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


def test_a_phrase_is_reported_at_its_first_and_last_sample_and_never_if_cut_off():
    player = OfflinePlayer(Mixer(100), NotedVoice())
    for number in (1, 2, 3):
        player.say("Beans.", number)
    reported = {}
    for hundredths in range(240):
        player.advance_to(hundredths / 100)
        reported |= dict.fromkeys(player.take_reports(), hundredths / 100)
    player.hush()
    player.advance_to(5)
    assert player.take_reports() == []
    assert reported == {
        SpeechStarted(1): 0,
        SpeechEnded(1): 1,
        SpeechStarted(2): 1 + PAUSE_S,
        SpeechEnded(2): 2 + PAUSE_S,
    }


def test_a_stalled_synthesiser_counts_as_stuck_and_reports_nothing_until_it_is_free(monkeypatch):
    monkeypatch.setattr("device.output.players.STUCK_AFTER_S", 0.1)
    freed, reports, voice, sink = threading.Event(), [], mock.Mock(), mock.Mock()
    voice.speak.side_effect = lambda *_: freed.wait() and np.ones(100, np.float32)
    sink.write.side_effect = lambda samples: time.sleep(0.001)
    with closing(LivePlayer(Mixer(100), voice, lambda: sink, print, reports.append)) as player:
        player.say("Warning.", 7)
        wait_until(lambda: player.stuck)
        assert reports == []
        freed.set()
        wait_until(lambda: len(reports) == 2 and not player.stuck)
    assert reports == [SpeechStarted(7), SpeechEnded(7)]


def test_a_phrase_that_the_sound_card_refuses_is_not_reported():
    def write(samples):
        time.sleep(0.001)
        if samples.any():
            raise HardwareError("unplugged")

    faults, reports, sink = [], [], mock.Mock(write=write)
    with closing(LivePlayer(Mixer(100), None, lambda: sink, faults.append, reports.append)) as live:
        live.say(np.ones(100, np.float32), 1)
        wait_until(lambda: faults)
    assert SpeechEnded(1) not in reports
