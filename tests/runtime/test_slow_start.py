import numpy as np

from device.controller import machine
from device.controller.effects import Cue, Signal
from device.controller.events import Booted, Tick
from device.data.settings import Settings
from device.runtime.slow_start import SlowStart


def start(seconds):
    """What is heard until "Ready", and when."""
    state, slow_start, heard = machine.first_state(Settings()), SlowStart(), {}
    for now in np.arange(0, seconds, 0.25):
        state, _ = machine.step(state, Tick(now))
        if sign := slow_start.sign_due(now):
            state, heard[now] = machine.step(state, sign)
    assert Signal(Cue.READY) in machine.step(state, Booted())[1]
    return heard


def test_compiling_ticks_all_the_while_and_says_why_each_minute():
    heard = start(80)
    assert np.diff([*heard, 80]).max() <= 1
    words = {now: effects for now, effects in heard.items() if effects != [Signal(Cue.SEARCHING)]}
    assert list(words) == [15, 75]
    assert all("Still starting" in str(effects) for effects in words.values())


def test_a_small_boards_usual_start_only_ticks():
    assert list(start(12).values()) == 8 * [[Signal(Cue.SEARCHING)]]
