"""From one image to its accepted reads."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from numpy.typing import NDArray

from blade_core.arrays import Gray
from blade_core.decode import DECODERS
from blade_core.decode.budget import Budget
from blade_core.images import as_gray
from blade_core.layouts import layouts_for
from blade_core.locate import WORKING_SIDE, find_candidates
from blade_core.locate.candidates import Candidate, Stage
from blade_core.results import Read, Region, Segment
from blade_core.symbology import Symbology

IMAGE_STEPS = 500
LIKELY_SCORE = 0.12
LIKELY_STEPS, UNLIKELY_STEPS, STEPS_AFTER_A_READ = 240, 30, 60
MOST_REGIONS = 12
SECOND_CODE = 0.7  # Stripes this long beside a read may be another code; add-ons are shorter.


def read(
    gray: NDArray[Any],
    symbologies: Collection[str] | None = None,
    *,
    decoder: str = "default",
    locator: str = "default",
) -> list[Read]:
    """Every barcode in `gray` that can be read with confidence, each number once."""
    return examine(as_gray(gray), _parse(symbologies), decoder, locator).reads


@dataclass
class Examination:
    """The reads, and for overlays, how they were come by."""

    reads: list[Read] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)
    scanlines: list[Segment] = field(default_factory=list)


def examine(gray: Gray, wanted: Collection[Symbology], decoder: str, locator: str) -> Examination:
    # Kernels load on first use, so that importing blade_core does not cost numba's 100 MB.
    from blade_core.decode.cascade import findings
    from blade_core.decode.slices import Slices

    if decoder not in DECODERS:
        raise ValueError(f"there is no decoder {decoder!r}; choose from {', '.join(DECODERS)}")
    seen, reads, steps_left = Examination(), list[Read](), IMAGE_STEPS
    for candidates in _rounds(gray, locator):
        for candidate in candidates:  # The list may grow.
            if (steps := min(_steps_for(candidate, reads), steps_left)) <= 0:
                continue
            region, budget = candidate.region, Budget(steps)
            lines = Slices(gray, region)
            accepted = (
                f for f in findings(lines, layouts_for(wanted), decoder, budget) if f.accepted
            )
            if finding := next(accepted, None):
                reads.append(finding.as_read(region.height))
                candidates += [
                    Candidate(rest, Stage.BARCODE) for rest in _beside(reads[-1], region)
                ]
            steps_left -= steps - budget.steps + 1
            seen.scanlines += lines.sampled
        seen.candidates += candidates
        if reads or steps_left <= 0:
            break
    named = (_as_wanted(each, wanted) for each in reads)
    seen.reads = list({each.gtin: each for each in named if each}.values())
    return seen


def _rounds(gray: Gray, locator: str) -> Iterator[list[Candidate]]:
    """Look at a reduced copy first, and closer only if that gives nothing."""
    yield find_candidates(gray, locator)[:MOST_REGIONS]
    if max(gray.shape) > WORKING_SIDE:
        yield find_candidates(gray, locator, 2 * WORKING_SIDE)[:MOST_REGIONS]


def _steps_for(candidate: Candidate, reads: list[Read]) -> int:
    region, sure = candidate.region, candidate.stage == Stage.BARCODE
    if candidate.stage == Stage.STRIPED or any(each.region.covers(region.centre) for each in reads):
        return 0
    if reads:
        return STEPS_AFTER_A_READ if sure else 0
    return LIKELY_STEPS if sure or region.score >= LIKELY_SCORE else UNLIKELY_STEPS


def _beside(found: Read, region: Region) -> Iterator[Region]:
    """The ends of `region` that `found` leaves over, if they could hold another code."""
    low, high = sorted(region.offset_of(end)[0] for end in (found.region.start, found.region.end))
    for first, last in ((-region.length / 2, low), (high, region.length / 2)):
        if last - first > SECOND_CODE * found.region.length:
            yield replace(region, start=region.point_at(first), end=region.point_at(last))


def _parse(symbologies: Collection[str] | None) -> set[Symbology]:
    if symbologies is None:
        return set(Symbology)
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
