"""Which sound card an ALSA device really leads to."""

import re
import threading
from contextlib import suppress
from pathlib import Path

CARDS = Path("/proc/asound")


def card_being_played() -> str | None:
    """The card that this thread has opened. None for a file, or behind a sound server."""
    ours = re.compile(rf"^owner_pid *: {threading.get_native_id()}$", re.MULTILINE)
    with suppress(OSError):  # A USB card can go at any moment.
        for status in CARDS.glob("card[0-9]*/pcm*p/sub*/status"):
            if ours.search(status.read_text()):
                return (status.parents[2] / "id").read_text().strip()
    return None


def is_onboard_output(card: str) -> bool:
    """Whether it is the Pi's headphone jack or HDMI, which a handheld leaves unconnected."""
    return card == "Headphones" or card.startswith("vc4hdmi")
