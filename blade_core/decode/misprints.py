"""Stop the check-digit search from correcting a misprinted number into another product's.

Every misprint lies one digit from a dozen valid numbers, so the margin over valid rivals says
nothing against it. The bars themselves must prefer the number to every misprint.
"""

import math
from collections import deque

from blade_core.decode.acceptance import MIN_CERTAINTY, certainty, relative_misfit
from blade_core.decode.blur.fit import Fit, HypothesisTest

MIN_LEAD = 2.0  # nats. Noise seldom makes a wrong digit look this much better than the true one.
MAX_REMEMBERED = 64


class Misprints:
    """The misprints that the views of one barcode have shown so far."""

    def __init__(self) -> None:
        self._seen: deque[tuple[str, float]] = deque(maxlen=MAX_REMEMBERED)

    def weigh(self, ranking: HypothesisTest) -> float:
        """The certainty in nats, or minus infinity if it may be a corrected misprint."""
        nats = certainty(ranking)
        if nats < MIN_CERTAINTY and ranking.check_cost == 0:
            return nats  # There is no read to stop, and no misprint to remember.
        if ranking.lead < 0 and relative_misfit(ranking.misprint) <= 1:
            self._seen.append((_digits(ranking.misprint), -ranking.lead))
        # Noise may favour the valid number on one scanline, so it must outweigh those before.
        needed = max(MIN_LEAD, self._doubt(_digits(ranking.best)))
        return nats if ranking.lead >= needed else -math.inf

    def _doubt(self, digits: str) -> float:
        """The most nats by which an earlier view preferred a misprint one digit from `digits`."""
        near = (nats for misprint, nats in self._seen if _differences(misprint, digits) == 1)
        return max(near, default=0.0)


def _digits(fit: Fit) -> str:
    return fit.layout.number(fit.symbols)[1].zfill(13)


def _differences(one: str, other: str) -> int:
    return sum(ours != theirs for ours, theirs in zip(one, other, strict=True))
