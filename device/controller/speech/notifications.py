"""A job's news waits for a quiet moment, and is said again if it is cut off."""

import re
from dataclasses import replace

from device.controller.effects import Action, CancelSpeech, Effect, RequestSpeech
from device.controller.menu import page
from device.controller.menu.pages.stick import StickPage
from device.controller.speech import scheduler
from device.controller.state import Menu, News, State, Step
from device.data.faults import Fault
from device.data.jobs import Failed, Imported, Progress, Report, Saved, Surveyed, SystemJob, Updated
from device.speech.prompts import job_words, stick_words
from device.speech.text import timing
from device.speech.text.formats import joined

PAUSE_S = 3.0  # after an answer, in which the user may want to tap Info
MAX_WAITING = 10


def add(state: State, report: Report) -> State:
    """Word that a job is under way is stale once more has come."""
    waiting = [each for each in state.news if not isinstance(each.report, Progress)]
    if all(each.report != report or each.heard_at is not None for each in waiting):
        waiting.append(News(report))
    return replace(state, news=tuple(waiting[-MAX_WAITING:]))


def pass_time(state: State) -> Step:
    if not state.news:
        return state, []
    first, *rest = state.news
    if first.heard_at is not None:
        return replace(state, news=tuple(rest)) if state.now >= first.heard_at else state, []
    if not _is_quiet(state):
        return state, []
    words = job_words.news(first.report)
    # Warnings, and what to do about a failure, must be heard too, but not forced on the user twice.
    is_all_needed = _has_bad_news(first.report) and not first.was_cut_off
    needed = words if is_all_needed else re.split(r"(?<=[.!?]) ", words)[0]
    heard_at = state.now + timing.usual_seconds(needed, state.settings.speech_rate)
    state = replace(state, news=(replace(first, heard_at=heard_at), *rest))
    if isinstance(first.report, Surveyed) and first.report.finds:
        state, offer = _offer(state)
        words = joined(words, offer)
    if isinstance(first.report, Saved | Imported) and not state.jobs.doing(SystemJob.STICK):
        words = joined(words, stick_words.can_be_pulled_out())
    saying: list[Action] = [RequestSpeech(words, urgent=False)]
    return state, saying


def keep_if_cut_off(state: State, effects: list[Effect]) -> State:
    """Call it with each step's effects."""
    if not state.news or (heard_at := state.news[0].heard_at) is None or state.now >= heard_at:
        return state
    if CancelSpeech() not in effects and Fault.SOUND not in state.faults:
        return state
    first, *rest = state.news
    is_taken_up = state.menu is not None and isinstance(state.menu.page, StickPage)
    if is_taken_up and isinstance(first.report, Surveyed):
        return replace(state, news=tuple(rest))
    return replace(state, news=(News(first.report, was_cut_off=True), *rest))


def _has_bad_news(report: Report) -> bool:
    if isinstance(report, Imported | Updated):
        return bool(report.warnings)
    return isinstance(report, Failed) or (isinstance(report, Surveyed) and bool(report.reasons))


def _is_quiet(state: State) -> bool:
    if state.scan or state.labelling or state.starting or state.mode.is_waiting():
        return False
    if Fault.SOUND in state.faults or state.speech.sentences or scheduler.is_warning(state):
        return False
    if menu := state.menu:
        is_asking = menu.confirming or menu.page.asks_a_question
        return not is_asking and state.now >= state.quiet_at
    return state.now >= state.quiet_at + (PAUSE_S if state.answer_is_current else 0.0)


def _offer(state: State) -> tuple[State, str]:
    """Someone who is in the menu already is not moved."""
    if state.menu or state.news[0].was_cut_off:
        return state, stick_words.where_in_the_menu()
    menu = Menu(StickPage(), unasked=True, too_soon_until=state.now + page.TOO_SOON_S)
    state = replace(state, menu=menu)
    offer = page.current_item(state).describe(state)
    return state, joined(offer, stick_words.other_keys())
