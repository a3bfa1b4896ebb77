"""scripts/check-boot is run by hand. Its ear is tested here, as every check depends on it."""

import re
from unittest import mock

import numpy as np
import pytest

from blade_core.decode.caution import Caution
from boot_check import hearing, initrd
from device.controller.effects import Cue
from device.output.cues import SOUNDS
from device.pipeline.stages.track_decoder import warm_up
from device.speech.prompts import health_words
from hw.speaker import RATE


def played(*sounds, volume=0.5):
    """As a card would, with a second of silence after each."""
    pieces = [np.pad(each, (0, RATE)) for each in sounds]
    return (np.concatenate(pieces) * volume * 32767).astype(np.int16).astype(np.float32) / 32768


@pytest.mark.parametrize("volume", [0.16, 0.8])
def test_a_sentence_is_found_among_others_and_across_a_gap(volume):
    first, second = np.array_split(hearing.rendered("Volume: 40 percent."), 2)
    heard = played(hearing.rendered("Help."), first, second, SOUNDS[Cue.STOP], volume=volume)
    assert hearing.likeness(heard, hearing.rendered("Volume: 40 percent.")) >= hearing.ALIKE
    assert hearing.likeness(heard, hearing.rendered("Volume: 60 percent.")) < hearing.ALIKE


def test_nothing_else_passes_for_ready():
    ready = hearing.rendered(health_words.ready(), after=Cue.READY)
    noise = np.random.default_rng(0).uniform(-1, 1, RATE)
    starting = hearing.rendered(health_words.starting())
    for sound in np.zeros(RATE), noise, starting, SOUNDS[Cue.READY], ready[: -RATE // 2]:
        assert hearing.likeness(played(sound), ready) < hearing.ALIKE
    assert hearing.likeness(played(starting, ready), ready) >= hearing.ALIKE


def test_ticks_are_told_from_speech_and_other_cues():
    tick = SOUNDS[Cue.SEARCHING]
    heard = played(tick, tick, SOUNDS[Cue.READING], hearing.rendered(health_words.starting()))
    assert hearing.tick_times(heard) == pytest.approx([0, 1], abs=0.05)


def test_the_kernel_that_the_first_boot_must_compile_is_one_that_a_start_calls():
    unit = (initrd.GUEST / "run/systemd/system/check-cache.service").read_text()
    (name,) = re.findall(r"/([\w.]+)-\*\.1\.nbc", unit)
    with (
        mock.patch(f"blade_core.image.{name}", side_effect=InterruptedError),
        pytest.raises(InterruptedError),
    ):
        warm_up(Caution.NORMAL)
