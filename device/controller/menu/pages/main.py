"""The menu's first page: what is changed often, and then the groups."""

from collections.abc import Sequence
from dataclasses import dataclass

from device.controller import health
from device.controller.effects import RequestSpeech, SaveSetting
from device.controller.menu import page, set_up
from device.controller.menu.page import BACK
from device.controller.menu.pages import allergens, choices, stick, updates
from device.controller.state import MenuItem, MenuPage, State, Step
from device.data.settings import Style
from device.speech.prompts import health_words, menu_words, set_up_words
from device.speech.text.formats import joined

SPEECH_RATES = (120, 150, 175, 210, 250, 300, 370, 450)
VOLUMES = (20, 40, 60, 80, 100)


@dataclass(frozen=True)
class MainPage(MenuPage):
    def opening(self, state: State) -> str:
        return menu_words.opened()

    def items(self, state: State) -> list[MenuItem]:
        everyday = [
            MenuItem(lambda state: menu_words.style(state.settings.style), _change_style),
            MenuItem(_describe_speech_rate, _change_speech_rate),
            MenuItem(_describe_volume, _change_volume),
            MenuItem(lambda state: menu_words.battery(state.power.charge), page.say_item),
            *state.mode.menu_items,
            MenuItem(lambda state: menu_words.help_item(), _give_help),
            MenuItem(lambda state: menu_words.power_off(), _power_off),
        ]
        if state.has_first_menu:
            return everyday
        # The last are the quickest to reach, by holding Info.
        return [*everyday, _COACHING, _REGION, allergens.GROUP, stick.GROUP, updates.GROUP]


@dataclass(frozen=True)
class RegionPage(MenuPage):
    def items(self, state: State) -> list[MenuItem]:
        again = MenuItem(lambda state: set_up_words.run_again(), set_up.begin)
        return [choices.LANGUAGE, choices.COUNTRY, again, BACK]


_COACHING = MenuItem(
    lambda state: menu_words.coaching(state.settings.coaching),
    lambda state: (state, [SaveSetting(state.settings, "coaching", not state.settings.coaching)]),
)
_REGION = MenuItem(
    lambda state: set_up_words.group(), lambda state: page.enter(state, RegionPage())
)


def _describe_speech_rate(state: State) -> str:
    rate = state.settings.speech_rate
    warning = menu_words.fastest() if rate >= max(SPEECH_RATES) else ""
    return joined(menu_words.speech_rate(rate), warning)


def _describe_volume(state: State) -> str:
    volume = state.settings.volume
    warning = menu_words.loudest() if volume >= max(VOLUMES) else ""
    return joined(menu_words.volume(volume), warning)


def _change_style(state: State) -> Step:
    styles = list(Style)
    following = styles[(styles.index(state.settings.style) + 1) % len(styles)]
    return state, [SaveSetting(state.settings, "style", following)]


def _change_speech_rate(state: State) -> Step:
    rate = _above(state.settings.speech_rate, SPEECH_RATES)
    return state, [SaveSetting(state.settings, "speech_rate", rate)]


def _change_volume(state: State) -> Step:
    return state, [SaveSetting(state.settings, "volume", _above(state.settings.volume, VOLUMES))]


def _give_help(state: State) -> Step:
    return state, [RequestSpeech(state.mode.help(state.settings), long=True)]


def _power_off(state: State) -> Step:
    if page.is_confirmed(state):
        return health.switch_off(state, health_words.switching_off())
    return page.ask_again(state, menu_words.confirm_power_off())


def _above(current: int, choices: Sequence[int]) -> int:
    return next((choice for choice in choices if choice > current), choices[0])
