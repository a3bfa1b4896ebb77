"""A fallback for codes so far away that their patch takes in their digits and their border."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.far.box_refinement import refine_box
from blade_core.locate.far.far_proposals import far_proposals
from blade_core.locate.features import weights
from blade_core.locate.features.frequency import frequency_features
from blade_core.locate.features.patch import patch_features
from blade_core.locate.features.score import Features, weighted_sum
from blade_core.locate.linear.structure_tensor import MIN_LENGTH
from blade_core.results import Region
from blade_core.warm_up import region_of, warm_up_pictures

MAX_PROPOSALS = 6
SCORE_PER_MARGIN = 0.03  # for each unit by which the penalty is under its limit
# Pixels: the sizes that the classifier for degraded codes is meant for.
MIN_DEGRADED_LENGTH, MAX_DEGRADED_LENGTH, MIN_DEGRADED_HEIGHT = 66, 135, 6
MAX_GLARE_CONTRAST = 0.3  # Glare leaves less contrast than this, and may hide all but a fragment.
MIN_FRAGMENT_HEIGHT, WHOLE_LENGTH = 24, 88  # pixels: of that fragment, and of its code


def with_far_codes(gray: Gray, candidates: Sequence[Candidate]) -> list[Candidate]:
    """The `candidates` and any far codes, which are sought only if none is yet a barcode."""
    _load_kernels()
    if any(each.verdict == Verdict.BARCODE for each in candidates) or min(gray.shape) < MIN_LENGTH:
        return list(candidates)
    boxes = [refine_box(gray, proposal) for proposal in far_proposals(gray, MAX_PROPOSALS)]
    large = (box for box in boxes if box.length >= MIN_LENGTH and box.height >= MIN_LENGTH / 6)
    found = _passing(gray, large, weights.FAR, weights.MAX_FAR_PENALTY)
    if not found:
        boxes += [whole for box in boxes for whole in _whole_codes(gray, box)]
        boxes += [each.region for each in candidates if each.verdict == Verdict.DOUBTFUL]
        sized = filter(_has_degraded_size, boxes)
        found = _passing(gray, sized, weights.DEGRADED, weights.MAX_DEGRADED_PENALTY)
    return best_first([*found, *candidates]) if found else list(candidates)


def _passing(
    gray: Gray, boxes: Iterable[Region], terms: Sequence[weights.Term], limit: float
) -> list[Candidate]:
    """The boxes whose penalty is under `limit`, as barcodes."""
    found = []
    for box in boxes:
        if (margin := limit - weighted_sum(terms, Features(gray, box), limit)) > 0:
            score = weights.MIN_BARCODE_SCORE + SCORE_PER_MARGIN * margin
            found.append(Candidate(replace(box, score=score), Verdict.BARCODE))
    return found


def _has_degraded_size(box: Region) -> bool:
    is_tall_enough = box.height >= MIN_DEGRADED_HEIGHT
    return is_tall_enough and MIN_DEGRADED_LENGTH <= box.length <= MAX_DEGRADED_LENGTH


def _whole_codes(gray: Gray, box: Region) -> list[Region]:
    """Where the whole code may lie, if `box` is what glare has left of its start, middle or end."""
    if box.length >= MIN_DEGRADED_LENGTH or box.height < MIN_FRAGMENT_HEIGHT:
        return []
    if patch_features(gray, box).contrast >= MAX_GLARE_CONTRAST:
        return []
    half = WHOLE_LENGTH / 2
    return [
        replace(box, start=box.point_at(shift - half), end=box.point_at(shift + half))
        for shift in (-half / 2, 0, half / 2)
    ]


@cache
def _load_kernels() -> None:
    """Compiles them with the first image, even if it needs no fallback, so never in mid-scan."""
    picture = as_gray(warm_up_pictures()[-1])
    far_proposals(picture, 1)
    box = refine_box(picture, region_of(picture))
    frequency_features(picture, box)
    patch_features(picture, box)
