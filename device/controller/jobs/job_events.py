"""What the controller does when a job reports, or a stick comes or goes."""

from dataclasses import replace

from device.controller.effects import Action
from device.controller.jobs import update, usb
from device.controller.menu import page
from device.controller.menu.pages.stick import StickPage
from device.controller.speech import notifications
from device.controller.state import State, Step
from device.data.jobs import Progress, Report, Skipped, Survey, SystemJob


def hear(state: State, job: SystemJob, report: Report) -> Step:
    running = state.jobs.doing(job)
    if running is None:  # It has been stopped.
        return state, []
    if isinstance(report, Progress):
        if isinstance(running.request, Survey) and not state.jobs.stick_has_changed:
            state = notifications.add(state, report)
        return replace(state, jobs=state.jobs.with_job(replace(running, progress=report))), []
    state = replace(state, jobs=state.jobs.without(job))
    actions: list[Action] = []
    if job is SystemJob.UPDATE:
        (state, actions), report = update.conclude(state, running, report)
    elif job is SystemJob.STICK:
        (state, actions), report = usb.conclude(state, running, report)
    return state if isinstance(report, Skipped) else notifications.add(state, report), actions


def note_stick(state: State, any_is_in: bool) -> Step:
    leaving: list[Action] = []
    if state.menu and isinstance(state.menu.page, StickPage):  # Its items are gone.
        state, leaving = page.leave(state)
    state, surveying = usb.note_change(state, any_is_in)
    return state, leaving + surveying
