"""Quantities in words."""

import re

_UNITS = {
    "fluid ounce": r"fl\.? ?oz|fl\.? ?ounces?|oza",
    "ounce": "oz|onz",
    "pound": "lbs?|lbr",
    "kilogram": "kgs?|kgm",
    "milligram": "mg",
    "microgram": "mcg|[µμ]g",
    "gram": "g|gr|grs|gm|gms|grm",
    "millilitre": "ml|mlt",
    "centilitre": "cl",
    "decilitre": "dl",
    "litre": "l|lt|ltr",
    "gallon": "gal|gll",
    "quart": "qt",
    "pint": "pt",
    "piece": "pcs?",
}
_UNCOUNTED = {"count": "ct", "pack": "pk", "each": "ea"}
_WORDS = [*_UNITS, *_UNCOUNTED]
_NUMBER = r"\d+(?:[.,]\d+)*|\.\d+"
_SHORT = "|".join(f"({forms})" for forms in (_UNITS | _UNCOUNTED).values())
_QUANTITY = re.compile(
    rf"(?<![\w.])({_NUMBER}) ?(?:{_SHORT})(?![\w'&-])(?:\.(?= [^\d]))?", re.IGNORECASE
)
_MULTIPACK = re.compile(r"(?<=\d) ?[x\u00d7*] ?(?=\d)", re.IGNORECASE)
_BIG_UNITS = ("kilogram", "litre")
_NO_SIZE = re.compile(r"[\d\s.,]*|0 ?[a-z]*|.*\b(serving|portion).*", re.IGNORECASE)


def units_in_words(text: str) -> str:
    return _QUANTITY.sub(_spell, _MULTIPACK.sub(" times ", text))


def spoken_size(size: str) -> str:
    """One statement of the size, or nothing if it is a bare number or a serving."""
    if _NO_SIZE.fullmatch(size):
        return ""
    size = re.sub(r"(?<=[a-z]) ?(\u212e| e)$", "", size)  # Europe's "estimated" sign
    return units_in_words(re.split(r"(?<=[^\d\s]) ?[/(|] ?(?=[\d.])", size)[0].strip())


def _spell(found: re.Match[str]) -> str:
    unit, number = _WORDS[(found.lastindex or 0) - 2], found[1]
    # "1,500 g" groups thousands, but "1,500 kg" and "2,5 g" have a decimal comma.
    grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", number) and unit not in _BIG_UNITS
    number = number.replace(",", "" if grouped else ".")
    number = re.sub(r"\.0{1,2}$", "", re.sub(r"^\.", "0.", number))
    return f"{number} {unit}{'' if number == '1' or unit in _UNCOUNTED else 's'}"
