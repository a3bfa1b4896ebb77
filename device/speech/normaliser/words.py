"""The words for signs and marks, in the language being spoken."""

from device.speech.text.language import _, pgettext

UNCLEAR = "[?]"  # what the print reader puts in place of a number that it is not sure of


def unclear_number() -> str:
    # Translators: In place of a number that could not be read, as in "take ... tablets".
    return _("an unclear number")


def to() -> str:
    # Translators: Between the ends of a range, as in "2 to 8 degrees".
    return pgettext("range", "to")


def minus() -> str:
    # Translators: Before a number below zero, as in "minus 18 degrees".
    return _("minus")


def times() -> str:
    # Translators: Between two numbers, as in "6 times 330 millilitres".
    return _("times")


def per(measure: str) -> str:
    # Translators: Follows a strength. The measure is like "millilitre" or "5 millilitres".
    return _("per {measure}").format(measure=measure)


def to_the_power_of(number: str) -> str:
    # Translators: As in "10 to the power of 6".
    return _("to the power of {number}").format(number=number)


def name_of(mark: str) -> str:
    """What a character is called, where its meaning is not sure."""
    names = {
        # Translators: The character ".", in a number that is read out character by character.
        ".": pgettext("character", "point"),
        # Translators: The character ",", in a number that is read out character by character.
        ",": pgettext("character", "comma"),
        # Translators: The gap in "2 500", which may be one number or two.
        " ": pgettext("character", "space"),
        # Translators: The character ":" between two numbers, as in the ratio "1:10".
        ":": pgettext("character", "colon"),
        # Translators: The character "-" between two numbers that are no range, as in "1-0-1".
        "-": pgettext("character", "dash"),
        # Translators: The character ' after a number, which may mean minutes or feet.
        "'": pgettext("character", "apostrophe"),
        # Translators: The character " after a number, which may mean seconds or inches.
        '"': pgettext("character", "double quote"),
        # Translators: The mark between two strengths, as in "600 mg/300 mg".
        "/": _("slash"),
    }
    return names[mark]


def meaning_of(sign: str) -> str:
    meanings = {
        # Translators: The sign "<" before a number, as in "less than 12 years".
        "<": _("less than"),
        # Translators: The sign ">" before a number, as in "more than 40 kilograms".
        ">": _("more than"),
        # Translators: The sign "≤" before a number.
        "≤": _("at most"),
        # Translators: The sign "≥" before a number.
        "≥": _("at least"),
        # Translators: The sign "±" before a number.
        "±": _("plus or minus"),
        # Translators: The sign "~" before a number.
        "~": pgettext("number", "about"),
        # Translators: The sign "=", as in "1 millilitre equals 20 drops".
        "=": _("equals"),
        # Translators: The sign between two strengths or two packs.
        "+": _("plus"),
        "\u00d7": times(),
    }
    return meanings[sign]
