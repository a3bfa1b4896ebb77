"""Follow a USB stick from being plugged in to being pulled out."""

from dataclasses import replace

from device.controller.answer import current
from device.controller.effects import Action, LoadMenuData, RestoreSettings, StartJob
from device.controller.speech import scheduler
from device.controller.state import Running, State, Step
from device.data.jobs import (
    Content,
    Imported,
    Outcome,
    Progress,
    Skipped,
    StickRequest,
    Survey,
    Surveyed,
    SystemJob,
)


def start(state: State, request: StickRequest) -> Step:
    return replace(state, jobs=state.jobs.with_job(Running(request))), [StartJob(request)]


def note_change(state: State, any_is_in: bool) -> Step:
    """Forget what was found, and search again, because this may be another stick."""
    state = scheduler.forget(state, lambda alert: isinstance(alert.topic, Surveyed | Progress))
    jobs = replace(state.jobs, stick=None, needs_survey=any_is_in, stick_has_changed=True)
    return _survey_if_free(replace(state, jobs=jobs))


def conclude(state: State, running: Running, outcome: Outcome) -> tuple[Step, Outcome]:
    """Handle a stick job's end. Also returns the outcome that the user should hear."""
    actions: list[Action] = []
    if isinstance(running.request, Survey) and state.jobs.stick_has_changed:
        outcome = Skipped()
    if isinstance(outcome, Surveyed):
        state = replace(state, jobs=replace(state.jobs, stick=outcome))
    if isinstance(outcome, Imported) and outcome.content is Content.BACKUP:
        state = current.forget(state)  # It may have brought more allergens.
        actions += [RestoreSettings(), LoadMenuData()]
    state, surveying = _survey_if_free(state)
    return (state, actions + surveying), outcome


def _survey_if_free(state: State) -> Step:
    if not state.jobs.needs_survey or state.jobs.doing(SystemJob.STICK):
        return state, []
    jobs = replace(state.jobs, needs_survey=False, stick_has_changed=False)
    return start(replace(state, jobs=jobs), Survey())
