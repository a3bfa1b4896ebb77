"""Guess a blurred MSI symbol's length and bits from its fixed pitch: a bar every three modules."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Doubles
from blade_core.msi.fit import Guess
from blade_core.msi.runs import Run
from blade_core.msi.symbol import BIT_MODULES, DIGIT_BITS, MAX_DIGITS, MIN_DIGITS, Shape

SLANTS = np.linspace(-0.4, 0.4, 61)[:, None, None]  # the change of scale from end to end
MIN_RISE = 1.1  # the mean rise from a bit's first module to its last, in standard deviations
MAX_GUESSES = 2
_MODULE_MIDDLES = np.array([[0.5], [1.5], [2.5]])


def guesses(run: Run) -> list[Guess]:
    """Guesses, best first, from both directions and every length that the pitch allows."""
    about = run.length / run.pitch / DIGIT_BITS
    lengths = range(max(int(0.8 * about), MIN_DIGITS), min(int(1.3 * about), MAX_DIGITS) + 1)
    deviation = float(run.light[int(run.start) : int(run.end)].std())
    ranked = []
    for way in (run, run.reversed()):
        for shape in map(Shape, lengths):
            # The start and the stop's first bar are bits too.
            modules = BIT_MODULES * np.arange(DIGIT_BITS * shape.digits + 2) + _MODULE_MIDDLES
            places = _placed(modules, way, shape, SLANTS)
            light = np.interp(places, np.arange(len(way.light)), way.light)
            rises = (light[:, 2] - light[:, 0]).mean(axis=1) / deviation
            if rises[best := rises.argmax()] > MIN_RISE:
                bar, middle, space = light[best, :, 1:-1]
                bits = (middle < (bar + space) / 2).astype(np.int64)
                knots = _placed(shape.knots, way, shape, SLANTS[best, 0])
                ranked.append((rises[best], Guess(way, shape, knots, bits)))
    return [guess for _, guess in sorted(ranked, key=lambda each: -each[0])[:MAX_GUESSES]]


def _placed(modules: NDArray[Any], run: Run, shape: Shape, slant: Doubles) -> Doubles:
    """Where `modules` lie in samples, on a flat label seen in perspective."""
    share = modules / shape.modules
    placed: Doubles = run.start + run.length * share / (1 + slant / 2 * (share - 1))
    return placed
