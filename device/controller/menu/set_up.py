"""Three questions in a row: the language, the country and the allergens."""

from dataclasses import replace

from device.controller.effects import Action, Cue, LoadMenuData, RequestSpeech, Signal
from device.controller.menu import page, welcome
from device.controller.menu.pages.allergens import AllergensPage
from device.controller.menu.pages.choices import CountriesPage, LanguagesPage
from device.controller.state import Menu, State, Step
from device.data.languages import languages
from device.speech.prompts import set_up_words

REMIND_AFTER_S = 5.0  # The user may not have understood the first question.
NOBODY_AFTER_S = 8.0  # of silence after the reminder, with no press at all
LEAVE_AFTER_S = 60.0


def begin(state: State, unasked: bool = False) -> Step:
    first, *rest = LanguagesPage(), CountriesPage(), AllergensPage()
    menu = Menu(first, to_come=tuple(rest), is_set_up=True, unasked=unasked)
    state, saying = page.show(state, menu, set_up_words.opened())
    if unasked:  # "Ready" is still being said.
        saying = [replace(each, urgent=False) for each in saying if isinstance(each, RequestSpeech)]
    return state, [*saying, LoadMenuData()]


def pass_time(state: State, menu: Menu) -> Step:
    if menu.is_answered or not menu.unasked:
        return _give_up(state) if state.silence_s > LEAVE_AFTER_S else (state, [])
    if menu.is_reminded:
        return _give_up(state) if state.silence_s > NOBODY_AFTER_S else (state, [])
    if state.silence_s < REMIND_AFTER_S:
        return state, []
    others = [each for each in languages() if each != state.settings.language]
    reminder = RequestSpeech(set_up_words.how_to_reach(others), urgent=False)
    return replace(state, menu=replace(menu, is_reminded=True)), [reminder]


def _give_up(state: State) -> Step:
    """Leave the set-up unfinished. After a first start, the next start asks again."""
    assert state.menu
    actions: list[Action] = [Signal(Cue.STOP)]
    if state.menu.is_answered or not state.menu.unasked:
        actions.append(RequestSpeech(set_up_words.left(), urgent=False))
    state, lesson = welcome.give_lesson(replace(state, menu=None))
    return state, actions + lesson
