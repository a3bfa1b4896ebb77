"""(state, event) -> (state, effects). The device, replay, the simulator and the tests run this."""

from collections.abc import Callable
from dataclasses import replace

from device.controller import events, health, modes
from device.controller.answer import current, telling, voice_label
from device.controller.effects import Action, Cue, Effect, RequestSpeech, Signal, SkipSentence
from device.controller.events import Event
from device.controller.jobs import job_events, update
from device.controller.menu import navigation, set_up, welcome
from device.controller.menu.pages import allergens
from device.controller.scan import accepting, aligning, scanning
from device.controller.speech import notifications, scheduler
from device.controller.state import Scan, ScanStep, State, Step, Welcome
from device.data.faults import Fault
from device.data.settings import Settings
from device.speech.prompts import health_words, label_words
from device.speech.text.language import speaking as in_language
from hw.buttons import Button


def first_state(settings: Settings) -> State:
    usable = modes.MODES
    if settings.print == "off":
        usable = tuple(mode for mode in usable if Fault.PRINT not in mode.also_needs)
    return State(settings, usable, usable[0])


def step(state: State, event: Event) -> tuple[State, list[Effect]]:
    by_user = isinstance(event, events.Pressed)
    # A new language is confirmed in that language.
    settings = event.settings if isinstance(event, events.SettingChanged) else state.settings
    with in_language(settings.language):
        state, actions = _react(current.observe(state, event), event)
        if by_user and Fault.SOUND in state.faults:
            actions.append(Signal(Cue.NO_SOUND))  # The motor tells why the press gets no speech.
        if not state.scan and (mode := state.mode.without_scan()) is not state.mode:
            state = replace(state, mode=mode)
        state, effects = scheduler.arrange(state, actions, by_user)
        return notifications.drop_answered_offer(state), effects


def _react(state: State, event: Event) -> Step:
    match event, state.scan:
        case events.Tick(now), _:
            state, actions = _pass_time(replace(state, now=now))
            return (state, actions) if actions else _pass_time_for_jobs(state)
        case events.SpeechStarted() | events.SpeechEnded() as report, _:
            return scheduler.note_report(state, report), []
        case _ if state.switching_off:
            return state, []
        case events.Sighted() as sighted, Scan() as scan:
            return scanning.see(state, scan, sighted)
        case events.Tilted() as tilt, Scan() as scan:
            return _with_scan(state, aligning.feel(scan, tilt, state.now))
        case events.Decoded() as decoded, Scan() as scan:
            taken = state.mode.decoded(state, scan, decoded)
            return taken or accepting.consider(state, scan, decoded)
        case events.FootageEnded(), Scan() as scan:
            return state.mode.end_of_footage(state, scan) or accepting.end_of_footage(state, scan)
        case events.Pressed(button, held), _:
            return _in_turn(state, welcome.note_press, lambda state: _press(state, button, held))
        case events.Relabelled(found, deleted), _:
            return voice_label.confirm(state, found, deleted)
        case events.NothingHeard(), _:
            return state, [Signal(Cue.STOP), RequestSpeech(label_words.nothing_heard())]
        case events.SettingChanged() as change, _:
            return navigation.confirm(state, change)
        case events.MenuData() as menu_data, _:
            return replace(state, menu_data=menu_data), []
        case events.AllergensChanged() as changed, _:
            return allergens.confirm(state, changed)
        case events.JobReported(job, report), _:
            return job_events.hear(state, job, report)
        case events.SticksChanged(any_is_in), _:
            return job_events.note_stick(state, any_is_in)
        case events.Starting(in_words), _:
            return health.keep_waiting(state, in_words)
        case events.Booted() as booted, _:
            return _boot(state, booted)
        case events.Faulted(fault), _:
            return health.report(state, fault)
        case events.FaultCleared(fault), _:
            return health.mend(state, fault)
        case events.Charged(charge), _:
            return health.note_charge(state, charge)
        case events.Stopping(), _:
            return health.switch_off(state, health_words.stopping())
        case events.Reset(quietly), _:
            return health.reset(state, quietly)
        case events.LabelRecording(on), _:
            return health.announce_recording(state, on)
    return state.mode.react(state, event)


def _in_turn(state: State, *steps: Callable[[State], Step]) -> Step:
    actions: list[Action] = []
    for each in steps:
        state, more = each(state)
        actions += more
    return state, actions


def _boot(state: State, booted: events.Booted) -> Step:
    state = update.boot(state, booted.update_is_unfinished)
    state, ready = health.boot(replace(state, welcome=Welcome(booted.first_time)), booted)
    if not ready or state.scan or state.labelling or state.menu:
        return state, ready
    if booted.wants_set_up:
        state, welcoming = set_up.begin(state, unasked=True)
    else:
        state, welcoming = welcome.give_lesson(state)
    return state, ready + welcoming


def _pass_time_for_jobs(state: State) -> Step:
    if state.switching_off:
        return state, []
    return _in_turn(state, update.pass_time, notifications.pass_time)


def _pass_time(state: State) -> Step:
    if state.labelling:
        return voice_label.pass_time(state, state.labelling)
    if state.menu:
        return navigation.pass_time(state, state.menu)
    actions: list[Action] = []
    if state.scan:
        state, actions = scanning.pass_time(state, state.scan)
    state, more = state.mode.pass_time(state)
    return state, actions + more


def _press(state: State, button: Button, held: bool) -> Step:
    if state.labelling:
        return voice_label.press(state, state.labelling, button)
    if button is Button.INFO and not held and _skips_a_sentence(state):
        return state, [SkipSentence()]
    if state.menu and state.menu.unasked and navigation.is_way_out(button, held):
        skipping = welcome.skip_set_up(state) if state.menu.is_set_up else []
        state, actions = _press(replace(state, menu=None), button, held)
        return state, actions + skipping
    if state.menu:
        return navigation.press(state, state.menu, button, held)
    if taken := state.mode.press(state, button, held):
        return taken
    if button is Button.MODE and held:
        return navigation.begin(state)
    if button is Button.MODE:
        return _switch_mode(state)
    if button is Button.INFO:
        return state.mode.press_info(state, held)
    if not state.scan and (refusal := health.refuse_to_scan(state)):
        return refusal
    return scanning.press(state, held)


def _skips_a_sentence(state: State) -> bool:
    if not state.speech.sentences:
        return False
    if state.menu:
        return True
    return state.mode.info_skips_sentences and not telling.passes_over_a_detail(state)


def _switch_mode(state: State) -> Step:
    state, stopping = scanning.stop(state)
    place = [each.name for each in state.modes].index(state.mode.name)
    mode = state.modes[(place + 1) % len(state.modes)]
    return replace(state, mode=mode), [
        *stopping,
        RequestSpeech(mode.spoken_name()),
        *mode.opening(),
    ]


def _with_scan(state: State, stepped: ScanStep) -> Step:
    scan, actions = stepped
    return replace(state, scan=scan), actions
