"""(state, event) -> (state, actions). The device, replay, the simulator and the tests run this."""

from dataclasses import replace

from blade_core.sighting import Light
from device.controller import aligning, phrases, steering
from device.controller.actions import (
    Action,
    Cue,
    Guide,
    Hush,
    LookUp,
    RestCamera,
    Say,
    SetTorch,
    Signal,
    StartCamera,
)
from device.controller.events import (
    Booted,
    Decoded,
    Event,
    Fault,
    Faulted,
    FootageEnded,
    LookedUp,
    Pressed,
    Sighted,
    Tick,
    Tilted,
)
from device.controller.state import Glimpse, Scan, ScanStep, State, Step
from hw.buttons import Button

GIVE_UP_S = 40.0
SAME_ITEM_S = 1.5  # Item after item, a code is spoken again only after this long out of view.
WELL_AIMED = 4  # level, of both size and alignment
DWELL_S = 0.3
DARK_FOR_S = 0.3


def step(state: State, event: Event) -> Step:
    state, actions = _react(state, event)
    return _note_speech(state, actions), actions


def _react(state: State, event: Event) -> Step:
    match event, state.scan:
        case Tick(now), scan:
            state = replace(state, now=now)
            return _pass_time(state, scan) if scan else (state, [])
        case Booted(), _:
            return state, [Say(phrases.READY, urgent=False)]
        case Pressed(button, held), _:
            return _press(state, button, held)
        case Sighted() as sighted, Scan() as scan:
            return _with_scan(state, _see(state, scan, sighted))
        case Tilted() as tilt, Scan() as scan:
            return _with_scan(state, aligning.feel(scan, tilt, state.now))
        case Decoded() as decoded, Scan() as scan:
            return _consider(state, scan, decoded)
        case LookedUp(read, _, True), _:
            return _answer(state, phrases.answer_without_catalog(read.text))
        case LookedUp(read, product), _:
            return _answer(state, phrases.answer(read.text, product))
        case FootageEnded(), Scan() as scan:
            return _end_of_footage(state, scan)
        case Faulted(fault), _:
            return _report(state, fault)
    return state, []


def _press(state: State, button: Button, held: bool) -> Step:
    if button is Button.INFO:
        if state.answer is None:
            return state, [Say(phrases.NOTHING_YET)]
        # An old answer must not pass for the pack now in the hand.
        return state, [
            Say(state.answer if state.answer_is_current else phrases.earlier(state.answer))
        ]
    if button is Button.MODE:
        return state, [Say(phrases.HELP if held else phrases.PRODUCT_MODE)]
    state, stopping = _stop(state)
    if stopping and not held:
        return state, [Hush(), *stopping, Signal(Cue.STOP)]
    scan = Scan(held, state.now + GIVE_UP_S, steering.begin(state.now))
    opening = Say(phrases.ITEM_AFTER_ITEM) if held else Hush()
    state = replace(state, scan=scan, answer_is_current=False)
    return state, [*stopping, Signal(Cue.START), opening, StartCamera()]


def _pass_time(state: State, scan: Scan) -> Step:
    if state.now >= scan.give_up_at:
        return _give_up(state, scan)
    seen_at = scan.steering.seen_at
    if scan.spoken_gtin and seen_at is not None and state.now - seen_at > SAME_ITEM_S:
        scan = replace(scan, spoken_gtin=None, spoken_track=None)
        state = replace(state, answer_is_current=False)
    ending: list[Action] = []
    if scan.aligning and state.now >= scan.aligning.until:
        scan, ending = aligning.end(scan)
    scan, actions = steering.pass_time(state, scan)
    return replace(state, scan=scan), ending + actions


def _see(state: State, scan: Scan, sighted: Sighted) -> ScanStep:
    scan, actions = _light(replace(scan, frames=scan.frames + 1), sighted.light, state.now)
    if sighted.sighting:
        scan, ending = aligning.end(scan)
        scan, steered = steering.see(state, scan, sighted.sighting)
        return scan, actions + ending + steered
    if scan.frames == 1 and sighted.light.blank:
        scan, beginning = aligning.begin(scan, state.now)
        return scan, actions + beginning
    return scan, actions


