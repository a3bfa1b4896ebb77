"""How EAN and UPC numbers become bars: the tables that every decoder shares.

A *symbol* is one digit's four bars and spaces, numbered 0-9 for the digit's plain widths and
10-19 for their mirror image. Counting mirror images makes EAN-13 and EAN-8 look the same from
both ends, so a decoder fits them once and the check-digit search settles the direction.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from blade_core.image.arrays import Ints
from blade_core.symbology import Symbology

DIGIT_MODULES = 7
MIRRORED = 10
_PLAIN = ("3211", "2221", "2122", "1411", "1132", "1231", "1114", "1312", "1213", "3112")
WIDTHS: Ints = np.array([list(map(int, w)) for w in _PLAIN + tuple(w[::-1] for w in _PLAIN)])
SYMBOLS = len(WIDTHS)

# Which symbols are mirrored (1) encodes one more digit: EAN-13's first, or UPC-E's check digit.
# fmt: off
_EAN_13_MIRRORS = ("000000", "001011", "001101", "001110", "010011",
                   "011001", "011100", "010101", "010110", "011010")
_UPC_E_MIRRORS = ("111000", "110100", "110010", "110001", "101100",
                  "100110", "100011", "101010", "101001", "100101")
# fmt: on
# UPC-E's last digit says where the zeros go, which moves the other digits' check weights.
_UPC_E_WEIGHTS = {"012": "133131", "3": "131130", "4": "131330", "56789": "131313"}
_ANY_DIGIT = "0123456789"


class SymbolGeometry(Protocol):
    """What the blur model needs to know of any symbology's shape. Both are in modules."""

    @property
    def knots(self) -> Ints: ...

    @property
    def modules(self) -> int: ...

    def __hash__(self) -> int: ...


class Rule(NamedTuple):
    """One family of valid symbol strings. Its weighted digits plus `hidden` sum to 0 mod 10."""

    mirrors: str
    weights: str
    hidden: int  # the digit that `mirrors` encodes
    last_digits: str = _ANY_DIGIT


