"""Update the products, join Wi-Fi, and choose whether to update weekly."""

from dataclasses import dataclass

from device.controller.effects import RequestSpeech, SaveSetting
from device.controller.jobs import update, wifi
from device.controller.menu import page
from device.controller.menu.page import BACK
from device.controller.menu.pages.choices import CountriesPage
from device.controller.state import MenuItem, MenuPage, State, Step
from device.data.jobs import SystemJob, Trouble
from device.speech.prompts import job_words, update_words, wifi_words
from device.speech.text.formats import joined


@dataclass(frozen=True)
class UpdatesPage(MenuPage):
    def items(self, state: State) -> list[MenuItem]:
        return [
            MenuItem(_describe_update, _update),
            MenuItem(lambda state: wifi_words.item(), _join),
            MenuItem(_describe_weekly, _change_weekly),
            MenuItem(lambda state: update_words.stop_item(), _stop),
            BACK,
        ]


def _status(state: State) -> str:
    if running := update.under_way(state):
        return job_words.progress(running.progress)
    return update_words.age(state.menu_data.updated_on, state.menu_data.today)


def _describe_update(state: State) -> str:
    return joined(update_words.item(), _status(state))


def _describe_weekly(state: State) -> str:
    return update_words.weekly(state.settings.weekly_update)


def _update(state: State) -> Step:
    if update.under_way(state):
        return state, [RequestSpeech(_status(state))]
    return _check_prerequisites(state) or update.begin(state)


def _join(state: State) -> Step:
    if state.jobs.doing(SystemJob.WIFI):
        return state, [RequestSpeech(wifi_words.joining())]
    return _check_prerequisites(state) or wifi.begin(state)


def _change_weekly(state: State) -> Step:
    is_on = state.settings.weekly_update
    if not is_on and (first := _check_prerequisites(state)):
        return first
    return state, [SaveSetting(state.settings, "weekly_update", not is_on)]


def _stop(state: State) -> Step:
    state, stopping = update.stop(state)
    return state, [
        *stopping,
        RequestSpeech(update_words.stopped() if stopping else update_words.idle()),
    ]


def _check_prerequisites(state: State) -> Step | None:
    """Refuse without the jobs, or ask for the country, which sets downloads and Wi-Fi channels."""
    if not state.menu_data.has_jobs:
        return state, [RequestSpeech(job_words.trouble(Trouble.NOT_INSTALLED))]
    if not state.settings.country:
        return page.enter(state, CountriesPage())
    return None


GROUP = MenuItem(
    lambda state: joined(update_words.group(), _status(state)),
    lambda state: page.enter(state, UpdatesPage()),
)
