"""What is said about updating the products, and about the catalog's age."""

import datetime

from device.data.jobs import Updated
from device.speech.prompts import import_words
from device.speech.text.formats import joined, whole_date
from device.speech.text.language import _, ngettext

MAX_DAYS = 60  # An older catalog's age is given in months.


def group() -> str:
    # Translators: A group of items in the menu.
    return _("Updates and Wi-Fi.")


def item() -> str:
    # Translators: An item in the menu. It downloads the public product data.
    return _("Update products.")


def stop_item() -> str:
    # Translators: An item in the menu.
    return _("Stop updating.")


def weekly(is_on: bool) -> str:
    if is_on:
        # Translators: A setting.
        return _("Weekly update: on, when there is Wi-Fi and enough charge.")
    # Translators: A setting.
    return _("Weekly update: off.")


def age(updated_on: datetime.date | None, today: datetime.date | None) -> str:
    if updated_on is None:
        # Translators: Nothing has been downloaded or imported yet.
        return _("The catalog has no public data yet.")
    if today is None or today < updated_on:
        # Translators: The scanner's clock is not to be trusted, so it cannot count the days.
        words = _("The catalog is from {date}, by my clock. I am not sure of today's date.")
        return words.format(date=whole_date(updated_on))
    days = (today - updated_on).days
    if days == 0:
        # Translators: How old the product data is.
        return _("The catalog is from today.")
    if days <= MAX_DAYS:
        count = days
        # Translators: How old the product data is.
        words = ngettext(
            "The catalog is {count} day old.", "The catalog is {count} days old.", days
        )
    else:
        count = round(days / 30.4)
        # Translators: How old the product data is.
        words = ngettext(
            "The catalog is {count} month old.", "The catalog is {count} months old.", count
        )
    return words.format(count=count)


def begun() -> str:
    # Translators: The update begins.
    return _(
        "Updating. It is over a gigabyte, and may take an hour or two. "
        "Plug in the charger. You can go on scanning."
    )


def stopped() -> str:
    # Translators: The user stopped the update. What was downloaded is kept.
    return _("Update stopped. The next will carry on from here.")


def idle() -> str:
    # Translators: The user chose "Stop updating."
    return _("No update is running.")


def outcome(updated: Updated) -> str:
    if updated.is_whole:
        # Translators: The update has ended well.
        ending = _("Update done.")
    else:
        # Translators: Some of the downloads failed, and others did not.
        ending = _("Update only partly done, as some data could not be had. Try again tomorrow.")
    known = products_known(updated.products) if updated.products else ""  # Only recalls came.
    return joined(ending, known, import_words.warnings(updated.warnings))


def products_known(count: int) -> str:
    # Translators: The size of the whole catalog.
    return ngettext("I know {count} product.", "I know {count} products.", count).format(
        count=count
    )
