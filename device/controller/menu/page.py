"""The ways from one page of the menu to another. The pages themselves are in `pages`."""

from dataclasses import replace

from device.controller.effects import Cue, RequestSpeech, Signal
from device.controller.menu import welcome
from device.controller.state import Menu, MenuItem, MenuPage, State, Step
from device.speech.prompts import menu_words, set_up_words
from device.speech.text.formats import joined

# A press this soon after a question that the scanner raised was meant for something else.
TOO_SOON_S = 1.0


def current_item(state: State) -> MenuItem:
    assert state.menu
    items = state.menu.page.items(state)
    return items[state.menu.place % len(items)]  # A page can grow shorter while it is open.


def say_item(state: State, lead: str = "") -> Step:
    return state, [RequestSpeech(joined(lead, current_item(state).describe(state)))]


def show(state: State, menu: Menu, lead: str = "") -> Step:
    state = replace(state, menu=menu)
    return say_item(state, joined(lead, menu.page.opening(state)))


def enter(state: State, page: MenuPage, lead: str = "") -> Step:
    """Open a subpage. `finish` comes back to the present item."""
    return show(state, Menu(page, parent=state.menu), lead)


def turn_to(state: State, page: MenuPage, place: int = 0) -> Step:
    """Show `page` in place of the present page."""
    assert state.menu
    return show(state, replace(state.menu, page=page, place=place, confirming=False))


def finish(state: State, lead: str = "") -> Step:
    """Go on to the set-up's next question, or back to the page before."""
    menu = state.menu
    assert menu
    if menu.to_come:
        following, *rest = menu.to_come
        return show(state, replace(menu, page=following, place=0, to_come=tuple(rest)), lead)
    if menu.is_set_up:
        return welcome.end_set_up(replace(state, menu=None), joined(lead, set_up_words.done()))
    if menu.parent:
        return say_item(replace(state, menu=menu.parent), lead)
    return leave(state)


def leave(state: State) -> Step:
    assert state.menu
    farewell = [] if state.menu.unasked else [RequestSpeech(menu_words.closed())]
    return replace(state, menu=None), [Signal(Cue.STOP), *farewell]


def ask_again(state: State, question: str) -> Step:
    """Ask for a second tap. `is_confirmed` is true at that tap, unless the user moves on."""
    assert state.menu
    return replace(state, menu=replace(state.menu, confirming=True)), [RequestSpeech(question)]


def is_confirmed(state: State) -> bool:
    return state.menu is not None and state.menu.confirming


BACK = MenuItem(lambda state: menu_words.back(), finish)
