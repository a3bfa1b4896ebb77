"""When to give an instruction.

The motor gives it at once. Its phrase comes as soon as nothing else is being said, unless the
next face has arrived by then.
"""

from dataclasses import replace

from device.controller.coaching.memory import USUAL_TURN_S, WORD_S, Coaching, Instruction
from device.controller.coaching.observations import has_had_time_to_turn
from device.controller.coaching.pose_belief import Visit, best_turn, chance_on_last_face
from device.controller.effects import Action, Coach, SpeakDirection, WithdrawTurn
from device.controller.state import Scan, State
from device.data.turns import Turn
from device.speech.prompts.directions import Direction, phrase_for, word_for
from device.speech.text import timing

# Later faces are watched for a barcode as they come round, and while the next phrase is said.
FIRST_WATCH_S = 0.8
SURVEY_S = 1.8  # the longest wait for OCR to tell which way up a face is
ONE_ROUND, SECOND_ROUND_S = 6, 1.5  # After every face, the barcode was missed: look for longer.
SHORT_WORDS = 1.35  # A phrase of short words takes this much longer than most text of its length.
REMIND_S = 3.5  # and twice as long each time: the user may only be listening
ROLL_S, TURNS_BETWEEN_ROLLS = 7.0, 3
POINT_EVERY_S, POINT_AGAIN_S = 1.2, 0.8
# A face with at least this probability of the barcode gets this long to come wholly into view.
LIKELY, LINGER_S = 0.25, 1.6
FIND_AGAIN_S = 2.2  # The hand has this long to find a barcode that has slipped out of view.
# Seconds of tone with no read, before advice on fingers, a turn to the bars' edge, and any turn.
FINGERS_S, EDGE_S, STUCK_S = 2.0, 2.8, 8.0

Coached = tuple[Coaching, list[Action]]


def pass_time(coaching: Coaching, state: State, scan: Scan) -> Coached:
    now = state.now
    if not coaching.visits:
        return coaching, []
    if scan.steering.framing:
        return _during_tone(coaching, state, scan)
    if now - coaching.tone.last_at > FIND_AGAIN_S:
        coaching = replace(coaching, tone=replace(coaching.tone, since=None))
    if coaching.way_to_face and _may_point(coaching, state, scan):
        pointing = SpeakDirection(word_for(coaching.way_to_face))
        return replace(coaching, way_to_face=None, pointed_at=now), [pointing]
    if coaching.instruction:
        return _await_turn(coaching, coaching.instruction, state, scan)
    if _has_looked_enough(coaching, now, scan):
        return _instruct(coaching, _choose(coaching), state, scan)
    return coaching, []


def _is_quiet(coaching: Coaching, state: State, scan: Scan) -> bool:
    word_ends_at = max(coaching.pointed_at, scan.steering.said_at) + WORD_S
    return not state.is_speaking and state.now >= word_ends_at


def _may_point(coaching: Coaching, state: State, scan: Scan) -> bool:
    """Whether to steer to the face now. Too soon after a turn, "left" could seem part of it."""
    if not (state.settings.style.speaks and _is_quiet(coaching, state, scan)):
        return False
    if (instruction := coaching.instruction) is None:
        if _is_worth_seeing_more(coaching, state.now):
            return state.now >= coaching.pointed_at + POINT_AGAIN_S
        is_due = coaching.pointed_at + WORD_S < max(coaching.arrived_at, coaching.tone.last_at)
        return is_due and (not coaching.turns or coaching.visits[-1].had_tone)
    if instruction.said_until is None or instruction.reminders:
        return False
    return state.now >= max(instruction.said_until, coaching.pointed_at) + POINT_EVERY_S


def _is_worth_seeing_more(coaching: Coaching, now: float) -> bool:
    """Whether to wait for all of a likely face. A missed barcode costs a round of the pack."""
    if not coaching.turns or coaching.visits[-1].is_whole or now > coaching.arrived_at + LINGER_S:
        return False
    return chance_on_last_face(coaching.visits) >= LIKELY


def _has_looked_enough(coaching: Coaching, now: float, scan: Scan) -> bool:
    due_at = max(
        scan.began_at + FIRST_WATCH_S,
        coaching.arrived_at + (SECOND_ROUND_S if coaching.turns >= ONE_ROUND else 0),
        coaching.tone.last_at + FIND_AGAIN_S,
        coaching.pointed_at + WORD_S,
    )
    if now < due_at or _is_being_read(scan, now):
        return False
    is_coming_into_view = coaching.way_to_face or now < coaching.pointed_at + POINT_AGAIN_S
    if is_coming_into_view and _is_worth_seeing_more(coaching, now):
        return False
    current = coaching.visits[-1]
    can_reckon = current.asked and any(visit.is_read for visit in coaching.visits)
    # Print that is out of view may yet come into it.
    is_known = current.is_read and (current.up or current.is_whole or not current.is_clear)
    return bool(is_known or can_reckon) or now >= coaching.arrived_at + SURVEY_S


