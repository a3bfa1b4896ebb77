"""What counts as one number in a line of text, and its one spelling."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from blade_core.text.numbers.alphabet import FRACTIONS, OTHER_FRACTION

_DIGIT = f"[0-9{FRACTIONS}{OTHER_FRACTION}]"
_DASH = "[-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}]"
# A number takes in its sign, its marks, the other end of its range, and any number that only a
# space parts from it. A recogniser can lose any of those, so they are all checked together.
NUMBER = re.compile(
    rf"(?:[<>≤≥] ?|{_DASH})?[.,]?{_DIGIT}(?:(?:[.,·:]|(?: ?(?:/|{_DASH}) ?| )[.,]?)?{_DIGIT})*"
)
NO_NUMBER = ""

Odds = dict[str, float]  # the probability of each number, by its `spelling`


class LineSpan(NamedTuple):
    """From the middle of one character to that of another, in pixels along a line."""

    start: float
    end: float

    def grown(self, margin: float) -> "LineSpan":
        return LineSpan(self.start - margin, self.end + margin)

    def overlaps(self, other: "LineSpan") -> bool:
        return self.start <= other.end and other.start <= self.end


def numbers_in(text: str, places: Sequence[float]) -> Iterator[tuple[re.Match[str], LineSpan]]:
    for number in NUMBER.finditer(text):
        yield number, LineSpan(places[number.start()], places[number.end() - 1])


def spelling(number: str) -> str:
    """Returns one spelling for all those that mean the same.

    A comma and a point differ only where one of them may part thousands, as in 1,250.
    """
    number = re.sub(f" ?{_DASH} ?", "-", number)
    number = re.sub(f"(?<=[<>≤≥/]) | (?=[/{FRACTIONS}])", "", number)
    return re.sub(r"·|,(?!\d{3}(?!\d))|(?<=\b0),", ".", number)
