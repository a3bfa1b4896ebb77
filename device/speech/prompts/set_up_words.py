"""What is said while the language, the country and the allergens are chosen."""

from collections.abc import Iterable, Sequence

from babel import Locale

from device.data.allergens.vocabulary import ALLERGENS
from device.data.catalog.keys import printable
from device.data.country_lists import country_name
from device.speech.product.allergens import spoken_allergen
from device.speech.text.formats import joined, listed, sentence
from device.speech.text.language import _, current_language, speaking
from device.speech.text.voices import in_voice_of


def group() -> str:
    # Translators: A group of items in the menu.
    return _("Language, country and set-up.")


def run_again() -> str:
    # Translators: An item in the menu. The set-up is the three questions of the first start.
    return _("Run the set-up again.")


def opened() -> str:
    # Translators: The three questions of the first start begin.
    return _("Set-up. Tap Mode for the next choice, or Scan to skip it all.")


def done() -> str:
    # Translators: The last question has been answered.
    return _("Set-up is done.")


def left() -> str:
    # Translators: The user stopped answering.
    return _("Set-up stopped. You can run it again from the settings.")


def which_language() -> str:
    # Translators: A language follows.
    return _("Which language?")


def offer_language(code: str) -> str:
    """Offers a language, in that language and its voice."""
    with speaking(code):
        # Translators: {name} is this language's name for itself.
        words = _("{name}: tap Info.").format(name=Locale.parse(code).language_name)
    return in_voice_of(code, words)


def how_to_reach(codes: Iterable[str]) -> str:
    """Says that Mode leads to these languages, each in its own language and voice."""
    sentences = []
    for code in codes:
        with speaking(code):
            # Translators: {name} is this language's name for itself. Keep it very short.
            words = _("{name}: tap Mode.").format(name=Locale.parse(code).language_name)
        sentences.append(in_voice_of(code, words))
    return joined(*sentences)


def which_country() -> str:
    # Translators: A country follows.
    return _("Which country? Info chooses.")


def offer_country(code: str) -> str:
    return sentence(country_name(code, current_language()))


def another_country() -> str:
    # Translators: The last of the likely countries. It leads to all the others.
    return _("Another country.")


def which_letter() -> str:
    # Translators: The letters of the alphabet follow.
    return _("Its first letter? Hold Info to go backwards.")


def offer_letter(letter: str, first_country: str) -> str:
    # Translators: Such as "B, as in Bahamas."
    words = _("{letter}, as in {country}.")
    return words.format(letter=letter, country=country_name(first_country, current_language()))


def country(code: str | None) -> str:
    if code is None:
        # Translators: A setting.
        return _("Country: not chosen.")
    # Translators: A setting.
    return _("Country: {name}.").format(name=country_name(code, current_language()))


def allergens(names: Sequence[str]) -> str:
    if not names:
        # Translators: The user has chosen none to be warned of.
        return _("Your allergens: none.")
    # Translators: {names} is a list, such as "milk and soy".
    return _("Your allergens: {names}.").format(names=_listed(names))


def are_allergens_right(summary: str) -> str:
    # Translators: Follows "Your allergens: ...".
    return joined(summary, _("Tap Info if that is right, or Mode to go through them."))


def allergens_unreadable() -> str:
    # Translators: The file that holds the user's allergens is damaged.
    return _("Your allergens cannot be read, so I cannot warn you. Have the scanner checked.")


def warned_of(name: str) -> str:
    # Translators: {name} is an allergen that the user is warned of.
    return _("{name}: on your list.").format(name=_spoken(name))


def not_listed(name: str, covering: Sequence[str]) -> str:
    # Translators: {name} is an allergen that is not on the user's list.
    return joined(_("{name}: Info adds it.").format(name=_spoken(name)), _covered(covering))


def confirm_removal(name: str) -> str:
    # Translators: {name} is an allergen.
    return _("Stop warning of {name}? Tap Info again.").format(name=_spoken(name))


def added(name: str) -> str:
    # Translators: {name} is an allergen, which the user will now be warned of.
    return _("Added: {name}.").format(name=_spoken(name))


def removed(name: str, covering: Sequence[str]) -> str:
    # Translators: {name} is an allergen, which has been taken off the user's list.
    return joined(_("Removed: {name}.").format(name=_spoken(name)), _covered(covering))


def _covered(words: Sequence[str]) -> str:
    if not words:
        return ""
    # Translators: Follows an allergen such as peanuts. {names} are wider words, such as "nuts".
    return _("You are warned of it anyway, as you listed {names}.").format(names=_listed(words))


def _listed(names: Sequence[str]) -> str:
    return listed([_spoken(name) for name in names])


def _spoken(name: str) -> str:
    return spoken_allergen(name) if name in ALLERGENS else printable(name)