def _is_being_read(scan: Scan, now: float) -> bool:
    return scan.pending_read is not None and now - scan.pending_read.last_at < FIND_AGAIN_S


def _choose(coaching: Coaching) -> Turn:
    """Returns the next turn. A can's end is turned like a box, which brings its side round."""
    follows_a_disc = len(coaching.visits) > 1 and coaching.visits[-2].is_a_disc
    is_round = coaching.visits[-1].is_round or follows_a_disc
    if is_round and coaching.turns >= coaching.next_roll:
        return Turn.ROLL
    return best_turn(coaching.visits)


def _instruct(
    coaching: Coaching, turn: Turn, state: State, scan: Scan, reminders: int = 0
) -> Coached:
    instruction = Instruction(turn, state.now, reminders=reminders)
    coaching = replace(coaching, instruction=instruction, gone_since=None)
    if turn is Turn.ROLL:
        coaching = replace(coaching, next_roll=coaching.turns + TURNS_BETWEEN_ROLLS)
    coaching, saying = _await_turn(coaching, instruction, state, scan)
    return coaching, [Coach(turn), *saying]


def _await_turn(coaching: Coaching, instruction: Instruction, state: State, scan: Scan) -> Coached:
    if instruction.said_until is None:
        if not _is_quiet(coaching, state, scan):
            return coaching, []
        phrase = phrase_for(instruction.turn)
        seconds = SHORT_WORDS * timing.usual_seconds(phrase, state.settings.speech_rate)
        said = replace(instruction, said_until=state.now + seconds)
        return replace(coaching, instruction=said), [SpeakDirection(phrase, may_wait=True)]
    waited_s = state.now - max(instruction.said_until, coaching.tone.last_at)
    if coaching.is_rolling:
        if waited_s >= ROLL_S:
            coaching = coaching.arriving(Visit(ends_a_roll=True), state.now)
        return coaching, []
    is_still_there = coaching.visits[-1].number and coaching.gone_since is None
    if waited_s >= USUAL_TURN_S and not is_still_there:  # The new face is too plain to be told.
        return coaching.arriving(Visit(), state.now), []
    if waited_s >= REMIND_S * 2**instruction.reminders:
        return _instruct(coaching, instruction.turn, state, scan, instruction.reminders + 1)
    return coaching, []


def _during_tone(coaching: Coaching, state: State, scan: Scan) -> Coached:
    """Advise on a barcode that does not read. It may be round an edge, covered, or false."""
    now, steering = state.now, scan.steering
    if coaching.tone.since is None:
        return _tone_begins(coaching, now)
    unread_s, tone = now - coaching.tone.since, replace(coaching.tone, last_at=now)
    way = None if steering.wanted is Direction.SLOWER else steering.wanted
    coaching = replace(coaching, tone=tone, way_to_face=way)
    if coaching.instruction and coaching.has_phrase(now):
        return _await_turn(coaching, coaching.instruction, state, scan)
    if _is_being_read(scan, now) or steering.track == scan.spoken_track:
        return coaching, []
    if coaching.instruction and not coaching.is_rolling:
        if now >= (coaching.instruction.said_until or now) + USUAL_TURN_S:
            return _tone_begins(coaching, now)
        return coaching, []
    edge = None if coaching.is_rolling else coaching.visits[-1].bars_at
    if (edge and unread_s >= EDGE_S) or unread_s >= STUCK_S:
        coaching = replace(coaching, tone=replace(tone, since=now))
        return _instruct(coaching, edge or _choose(coaching), state, scan)
    is_due = min(unread_s, now - tone.fingers_at) >= FINGERS_S and steering.wanted is None
    if is_due and _is_quiet(coaching, state, scan):
        coaching = replace(coaching, tone=replace(tone, fingers_at=now), pointed_at=now)
        return coaching, [SpeakDirection(word_for(Direction.FINGERS))]
    return coaching, []


def _tone_begins(coaching: Coaching, now: float) -> Coached:
    """Credit the barcode to this face if the turn's phrase has not ended, or else to the next."""
    coaching = replace(coaching, tone=replace(coaching.tone, since=now, last_at=now))
    if coaching.has_phrase(now):
        if coaching.visits[-1].had_tone:  # This face's barcode has already failed to read.
            return coaching, []
        return replace(coaching, instruction=None).noting(had_tone=True), [WithdrawTurn()]
    if coaching.is_rolling:
        return coaching, []
    if coaching.instruction and has_had_time_to_turn(coaching, now):
        coaching = coaching.arriving(Visit(), now)
    return coaching.noting(had_tone=True), []
