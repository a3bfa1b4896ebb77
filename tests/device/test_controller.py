from hypothesis import given
from hypothesis import strategies as st

from blade_core import Region
from blade_core.feedback import Framing
from blade_core.sighting import Light, Sighting
from device.controller.actions import (
    Guide,
    LookUp,
    RestCamera,
    Say,
    SetTorch,
    Signal,
    StartCamera,
    WatchPose,
)
from device.controller.events import Decoded, Fault, Faulted, Pressed, Sighted, Tick, Tilted
from device.controller.machine import step
from device.controller.state import State
from device.reads import Code
from hw.buttons import Button
from tests.support.pictures import BEANS, SOUP

levels = st.integers(0, 5)
shares = st.floats(-1, 1)
sightings = st.builds(
    Sighting,
    st.integers(1, 2),
    st.builds(Framing, levels, levels),
    st.tuples(shares, shares),
    st.floats(0.1, 3),
)
reads = [Code("EAN-13", text, "0" + text, Region((0, 0), (1, 0), 1)) for text in (BEANS, SOUP)]
happenings = st.one_of(
    st.builds(Pressed, st.sampled_from(Button), st.booleans()),
    st.builds(Sighted, st.none() | sightings, st.builds(Light, st.booleans(), st.booleans())),
    st.builds(Tilted, st.floats(-60, 60), st.floats(-60, 60)),
    st.builds(Decoded, st.sampled_from(reads)),
    st.builds(Faulted, st.sampled_from(Fault)),
    st.sampled_from([0.1, 1.0, 25.0]),
)


@given(st.lists(happenings, min_size=20, max_size=60))
def test_what_holds_whatever_happens(happenings):
    state, camera_on, tone = State(), False, None
    switches = {SetTorch: False, WatchPose: False}
    for happening in happenings:
        event = Tick(state.now + happening) if isinstance(happening, float) else happening
        was_scanning = camera_on
        state, actions = step(state, event)
        for action in actions:
            if isinstance(action, StartCamera | RestCamera):
                assert camera_on != isinstance(action, StartCamera)
                camera_on = not camera_on
            tone = action.framing if isinstance(action, Guide) else tone
            if type(action) in switches:
                switches[type(action)] = action.on
            assert was_scanning or not isinstance(action, LookUp)
        if isinstance(event, Pressed | Faulted) or camera_on != was_scanning:
            assert any(isinstance(action, Say | Signal) for action in actions), "it was silent"
        assert camera_on == (state.name == "scanning")
        assert camera_on or not any(switches.values())
        assert tone is None or (camera_on and tone.size > 0 and tone.alignment > 0)
