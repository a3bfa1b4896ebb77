"""Barcode localisation: finds ROIs (`Region`s) that may hold a code. Start at `find_candidates`.

A locator is a module with a `find(gray)`. The default is in `linear/`, and `features/` scores its
ROIs. `far/` and `thin/` are fallbacks, and `matrix/` finds 2D codes. See docs/finding.md.
"""

from importlib import import_module
from typing import Any

from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.results import Region

LOCATORS = {
    "default": "blade_core.locate.linear.structure_tensor",
    "blade": "blade_core.baselines.locate_blade",
    "wacv": "blade_core.baselines.locate_wacv",
    "shopmobile": "blade_core.baselines.locate_shopmobile",
    "shelf": "blade_core.locate.linear.shelf",
}
# The locators that get the far-code and full-resolution passes.
TENSOR_LOCATORS = ("default", "shelf")
WORKING_SIDE = 800  # The locators' distances in pixels suit frames up to this long.
MIN_SIDE = 8  # pixels


def locate(gray: NDArray[Any], *, locator: str = "default") -> list[Region]:
    """Regions that look like barcodes, best first, in `gray`'s own pixels."""
    candidates = find_candidates(as_gray(gray), locator, far=True)
    return [candidate.region for candidate in candidates if candidate.verdict == Verdict.BARCODE]


def for_shelves(locator: str) -> str:
    """The locator to use when MSI labels are wanted."""
    return "shelf" if locator == "default" else locator


def working_sides(gray: Gray) -> list[int]:
    """The longest sides, in pixels, at which a still is searched. A large one gets two."""
    return [WORKING_SIDE, 2 * WORKING_SIDE] if max(gray.shape) > WORKING_SIDE else [WORKING_SIDE]


def reduction(gray: Gray, side: int = WORKING_SIDE) -> int:
    """The integer downsampling factor that brings `gray` to at most `side` pixels."""
    return max(1, -(-max(gray.shape) // side))


def find_candidates(
    gray: Gray, locator: str = "default", side: int = WORKING_SIDE, far: bool = False
) -> list[Candidate]:
    """Everything a locator considered, on a copy of `gray` at most `side` pixels long.

    With `far`, the default and shelf locators also look for codes that are worth steering to,
    though too small to read.
    """
    # Kernels load on first use, so that importing blade_core does not cost numba's 100 MB.
    from blade_core.image.shrink import shrink
    from blade_core.locate.far.far_codes import with_far_codes
    from blade_core.locate.linear.full_res_pass import search_at_full_res

    if locator not in LOCATORS:
        raise ValueError(f"there is no locator {locator!r}; choose from {', '.join(LOCATORS)}")
    factor = reduction(gray, side)
    if min(gray.shape) // factor < MIN_SIDE:
        return []
    find = import_module(LOCATORS[locator]).find
    reduced = shrink(gray, factor)
    candidates: list[Candidate] = find(reduced)
    if far and locator in TENSOR_LOCATORS:
        candidates = with_far_codes(reduced, candidates)
    if factor == 1:
        return candidates
    candidates = [candidate.scaled(factor) for candidate in candidates]
    return (
        search_at_full_res(gray, candidates, factor) if locator in TENSOR_LOCATORS else candidates
    )
