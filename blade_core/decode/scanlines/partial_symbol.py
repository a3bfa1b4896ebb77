"""Find a partial EAN: follow it inwards from an outer guard, while its digits' widths agree.

Every digit is four stripes and seven modules, so this needs no scale and no far end. It finds the
legible part of a code that runs round a can, under a highlight, or up to a printed frame.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from blade_core.decode.scanlines.edges import edges_of, local_contrasts
from blade_core.decode.scanlines.scanline import Scanline
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import EAN_8, EAN_13, UPC_E, Layout

# Swings under these shares of the local contrast are not stripes: the first ignores a camera's
# sharpening, the second keeps squeezed bars.
RIPPLES = (0.28, 0.12)
# Past the middle guard, or all of a UPC-E. Other stripes seldom match for so long.
MIN_PARTS = {EAN_13: 9, EAN_8: 8, UPC_E: 8}
MIN_GAP = 1.3  # modules of paper before the guard
GUARD_SLACK = 0.6  # modules by which a guard's bar and space together may miss two
# How the scale may change from one part to the next, and how that change may itself change.
MAX_GROWTH, MAX_GROWTH_CHANGE = 1.35, 0.17


@dataclass(frozen=True)
class PartialSymbol:
    """An outer guard and the digits that follow it, as far as their widths are consistent.

    Positions are samples of `light`, in which bars are dark and that guard comes first.
    """

    line: Scanline
    light: Floats
    backwards: bool  # whether `light` runs against the line
    inverted: bool
    layout: Layout
    edges: Doubles  # from the guard's first, to the line's last
    gap: float  # samples of paper before the guard
    length: int  # how many of the layout's parts (guards and digits) it has

    @property
    def knots(self) -> Doubles:
        return self.edges[self.layout.first_edges[: self.length + 1]]

    @property
    def is_whole(self) -> bool:
        return self.length == len(self.layout.parts)


def partial_symbols_on(line: Scanline, layouts: Sequence[Layout]) -> list[PartialSymbol]:
    """The longest partial symbol from each end, longest first. A whole EAN-13 is given once."""
    longest: dict[bool, PartialSymbol] = {}
    for part in _parts(line, layouts):
        if part.is_whole and not part.layout.is_short:  # A short code may be half of a long one.
            return [part]
        if part.backwards not in longest or part.length >= longest[part.backwards].length:
            longest[part.backwards] = part
    return sorted(longest.values(), key=lambda part: -part.length)


def _parts(line: Scanline, layouts: Sequence[Layout]) -> Iterator[PartialSymbol]:
    contrasts = local_contrasts(line.light)
    for inverted, ripple in product((False, True), RIPPLES):
        light = 1 - line.light if inverted else line.light
        forwards = edges_of(light, contrasts, ripple)
        for backwards, edges in ((False, forwards), (True, len(light) - 1 - forwards[::-1])):
            for layout in (each for each in layouts if each in MIN_PARTS):
                first, length = _longest(edges, layout.first_edges, layout.knots)
                if length >= MIN_PARTS[layout]:
                    gap = edges[first] - edges[first - 1] if first else np.inf
                    seen = np.ascontiguousarray(light[::-1]) if backwards else light
                    yield PartialSymbol(
                        line, seen, backwards, inverted, layout, edges[first:], gap, length
                    )


@kernel
def _longest(edges: Doubles, first_edges: Ints, knots: Ints) -> tuple[int, int]:
    """The first edge of the longest run of parts, and how many it has."""
    best_first = best_length = 0
    for first in range(0, len(edges) - 3, 2):
        module = (edges[first + 3] - edges[first]) / 3
        if first == 0 or edges[first] - edges[first - 1] > MIN_GAP * module:
            length = _follow(edges[first:], first_edges, knots)
            if length > best_length:
                best_first, best_length = first, length
    return best_first, best_length


@kernel
def _follow(edges: Doubles, first_edges: Ints, knots: Ints) -> int:
    """How many guards and digits match from the first edge on, with a smoothly changing scale.

    Widths are taken between edges of like polarity, which cancels ink spread.
    """
    scale = growth = 1.0
    for part in range(len(knots) - 1):
        first, last = first_edges[part], first_edges[part + 1]
        if last >= len(edges):
            return part
        is_guard = last - first != 4
        if is_guard:
            twice = edges[last] + edges[last - 1] - edges[first + 1] - edges[first]
            own = twice / (2 * (last - first - 1))
            for edge in range(first, last - 1):
                if abs((edges[edge + 2] - edges[edge]) / own - 2) > GUARD_SLACK:
                    return part
        else:
            own = (edges[last] - edges[first]) / (knots[part + 1] - knots[part])
        if part and not 1 / MAX_GROWTH < own / scale < MAX_GROWTH:
            return part
        if part > 1 and not is_guard:  # A guard is too short to measure the scale well.
            if abs(own / scale - growth) > MAX_GROWTH_CHANGE * (2 if part == 2 else 1):
                return part
            growth = own / scale
        if part == 0 or not is_guard:
            scale = own
    return len(knots) - 1
