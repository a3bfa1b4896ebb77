"""Record, replace or delete a voice label. Nothing is confirmed aloud before it is stored."""

from dataclasses import replace

from device.controller.answer import telling
from device.controller.effects import (
    Action,
    CancelSpeech,
    Cue,
    DeleteLabel,
    DiscardRecording,
    RequestSpeech,
    SaveLabel,
    Signal,
    StartRecording,
)
from device.controller.events import LookedUp
from device.controller.scan import scanning
from device.controller.state import Labelling, LabelPhase, State, Step
from device.speech.prompts import label_words
from hw.buttons import Button

BEEP_S = 0.35  # The beep and its pulse must be over before the microphone opens.
MAX_LABEL_S = 10.0
DECIDE_S = 12.0  # to confirm a deletion


def begin(state: State) -> Step:
    """Start a label for the current answer. After a failed scan, the last code is another's."""
    if not (state.code and state.answer and state.answer_is_current):
        return state, [RequestSpeech(label_words.scan_first())]
    labelling = Labelling(state.code, state.answer.label)
    state, stopping = scanning.stop(state)
    prompt = label_words.replace() if labelling.old else label_words.record()
    return replace(state, labelling=labelling), [*stopping, RequestSpeech(prompt)]


def press(state: State, labelling: Labelling, button: Button) -> Step:
    match button, labelling.phase:
        case Button.INFO, LabelPhase.PROMPT | LabelPhase.BEEP:
            return _beep(state, labelling)
        case Button.INFO, LabelPhase.RECORDING:
            return _save(state, labelling)
        case Button.MODE, LabelPhase.DELETING if labelling.old:
            return replace(state, labelling=None), [DeleteLabel(labelling.code, labelling.old.gtin)]
        case Button.MODE, _ if labelling.old:
            state, abandoning = abandon(state)
            asking = _enter(state, labelling, LabelPhase.DELETING, DECIDE_S)
            return asking, [*abandoning, RequestSpeech(label_words.confirm_delete())]
    return _cancel(state)


def pass_time(state: State, labelling: Labelling) -> Step:
    is_prompting = labelling.phase is LabelPhase.PROMPT and state.is_speaking
    if is_prompting or state.now < labelling.until:
        return state, []
    match labelling.phase:
        case LabelPhase.PROMPT:
            return _beep(state, labelling)
        case LabelPhase.BEEP:
            return _enter(state, labelling, LabelPhase.RECORDING, MAX_LABEL_S), [StartRecording()]
        case LabelPhase.RECORDING:
            return _save(state, labelling)
        case LabelPhase.DELETING:
            return _cancel(state)


def confirm(state: State, found: LookedUp, deleted: bool) -> Step:
    state = telling.remember(state, found)
    if deleted or found.entry.label is None:
        return state, [RequestSpeech(label_words.deleted() if deleted else label_words.saved())]
    return state, [RequestSpeech((label_words.saved(), found.entry.label))]


def abandon(state: State) -> Step:
    recording = state.labelling and state.labelling.phase is LabelPhase.RECORDING
    return replace(state, labelling=None), [DiscardRecording()] if recording else []


def interrupt(state: State, news: list[Action]) -> Step:
    """The microphone would record `news`, so any labelling ends, and the user is told."""
    told = [RequestSpeech(label_words.interrupted(), urgent=False)] if state.labelling else []
    state, abandoning = abandon(state)
    return state, [*abandoning, *news, *told]


def _beep(state: State, labelling: Labelling) -> Step:
    return _enter(state, labelling, LabelPhase.BEEP, BEEP_S), [CancelSpeech(), Signal(Cue.RECORD)]


def _save(state: State, labelling: Labelling) -> Step:
    return replace(state, labelling=None), [SaveLabel(labelling.code)]


def _cancel(state: State) -> Step:
    state, abandoning = abandon(state)
    return state, [*abandoning, Signal(Cue.STOP), RequestSpeech(label_words.unchanged())]


def _enter(state: State, labelling: Labelling, phase: LabelPhase, seconds: float) -> State:
    return replace(state, labelling=replace(labelling, phase=phase, until=state.now + seconds))
