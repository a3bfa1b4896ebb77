"""One scan, from the press to giving up. `accepting` ends it at a read."""

from dataclasses import replace

from blade_core.guidance.sighting import Light
from device.controller.answer import current, telling
from device.controller.answer.current import SAME_ITEM_S
from device.controller.effects import (
    Action,
    CancelSpeech,
    Cue,
    Guide,
    RequestSpeech,
    RestCamera,
    SetTorch,
    Signal,
)
from device.controller.events import Sighted
from device.controller.scan import aligning, steering
from device.controller.state import Scan, ScanStep, State, Step
from device.speech.prompts import scan_words

GIVE_UP_S = 40.0
STUCK_S = 2.0  # of following a barcode that does not read
DARK_FOR_S = 0.3  # before the torch comes on


def press(state: State, held: bool) -> Step:
    state, stopping = stop(state)
    if stopping and not held:
        return state, [CancelSpeech(), *stopping, Signal(Cue.STOP)]
    scan = Scan(held, state.now, state.now + GIVE_UP_S, steering.begin(state.now))
    opening = RequestSpeech(scan_words.item_after_item()) if held else CancelSpeech()
    state = replace(current.at_new_scan(state), scan=scan, mode=state.mode.at_new_scan())
    starting = state.mode.start_camera(state.settings)
    return state, [*stopping, Signal(Cue.START), opening, *starting]


def pass_time(state: State, scan: Scan) -> Step:
    if state.now >= scan.give_up_at:
        return state.mode.give_up(state) or give_up(state, scan)
    seen_at = scan.steering.seen_at
    if scan.spoken and seen_at is not None and state.now - seen_at > SAME_ITEM_S:
        scan = replace(scan, spoken=None, spoken_track=None)
    ending: list[Action] = []
    if scan.aligning and state.now >= scan.aligning.until:
        scan, ending = aligning.end(scan)
    scan, actions = steering.pass_time(state, scan)
    return replace(state, scan=scan), ending + actions


def see(state: State, scan: Scan, sighted: Sighted) -> Step:
    scan, actions = _light(replace(scan, frames=scan.frames + 1), sighted.light, state.now)
    if state.mode.seeks_barcodes and (sighting := sighted.sighting):
        scan, ending = aligning.end(scan)
        scan, steered = steering.see(state, scan, sighting)
        actions += ending + steered
        if scan.has_moved_on(sighting.track):
            scan = replace(scan, unread_in_view=True)
    elif scan.frames == 1 and sighted.light.blank:
        scan, beginning = aligning.begin(scan, state.now)
        actions += beginning
    return replace(state, scan=scan), actions


def stop(state: State) -> Step:
    if (scan := state.scan) is None:
        return state, []
    actions = steering.withdraw(state, scan.steering) + aligning.end(scan)[1]
    if scan.steering.framing:
        actions.append(Guide(None))
    if scan.torch:
        actions.append(SetTorch(False))
    return replace(state, scan=None), [*actions, RestCamera()]


def give_up(state: State, scan: Scan) -> Step:
    state, stopping = stop(state)
    stopping.append(Signal(Cue.STOP))
    if scan.has_read or scan.mentioned:
        # The last pack may be one that never read, and silence would pass it off as done.
        steering = scan.steering
        followed_s = state.now - steering.followed_since
        if scan.unread_in_view and steering.framing and followed_s > STUCK_S:
            words = scan_words.not_read()
        elif scan.has_read:
            words = scan_words.stopped()
        else:
            words = scan_words.no_product_code()
        return state, [*stopping, RequestSpeech(words, urgent=False)]
    saw_one = scan.steering.seen_at is not None
    words = scan_words.not_read() if saw_one else state.mode.nothing_found()
    if state.answer_is_current:  # A headline is being said, and Info should still repeat it.
        return state, [*stopping, RequestSpeech(words, urgent=False)]
    state, saying = telling.conclude(state, words)
    return state, stopping + saying


def _light(scan: Scan, light: Light, now: float) -> ScanStep:
    """Switch the torch on in the dark. It stays on, or its own light would switch it off."""
    if scan.torch or not light.dark:
        return replace(scan, dark_since=None), []
    if scan.dark_since is None:
        return replace(scan, dark_since=now), []
    if now - scan.dark_since < DARK_FOR_S:
        return scan, []
    return replace(scan, torch=True), [SetTorch(True)]
