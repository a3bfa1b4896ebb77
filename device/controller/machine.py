"""(state, event) -> (state, actions). The device, replay and the tests all run this."""

from dataclasses import dataclass, replace

from blade_core import Read
from blade_core.feedback import Framing
from device.controller import phrases
from device.controller.actions import (
    Action,
    Cue,
    Guide,
    Hush,
    LookUp,
    RestCamera,
    Say,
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
)
from hw.buttons import Button

GIVE_UP_S = 40.0
TICK_EVERY_S = 0.5
LOST_AFTER_S = 0.25  # The tone bridges a few missed frames.
SAME_ITEM_S = 1.5  # Item after item, a code is spoken again only after this long out of view.


@dataclass(frozen=True)
class Scan:
    """A scan in progress. Times are in seconds on the controller's clock."""

    item_after_item: bool
    give_up_at: float
    tick_at: float
    framing: Framing | None = None
    seen_at: float | None = None
    spoken_gtin: str | None = None
    has_read: bool = False


@dataclass(frozen=True)
class State:
    now: float = 0.0
    scan: Scan | None = None
    answer: str | None = None  # what Info repeats
    answer_is_current: bool = False

    @property
    def name(self) -> str:
        return "scanning" if self.scan else "idle"


Step = tuple[State, list[Action]]


def step(state: State, event: Event) -> Step:
    match event, state.scan:
        case Tick(now), scan:
            state = replace(state, now=now)
            return _pass_time(state, scan) if scan else (state, [])
        case Booted(), _:
            return state, [Say(phrases.READY, urgent=False)]
        case Pressed(button, held), _:
            return _press(state, button, held)
        case Sighted(Framing() as framing), Scan() as scan:
            return _guide(state, scan, framing)
        case Decoded(read), Scan() as scan:
            return _accept(state, scan, read)
        case LookedUp(read, _, True), _:
            return _answer(state, phrases.answer_without_catalog(read.text))
        case LookedUp(read, product), _:
            return _answer(state, phrases.answer(read.text, product))
        case FootageEnded(), Scan() as scan:
            return _give_up(state, scan)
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
    scan = Scan(held, give_up_at=state.now + GIVE_UP_S, tick_at=state.now + TICK_EVERY_S)
    opening = Say(phrases.ITEM_AFTER_ITEM) if held else Hush()
    state = replace(state, scan=scan, answer_is_current=False)
    return state, [*stopping, Signal(Cue.START), opening, StartCamera()]


def _pass_time(state: State, scan: Scan) -> Step:
    if state.now >= scan.give_up_at:
        return _give_up(state, scan)
    actions: list[Action] = []
    unseen_for = 0.0 if scan.seen_at is None else state.now - scan.seen_at
    if scan.framing and unseen_for > LOST_AFTER_S:
        scan = replace(scan, framing=None, tick_at=state.now)
        actions.append(Guide(None))
    if scan.spoken_gtin and unseen_for > SAME_ITEM_S:
        scan = replace(scan, spoken_gtin=None, seen_at=None)
        state = replace(state, answer_is_current=False)
    if not scan.framing and state.now >= scan.tick_at:
        scan = replace(scan, tick_at=state.now + TICK_EVERY_S)
        actions.append(Signal(Cue.SEARCHING))
    return replace(state, scan=scan), actions


def _guide(state: State, scan: Scan, framing: Framing) -> Step:
    # Level 0 would be silent, and silence means off.
    audible = Framing(max(framing.size, 1), max(framing.alignment, 1))
    actions: list[Action] = [] if audible == scan.framing else [Guide(audible)]
    return replace(state, scan=replace(scan, framing=audible, seen_at=state.now)), actions


def _accept(state: State, scan: Scan, read: Read) -> Step:
    if not scan.item_after_item:
        state, stopping = _stop(state)
        return state, [*stopping, Signal(Cue.READ), LookUp(read)]
    if read.gtin == scan.spoken_gtin:
        return state, []
    scan = replace(
        scan,
        spoken_gtin=read.gtin,
        has_read=True,
        seen_at=state.now,
        give_up_at=state.now + GIVE_UP_S,
    )
    return replace(state, scan=scan), [Signal(Cue.READ), LookUp(read)]


def _give_up(state: State, scan: Scan) -> Step:
    state, stopping = _stop(state)
    if scan.has_read:
        return state, [*stopping, Signal(Cue.STOP), Say(phrases.STOPPED, urgent=False)]
    state, saying = _answer(
        state, phrases.NOTHING_FOUND if scan.seen_at is None else phrases.NOT_READ
    )
    return state, [*stopping, Signal(Cue.STOP), *saying]


def _report(state: State, fault: Fault) -> Step:
    stopping: list[Action] = []
    if fault in (Fault.CAMERA, Fault.VISION):
        state, stopping = _stop(state)
    return state, [*stopping, Signal(Cue.FAULT), Say(phrases.FAULTS[fault], urgent=False)]


def _answer(state: State, text: str) -> Step:
    return replace(state, answer=text, answer_is_current=True), [Say(text)]


def _stop(state: State) -> Step:
    if state.scan is None:
        return state, []
    silencing: list[Action] = [Guide(None)] if state.scan.framing else []
    return replace(state, scan=None), [*silencing, RestCamera()]
