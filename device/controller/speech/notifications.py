"""Puts the jobs' reports into words. The scheduler decides when this news is said."""

import re
from dataclasses import replace
from typing import cast

from device.controller.effects import Alert, RequestSpeech
from device.controller.menu import page
from device.controller.menu.pages.stick import StickPage
from device.controller.speech import scheduler
from device.controller.state import Menu, State, Step
from device.data.jobs import Failed, Imported, Progress, Report, Saved, Surveyed, SystemJob, Updated
from device.speech.prompts import job_words, stick_words
from device.speech.text.formats import joined


def add(state: State, report: Report) -> State:
    """Queue a report, in place of any earlier report of progress."""
    state = scheduler.forget(state, lambda alert: isinstance(alert.topic, Progress))
    # The words are chosen when it is said, because the language may change before then.
    return scheduler.add_news(state, Alert(report, "", is_news=True))


def pass_time(state: State) -> Step:
    if (news := scheduler.due_news(state)) is None:
        return state, []
    report = cast(Report, news.topic)
    words = job_words.news(report)
    # Bad news must be heard whole, but after one interruption its first sentence is enough.
    is_all_needed = _has_bad_news(report) and not news.was_cut_off
    news = replace(news, words=words if is_all_needed else re.split(r"(?<=[.!?]) ", words)[0])
    if isinstance(report, Surveyed) and report.finds:
        state, offer = _offer_import(state, news)
        words = joined(words, offer)
    if isinstance(report, Saved | Imported) and not state.jobs.doing(SystemJob.STICK):
        words = joined(words, stick_words.can_be_pulled_out())
    return state, [RequestSpeech(words, urgent=False, alert=news)]


def drop_answered_offer(state: State) -> State:
    """A user who interrupts the news of a stick, to use its menu, need not hear it again."""
    if not (state.menu and isinstance(state.menu.page, StickPage)):
        return state
    return scheduler.forget(
        state, lambda alert: alert.was_cut_off and isinstance(alert.topic, Surveyed)
    )


def _has_bad_news(report: Report) -> bool:
    if isinstance(report, Imported | Updated):
        return bool(report.warnings)
    return isinstance(report, Failed) or (isinstance(report, Surveyed) and bool(report.reasons))


def _offer_import(state: State, news: Alert) -> tuple[State, str]:
    """Open the stick's menu, unless the user is in a menu or has interrupted this offer before."""
    if state.menu or news.was_cut_off:
        return state, stick_words.where_in_the_menu()
    menu = Menu(StickPage(), unasked=True, too_soon_until=state.now + page.TOO_SOON_S)
    state = replace(state, menu=menu)
    offer = page.current_item(state).describe(state)
    return state, joined(offer, stick_words.other_keys())