def _light(scan: Scan, light: Light, now: float) -> ScanStep:
    """Once on, the torch stays on for the scan: its own light would switch it off again."""
    if scan.torch or not light.dark:
        return replace(scan, dark_since=None), []
    if scan.dark_since is None:
        return replace(scan, dark_since=now), []
    return (
        (replace(scan, torch=True), [SetTorch(True)])
        if now - scan.dark_since >= DARK_FOR_S
        else (scan, [])
    )


def _consider(state: State, scan: Scan, decoded: Decoded) -> Step:
    """A far or off-centre code may be a neighbour's, swept past. It must stay in view a moment."""
    glimpse, now, framing = scan.glimpse, state.now, scan.steering.framing
    if not (
        glimpse
        and glimpse.decoded.read.gtin == decoded.read.gtin
        and now - glimpse.last_at < SAME_ITEM_S
    ):
        glimpse = Glimpse(decoded, now, now)
    aimed = framing and min(framing.size, framing.alignment) >= WELL_AIMED
    if aimed or now - glimpse.first_at >= DWELL_S or decoded.read.gtin == scan.spoken_gtin:
        return _accept(state, replace(scan, glimpse=None), decoded)
    return replace(state, scan=replace(scan, glimpse=replace(glimpse, last_at=now))), []


def _end_of_footage(state: State, scan: Scan) -> Step:
    """A code in the last frames stayed in view for as long as there was any."""
    accepting: list[Action] = []
    if scan.glimpse and state.now - scan.glimpse.last_at < DWELL_S:
        state, accepting = _accept(state, scan, scan.glimpse.decoded)
    if state.scan is None:
        return state, accepting
    state, ending = _give_up(state, state.scan)
    return state, accepting + ending


def _accept(state: State, scan: Scan, decoded: Decoded) -> Step:
    announcing: list[Action] = [Signal(Cue.READ), LookUp(decoded.read)]
    if not scan.item_after_item:
        state, stopping = _stop(state)
        return state, stopping + announcing
    is_new = decoded.read.gtin != scan.spoken_gtin
    scan = replace(
        scan,
        spoken_gtin=decoded.read.gtin,
        spoken_track=decoded.track,
        has_read=True,
        steering=replace(scan.steering, seen_at=state.now),
        give_up_at=state.now + GIVE_UP_S if is_new else scan.give_up_at,
    )
    return replace(state, scan=scan), announcing if is_new else []


def _give_up(state: State, scan: Scan) -> Step:
    state, stopping = _stop(state)
    if scan.has_read:
        return state, [*stopping, Signal(Cue.STOP), Say(phrases.STOPPED, urgent=False)]
    saw_one = scan.steering.seen_at is not None
    state, saying = _answer(state, phrases.NOT_READ if saw_one else phrases.NOTHING_FOUND)
    return state, [*stopping, Signal(Cue.STOP), *saying]


def _report(state: State, fault: Fault) -> Step:
    stopping: list[Action] = []
    if fault in (Fault.CAMERA, Fault.VISION):
        state, stopping = _stop(state)
    return state, [*stopping, Signal(Cue.FAULT), Say(phrases.FAULTS[fault], urgent=False)]


def _answer(state: State, text: str) -> Step:
    return replace(state, answer=text, answer_is_current=True), [Say(text)]


def _stop(state: State) -> Step:
    if (scan := state.scan) is None:
        return state, []
    actions = steering.withdraw(state, scan.steering) + aligning.end(scan)[1]
    if scan.steering.framing:
        actions.append(Guide(None))
    if scan.torch:
        actions.append(SetTorch(False))
    return replace(state, scan=None), [*actions, RestCamera()]


def _with_scan(state: State, stepped: ScanStep) -> Step:
    return replace(state, scan=stepped[0]), stepped[1]


def _note_speech(state: State, actions: list[Action]) -> State:
    """Estimated, not reported back: eSpeak's timing varies a little, and replays must not."""
    for action in actions:
        if isinstance(action, Hush):
            state = replace(state, quiet_at=min(state.quiet_at, state.now))
        elif isinstance(action, Say) and not action.is_direction:
            start = state.now if action.urgent else max(state.now, state.quiet_at)
            seconds = phrases.longest_seconds(action.text, state.settings.speech_rate)
            state = replace(state, quiet_at=start + seconds)
    return state
