"""A medicine's amounts in words, in the language being spoken. No digit is ever rounded away."""

from decimal import Decimal

from device.speech.normaliser import numerals, units, words

# The FDA's codes for homeopathic dilutions, which packs print as one letter.
_LETTERS = {"hp_x": "X", "hp_c": "C", "hp_m": "M", "hp_q": "Q", "kp_c": "C K"}


def is_unit(written: str) -> bool:
    return units.unit_named(written) is not None


def amount(number: str, unit: str) -> str:
    """The amount in words. `number` has digits and perhaps a point. An unknown unit is kept."""
    number = f"0{number}" if number.startswith(".") else number
    written = number.replace(".", numerals.voices_decimal_mark())
    if known := units.unit_named(unit):
        return units.with_unit(written, known, Decimal(number))
    as_written = "".join(each if each.isalnum() else " " for each in unit)
    return " ".join([written, *_LETTERS.get(unit.lower().strip("[]{}"), as_written).split()])


def per(number: str, unit: str) -> str:
    """As in "per 5 millilitres", or "per millilitre" with no number."""
    return words.per(amount(number, unit) if number else amount("1", unit).removeprefix("1 "))
