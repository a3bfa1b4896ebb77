"""The size of a pack: one statement of it, out of all that a record's field may hold."""

import re

from device.speech.normaliser.text import amounts_of_size, normalised_size
from device.speech.normaliser.units import GRAM

_NO_SIZE = re.compile(
    r"[\d\s.,]*|0 ?[a-z]*|.*\b(serving|portion).*|unknown|n/?a|none|null|\W+", re.IGNORECASE
)
# Such as "3 E27" or "2 XBX": a code that is not in UNITS means nothing aloud.
_UNKNOWN_CODE = re.compile(r"[\d.]+ ([A-Z]\d\d|\d[A-Z\d]|X[B-DF-HJKN-RT-W][A-Z])")
_NET_WEIGHT = re.compile(
    r"^(net\.? ?(wt|weight|contents?)?|poids net|netto)\b\.?[: ]*", re.IGNORECASE
)
_ESTIMATED_SIGN = re.compile(r" ?\u212e ?|(?<=[a-z]) e$|^e (?=\d)")
_SECOND_STATEMENT = re.compile(
    # The slash in "250 mg/5 ml" opens no second statement.
    r"(?<=[^\d\s])(?<![mµμu]g)(?<!mcg)(?<!iu)(?<!ui) ?[/(|] ?(?=[(\d.])"
    r"|(?:(?<=oz)|(?<=lb)|(?<=lbs))\.?,? (?=[\d.]+ ?(?:k?g|m?l)$)",
    re.IGNORECASE,
)
_UNROUNDED = re.compile(r"\d{1,9}\.\d{4,}")  # converted from other units by a computer
_ROUND = re.compile(r"(?<=\d)[.,]0{1,2}(?= ?[^\W\d])")  # as in "1.0 l"


def spoken_size(size: str) -> str:
    """One statement of the size, or nothing if it is a bare number or a serving."""
    return normalised_size(stated_size(size))


def stated_size(size: str) -> str:
    """As `spoken_size`, but as written and not normalised."""
    size = _ESTIMATED_SIGN.sub(" ", _NET_WEIGHT.sub("", size)).strip()
    if _NO_SIZE.fullmatch(size):
        return ""
    size = _SECOND_STATEMENT.split(size)[0].strip()
    if _UNKNOWN_CODE.fullmatch(size) and not any(each.unit for each, _ in amounts_of_size(size)[1]):
        return ""
    return _ROUND.sub("", _UNROUNDED.sub(_rounded, size))


def comparable(text: str) -> str:
    """`text` with each quantity spelled in one way, so that "1000g" equals "1000 Gramm"."""
    return normalised_size(_ROUND.sub("", text))


def grams_in(size: str) -> float | None:
    """The size in grams, or None unless it is a number of grams and nothing else."""
    match amounts_of_size(size):
        case text, [(amount, reading)] if amount.unit is GRAM and reading.value is not None:
            return float(reading.value) if amount.end - amount.start == len(text) else None
    return None


def _rounded(number: re.Match[str]) -> str:
    value = float(number[0])
    return f"{value:.2f}".rstrip("0").rstrip(".") if value >= 1 else number[0]
