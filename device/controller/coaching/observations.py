"""Turns the OCR stage's observations of the pack into a list of the faces that were visited."""

from dataclasses import replace

from device.controller.coaching.memory import Coaching
from device.controller.coaching.pose_belief import Visit
from device.controller.scan import directions
from device.controller.state import Scan, State
from device.data.printed import Face
from device.data.settings import Style
from device.data.turns import CLOCKWISE, Turn
from device.speech.prompts.directions import Direction

QUICKEST_TURN_S = 1.4  # from an instruction's start. A new face sooner than that is a flicker.
REACT_S = 0.6  # from the end of a phrase until a turn can show
AWAY_S = 0.6  # A face that comes back after this long is another that looks like it.
HALF_OUT_OF_VIEW = 0.4  # of the way from the middle of the frame to its edge
CODE_FIRST_S = 1.2  # So soon after the tone, the way to its barcode matters more than the face.


def see(coaching: Coaching, face: Face, state: State, scan: Scan) -> Coaching:
    now, mount_degrees = state.now, state.settings.camera_rotation
    seen = _visit_of(face, mount_degrees)
    # With no pack in view, the way that it went is the best guess.
    is_placed = (face.is_clear or face.off_to or face.overfills) and not face.is_read
    if is_placed and now - coaching.tone.last_at > CODE_FIRST_S:
        coaching = replace(coaching, way_to_face=_way_to(face, mount_degrees))
    if not coaching.visits:
        return replace(coaching, visits=(seen,), arrived_at=now)
    if face.is_read:  # OCR is slow, so this is from an old frame.
        return _learn(coaching, seen)
    if scan.steering.framing:
        return coaching.noting(bars_at=seen.bars_at or coaching.visits[-1].bars_at)
    if face.is_at_rest and _is_a_better_view(coaching, seen, state):
        return _learn(replace(coaching, gone_since=None).noting(number=seen.number), seen)
    return _follow(coaching, seen, face.is_at_rest, now)


def has_had_time_to_turn(coaching: Coaching, now: float) -> bool:
    return coaching.instruction is None or now - coaching.instruction.given_at >= QUICKEST_TURN_S


def _is_a_better_view(coaching: Coaching, seen: Visit, state: State) -> bool:
    """Whether this is more of a partly seen face, because the user cannot have turned yet."""
    instruction = coaching.instruction
    if instruction is None or state.settings.style is Style.VIBRATION or not seen.number:
        return False
    is_too_soon = instruction.said_until is None or state.now < instruction.said_until + REACT_S
    return is_too_soon and not coaching.visits[-1].is_whole


def _follow(coaching: Coaching, seen: Visit, is_at_rest: bool, now: float) -> Coaching:
    current = coaching.visits[-1]
    if coaching.instruction is None and not current.number:
        return _learn(coaching, seen)
    was_away = coaching.gone_since is not None and now - coaching.gone_since >= AWAY_S
    if seen.number and seen.number == current.number and not (coaching.instruction and was_away):
        return _learn(replace(coaching, gone_since=None), seen)
    if is_at_rest and has_had_time_to_turn(coaching, now) and not coaching.is_rolling:
        return coaching.arriving(seen, now)
    return replace(coaching, gone_since=coaching.gone_since or now)


def _learn(coaching: Coaching, seen: Visit) -> Coaching:
    """Add to what is known of the present face, unless it was another that was seen."""
    known = coaching.visits[-1]
    if seen.number and known.number and seen.number != known.number:
        return coaching
    is_surer = seen.up and seen.is_clear and not known.is_clear
    # A face that is being turned away looks slimmer than it is.
    has_a_shape = known.slim_towards or known.is_broad or coaching.instruction
    return coaching.noting(
        number=known.number or seen.number,
        is_clear=known.is_clear or seen.is_clear,
        is_whole=known.is_whole or seen.is_whole,
        is_read=known.is_read or seen.is_read,
        up=seen.up if is_surer else known.up or seen.up,
        slim_towards=known.slim_towards if has_a_shape else seen.slim_towards,
        is_broad=known.is_broad if has_a_shape else seen.is_broad,
        is_round=known.is_round or seen.is_round,
        is_a_disc=known.is_a_disc or seen.is_a_disc,
        has_table=known.has_table or seen.has_table,
        # While the pack turns, a barcode on the next face always passes an edge.
        bars_at=known.bars_at if coaching.instruction else known.bars_at or seen.bars_at,
    )


def _visit_of(face: Face, mount_degrees: int) -> Visit:
    def side(degrees: float | None) -> Turn | None:
        return None if degrees is None else CLOCKWISE[round((degrees + mount_degrees) / 90) % 4]

    return Visit(
        number=face.number,
        is_clear=face.is_clear and face.is_read,
        is_whole=face.is_clear and not (face.off_to or face.overfills),
        is_read=face.is_read,
        up=side(face.up),
        slim_towards=side(face.slim_towards),
        is_broad=face.is_broad,
        is_round=face.is_round,
        is_a_disc=face.is_a_disc,
        has_table=face.has_table,
        bars_at=side(face.bars_at),
    )


def _way_to(face: Face, mount_degrees: int) -> Direction | None:
    if face.off_to and max(map(abs, face.off_to)) > HALF_OUT_OF_VIEW:
        return directions.to_pack(face.off_to, mount_degrees)
    return Direction.FARTHER if face.overfills else None
