"""Read a still image: locate ROIs, and share a budget of work among them for decoding."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from blade_core.decode import DECODERS
from blade_core.decode.budget import Budget
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.layouts import layouts_for
from blade_core.locate import find_candidates, working_sides
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.msi.symbol import Check, Rules
from blade_core.results import Read, Region, Segment
from blade_core.symbology import RETAIL, Symbology

IMAGE_STEPS = 240  # the `Budget` for a whole image
FIRST_STEPS, THOROUGH_STEPS, STEPS_AFTER_A_READ = 24, 220, 60
LIKELY_SCORE = 0.12  # A doubtful region this good still gets a thorough try.
# So low a score is nearly always text, and gets few tries.
FAINT_SCORE, FAINT_STEPS = 0.05, 5
MAX_REGIONS = 12
SEED_SCORE = 0.08  # Fragments that score less are grown into a strip only in pairs.
MAX_SEEDS, STRIP_STEPS = 2, 36
SECOND_CODE = 0.7  # of a read's length: longer stripes beside it may be a code, not an add-on


def read(
    gray: NDArray[Any],
    symbologies: Collection[str] | None = None,
    *,
    decoder: str = "default",
    locator: str = "default",
    msi_check: str = "mod-10",
    msi_length: int | None = None,
) -> list[Read]:
    """Every barcode in `gray` that can be read with confidence, each number once."""
    rules = msi_rules(msi_check, msi_length)
    return StillImageReader(as_gray(gray), _parse(symbologies), decoder, locator, rules).reads


def msi_rules(check: str, length: int | None) -> Rules:
    if check not in list(Check):
        raise ValueError(f"there is no MSI check {check!r}; choose from {', '.join(Check)}")
    return Rules(Check(check)) if length is None else Rules(Check(check), (length,))


class StillImageReader:
    """Reads an image into `reads`, and keeps its candidates and scanlines for overlays.

    Every region gets a quick try before any gets a thorough one, so that a striped shirt cannot
    use up the work allowed. Those that were nearly read then go first.
    """

    def __init__(
        self, gray: Gray, wanted: Collection[Symbology], decoder: str, locator: str, msi: Rules
    ) -> None:
        from blade_core.decode.misprints import Misprints

        if decoder not in DECODERS:
            raise ValueError(f"there is no decoder {decoder!r}; choose from {', '.join(DECODERS)}")
        self.candidates: list[Candidate] = []
        self.scanlines: list[Segment] = []
        self._gray, self._layouts, self._decoder = gray, layouts_for(wanted), decoder
        self._found: list[Read] = []
        self._rejected: set[Region] = set()
        self._tried: dict[Region, float] = {}  # each with the greatest certainty that it gave
        self._misprints = Misprints()  # One for all regions, as several may lie on one code.
        self._steps_left = IMAGE_STEPS
        if self._layouts:
            self._search(locator)
        named = (_as_wanted(each, wanted) for each in self._found)
        self.reads = list({each.gtin: each for each in named if each}.values())
        if Symbology.MSI in wanted:
            from blade_core.msi.still import LabelSearch

            labels = LabelSearch(gray, msi, decoder, locator)
            self.reads += labels.reads
            self.candidates += labels.candidates
            self.scanlines += labels.scanlines

    def _search(self, locator: str) -> None:
        sides = working_sides(self._gray)
        for side in sides:
            if not self._found:
                candidates = find_candidates(self._gray, locator, side)[:MAX_REGIONS]
                self.candidates += candidates
                for candidate in candidates:
                    self._try(candidate.region, self._first_steps(candidate))
        ranked = best_first(self.candidates) if len(sides) > 1 else self.candidates
        if not self._found:
            self._try_strips([each.region for each in ranked if self._is_promising(each.region)])
        for candidate in sorted(ranked, key=lambda each: not self._was_nearly_read(each.region)):
            if candidate.verdict == Verdict.BARCODE:
                self._try(candidate.region, STEPS_AFTER_A_READ if self._found else THOROUGH_STEPS)
            elif candidate.region.score >= LIKELY_SCORE and not self._found:
                self._try(candidate.region, THOROUGH_STEPS)

    def _first_steps(self, candidate: Candidate) -> int:
        if candidate.verdict == Verdict.BARCODE:
            return FIRST_STEPS
        if candidate.verdict == Verdict.STRIPED or self._found:
            return 0
        if candidate.region.score >= LIKELY_SCORE:
            return FIRST_STEPS
        is_worth_it = candidate.region.score >= FAINT_SCORE and not self._rejected
        return FAINT_STEPS if is_worth_it else 0

    def _was_nearly_read(self, region: Region) -> bool:
        return self._tried.get(region, -math.inf) > 0

    def _is_on_a_code(self, fragment: Region) -> bool:
        codes = (each.region for each in self.candidates if each.verdict == Verdict.BARCODE)
        return any(code.covers(fragment.centre) for code in codes)

    def _is_promising(self, region: Region) -> bool:
        """Whether to grow the ROI. Beside a code of another symbology, low scores are only text."""
        if region in self._rejected:
            return False
        return region.score >= LIKELY_SCORE or not self._rejected

    def _try_strips(self, fragments: list[Region]) -> None:
        """Grows fragments into strips and decodes those, in case the code is partly occluded."""
        from blade_core.decode.scanlines.region_growing import (
            joined_fragments,
            long_slivers,
            strip_through,
        )

        seeds = [each for each in fragments if each.score >= SEED_SCORE][:MAX_SEEDS]
        seeds += joined_fragments(fragments)[:MAX_SEEDS]
        if not self._rejected:
            missed = (each for each in long_slivers(self._gray) if not self._is_on_a_code(each))
            seeds += list(missed)[:MAX_SEEDS]
        tried = list(self._rejected)
        for seed in seeds:
            if self._found or any(each.covers(seed.centre) for each in tried):
                continue
            if strip := strip_through(self._gray, seed):
                tried.append(strip)
                self._try(strip, STRIP_STEPS)

    def _try(self, region: Region, steps: int) -> None:
        """Decodes an ROI within a budget of `steps`, unless it is already read or rejected."""
        # Kernels load on first use, so that importing blade_core does not cost numba's 100 MB.
        from blade_core.decode.cascade import hypotheses
        from blade_core.decode.scanlines.slices import Slices

        steps = min(steps, self._steps_left)
        if steps <= 0 or region in self._rejected:
            return
        if any(each.region.covers(region.centre) for each in self._found):
            return
        lines, budget = Slices(self._gray, region, again=region in self._tried), Budget(steps)
        hypothesis, surest = None, -math.inf
        for each in hypotheses(lines, self._layouts, self._decoder, budget, self._misprints):
            surest = max(surest, each.certainty)
            budget.spend(each.extra_steps)  # Over a whole image, these would double the time.
            if each.accepted:
                hypothesis = each
                break
        self._tried[region] = surest
        self._steps_left -= steps - budget.steps + 1
        self.scanlines += lines.sampled
        if budget.is_rejected:
            self._rejected.add(region)
        if hypothesis:
            self._found.append(found := hypothesis.as_read(region.height))
            for rest in _beside(found, region):
                self._try(rest, STEPS_AFTER_A_READ)


def _beside(found: Read, region: Region) -> Iterator[Region]:
    """The ends of `region` that `found` leaves over, if they could hold another code."""
    low, high = sorted(region.offset_of(end)[0] for end in (found.region.start, found.region.end))
    for first, last in ((-region.length / 2, low), (high, region.length / 2)):
        if last - first > SECOND_CODE * found.region.length:
            yield replace(region, start=region.point_at(first), end=region.point_at(last))


def _parse(symbologies: Collection[str] | None) -> set[Symbology]:
    if symbologies is None:
        return set(RETAIL)
    names = {symbologies} if isinstance(symbologies, str) else set(symbologies)
    if unknown := names - set(Symbology):
        raise ValueError(f"cannot read {unknown.pop()!r}; choose from {', '.join(Symbology)}")
    return set(map(Symbology, names))


def _as_wanted(found: Read, wanted: Collection[Symbology]) -> Read | None:
    if found.symbology in wanted:
        return found
    if found.symbology == Symbology.UPC_A:  # It is also an EAN-13 that starts with 0.
        return replace(found, symbology=Symbology.EAN_13, text="0" + found.text)
    return None
