"""What is said while joining Wi-Fi. Nothing here is ever given a password."""

from device.data.catalog.keys import printable
from device.data.jobs import Joined
from device.speech.text.language import _


def item() -> str:
    # Translators: An item in the menu.
    return _("Join Wi-Fi.")


def point_at_the_code() -> str:
    # Translators: The search for a Wi-Fi network's QR code begins.
    return _("Point at the square Wi-Fi code, on the router or on a phone's sharing screen.")


def another_code() -> str:
    # Translators: The search goes on.
    return _("That is not a Wi-Fi code.")


def faulty_code() -> str:
    # Translators: The code lacks the network's name or its password.
    return _("That Wi-Fi code is faulty. Share the network from a phone instead.")


def no_code() -> str:
    # Translators: The search gave up. The item "Join Wi-Fi." follows.
    return _("No Wi-Fi code found. Tap Info to try again.")


def cancelled() -> str:
    # Translators: The user ended the search for a Wi-Fi code.
    return _("Wi-Fi is unchanged.")


def offer(name: str) -> str:
    # Translators: {name} is a Wi-Fi network's.
    return _("Network: {name}. Tap Info to join it, or Scan to leave.").format(name=printable(name))


def joining() -> str:
    # Translators: Joining a Wi-Fi network has begun.
    return _("Joining. It can take a minute.")


def outcome(joined: Joined) -> str:
    if joined.wants_login:
        # Translators: {name} is a Wi-Fi network's, such as a hotel's.
        words = _("Joined {name}, but it wants a login page, which I cannot use. Join another.")
    else:
        # Translators: {name} is a Wi-Fi network's.
        words = _("Joined {name}. You can now update products.")
    return words.format(name=printable(joined.name))
