"""Import what a USB stick holds, or write to it."""

from dataclasses import dataclass

from device.controller.effects import RequestSpeech
from device.controller.jobs import usb
from device.controller.menu import page
from device.controller.menu.page import BACK
from device.controller.state import MenuItem, MenuPage, State, Step
from device.data.jobs import Document, Find, Import, Save, StickRequest, SystemJob, Trouble
from device.speech.prompts import job_words, stick_words


@dataclass(frozen=True)
class StickPage(MenuPage):
    def items(self, state: State) -> list[MenuItem]:
        finds = state.jobs.stick.finds if state.jobs.stick else ()
        return [*map(_import, finds), *map(_save, Document), BACK]


def _import(find: Find) -> MenuItem:
    return MenuItem(lambda state: stick_words.offer(find), lambda state: _ask(state, Import(find)))


def _save(document: Document) -> MenuItem:
    return MenuItem(
        lambda state: stick_words.save_item(document), lambda state: _ask(state, Save(document))
    )


def _ask(state: State, request: StickRequest) -> Step:
    if running := state.jobs.doing(SystemJob.STICK):
        return state, [RequestSpeech(stick_words.still_busy(running.progress))]
    state, starting = usb.start(state, request)
    return state, [*starting, RequestSpeech(stick_words.begun(request))]


def _describe(state: State) -> str:
    if running := state.jobs.doing(SystemJob.STICK):
        return stick_words.still_busy(running.progress)
    return stick_words.holds(state.jobs.stick) if state.jobs.stick else stick_words.group()


def _open(state: State) -> Step:
    if not state.menu_data.has_jobs:
        return state, [RequestSpeech(job_words.trouble(Trouble.NOT_INSTALLED))]
    if state.jobs.doing(SystemJob.STICK):
        return page.say_item(state)
    if state.jobs.stick:
        return page.enter(state, StickPage())
    return state, [RequestSpeech(stick_words.plug_one_in())]


GROUP = MenuItem(_describe, _open)
