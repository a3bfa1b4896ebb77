"""When to sound the tone, the ticks and the spoken directions."""

from dataclasses import replace

from blade_core.guidance.feedback import BarcodeFraming
from blade_core.guidance.sighting import Sighting
from device.controller.effects import Action, Cue, Guide, Signal, SpeakDirection, WithdrawDirection
from device.controller.scan import directions
from device.controller.state import Scan, ScanStep, State, Steering
from device.speech.prompts.directions import Direction, word_for

PULSE_EVERY_S = 0.5
LOST_AFTER_S = 0.3  # The tone bridges a few missed frames.
STEADY_S = 0.15  # A direction must hold this long to be worth a word.
WORD_S = 0.6  # One word, and the time to react to it.
REPEAT_S = 1.2  # before the same direction is said again
TURN_PACK_AFTER_S = 10.0  # with no barcode in view, before "turn the pack"

Steered = tuple[Steering, list[Action]]


def begin(now: float) -> Steering:
    return Steering(pulse_at=now + PULSE_EVERY_S, turn_pack_at=now + TURN_PACK_AFTER_S)


def see(state: State, scan: Scan, sighting: Sighting) -> ScanStep:
    steering, now = scan.steering, state.now
    wanted = directions.placing(sighting, state.settings.camera_rotation, steering.wanted)
    if wanted:
        framed_at = None
    elif steering.framed_at is None:
        framed_at = now
    else:
        framed_at = steering.framed_at
    if framed_at is not None:
        wanted = directions.remedy(sighting, now - framed_at)
    if sighting.track == scan.spoken_track:
        wanted = None
    # Level 0 would be silent, and silence means off.
    framing = BarcodeFraming(max(sighting.framing.size, 1), max(sighting.framing.alignment, 1))
    actions: list[Action] = [] if framing == steering.framing else [Guide(framing)]
    steering = replace(
        steering,
        framing=framing,
        track=sighting.track,
        followed_since=steering.followed_since if sighting.track == steering.track else now,
        seen_at=now,
        framed_at=framed_at,
        turn_pack_at=now + TURN_PACK_AFTER_S,
    )
    steering, withdrawing = _want(state, steering, wanted)
    steering, saying = _direct(state, steering)  # only ever on a fresh frame
    return replace(scan, steering=steering), actions + withdrawing + saying


def pass_time(state: State, scan: Scan) -> ScanStep:
    steering, now, style = scan.steering, state.now, state.settings.style
    actions: list[Action] = []
    if steering.framing and steering.seen_at is not None and now - steering.seen_at > LOST_AFTER_S:
        steering, withdrawing = _want(state, steering, None)
        steering = replace(steering, framing=None, framed_at=None, pulse_at=now)
        actions += [Guide(None), *withdrawing]
    if now >= steering.pulse_at:
        reading = steering.wanted is None and steering.track != scan.spoken_track
        # Without the tone, the beep is all that shows a scan is still on.
        beep = style.speaks and (reading or not (style.hums or steering.wanted))
        if not steering.framing or beep:
            steering = replace(steering, pulse_at=now + PULSE_EVERY_S)
            actions.append(Signal(Cue.READING if steering.framing else Cue.SEARCHING))
    on_a_pack = state.mode.expects_a_pack()
    if style.speaks and on_a_pack and now >= steering.turn_pack_at and not state.is_speaking:
        steering = replace(steering, turn_pack_at=now + TURN_PACK_AFTER_S)
        steering, saying = _say(steering, Direction.TURN_THE_PACK, now)
        actions += saying
    return replace(scan, steering=steering), actions


def withdraw(state: State, steering: Steering) -> list[Action]:
    """Cut off a direction that is no longer true, if it is still sounding."""
    sounding = steering.said and state.now - steering.said_at < WORD_S
    return [WithdrawDirection()] if sounding else []


def _want(state: State, steering: Steering, wanted: Direction | None) -> Steered:
    if wanted == steering.wanted and steering.said is not Direction.TURN_THE_PACK:
        return steering, []
    withdrawing = withdraw(state, steering)
    return replace(steering, wanted=wanted, wanted_at=state.now, said=None), withdrawing


def _direct(state: State, steering: Steering) -> Steered:
    """Say the wanted direction if it is due. It is never queued: the hand would have moved."""
    pause = REPEAT_S if steering.said else WORD_S
    due = max(steering.wanted_at + STEADY_S, steering.said_at + pause)
    is_free = state.now >= due and not (state.is_speaking or state.mode.is_directing(state.now))
    if steering.wanted and state.settings.style.speaks and is_free:
        return _say(steering, steering.wanted, state.now)
    return steering, []


def _say(steering: Steering, direction: Direction, now: float) -> Steered:
    return replace(steering, said=direction, said_at=now), [SpeakDirection(word_for(direction))]