@dataclass(frozen=True, eq=False)
class Layout:
    """A barcode's shape from one end of a scanline to the other.

    `parts` has a "D" for each digit, and for each guard its number of one-module stripes.
    """

    symbology: Symbology
    parts: str
    rules: tuple[Rule, ...]
    directions: tuple[bool, ...]  # whether the scanline may run backwards through the number

    @cached_property
    def knots(self) -> Ints:
        """The boundaries of the parts, in modules."""
        return np.cumsum([0] + [DIGIT_MODULES if p == "D" else int(p) for p in self.parts])

    @cached_property
    def first_edges(self) -> Ints:
        """The index of the edge at each knot. Even edges begin a bar."""
        return np.cumsum([0] + [4 if part == "D" else int(part) for part in self.parts])

    @cached_property
    def digit_parts(self) -> Ints:
        """For each digit, the knot at which it starts."""
        return np.array([index for index, part in enumerate(self.parts) if part == "D"])

    @cached_property
    def fixed_edges(self) -> tuple[Ints, Ints]:
        """Index and module of the edges that do not depend on the digits."""
        inside = {self.first_edges[part] + step for part in self.digit_parts for step in (1, 2, 3)}
        indices = np.array([edge for edge in range(self.edge_count) if edge not in inside])
        return indices, self.edges(np.zeros(self.digits, np.int64))[indices]

    @cached_property
    def modules(self) -> int:
        return int(self.knots[-1])

    @cached_property
    def digits(self) -> int:
        return len(self.digit_parts)

    @property
    def is_short(self) -> bool:
        """Whether it is an EAN-8 or a UPC-E."""
        return self.symbology != Symbology.EAN_13

    @cached_property
    def edge_count(self) -> int:
        return int(self.first_edges[-1]) + 1

    @cached_property
    def _digit_stripes(self) -> Ints:
        stripes: Ints = self.first_edges[self.digit_parts, None] + np.arange(1, 5)
        return stripes

    def may_show(self, bars: int) -> bool:
        """Whether this many dark stripes could be its bars: blur merges many, noise splits few."""
        return 0.22 * self.edge_count / 2 <= bars <= 1.25 * self.edge_count / 2

    def edges(self, symbols: Ints) -> Ints:
        """Every edge of the barcode that has these symbols, in modules."""
        widths = np.ones(self.edge_count, np.int64)
        widths[0] = 0
        widths[self._digit_stripes] = WIDTHS[symbols]
        return widths.cumsum()

    def number(self, symbols: Ints) -> tuple[Symbology, str]:
        """The symbology and text of a valid string of symbols."""
        if self.is_backwards(symbols):
            symbols = reversed_symbols(symbols)
        digits = "".join(str(symbol % MIRRORED) for symbol in symbols.tolist())
        mirrors = "".join(str(symbol // MIRRORED) for symbol in symbols[:6].tolist())
        if self.symbology == Symbology.EAN_8:
            return self.symbology, digits
        if self.symbology == Symbology.UPC_E:
            return self.symbology, f"0{digits}{_UPC_E_MIRRORS.index(mirrors)}"
        first = _EAN_13_MIRRORS.index(mirrors)
        return (Symbology.EAN_13, f"{first}{digits}") if first else (Symbology.UPC_A, digits)

    def is_backwards(self, symbols: Ints) -> bool:
        if len(self.directions) == 1:
            return self.directions[0]
        return bool(symbols[0] >= MIRRORED)  # An EAN never starts with a mirrored symbol.


def reversed_symbols(symbols: Ints) -> Ints:
    """The symbols of the same barcode, scanned from its other end."""
    return (symbols[::-1] + MIRRORED) % SYMBOLS


def _upc_e_rules() -> Iterator[Rule]:
    # Number system 1 is left out: its bars are exactly the left half of an EAN-13, so a
    # half-hidden EAN-13 would be spoken as another product.
    for check, mirrors in enumerate(_UPC_E_MIRRORS):
        for last_digits, weights in _UPC_E_WEIGHTS.items():
            yield Rule(mirrors, weights, check, last_digits)


EAN_13 = Layout(
    Symbology.EAN_13,
    "3DDDDDD5DDDDDD3",
    tuple(Rule(m + "000000", "31" * 6, first) for first, m in enumerate(_EAN_13_MIRRORS)),
    directions=(False, True),
)
EAN_8 = Layout(Symbology.EAN_8, "3DDDD5DDDD3", (Rule("0" * 8, "31" * 4, 0),), (False, True))
UPC_E = Layout(Symbology.UPC_E, "3DDDDDD6", tuple(_upc_e_rules()), directions=(False,))
UPC_E_BACKWARDS = Layout(Symbology.UPC_E, "6DDDDDD3", UPC_E.rules, directions=(True,))
LAYOUTS = (EAN_13, EAN_8, UPC_E, UPC_E_BACKWARDS)


def layouts_for(symbologies: Collection[Symbology]) -> Sequence[Layout]:
    wanted = {Symbology.EAN_13 if each == Symbology.UPC_A else each for each in symbologies}
    return [layout for layout in LAYOUTS if layout.symbology in wanted]


def encode(symbology: Symbology, text: str) -> Ints:
    """The edges, in modules, of the barcode for `text`, which includes its check digit."""
    if symbology == Symbology.UPC_E:
        layout, digits, mirrors = UPC_E, text[1:7], _UPC_E_MIRRORS[int(text[7])]
    elif symbology == Symbology.EAN_8:
        layout, digits, mirrors = EAN_8, text, "0" * 8
    else:
        text = text.zfill(13)
        layout, digits, mirrors = EAN_13, text[1:], _EAN_13_MIRRORS[int(text[0])] + "000000"
    symbols = [int(d) + MIRRORED * int(m) for d, m in zip(digits, mirrors, strict=True)]
    return layout.edges(np.array(symbols))
