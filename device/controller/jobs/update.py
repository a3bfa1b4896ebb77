"""Start and stop the update: when asked, after a cut, and weekly."""

from dataclasses import replace

from device.controller.effects import (
    Action,
    LoadMenuData,
    RequestSpeech,
    SetFlagFile,
    StartJob,
    StopJob,
)
from device.controller.state import Running, State, Step
from device.data.jobs import Failed, Outcome, Skipped, SystemJob, Trouble, Update
from device.data.storage.flag_files import FlagFile
from device.speech.prompts import update_words

ENOUGH_CHARGE, TOO_LITTLE_CHARGE = 50, 20  # percent, to begin and to go on unasked
FIRST_CHECK_S = 120.0  # after the start, when Wi-Fi and the clock have had time
CHECK_EVERY_S = 15 * 60.0
AFTER_A_FAILURE_S = 6 * 3600.0  # so that it is not spoken every quarter of an hour


def boot(state: State, is_unfinished: bool) -> State:
    jobs = replace(state.jobs, owes_update=is_unfinished, check_at=state.now + FIRST_CHECK_S)
    return replace(state, jobs=jobs)


def under_way(state: State) -> Running | None:
    """Returns the running update, unless it is an automatic one with no progress yet."""
    running = state.jobs.doing(SystemJob.UPDATE)
    return running if running and (running.progress or not _is_unasked(running)) else None


def begin(state: State) -> Step:
    request = Update(state.settings.country)
    state, marking = _owe(replace(state, jobs=state.jobs.with_job(Running(request))), True)
    return state, [*marking, StartJob(request), RequestSpeech(update_words.begun())]


def stop(state: State) -> Step:
    """Stop the update. Returns no actions if there was nothing to stop."""
    stopping: list[Action] = (
        [StopJob(SystemJob.UPDATE)] if state.jobs.doing(SystemJob.UPDATE) else []
    )
    jobs = replace(state.jobs.without(SystemJob.UPDATE), check_at=state.now + AFTER_A_FAILURE_S)
    state, marking = _owe(replace(state, jobs=jobs), False)
    return state, stopping + marking


def pass_time(state: State) -> Step:
    jobs = state.jobs
    if running := jobs.doing(SystemJob.UPDATE):
        if _is_unasked(running) and not _has_charge(state, TOO_LITTLE_CHARGE):
            return replace(state, jobs=jobs.without(SystemJob.UPDATE)), [StopJob(SystemJob.UPDATE)]
        return state, []
    if state.now < jobs.check_at:
        return state, []
    jobs = replace(jobs, check_at=state.now + CHECK_EVERY_S)
    is_wanted = jobs.owes_update or state.settings.weekly_update
    if not (is_wanted and _has_charge(state, ENOUGH_CHARGE)):
        return replace(state, jobs=jobs), []
    request = Update(state.settings.country, unasked=True, only_if_stale=not jobs.owes_update)
    return replace(state, jobs=jobs.with_job(Running(request))), [StartJob(request)]


def conclude(state: State, running: Running, outcome: Outcome) -> tuple[Step, Outcome]:
    """Handle the update's end. Also returns the outcome that the user should hear."""
    if outcome == Failed(Trouble.NO_NETWORK) and _is_unasked(running):
        outcome = Skipped()
    if isinstance(outcome, Skipped):
        return (state, []), outcome
    is_cut_off = outcome == Failed(Trouble.CUT_OFF)
    wait_s = CHECK_EVERY_S if is_cut_off else AFTER_A_FAILURE_S
    state = replace(state, jobs=replace(state.jobs, check_at=state.now + wait_s))
    state, marking = _owe(state, is_cut_off)
    return (state, [*marking, LoadMenuData()]), outcome


def _owe(state: State, owed: bool) -> Step:
    if owed == state.jobs.owes_update:
        return state, []
    jobs = replace(state.jobs, owes_update=owed)
    return replace(state, jobs=jobs), [SetFlagFile(FlagFile.UPDATE_UNFINISHED, owed)]


def _is_unasked(running: Running) -> bool:
    return isinstance(running.request, Update) and running.request.unasked


def _has_charge(state: State, percent: int) -> bool:
    """Whether the battery suffices. True with no gauge, because a power cut loses nothing."""
    charge = state.power.charge
    return charge is None or charge.charging or charge.percent >= percent
