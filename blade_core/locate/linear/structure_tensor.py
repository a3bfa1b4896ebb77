"""The default locator: structure-tensor patches at two scales, scored by their features."""

from blade_core.image.arrays import Gray
from blade_core.image.shrink import shrink
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.features import weights
from blade_core.locate.features.score import Features, ramp, weighted_sum
from blade_core.locate.linear.patches import striped_patches
from blade_core.results import Region

MAX_PATCHES = 16
COARSE_FACTOR, COARSE_PATCHES = 3, 2  # a second scale, for codes so near that one bar fills a cell
MIN_LENGTH = 36  # pixels


def find(gray: Gray, may_repeat: bool = False, most: int = MAX_PATCHES) -> list[Candidate]:
    """The candidates, best first. `may_repeat` allows the periodic bars of MSI."""
    patches = striped_patches(gray, most)
    if min(gray.shape) >= 2 * MIN_LENGTH:
        coarse = striped_patches(shrink(gray, COARSE_FACTOR), COARSE_PATCHES)
        patches += [each.scaled(COARSE_FACTOR) for each in coarse if each.length >= 2 * MIN_LENGTH]
    return best_first(_classify(gray, patch, may_repeat) for patch in patches)


def _classify(gray: Gray, patch: Region, may_repeat: bool) -> Candidate:
    aspect = patch.length / patch.height
    # Patches that score 0 stay in order of coherence, for the full-resolution pass.
    min_score = 0.01 * patch.score * ramp(aspect, 0.2, 0.8)
    if patch.length < max(MIN_LENGTH, 0.3 * patch.height):
        return Candidate(_scored(patch, min_score), Verdict.STRIPED)
    features, score = Features(gray, patch, aspect=aspect), 1.0
    for terms, bias, floor in weights.MSI_FIRST_PASS if may_repeat else weights.FIRST_PASS:
        score *= max(bias + weighted_sum(terms, features), floor)
    if score >= weights.MIN_BARCODE_SCORE:
        verdict = Verdict.BARCODE
    elif features["edges"] >= 30 or (features["edges"] >= 14 and features["continuity"] > 0.75):
        verdict = Verdict.DOUBTFUL
    else:
        verdict = Verdict.STRIPED
    return Candidate(_scored(patch, max(score, min_score)), verdict)


def _scored(patch: Region, score: float) -> Region:
    return Region(patch.start, patch.end, score, patch.height)
