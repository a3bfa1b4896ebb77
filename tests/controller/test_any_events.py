"""Random presses, sights and faults, through the real controller and real stored data."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from blade_core import Region
from blade_core.guidance.feedback import BarcodeFraming
from blade_core.guidance.sighting import Light, Sighting
from device.controller import events
from device.controller.effects import (
    Guide,
    LookUp,
    LookUpOnShelves,
    Play,
    QueueSpeech,
    RestCamera,
    SetTorch,
    Signal,
    StartCamera,
    StorageEffect,
    WatchPose,
)
from device.controller.health import LASTING
from device.controller.machine import first_state, step
from device.controller.state import LabelPhase
from device.data.faults import Fault
from device.data.reads import Code
from device.data.settings import Settings
from device.simulator import shop
from device.storage_effects import StorageEffectHandler
from hw.battery import Charge
from hw.buttons import Button
from tests.support.handheld import Microphone
from tests.support.hearing import hum

levels = st.integers(0, 5)
shares = st.floats(-1, 1)
sightings = st.builds(
    Sighting,
    st.integers(1, 2),
    st.builds(BarcodeFraming, levels, levels),
    st.tuples(shares, shares),
    st.floats(0.1, 3),
)
somewhere = Region((0, 0), (1, 0), 1)
menu_data = [shop.STOCK[address] for address in (*shop.WANTED, (1, "left", 1, 1, 1))]
codes = [
    Code("MSI", text, "", somewhere) for text in ("12344", *(each.label for each in menu_data))
]
codes += [Code("EAN-13", each.product.gtin[1:], each.product.gtin, somewhere) for each in menu_data]
presses = st.builds(events.Pressed, st.sampled_from(Button), st.booleans()).map(lambda e: [e])
others = st.one_of(
    st.builds(
        events.Sighted, st.none() | sightings, st.builds(Light, st.booleans(), st.booleans())
    ),
    st.builds(events.Tilted, st.floats(-60, 60), st.floats(-60, 60)),
    st.builds(events.Faulted, st.sampled_from(Fault)),
    st.builds(events.FaultCleared, st.sampled_from(LASTING)),
    st.builds(events.Charged, st.none() | st.builds(Charge, st.integers(0, 100), st.booleans())),
    st.builds(events.LabelRecording, st.booleans()),
).map(lambda event: [event])
scans = st.builds(events.Decoded, st.sampled_from(codes)).map(
    lambda read: [events.Pressed(Button.SCAN), read, 0.5, read]
)
waits = st.sampled_from([[0.1], [1.0], [9.0, 1.0], [25.0]])
episodes = st.sampled_from([presses, presses, presses, scans, scans, waits, others]).flatmap(
    lambda s: s
)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    shop.set_up(folder := tmp_path_factory.mktemp("shop"))
    return folder


class World:
    def __init__(self, folder):
        self.state, self.camera_on, self.tone = first_state(Settings()), False, None
        self.switches, self.microphone = {SetTorch: False, WatchPose: False}, Microphone()
        self.microphone.sound = hum(300)
        self.storage = StorageEffectHandler.of(folder, microphone=self.microphone)

    def react(self, event):
        """Returns whether there was anything to hear or feel."""
        was_scanning = self.camera_on
        self.state, actions = step(self.state, event)
        outcomes = [self.storage.run(each) for each in actions if isinstance(each, StorageEffect)]
        for action in actions:
            if isinstance(action, StartCamera | RestCamera):
                assert self.camera_on != isinstance(action, StartCamera)
                self.camera_on = not self.camera_on
            self.tone = action.framing if isinstance(action, Guide) else self.tone
            if type(action) in self.switches:
                self.switches[type(action)] = action.on
            assert was_scanning or not isinstance(action, LookUp | LookUpOnShelves)
            assert not (isinstance(action, QueueSpeech) and not action.text.strip())
        heard = [isinstance(action, QueueSpeech | Signal | Play) for action in actions]
        return any(heard + [self.react(outcome) for outcome in outcomes if outcome])


@given(episodes=st.lists(episodes, min_size=25, max_size=50))
def test_what_holds_whatever_happens(stored, episodes):
    with tempfile.TemporaryDirectory() as folder:
        for path in stored.glob("*.sqlite3"):
            (Path(folder) / path.name).write_bytes(path.read_bytes())
        world = World(Path(folder))
        for happening in (each for episode in episodes for each in episode):
            before = world.state
            event = (
                events.Tick(before.now + happening) if isinstance(happening, float) else happening
            )
            if (
                isinstance(event, events.Decoded)
                and not event.read.gtin
                and before.mode.name == "product"
            ):
                continue  # The pipeline looks for MSI only in Shelf mode.
            heard, state = world.react(event), world.state
            if before.switching_off:
                assert not heard
            elif isinstance(event, events.Pressed | events.Faulted) or state.name != before.name:
                assert heard, "it was silent"
            assert sum(map(bool, (state.scan, state.labelling, state.menu))) <= 1
            assert world.camera_on == bool(state.scan)
            assert not (world.camera_on and {Fault.CAMERA, Fault.VISION} & state.faults)
            assert world.camera_on or not any(world.switches.values())
            assert world.tone is None or (world.camera_on and min(vars(world.tone).values()) > 0)
            recording = (
                state.labelling is not None and state.labelling.phase is LabelPhase.RECORDING
            )
            assert world.microphone.is_open == recording
