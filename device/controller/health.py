"""Starting, faults, the battery and switching off."""

from dataclasses import replace

from device.controller.answer import voice_label
from device.controller.effects import Action, Alert, CancelSpeech, Cue, RequestSpeech, Signal
from device.controller.events import Booted
from device.controller.scan import scanning
from device.controller.speech import scheduler
from device.controller.state import Power, State, Step
from device.data.faults import Fault
from device.speech.prompts import health_words, scan_words
from hw.battery import Charge

PREVENT_SCANNING = (Fault.CAMERA, Fault.VISION)
LASTING = (*PREVENT_SCANNING, Fault.SOUND, Fault.PRINT)  # kept in the state until they are cleared
WARN_AT = (20, 10)  # percent
EMPTY_PERCENT = 3  # percent
MIN_EMPTY_READINGS = 2  # The motor's load can make one reading dip.
REARM_ABOVE = 5  # percent above a level that was warned of, at which it can be warned of again
_LOW_BATTERY = "low battery"  # a warning's topic


def boot(state: State, event: Booted) -> Step:
    state = replace(state, starting=False)
    if state.faults.intersection(PREVENT_SCANNING):
        return state, []  # The fault has been spoken, and "ready" would be untrue.
    actions: list[Action] = [Signal(Cue.READY), RequestSpeech(health_words.ready(), urgent=False)]
    if event.catalog_is_empty:
        actions.append(RequestSpeech(scan_words.empty_catalog(), urgent=False))
    return state, actions


def keep_waiting(state: State, in_words: bool) -> Step:
    state = replace(state, starting=True)
    if in_words:
        return state, [RequestSpeech(health_words.starting(), urgent=False)]
    return state, [Signal(Cue.SEARCHING)]


def report(state: State, fault: Fault) -> Step:
    if fault is Fault.PRINT and fault in state.faults:
        return state, []  # Once is enough: barcodes still work.
    news: list[Action] = []
    if fault in (*PREVENT_SCANNING, *state.mode.also_needs):
        state, news = scanning.stop(state)
    if fault in LASTING:
        state = replace(state, faults=state.faults | {fault})
    if fault is Fault.SOUND:
        news += [Signal(Cue.NO_SOUND), RequestSpeech(health_words.failed(fault), urgent=False)]
    else:
        news += [Signal(Cue.FAULT), _warn(fault, health_words.failed(fault))]
    if fault is Fault.MICROPHONE:  # Its sentence already says that no label was saved.
        state, abandoning = voice_label.abandon(state)
        return state, [*abandoning, *news]
    return voice_label.interrupt(state, news)


def mend(state: State, fault: Fault) -> Step:
    state = _forget_warning(replace(state, faults=state.faults - {fault}), fault)
    if state.starting or state.faults.intersection(PREVENT_SCANNING):
        return state, []
    news: list[Action] = [
        Signal(Cue.READY),
        RequestSpeech(health_words.mended(fault), urgent=False),
    ]
    return voice_label.interrupt(state, news)


def refuse_to_scan(state: State) -> Step | None:
    for fault in (*PREVENT_SCANNING, *state.mode.also_needs):
        if fault in state.faults:
            return state, [Signal(Cue.FAULT), _warn(fault, health_words.failed(fault), urgent=True)]
    if state.starting:
        return state, [Signal(Cue.STOP), RequestSpeech(health_words.starting())]
    return None


def note_charge(state: State, charge: Charge | None) -> Step:
    if charge is None:
        return replace(state, power=Power()), []
    if charge.charging:
        return _forget_warning(replace(state, power=Power(charge)), _LOW_BATTERY), []
    power = state.power
    warned = power.warned_at if charge.percent <= power.warned_at + REARM_ABOVE else 100
    power = Power(
        charge, warned, power.empty_readings + 1 if charge.percent <= EMPTY_PERCENT else 0
    )
    state = replace(state, power=power)
    if power.empty_readings >= MIN_EMPTY_READINGS:
        return switch_off(state, health_words.battery_empty())
    passed = [level for level in WARN_AT if charge.percent <= level < warned]
    if not passed or state.labelling:
        return state, []
    state = replace(state, power=replace(power, warned_at=min(passed)))
    return state, [_warn(_LOW_BATTERY, health_words.battery_low(charge.percent))]


def switch_off(state: State, farewell: str) -> Step:
    state, actions = reset(state)
    return replace(state, switching_off=True), [*actions, Signal(Cue.STOP), RequestSpeech(farewell)]


def reset(state: State, quietly: bool = False) -> Step:
    """End whatever is going on, and forget the last answer. Running jobs go on."""
    state, stopping = scanning.stop(state)
    state, abandoning = voice_label.abandon(state)
    mode = state.mode.without_scan()
    fresh = State(state.settings, state.modes, type(mode)(), state.now, faults=state.faults)
    fresh = replace(fresh, jobs=state.jobs, speech=scheduler.after_reset(state.speech))
    return fresh, [*stopping, *abandoning, *([] if quietly else [CancelSpeech()])]


def announce_recording(state: State, on: bool) -> Step:
    """Say that recording starts or stops. The user must know when pictures are being kept."""
    if not on:
        return voice_label.interrupt(
            state, [RequestSpeech(health_words.recording_stopped(), urgent=False)]
        )
    news = [Signal(Cue.RECORD), RequestSpeech(health_words.recording()), *state.mode.opening()]
    return voice_label.interrupt(state, news)


def _forget_warning(state: State, topic: object) -> State:
    return scheduler.forget(state, lambda alert: alert.topic == topic)


def _warn(topic: object, text: str, urgent: bool = False) -> RequestSpeech:
    return RequestSpeech(text, urgent, Alert(topic, text))
