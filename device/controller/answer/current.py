"""Decides whether the last answer still belongs to the pack in the hand.

Nothing else sets `State.answer_is_current`. An answer that is not current opens with "From an
earlier scan", and cannot be given a label, a name or a printed date.
"""

from dataclasses import replace

from device.controller.events import Decoded, Event, Sighted, Tick
from device.controller.state import Scan, State
from device.data.reads import Code
from device.speech.product.answers import Answer

SAME_ITEM_S = 1.5  # Item after item, a code that is gone for longer has left the hand.
PUT_DOWN_S = 3.0  # from a pack's last read until it can be expected to be out of the way


def keep(state: State, answer: Answer, code: Code | None) -> State:
    """Make a new answer the current one."""
    return replace(state, answer=answer, code=code, answer_is_current=True, times_told=0)


def forget(state: State) -> State:
    """Drop an answer that a change of settings or data may have made wrong."""
    return replace(state, answer=None, code=None)


def at_new_scan(state: State) -> State:
    return replace(state, answer_is_current=False)


def observe(state: State, event: Event) -> State:
    """Judge the answer by what the camera sees. Called before the scan reacts to `event`."""
    if (scan := state.scan) is None or not state.mode.seeks_barcodes:
        return state
    is_current = state.answer_is_current
    match event:
        case Tick(now) if scan.has_read and now - scan.spoken_read_at > SAME_ITEM_S:
            is_current = False
        case Sighted(sighting) if sighting and scan.has_moved_on(sighting.track):
            is_current = False
        case Decoded(code) if code.ends_search:
            # The hand is still on the pack that was answered, or has come back to it.
            is_answered = state.code is not None and state.code.key == code.key
            is_current = is_answered and not scan.is_another_pack(code)
    if is_current == state.answer_is_current:
        return state
    return replace(state, answer_is_current=is_current)


def is_about(state: State, code: Code) -> bool:
    return state.answer_is_current and state.code == code


def may_still_be_held(state: State, scan: Scan) -> bool:
    """Whether, item after item, the user has not had time to put the named pack down."""
    return scan.has_read and (state.is_speaking or state.now < scan.spoken_read_at + PUT_DOWN_S)
