"""The spoken menu. Mode moves on, Info chooses, holding Info moves back, and Scan leaves."""

from dataclasses import replace

import msgspec

from device.controller.answer import current
from device.controller.effects import LoadMenuData
from device.controller.events import SettingChanged
from device.controller.menu import page, set_up
from device.controller.menu.pages.main import MainPage
from device.controller.scan import scanning
from device.controller.state import Menu, State, Step
from device.speech.prompts import menu_words
from hw.buttons import Button

LEAVE_AFTER_S = 20.0


def begin(state: State) -> Step:
    state, stopping = scanning.stop(state)
    state, saying = page.show(state, Menu(MainPage()))
    return state, [*stopping, *saying, LoadMenuData()]


def press(state: State, menu: Menu, button: Button, held: bool) -> Step:
    if is_way_out(button, held):
        return page.leave(state)
    state = replace(state, menu=replace(menu, is_answered=True))
    if button is Button.MODE:
        return _move(state, 1)
    if held and not state.has_first_menu:
        return _move(state, -1)
    if state.now < menu.too_soon_until:
        return page.say_item(state, menu.page.opening(state))
    return page.current_item(state).choose(state)


def is_way_out(button: Button, held: bool) -> bool:
    return button is Button.SCAN or (button is Button.MODE and held)


def pass_time(state: State, menu: Menu) -> Step:
    if menu.is_set_up:
        return set_up.pass_time(state, menu)
    return page.leave(state) if state.silence_s > LEAVE_AFTER_S else (state, [])


def confirm(state: State, change: SettingChanged) -> Step:
    """Apply and confirm a setting. If it was not saved, it holds until switching off."""
    if change.settings.language != state.settings.language:
        state = current.forget(state)  # It is in the old language.
    # The stages were chosen at the start, so a restored `print` waits for the next one.
    settings = msgspec.structs.replace(change.settings, print=state.settings.print)
    state = replace(state, settings=settings)
    if change.restored or state.menu is None:
        return state, []
    lead = "" if change.saved else menu_words.not_saved()
    return state.menu.page.after_saving(state, lead) or page.say_item(state, lead)


def _move(state: State, places: int) -> Step:
    assert state.menu
    place = (state.menu.place + places) % len(state.menu.page.items(state))
    return page.say_item(replace(state, menu=replace(state.menu, place=place, confirming=False)))
