"""Score an ROI: measure its features, and apply the terms of `weights.py` to them."""

import math
from collections.abc import Iterable

from blade_core.image.arrays import Gray
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.locate.features import weights
from blade_core.locate.features.frequency import FrequencyFeatures, frequency_features
from blade_core.locate.features.patch import PatchFeatures, patch_features
from blade_core.locate.features.scanline import ScanlineFeatures, scanline_features
from blade_core.results import Region

NEUTRAL_MATRIX_SCORE = 0.2  # A 2D candidate with this score is no evidence either way.
BASELINE_SCORE = 0.5  # stands in for the papers' locators' scores, which are on other scales

_EXTRACTORS = (
    dict.fromkeys(FrequencyFeatures._fields, frequency_features)
    | dict.fromkeys(PatchFeatures._fields, patch_features)
    | dict.fromkeys(ScanlineFeatures._fields, scanline_features)
)


class Features(dict[str, float]):
    """An ROI's features by name: its geometry, any that are `given`, and the fields of
    `FrequencyFeatures`, `PatchFeatures` and `ScanlineFeatures`, each measured on first use.
    """

    def __init__(self, gray: Gray, roi: Region, **given: float) -> None:
        super().__init__({"length": roi.length, "height": roi.height, "score": roi.score} | given)
        self._gray, self._roi = gray, roi

    def __missing__(self, name: str) -> float:
        self.update(_EXTRACTORS[name](self._gray, self._roi)._asdict())
        return self[name]


def weighted_sum(
    terms: Iterable[weights.Term], features: Features, limit: float = math.inf
) -> float:
    """The sum of the terms. It stops on reaching `limit`, so later features go unmeasured."""
    total = 0.0
    for feature, weight, zero_at, one_at, times, shift in terms:
        if shift:
            zero_at += weighted_sum([shift], features)
        value = weight * ramp(features[feature], zero_at, one_at)
        total += value * weighted_sum([times], features) if times else value
        if total >= limit:
            break
    return total


def ramp(value: float, zero_at: float, one_at: float) -> float:
    """Linear from 0 at `zero_at` to 1 at `one_at`, and clamped beyond them."""
    share = (value - zero_at) / (one_at - zero_at)
    if share < 0:
        return 0.0
    return 1.0 if share > 1 else share


def evidence(full: Gray, candidate: Candidate, scored: bool, may_repeat: bool = False) -> float:
    """How much one frame says for (up to 1) or against (down to -1) the candidate being a code.

    Blur alone costs little. `scored` tells whether the candidate's score is the default locator's,
    and `may_repeat` allows the periodic bars of MSI.
    """
    if candidate.square:
        return (candidate.region.score - NEUTRAL_MATRIX_SCORE) / (1 - NEUTRAL_MATRIX_SCORE)
    is_sure = candidate.verdict == Verdict.BARCODE
    score = candidate.region.score if scored else BASELINE_SCORE * is_sure
    features = Features(full, candidate.region, score=score, is_doubtful=not is_sure)
    terms = weights.MSI_CONFIRMATION if may_repeat else weights.CONFIRMATION
    margin = weights.NEUTRAL_PENALTY - weighted_sum(terms, features)
    return min(max(margin / weights.CONVINCING_MARGIN, -1.0), 1.0)
