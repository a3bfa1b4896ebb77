"""Stitch the two ends of an EAN-13 that show in different frames, as a can is rolled.

The partial symbols are laid on one module grid, and the result is judged like any one scanline.
Parts of two codes would pass the check digit one time in ten, so they must also overlap and agree.
One brand's codes share their beginning, so only that is remembered: the ending must be in the
newest frame.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blade_core.decode.blur.fit import HypothesisTest, rank_hypotheses
from blade_core.decode.blur.profile import MARGIN, POINTS, remove_envelope
from blade_core.decode.scanlines.partial_symbol import PartialSymbol
from blade_core.decode.temporal.frame_averaging import fit_registered, grid_knots
from blade_core.image.arrays import Doubles, Ints
from blade_core.layouts import DIGIT_MODULES, EAN_13, MIRRORED, SYMBOLS, WIDTHS

UNKNOWN = -1
CLEAR_ERROR = 0.4  # modules: a digit whose widths are further from every symbol's says nothing
MIN_OVERLAP = 4  # clear digits that both ends have shown
MAX_VIEWS = 12
MAX_AGE = 60  # frames: a slow roll from one end to the other
MIN_QUIET = 3  # modules in the frame, before the outer guard
BLUR = 0.4  # modules, to start the fit from
MIDDLE = MARGIN + POINTS * 50  # the end of the middle guard, on the grid


@dataclass(frozen=True)
class _View:
    """A partial symbol on the module grid, flipped if need be so that the number reads forwards."""

    from_right: bool
    light: Doubles
    weights: Doubles
    symbols: Ints  # UNKNOWN where unseen or unclear

    def agreement(self, other: "_View") -> int:
        """How many clear digits both show, or -1 if any of those differ."""
        shared = (self.symbols != UNKNOWN) & (other.symbols != UNKNOWN)
        return int(shared.sum()) if (self.symbols == other.symbols)[shared].all() else -1


class FrameStitcher:
    def __init__(self) -> None:
        self._beginnings: deque[_View] = deque(maxlen=MAX_VIEWS)
        self._age = 0  # frames since the last of them

    def clear(self) -> None:
        self._beginnings.clear()

    def add(self, parts: Sequence[PartialSymbol]) -> HypothesisTest | None:
        """The ranked numbers for the whole code, if this frame's `parts` complete it."""
        self._age += 1
        if self._age > MAX_AGE:
            self.clear()
        ending = None
        for view in (_view(part) for part in parts if _is_usable(part)):
            if view.from_right:
                ending = view
                continue
            agreeing = [each for each in self._beginnings if view.agreement(each) >= 0]
            self._beginnings, self._age = deque([*agreeing, view], MAX_VIEWS), 0
        return self._join(ending) if ending else None

    def _join(self, ending: _View) -> HypothesisTest | None:
        agreements = [ending.agreement(each) for each in self._beginnings]
        if not agreements or min(agreements) < 0 or max(agreements) < MIN_OVERLAP:
            return None
        views = [*self._beginnings, ending]
        weights = np.array([view.weights for view in views])
        weights[:-1, MIDDLE:] = 0  # The item's own digits come from the newest frame alone.
        light = np.average([view.light for view in views], axis=0, weights=weights)
        symbols = np.max([view.symbols for view in views], axis=0).clip(min=0)
        return rank_hypotheses(fit_registered(light, EAN_13, symbols, BLUR))


def _is_usable(part: PartialSymbol) -> bool:
    guard = part.knots[1] - part.knots[0]
    return part.layout is EAN_13 and bool(part.knots[0] > MIN_QUIET * guard / 3)


def _view(part: PartialSymbol) -> _View:
    seen = grid_knots(EAN_13)[: part.length + 1]
    grid = np.arange(2 * MARGIN + POINTS * EAN_13.modules + 1)
    scales = np.diff(part.knots) / np.diff(seen)
    places = np.interp(grid, seen, part.knots)
    places += scales[0] * (grid - seen[0]).clip(max=0) + scales[-1] * (grid - seen[-1]).clip(min=0)
    light = np.interp(places, np.arange(len(part.light)), part.light).astype(np.float32)
    remove_envelope(light)
    # Foreshortened bars are the blurriest, and the last digit may be partly spoilt.
    pixels = POINTS * part.line.pixels_per_sample * scales
    weights = np.interp(grid, (seen[1:] + seen[:-1]) / 2, pixels**4)
    weights *= ((seen[-1] - grid) / (DIGIT_MODULES * POINTS)).clip(0, 1)

    symbols, from_right = _symbols(part)
    order = slice(None, None, -1 if from_right else 1)
    return _View(from_right, light[order].astype(np.float64), weights[order], symbols)


def _symbols(part: PartialSymbol) -> tuple[Ints, bool]:
    """The clear symbols, forwards, and whether the part begins at the number's right end."""
    digits = EAN_13.digit_parts[EAN_13.digit_parts < part.length]
    widths = np.diff(part.edges)[EAN_13.first_edges[digits, None] + np.arange(4)]
    misses = DIGIT_MODULES * (widths / widths.sum(axis=1, keepdims=True))[:, None] - WIDTHS
    # Spreading ink leaves the sum of a bar and a space alone, but 1 and 7 share those sums.
    errors = np.abs(misses[..., 1:] + misses[..., :-1]).max(axis=2)
    found = (errors + np.abs(misses).mean(axis=2) / 4).argmin(axis=1)
    is_clear = errors[np.arange(len(found)), found] < CLEAR_ERROR
    # Met from the right, the first six are all mirrored. From the left, at most three are.
    from_right = bool(np.count_nonzero(found[:6] >= MIRRORED) > 4)
    symbols = np.full(EAN_13.digits, UNKNOWN)
    symbols[: len(found)] = np.where(is_clear, (found + MIRRORED * from_right) % SYMBOLS, UNKNOWN)
    return (symbols[::-1] if from_right else symbols), from_right
