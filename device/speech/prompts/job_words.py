"""What is said of any job: how far it has got, how it ended, and what to do if it failed."""

from typing import assert_never

from device.data.jobs import (
    Failed,
    Imported,
    Joined,
    Phase,
    Progress,
    Report,
    Saved,
    Skipped,
    Surveyed,
    Trouble,
    Updated,
)
from device.speech.prompts import import_words, stick_words, update_words, wifi_words
from device.speech.text.formats import joined
from device.speech.text.language import _


def news(report: Report) -> str:
    match report:
        case Progress():
            return progress(report)
        case Joined():
            return wifi_words.outcome(report)
        case Updated():
            return update_words.outcome(report)
        case Surveyed():
            return stick_words.holds(report)
        case Imported():
            return stick_words.imported(report)
        case Saved():
            return stick_words.saved(report)
        case Failed(cause):
            return trouble(cause)
        case Skipped():
            return ""
        case _:
            assert_never(report)


def progress(report: Progress | None) -> str:
    if report is None:
        # Translators: The update has been asked for, and nothing has come yet.
        return _("The update is starting.")
    if report.phase is Phase.LOOKING:
        return stick_words.looking()
    sentences = {
        # Translators: How far the update has got. A percentage may follow.
        Phase.DOWNLOADING: _("Downloading."),
        # Translators: How far the update has got.
        Phase.WAITING: _("Waiting for the server."),
        # Translators: How far the update has got. A percentage may follow.
        Phase.IMPORTING: _("Importing."),
    }
    words = sentences[report.phase]
    if report.percent is not None:
        # Translators: Follows "Downloading." or "Importing."
        words = joined(words, _("{percent} percent.").format(percent=report.percent))
    if report.parts > 1:
        # Translators: The update has several downloads.
        part = _("Part {part} of {parts}.").format(part=report.part, parts=report.parts)
        words = joined(words, part)
    return words


def trouble(cause: Trouble) -> str:
    """What is wrong, and what to do about it."""
    sentences = {
        # Translators: BLaDE is running on a laptop, or is only partly installed.
        Trouble.NOT_INSTALLED: _(
            "That is not installed here. On a computer, use the blade command."
        ),
        # Translators: Joining Wi-Fi crashed or hung.
        Trouble.WIFI_DIED: _(
            "Joining Wi-Fi broke off. Try again, and if that fails, switch off and on."
        ),
        # Translators: The update crashed or hung.
        Trouble.UPDATE_DIED: _(
            "The update broke off. Try again, and if that fails, switch off and on."
        ),
        # Translators: Reading or writing the USB stick crashed or hung.
        Trouble.STICK_DIED: _(
            "The work on the stick broke off. Wait a minute, then pull it out and plug it in again."
        ),
        # Translators: Only one can run at a time.
        Trouble.BUSY: _("Another update or import is running. Try again when it has ended."),
        # Translators: An update or an import failed.
        Trouble.DISK_FULL: _(
            "The memory card is too full for the new data. Scanning still works. "
            "Have a larger card fitted."
        ),
        # Translators: There is no Wi-Fi adapter, or it cannot be switched on.
        Trouble.NO_RADIO: _("My Wi-Fi is not working. Have the scanner checked."),
        # Translators: Joining Wi-Fi failed.
        Trouble.NETWORK_NOT_FOUND: _(
            "That Wi-Fi network is not in reach. Move closer to the router, and try again."
        ),
        # Translators: Joining Wi-Fi failed.
        Trouble.WRONG_PASSWORD: _(
            "Wrong Wi-Fi password. The code may be old, so share the network from a phone."
        ),
        # Translators: Such as an office's or a university's.
        Trouble.ENTERPRISE: _(
            "That network needs a user name, so I cannot join it. Use a home network or a hotspot."
        ),
        # Translators: Joining Wi-Fi failed for another reason.
        Trouble.NOT_JOINED: _("I could not join that network. Restart the router, and try again."),
        # Translators: The update failed. Use the words of the item "Join Wi-Fi."
        Trouble.NO_NETWORK: _("No network, so no update. Choose Join Wi-Fi, or check the router."),
        # Translators: The network went away. Use the words of the item "Update products."
        Trouble.CUT_OFF: _(
            "The update lost the network. I will try again later, "
            "or choose Update products to carry on."
        ),
        # Translators: The update failed, as it does on a hotel's network.
        Trouble.LOGIN_PAGE: _(
            "No update: this network shows a login page, which I cannot use. Join another."
        ),
        # Translators: The update failed.
        Trouble.SERVER: _("No update: the server did not give the data. Try again tomorrow."),
        # Translators: It was in use at the time.
        Trouble.STICK_GONE: _("The stick came out too soon. Plug it in, and try again."),
        # Translators: FAT32 is a format for USB sticks.
        Trouble.STICK_UNREADABLE: _(
            "I cannot read that USB stick. Use another, or have it formatted as FAT32."
        ),
        # Translators: Nothing could be written to the USB stick.
        Trouble.STICK_READ_ONLY: _("Not saved: the stick is read-only. Use another."),
        # Translators: Nothing could be written to the USB stick.
        Trouble.STICK_FULL: _("Not saved: the stick is full. Use another."),
        # Translators: Writing to the USB stick failed for another reason.
        Trouble.STICK_NOT_WRITTEN: _("Not saved: the stick may be faulty. Use another."),
        **import_words.refusals(),
        # Translators: The scanner's own files could not be read or changed.
        Trouble.OWN_DATA: _("I could not use my own data. Have the memory card checked."),
        # Translators: The user chose "Save the sheet of unknown scans."
        Trouble.NO_UNKNOWN_SCANS: _("There are no unknown scans to save."),
    }
    return sentences[cause]
