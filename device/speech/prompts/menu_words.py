"""What the spoken menu says."""

from babel import Locale

from device.data.settings import Style
from device.speech.text.language import _
from hw.battery import Charge


def opened() -> str:
    # Translators: The menu opens. Its first setting follows.
    return _("Settings. Tap Mode for the next, Info to change it, and Scan to leave.")


def closed() -> str:
    # Translators: The menu closes.
    return _("Settings closed.")


def back() -> str:
    # Translators: The last item of a group. It leads back to the page before.
    return _("Back.")


def not_saved() -> str:
    # Translators: A setting was changed, but the memory card would not take it.
    return _("This could not be saved, so it lasts only until you switch off.")


def loudest() -> str:
    # Translators: Follows the volume, when the next tap would make it very quiet.
    return _("That is the loudest. The next is the quietest.")


def fastest() -> str:
    # Translators: Follows the speech rate, when the next tap would make it very slow.
    return _("That is the fastest. The next is the slowest.")


def help_item() -> str:
    # Translators: An item in the menu.
    return _("Help.")


def power_off() -> str:
    # Translators: An item in the menu.
    return _("Power off.")


def confirm_power_off() -> str:
    # Translators: Asks before switching off.
    return _("Tap Info again to switch off.")


def style(chosen: Style) -> str:
    sentences = {
        # Translators: A setting: the hand is steered by a tone.
        Style.TONE: _("Guidance style: tone."),
        # Translators: A setting: the hand is steered by words.
        Style.VOICE: _("Guidance style: voice."),
        # Translators: A setting: the hand is steered by both.
        Style.BOTH: _("Guidance style: tone and voice."),
        # Translators: A setting: the hand is steered silently.
        Style.VIBRATION: _("Guidance style: vibration alone."),
    }
    return sentences[chosen]


def speech_rate(words_per_minute: int) -> str:
    # Translators: A setting. The rate is from 80 to 450.
    return _("Speech rate: {rate} words a minute.").format(rate=words_per_minute)


def volume(percent: int) -> str:
    # Translators: A setting.
    return _("Volume: {percent} percent.").format(percent=percent)


def battery(charge: Charge | None) -> str:
    if charge is None:
        # Translators: An item in the menu. The scanner has no battery gauge.
        return _("Battery level: unknown.")
    if charge.charging:
        # Translators: An item in the menu.
        return _("Battery level: {percent} percent, charging.").format(percent=charge.percent)
    # Translators: An item in the menu.
    return _("Battery level: {percent} percent.").format(percent=charge.percent)


def language(code: str) -> str:
    # Translators: A setting. The name is the language's own, such as "Deutsch".
    return _("Language: {name}.").format(name=Locale.parse(code).language_name)


def store(name: str | None) -> str:
    if name is None:
        # Translators: A setting, when no shop's map has been imported.
        return _("Store: none.")
    # Translators: A setting: the shop whose map is in use.
    return _("Store: {name}.").format(name=name)


def coaching(is_on: bool) -> str:
    if is_on:
        # Translators: A menu item. The advice is such as "Show left side".
        return _("Advice on turning: on.")
    # Translators: A menu item. The scanner will not say which way to turn a pack.
    return _("Advice on turning: off.")
