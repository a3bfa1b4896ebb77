"""Which reads are of the pack that the user means, and what each does to the scan."""

from dataclasses import replace

from device.controller.answer.current import SAME_ITEM_S
from device.controller.effects import Action, Cue, Signal
from device.controller.events import Decoded
from device.controller.scan import scanning
from device.controller.scan.scanning import GIVE_UP_S
from device.controller.state import PendingRead, Scan, State, Step
from device.data.catalog.keys import CodeKind

WELL_AIMED = 4  # level, of both size and alignment
DWELL_S, AIMED_DWELL_S = 0.3, 0.15  # in view before a read counts; less if well aimed


def consider(state: State, scan: Scan, decoded: Decoded) -> Step:
    """Accept a read once its code has stayed in view, as it may be a neighbour's, swept past."""
    if decoded.read.kind is CodeKind.WIFI:  # It holds a password, so it is never looked up.
        return pass_over(state, scan, decoded), []
    if not state.mode.seeks_barcodes:
        return state.mode.react(state, decoded)
    if not decoded.read.ends_search:
        return _mention(state, scan, decoded)
    pending_read, now, framing = scan.pending_read, state.now, scan.steering.framing
    key = decoded.read.key
    if not (
        pending_read
        and pending_read.decoded.read.key == key
        and now - pending_read.last_at < SAME_ITEM_S
    ):
        pending_read = PendingRead(decoded, now, now)
    steady = now - scan.steering.followed_since >= AIMED_DWELL_S
    followed = steady and decoded.track == scan.steering.track
    aimed = followed and framing and min(framing.size, framing.alignment) >= WELL_AIMED
    if aimed or now - pending_read.first_at >= DWELL_S or (scan.spoken and scan.spoken.key == key):
        return _accept(state, replace(scan, pending_read=None), decoded)
    scan = replace(scan, pending_read=replace(pending_read, last_at=now))
    return replace(state, scan=scan), []


def pass_over(state: State, scan: Scan, decoded: Decoded) -> State:
    """Stop steering the hand to this code, and do nothing else with it."""
    mentioned = scan.mentioned | {decoded.read.key}
    return replace(state, scan=replace(scan, mentioned=mentioned, spoken_track=decoded.track))


def end_of_footage(state: State, scan: Scan) -> Step:
    """End the scan. A code read in the last frames is accepted without its full dwell time."""
    accepting: list[Action] = []
    if scan.pending_read and state.now - scan.pending_read.last_at < DWELL_S:
        state, accepting = _accept(state, scan, scan.pending_read.decoded)
    if state.scan is None:
        return state, accepting
    state, ending = scanning.give_up(state, state.scan)
    return state, accepting + ending


def _accept(state: State, scan: Scan, decoded: Decoded) -> Step:
    code, spoken = decoded.read, scan.spoken
    announcing: list[Action] = [Signal(Cue.READ), state.mode.look_up(code)]
    if not scan.item_after_item:
        state, stopping = scanning.stop(state)
        return state, stopping + announcing
    is_new = scan.is_another_pack(code)
    scan = replace(
        scan,
        spoken=code if is_new else spoken,
        spoken_track=decoded.track,
        spoken_read_at=state.now,
        unread_in_view=False,
        has_read=True,
        steering=replace(scan.steering, seen_at=state.now),
        give_up_at=state.now + GIVE_UP_S if is_new else scan.give_up_at,
    )
    return replace(state, scan=scan), announcing if is_new else []


def _mention(state: State, scan: Scan, decoded: Decoded) -> Step:
    """A coupon, a sticker or a link is said once, with no chime, and the search goes on."""
    key = decoded.read.key
    # It must not talk over a product's answer, or take its place under Info.
    if scan.spoken and (state.answer_is_current or state.is_speaking):
        return state, []
    scan = replace(scan, spoken_track=decoded.track, unread_in_view=False)
    if key in scan.mentioned:
        return replace(state, scan=scan), []
    scan = replace(scan, mentioned=scan.mentioned | {key})
    return replace(state, scan=scan), [state.mode.look_up(decoded.read)]
