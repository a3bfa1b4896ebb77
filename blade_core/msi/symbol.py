"""How digits become an MSI symbol, and its check schemes.

Each digit is four bits. A bit is a bar and a space, three modules together: the bar is wide for
1 and narrow for 0. The start is a 1, and the stop a 0 and one more narrow bar.
"""

from collections.abc import Container
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from blade_core.image.arrays import Ints

BIT_MODULES, DIGIT_BITS = 3, 4
DIGIT_MODULES = BIT_MODULES * DIGIT_BITS
MIN_DIGITS, MAX_DIGITS = 3, 20
UNITS = 12  # to a module. Edges are whole units.
NARROW_BARS = (12, 10, 9)  # units, for wide bars 2, 2.6 and 3 times as wide


class Check(StrEnum):
    MOD_10 = "mod-10"
    MOD_10_10 = "mod-10/10"
    MOD_11 = "mod-11"
    MOD_11_10 = "mod-11/10"
    NONE = "none"

    def completed(self, body: str) -> str:
        """`body` with its check digits."""
        for modulus in self.value.removeprefix("mod-").split("/"):
            if modulus != "none":
                body += _luhn(body) if modulus == "10" else _mod_11(body)
        return body

    def passes(self, text: str) -> bool:
        return any(self.completed(text[:end]) == text for end in range(1, len(text) + 1)[-4:])


@dataclass(frozen=True)
class Rules:
    """What a label must be like to be read."""

    check: Check = Check.MOD_10
    lengths: Container[int] = range(MIN_DIGITS, MAX_DIGITS + 1)  # check digits included

    def allow(self, text: str) -> bool:
        # All zeros pass every check, and are what any grille looks like.
        return len(text) in self.lengths and int(text) > 0 and self.check.passes(text)


@dataclass(frozen=True)
class Shape:
    """The parts of a symbol that do not depend on its digits."""

    digits: int
    narrow: int = UNITS
    short_stop: bool = False  # Some fonts print the stop's space narrow.

    @cached_property
    def unit_knots(self) -> Ints:
        """The boundaries of the start, each digit and the stop."""
        stop = 3 * self.narrow if self.short_stop else BIT_MODULES * UNITS + self.narrow
        return np.cumsum([0, BIT_MODULES * UNITS, *[DIGIT_MODULES * UNITS] * self.digits, stop])

    @property
    def knots(self) -> Ints:
        """To the nearest module."""
        return (self.unit_knots + UNITS // 2) // UNITS

    @property
    def modules(self) -> int:
        return int(self.knots[-1])

    @property
    def bit_starts(self) -> Ints:
        """In units, for the digits' bits."""
        return np.arange(1, DIGIT_BITS * self.digits + 1) * BIT_MODULES * UNITS

    def edges(self, bits: Ints) -> Ints:
        """In units. Even edges begin a bar."""
        starts = np.arange(len(bits) + 2) * BIT_MODULES * UNITS
        wide = np.concatenate([[1], bits, [0]])
        ends = starts + np.where(wide, BIT_MODULES * UNITS - self.narrow, self.narrow)
        last = self.unit_knots[-1]
        return np.append(np.column_stack([starts, ends]), [last - self.narrow, last])


def bits_of(text: str) -> Ints:
    return np.array([int(bit) for digit in text for bit in f"{int(digit):04b}"])


def text_of(bits: Ints) -> str | None:
    """None if four of the bits make no decimal digit."""
    values = bits.reshape(-1, DIGIT_BITS) @ [8, 4, 2, 1]
    return "".join(map(str, values)) if values.max() <= 9 else None


def encode(text: str) -> Ints:
    """The edges, in modules, of the symbol for `text`, which includes its check digits."""
    return Shape(len(text)).edges(bits_of(text)) // UNITS


def _luhn(body: str) -> str:
    doubled = sum(sum(divmod(2 * int(digit), 10)) for digit in body[::-2])
    return str(-(doubled + sum(map(int, body[-2::-2]))) % 10)


def _mod_11(body: str) -> str:
    """IBM's weights, 2 to 7. A check value of 10 is printed as two digits."""
    return str(-sum(int(digit) * (2 + place % 6) for place, digit in enumerate(body[::-1])) % 11)
