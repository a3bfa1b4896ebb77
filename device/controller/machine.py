"""(state, event) -> (state, actions). The device, replay, the simulator and the tests run this."""

from dataclasses import replace

from device.controller import aligning, labelling, phrases, scanning, telling
from device.controller.actions import Action, Cue, Hush, Play, Say, Signal
from device.controller.events import (
    Booted,
    Decoded,
    Event,
    Fault,
    Faulted,
    FootageEnded,
    LookedUp,
    NothingHeard,
    Pressed,
    Relabelled,
    Sighted,
    Tick,
    Tilted,
)
from device.controller.state import Scan, ScanStep, State, Step
from device.sound.labels import seconds_of
from hw.buttons import Button


def step(state: State, event: Event) -> Step:
    state, actions = _react(state, event)
    return _note_speech(state, actions), actions


def _react(state: State, event: Event) -> Step:
    match event, state.scan:
        case Tick(now), _:
            return _pass_time(replace(state, now=now))
        case Booted(), _:
            return state, [Say(phrases.READY, urgent=False)]
        case Pressed(button, held), _:
            return _press(state, button, held)
        case Sighted() as sighted, Scan() as scan:
            return _with_scan(state, scanning.see(state, scan, sighted))
        case Tilted() as tilt, Scan() as scan:
            return _with_scan(state, aligning.feel(scan, tilt, state.now))
        case Decoded() as decoded, Scan() as scan:
            return scanning.consider(state, scan, decoded)
        case FootageEnded(), Scan() as scan:
            return scanning.end_of_footage(state, scan)
        case LookedUp() as found, _:
            return telling.announce(state, found)
        case Relabelled(found, deleted), _:
            return labelling.confirm(state, found, deleted)
        case NothingHeard(), _:
            return state, [Signal(Cue.STOP), Say(phrases.NOTHING_HEARD)]
        case Faulted(fault), _:
            return _report(state, fault)
    return state, []


def _pass_time(state: State) -> Step:
    if state.labelling:
        return labelling.pass_time(state, state.labelling)
    return scanning.pass_time(state, state.scan) if state.scan else (state, [])


def _press(state: State, button: Button, held: bool) -> Step:
    if state.labelling:
        return labelling.press(state, state.labelling, button)
    if button is Button.INFO:
        return labelling.begin(state) if held else telling.tell_more(state)
    if button is Button.MODE:
        return state, [Say(phrases.HELP if held else phrases.PRODUCT_MODE)]
    return scanning.press(state, held)


def _report(state: State, fault: Fault) -> Step:
    stopping: list[Action] = []
    if fault in (Fault.CAMERA, Fault.VISION):
        state, stopping = scanning.stop(state)
    state, abandoning = labelling.abandon(state)  # The microphone would record the report.
    saying = Say(phrases.FAULTS[fault], urgent=False)
    return state, [*stopping, *abandoning, Signal(Cue.FAULT), saying]


def _with_scan(state: State, stepped: ScanStep) -> Step:
    return replace(state, scan=stepped[0]), stepped[1]


def _note_speech(state: State, actions: list[Action]) -> State:
    """Estimated, not reported back: eSpeak's timing varies a little, and replays must not."""
    quiet_at = state.quiet_at
    for action in actions:
        if isinstance(action, Hush):
            quiet_at = min(quiet_at, state.now)
        elif isinstance(action, Play):
            quiet_at = max(state.now, quiet_at) + seconds_of(action.label.wav)
        elif isinstance(action, Say) and not action.is_direction:
            start = state.now if action.urgent else max(state.now, quiet_at)
            quiet_at = start + phrases.longest_seconds(action.text, state.settings.speech_rate)
    return state if quiet_at == state.quiet_at else replace(state, quiet_at=quiet_at)
