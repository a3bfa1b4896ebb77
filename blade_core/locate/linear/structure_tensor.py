"""The default locator: striped patches at two scales, judged by a barcode's traits."""

from blade_core.image.arrays import Gray
from blade_core.image.shrink import shrink
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.features.scanline import measure
from blade_core.locate.linear.patches import striped_patches
from blade_core.results import Region

PATCHES = 16
COARSE_FACTOR, COARSE_PATCHES = 3, 2  # for codes so near that one bar fills a cell
SHORTEST = 36  # pixels
SURE_SCORE = 0.26
REPETITION, MSI_REPETITION = (0.7, 0.35), (1.1, 0.8)  # against grilles and fabric


def find(gray: Gray, may_repeat: bool = False, most: int = PATCHES) -> list[Candidate]:
    patches = striped_patches(gray, most)
    if min(gray.shape) >= 2 * SHORTEST:
        coarse = striped_patches(shrink(gray, COARSE_FACTOR), COARSE_PATCHES)
        patches += [patch.scaled(COARSE_FACTOR) for patch in coarse if patch.length >= 2 * SHORTEST]
    return best_first(_judge(gray, patch, may_repeat) for patch in patches)


def _judge(gray: Gray, patch: Region, may_repeat: bool) -> Candidate:
    # Scores that are otherwise 0 keep the order of coherence, for whoever takes a closer look.
    length = patch.length
    least_score = 0.01 * patch.score * ramp(length / patch.height, 0.2, 0.8)
    if length < max(SHORTEST, 0.3 * patch.height):
        return Candidate(_scored(patch, least_score), Verdict.STRIPED)
    traits = measure(gray, patch)
    # A full count of edges excuses the bent bars of a can or a bag.
    least_continuity = 0.72 - 0.3 * ramp(traits.edges, 48, 56)
    score = (
        ramp(patch.score, 0.1, 0.75)
        * (0.8 * ramp(traits.edges, 10, 30) + 0.2 * ramp(traits.edges, 30, 60))
        * max(ramp(traits.edges, 140, 70), 0.6)  # against two codes taken for one
        * max(ramp(traits.continuity, least_continuity, 0.95), 0.2)  # against tall lettering
        * ramp(length / patch.height, 0.3, 1.3)  # against shelf edges
        * ramp(traits.repetition, *(MSI_REPETITION if may_repeat else REPETITION))
        * (0.6 + 0.4 * ramp(traits.evenness, 0.25, 0.5))
        * (0.7 + 0.3 * ramp(traits.paper, 0.0, 1.2))
    )
    if score >= SURE_SCORE:
        verdict = Verdict.BARCODE
    elif traits.edges >= 30 or (traits.edges >= 14 and traits.continuity > 0.75):
        verdict = Verdict.DOUBTFUL
    else:
        verdict = Verdict.STRIPED
    return Candidate(_scored(patch, max(score, least_score)), verdict)


def _scored(patch: Region, score: float) -> Region:
    return Region(patch.start, patch.end, score, patch.height)


def ramp(value: float, none: float, full: float) -> float:
    """0 at `none` and beyond, 1 at `full` and beyond, and straight between."""
    share = (value - none) / (full - none)
    if share < 0:
        return 0.0
    return 1.0 if share > 1 else share
