"""Choosing the language and the country. The present one comes first, so one tap keeps it."""

from dataclasses import dataclass

from device.controller.effects import SaveSetting
from device.controller.menu import page
from device.controller.state import MenuItem, MenuPage, State, Step
from device.data.countries import country_code
from device.data.country_lists import countries_by_letter, likely_countries
from device.data.languages import languages
from device.speech.prompts import menu_words, set_up_words
from device.speech.text.formats import joined


@dataclass(frozen=True)
class LanguagesPage(MenuPage):
    asks_a_question = True

    def opening(self, state: State) -> str:
        return set_up_words.which_language()

    def items(self, state: State) -> list[MenuItem]:
        return [_language(code) for code in dict.fromkeys([state.settings.language, *languages()])]

    def after_saving(self, state: State, lead: str) -> Step:
        return _finish(state, lead, LANGUAGE)


@dataclass(frozen=True)
class _CountryQuestion(MenuPage):
    asks_a_question = True

    def after_saving(self, state: State, lead: str) -> Step:
        return _finish(state, lead, COUNTRY)


@dataclass(frozen=True)
class CountriesPage(_CountryQuestion):
    """The countries that are likely for the language."""

    def opening(self, state: State) -> str:
        return set_up_words.which_country()

    def items(self, state: State) -> list[MenuItem]:
        codes = filter(None, [_own_country(state), *likely_countries(state.settings.language)])
        another = MenuItem(
            lambda state: set_up_words.another_country(),
            lambda state: page.turn_to(state, LettersPage()),
        )
        return [*map(_country, dict.fromkeys(codes)), another]


@dataclass(frozen=True)
class LettersPage(_CountryQuestion):
    def opening(self, state: State) -> str:
        return set_up_words.which_letter()

    def items(self, state: State) -> list[MenuItem]:
        return [_letter(*each) for each in countries_by_letter(state.settings.language).items()]


@dataclass(frozen=True)
class OneLetterPage(_CountryQuestion):
    letter: str

    def items(self, state: State) -> list[MenuItem]:
        by_letter = countries_by_letter(state.settings.language)
        letters = list(by_letter)
        place = letters.index(self.letter) if self.letter in letters else 0
        back = MenuItem(
            lambda state: menu_words.back(), lambda state: page.turn_to(state, LettersPage(), place)
        )
        return [*map(_country, by_letter.get(self.letter, ())), back]


LANGUAGE = MenuItem(
    lambda state: menu_words.language(state.settings.language),
    lambda state: page.enter(state, LanguagesPage()),
)
COUNTRY = MenuItem(
    lambda state: set_up_words.country(_own_country(state)),
    lambda state: page.enter(state, CountriesPage()),
)


def _finish(state: State, lead: str, setting: MenuItem) -> Step:
    """The choice is confirmed, unless the item that follows is that very sentence."""
    assert state.menu
    parent = state.menu.parent
    if not (parent and parent.page.items(state)[parent.place] is setting):
        lead = joined(lead, setting.describe(state))
    return page.finish(state, lead)


def _own_country(state: State) -> str | None:
    return country_code(state.settings.country) if state.settings.country else None


def _language(code: str) -> MenuItem:
    return MenuItem(
        lambda state: set_up_words.offer_language(code),
        lambda state: (state, [SaveSetting(state.settings, "language", code)]),
    )


def _country(code: str) -> MenuItem:
    return MenuItem(
        lambda state: set_up_words.offer_country(code),
        lambda state: (state, [SaveSetting(state.settings, "country", code)]),
    )


def _letter(letter: str, codes: tuple[str, ...]) -> MenuItem:
    return MenuItem(
        lambda state: set_up_words.offer_letter(letter, codes[0]),
        lambda state: page.turn_to(state, OneLetterPage(letter)),
    )
