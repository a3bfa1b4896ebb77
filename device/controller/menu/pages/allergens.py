"""Hear, add and remove the allergens to be warned of. Removing one takes a second tap."""

from dataclasses import dataclass, replace

from device.controller.answer import current
from device.controller.effects import ChangeAllergens, RequestSpeech
from device.controller.events import AllergensChanged
from device.controller.menu import page
from device.controller.state import MenuItem, MenuPage, State, Step
from device.data.allergens.avoided import meaning_of
from device.data.allergens.vocabulary import ALLERGENS
from device.speech.prompts import set_up_words


@dataclass(frozen=True)
class AllergensPage(MenuPage):
    asks_a_question = True

    # The user's own words as they were before any change, so that one can be put back.
    own_words: tuple[str, ...] | None = None

    def items(self, state: State) -> list[MenuItem]:
        if state.menu_data.avoided is None:
            return [MenuItem(_summary, page.finish)]
        agree = MenuItem(_summary_and_keys, page.finish)
        return [agree, *map(_allergen, (*ALLERGENS, *self.words(state)))]

    def words(self, state: State) -> tuple[str, ...]:
        if self.own_words is not None:
            return self.own_words
        return tuple(word for word in _avoided(state) if _name_of(word) not in ALLERGENS)


def confirm(state: State, change: AllergensChanged) -> Step:
    """Confirm the change, and drop the last answer, which was judged by the old allergens."""
    menu = state.menu
    if menu and isinstance(menu.page, AllergensPage):
        menu = replace(menu, page=AllergensPage(menu.page.words(state)), confirming=False)
    menu_data = replace(state.menu_data, avoided=change.avoided)
    state = replace(current.forget(state), menu=menu, menu_data=menu_data)
    if _words_for(change.allergen, state):
        return state, [RequestSpeech(set_up_words.added(change.allergen))]
    return state, [
        RequestSpeech(set_up_words.removed(change.allergen, _covering(change.allergen, state)))
    ]


def _summary(state: State) -> str:
    if state.menu_data.avoided is None:
        return set_up_words.allergens_unreadable()
    return set_up_words.allergens(list(dict.fromkeys(map(_name_of, state.menu_data.avoided))))


def _summary_and_keys(state: State) -> str:
    return set_up_words.are_allergens_right(_summary(state))


def _allergen(name: str) -> MenuItem:
    def describe(state: State) -> str:
        if _words_for(name, state):
            return set_up_words.warned_of(name)
        return set_up_words.not_listed(name, _covering(name, state))

    def choose(state: State) -> Step:
        words = _words_for(name, state)
        if words and not page.is_confirmed(state):
            return page.ask_again(state, set_up_words.confirm_removal(name))
        return state, [ChangeAllergens(name, removed=words)]

    return MenuItem(describe, choose)


def _avoided(state: State) -> tuple[str, ...]:
    return state.menu_data.avoided or ()


def _name_of(word: str) -> str:
    """ "Lait" is only another name for milk, but "almonds" and "nuts" are the user's own words."""
    meaning = meaning_of(word)
    return meaning.groups[0] if len(meaning.groups) == 1 and not meaning.own_word else word


def _words_for(name: str, state: State) -> tuple[str, ...]:
    return tuple(word for word in _avoided(state) if _name_of(word) == name)


def _covering(name: str, state: State) -> list[str]:
    """Returns the user's own words that also cause a warning of this allergen."""
    return [word for word in _avoided(state) if name in meaning_of(word).groups]


GROUP = MenuItem(_summary, lambda state: page.enter(state, AllergensPage()))
