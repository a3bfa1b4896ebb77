from hypothesis import given
from hypothesis import strategies as st

from blade_core import Read, Region, Symbology
from blade_core.feedback import Framing
from device.controller.actions import Guide, LookUp, RestCamera, Say, Signal, StartCamera
from device.controller.events import Decoded, Fault, Faulted, Pressed, Sighted, Tick
from device.controller.machine import State, step
from hw.buttons import Button
from tests.support.pictures import BEANS, SOUP

levels = st.integers(0, 5)
reads = [Read(Symbology.EAN_13, text, Region((0, 0), (1, 0), 1)) for text in (BEANS, SOUP)]
happenings = st.one_of(
    st.builds(Pressed, st.sampled_from(Button), st.booleans()),
    st.builds(Sighted, st.none() | st.builds(Framing, levels, levels)),
    st.builds(Decoded, st.sampled_from(reads)),
    st.builds(Faulted, st.sampled_from(Fault)),
    st.sampled_from([0.1, 1.0, 25.0]),
)


@given(st.lists(happenings, min_size=20, max_size=60))
def test_what_holds_whatever_happens(happenings):
    state, camera_on, tone = State(), False, None
    for happening in happenings:
        event = Tick(state.now + happening) if isinstance(happening, float) else happening
        was_scanning = camera_on
        state, actions = step(state, event)
        for action in actions:
            if isinstance(action, StartCamera | RestCamera):
                assert camera_on != isinstance(action, StartCamera)
                camera_on = not camera_on
            tone = action.framing if isinstance(action, Guide) else tone
            assert was_scanning or not isinstance(action, LookUp)
        if isinstance(event, Pressed | Faulted) or camera_on != was_scanning:
            assert any(isinstance(action, Say | Signal) for action in actions), "it was silent"
        assert camera_on == (state.name == "scanning")
        assert tone is None or (camera_on and tone.size > 0 and tone.alignment > 0)
