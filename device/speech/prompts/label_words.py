"""What is said while a voice label is made or deleted."""

from device.speech.text.language import _


def scan_first() -> str:
    # Translators: Info was held with no pack scanned. A label is a recording of the user's voice.
    return _("Scan the item first, then hold Info to record its label.")


def record() -> str:
    # Translators: The microphone is about to open.
    return _("Speak after the beep, then tap Info.")


def replace() -> str:
    # Translators: The pack has a voice label already.
    return _("Tap Mode to delete its label. Or speak a new one after the beep, then tap Info.")


def confirm_delete() -> str:
    # Translators: Asks before a voice label is deleted.
    return _("Delete the label? Tap Mode to delete it, or Scan to keep it.")


def saved() -> str:
    # Translators: The voice label is safely stored.
    return _("Label saved.")


def deleted() -> str:
    # Translators: The voice label is gone.
    return _("Label deleted.")


def unchanged() -> str:
    # Translators: The user left without changing the voice label.
    return _("Cancelled. Nothing was changed.")


def interrupted() -> str:
    # Translators: Follows an announcement that ended the recording of a voice label.
    return _("That interrupted the labelling, so no label was changed.")


def nothing_heard() -> str:
    # Translators: The recording was silent.
    return _("I heard nothing, so nothing was changed. Hold Info to try again.")
