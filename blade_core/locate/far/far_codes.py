"""A second chance for a code so far away that its patch takes in its digits and its border."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.far import degraded
from blade_core.locate.far.box_refinement import snug
from blade_core.locate.far.far_proposals import combs
from blade_core.locate.features.frequency import grain_of
from blade_core.locate.features.patch import structure_of
from blade_core.locate.features.scanline import measure
from blade_core.locate.linear.structure_tensor import SHORTEST, SURE_SCORE, ramp
from blade_core.results import Region
from blade_core.warm_up import region_of, warm_up_pictures

MAX_COMBS = 6
MAX_FLAWS = 6.2  # marks
SCORE_PER_MARK = 0.03


def with_far_codes(gray: Gray, candidates: Sequence[Candidate]) -> list[Candidate]:
    """If one of the `candidates` is already a barcode, they stay as they are."""
    _load_kernels()
    if any(each.verdict == Verdict.BARCODE for each in candidates) or min(gray.shape) < SHORTEST:
        return list(candidates)
    boxes = [snug(gray, comb) for comb in combs(gray, MAX_COMBS)]
    found = _passing((box, MAX_FLAWS - _flaws(gray, box)) for box in boxes)
    if not found:
        boxes += [whole for box in boxes for whole in degraded.wholes_of(gray, box)]
        boxes += [each.region for each in candidates if each.verdict == Verdict.DOUBTFUL]
        found = _passing((box, degraded.spare_marks(gray, box)) for box in boxes)
    return best_first([*found, *candidates]) if found else list(candidates)


def _passing(boxes_and_spare_marks: Iterable[tuple[Region, float]]) -> list[Candidate]:
    return [
        Candidate(replace(box, score=SURE_SCORE + SCORE_PER_MARK * spare), Verdict.BARCODE)
        for box, spare in boxes_and_spare_marks
        if spare > 0
    ]


@cache
def _load_kernels() -> None:
    """With the first picture, even if it needs no second chance, and so never in mid-scan."""
    picture = as_gray(warm_up_pictures()[-1])
    combs(picture, 1)
    box = snug(picture, region_of(picture))
    grain_of(picture, box)
    structure_of(picture, box)


def _flaws(gray: Gray, region: Region) -> float:
    """The cheaper measures come first, and most boxes need no more."""
    if region.length < SHORTEST or region.height < SHORTEST / 6:
        return MAX_FLAWS
    grain = grain_of(gray, region)
    shortness = ramp(region.length, 60, SHORTEST)
    flaws = (
        6.3 * ramp(grain.fineness, 1.35, 1.1)  # A module is under a pixel wide.
        + 2.8 * ramp(grain.fullness, 0.64, 0.35)  # Words and shelves have gaps.
        + 2.8 * ramp(region.height, 30, 50)  # So tall a code would have passed the first time.
        + 2.0 * shortness
    )
    if flaws >= MAX_FLAWS:
        return flaws
    traits = measure(gray, region)
    flaws += 6.2 * ramp(traits.continuity, 0.91, 0.65) + 1.5 * ramp(traits.paper, 2.4, 0.6)
    if flaws >= MAX_FLAWS:
        return flaws
    seen = structure_of(gray, region)
    return (
        flaws
        + 2.6 * ramp(seen.depth, 0.66, 0.88)  # Letters' strokes are all black; thin bars are grey,
        + 2.5 * ramp(seen.depth, 0.5, 0.7) * shortness  # and the more so, the smaller the code.
        + 1.7 * ramp(seen.raggedness, 0.09, 0.15)
        + 1.3 * ramp(seen.stripes, 25, 9)
        + 3.3 * ramp(seen.lightness, 0.58, 0.72)  # Half of a barcode is ink,
        + 1.6 * ramp(seen.lightness, 0.5, 0.35)  # and half is paper.
        + 4.0 * ramp(seen.repetition, 0.2, 0.6)  # Ribs and grilles repeat,
        + 1.3 * ramp(seen.variety, 0.26, 0.13)  # at even steps.
    )
