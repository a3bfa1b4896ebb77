"""How a trial ended, and the summary of many."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Outcome:
    seed: int
    seconds: float | None  # None if nothing was read in time
    wrong: bool = False


def summarise(style: str, outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """Returns the counts and times. A failure counts as endless, so it cannot help the median."""
    times = {o.seed: math.inf if o.seconds is None or o.wrong else o.seconds for o in outcomes}
    ordered = sorted(times.values())
    median, slow = statistics.median(ordered), ordered[math.ceil(0.9 * len(ordered)) - 1]
    return {
        "style": style,
        "trials": len(outcomes),
        "read": sum(map(math.isfinite, ordered)),
        "wrong": sum(outcome.wrong for outcome in outcomes),
        "median_s": round(median, 2) if math.isfinite(median) else None,
        "p90_s": round(slow, 2) if math.isfinite(slow) else None,
        "failed_seeds": [seed for seed, seconds in times.items() if seconds == math.inf],
    }
