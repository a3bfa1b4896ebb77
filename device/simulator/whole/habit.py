"""The control: a user who hears only the chime, and turns every pack by a fixed habit."""

import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles
from device.data.turns import Turn
from device.simulator.whole.holding import Holding

FIRST_DWELL_S, DWELL_S = 0.9, 0.4  # on a face, before turning on
PATIENCE = 1.5  # Each round of the pack is this much slower than the last.

_FACES_ON_AXIS = (("left", "right"), ("top", "bottom"), ("front", "back"))
# These have a broad side that a hand can tell, and barcodes are usually on one.
_BROAD_FIRST = ("book", "tub", "bottle")


class Habit:
    """A box's ends first, then its narrow sides, then its broad ones. A can is rolled."""

    def __init__(self, shape: str, size_m: Doubles, random: Generator) -> None:
        self._is_round, self._order = shape == "round", _order_for(shape, size_m, random)
        self._tried: set[str] = set()
        self._pace, self._dwell_left = 1.0, FIRST_DWELL_S

    def next_turn(self, holding: Holding, seconds: float) -> Turn | None:
        if holding.is_turning or holding.roll_left > 0:
            return None
        if self._is_round:
            holding.regrip()
            return Turn.ROLL
        self._dwell_left -= seconds
        if self._dwell_left > 0:
            return None
        self._tried.add(holding.facing)
        if self._tried >= set(self._order):
            self._tried, self._pace = {holding.facing}, PATIENCE * self._pace
        self._dwell_left = self._pace * DWELL_S
        return holding.turn_that_shows(next(f for f in self._order if f not in self._tried))


def _order_for(shape: str, size_m: Doubles, random: Generator) -> list[str]:
    """Returns the order of the faces. Opposite ones feel alike, so either may come first."""
    longest, middle, shortest = np.argsort(-size_m)
    axes = [longest, middle, shortest]
    if shape in _BROAD_FIRST:
        axes = [shortest, middle, longest]
    elif shape == "carton":  # Its spout tells the ends, which have no barcode.
        axes = [middle, shortest, longest]
    return [str(face) for axis in axes for face in random.permutation(_FACES_ON_AXIS[axis])]
