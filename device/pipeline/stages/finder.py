"""Finds candidate codes in a frame, and scores the tracked ones at full resolution."""

from collections.abc import Sequence

from blade_core.guidance.tracking import Track
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate import TENSOR_LOCATORS, find_candidates, for_shelves
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.far.box_refinement import refine_box
from blade_core.locate.features.score import evidence
from blade_core.locate.linear.full_res_pass import search_at_full_res
from blade_core.locate.linear.split_regions import split_candidate
from blade_core.locate.matrix.detector import MatrixSearch, find_matrix_codes
from blade_core.locate.thin.slivers import slivers
from blade_core.warm_up import region_of, square_picture, warm_up_pictures

MAX_EXPECTED_MATRIX_CODES = 2  # whose last positions are searched in each frame
MAX_WEIGHED = 4  # tracks scored in one frame
RULED_OUT_EVERY, TRUSTED_EVERY = 4, 8  # frames between two scorings of a decided track


class CandidateFinder:
    def __init__(self, locator: str) -> None:
        self._locator = locator
        for image in map(as_gray, warm_up_pictures()):  # Compile now, not under the first press.
            self.linear(image, image, on_shelves=False)
            refine_box(image, region_of(image))
            slivers(image)
            evidence(image, Candidate(region_of(image), Verdict.BARCODE), scored=True)
        find_matrix_codes(square_picture(), square_picture())

    def linear(self, full: Gray, reduced: Gray, on_shelves: bool) -> list[Candidate]:
        """Candidates for 1D barcodes, in `full`'s pixels."""
        scale = max(full.shape) / max(reduced.shape)
        locator = for_shelves(self._locator) if on_shelves else self._locator
        patches = find_candidates(reduced, locator, far=True)
        codes = [code for patch in patches for code in split_candidate(reduced, patch)]
        if len(codes) > len(patches):
            codes = best_first(codes)
        candidates = [code.scaled(scale) for code in codes]
        return (
            search_at_full_res(full, candidates, scale)
            if locator in TENSOR_LOCATORS
            else candidates
        )

    def matrix(
        self, full: Gray, reduced: Gray, known: Sequence[Track], frame: int
    ) -> list[Candidate]:
        """Candidates for 2D codes: where they last were, and at fine and coarse scale in turn."""
        expected = [each.region.centre for each in known if each.candidate.square][
            -MAX_EXPECTED_MATRIX_CODES:
        ]
        half = MatrixSearch.FINE if frame % 2 else MatrixSearch.COARSE
        # The first frame gets both scales, or a barcode on the next pack could be read before a 2D
        # code in the middle is found.
        return find_matrix_codes(full, reduced, expected, half if frame else MatrixSearch.BOTH)

    def weigh(self, full: Gray, seen: Sequence[Track], on_shelves: bool) -> None:
        """Score undecided tracks in each frame, and the rest now and then, as focus may improve."""
        due = [track for track in seen if _is_undecided(track) or _is_due_again(track)]
        for track in due[:MAX_WEIGHED]:
            scored = self._locator in TENSOR_LOCATORS
            may_repeat = on_shelves or self._locator == "shelf"
            track.weigh(evidence(full, track.candidate, scored, may_repeat))


def _is_due_again(track: Track) -> bool:
    return track.frames % (TRUSTED_EVERY if track.trusted else RULED_OUT_EVERY) == 0


def _is_undecided(track: Track) -> bool:
    if track.trusted:
        return track.belief < 0 and not track.has_read
    return track.may_be_a_code or track.candidate.verdict == Verdict.BARCODE
