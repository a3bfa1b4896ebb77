import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blade_core.guidance.feedback import BarcodeFraming
from device.output.mixer import DUCKED, Mixer
from device.output.tone import PERIOD, Tone
from device.output.vibration import PATTERNS, PERIOD_S, Vibration
from hw.speaker import RATE

framings = st.none() | st.builds(BarcodeFraming, st.integers(1, 5), st.integers(1, 5))


@pytest.mark.parametrize(("size", "alignment"), [(5, 5), (2, 5), (5, 1), (3, 3)])
def test_the_tone_is_800_hz_with_loudness_from_size_and_duty_from_alignment(size, alignment):
    tone = Tone()
    tone.framing = BarcodeFraming(size, alignment)
    samples = tone.render(2 * RATE)[RATE:]
    envelope = np.abs(samples).reshape(-1, 30).max(axis=1)
    assert np.abs(np.fft.rfft(samples)).argmax() == 800
    assert envelope.max() == pytest.approx(size / 5, abs=0.01)
    assert np.mean(envelope > size / 10) == pytest.approx(alignment / 5, abs=0.03)


@given(st.lists(st.tuples(framings, st.integers(1, PERIOD)), min_size=1, max_size=12))
def test_no_change_of_tone_clicks(changes):
    tone, blocks = Tone(), [np.zeros(1)]
    for framing, count in changes:
        tone.framing = framing
        blocks.append(tone.render(count))
    steepest_of_a_pure_tone = 2 * np.pi * 800 / RATE
    assert np.abs(np.diff(np.concatenate(blocks))).max() < 1.05 * steepest_of_a_pure_tone


def test_speech_ducks_the_tone_without_stopping_it():
    mixer = Mixer(100)
    mixer.guide(BarcodeFraming(5, 5))
    alone = mixer.render(RATE // 4).max()
    mixer.speak(np.zeros(RATE // 2, np.float32))
    assert mixer.render(RATE // 4)[-PERIOD:].max() == pytest.approx(DUCKED * alone, rel=0.01)
    mixer.hush()
    mixer.render(RATE // 10)
    assert mixer.render(RATE // 10)[-PERIOD:].max() == alone


def test_cut_off_speech_fades_quickly_and_without_a_click():
    mixer = Mixer(100)
    mixer.speak(np.ones(RATE, np.float32))
    last = mixer.render(100)[-1]
    mixer.hush()
    ending = mixer.render(RATE // 100)
    assert ending[-1] == 0
    assert np.abs(np.diff(ending, prepend=last)).max() < last / 100


class Shaker:
    power = 0.0

    def drive(self, power):
        self.power = power


def felt(vibration, motor, seconds):
    powers = []
    for now in np.arange(0.0005, seconds, 0.001):
        vibration.update(now)
        powers.append(motor.power)
    return np.array(powers)


def test_the_motor_carries_size_as_strength_and_alignment_as_duty():
    strengths = []
    for level in range(1, 6):
        vibration = Vibration(motor := Shaker())
        vibration.guide(BarcodeFraming(level, 6 - level))
        powers = felt(vibration, motor, 4 * PERIOD_S)
        assert np.mean(powers > 0) == pytest.approx((6 - level) / 5, abs=0.01)
        strengths.append(powers.max())
    assert strengths == sorted(set(strengths))


def test_every_cue_feels_different_and_ends_off():
    patterns = set()
    for cue in PATTERNS:
        vibration = Vibration(motor := Shaker())
        vibration.signal(cue, 0.0)
        patterns.add(felt(vibration, motor, 3).tobytes())
        assert motor.power == 0
    assert len(patterns) == len(PATTERNS)
