"""Search again at full resolution, round ROIs too small to classify in the downsampled image."""

from collections.abc import Sequence

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.linear import structure_tensor
from blade_core.results import Region

MAX_LENGTH = 64  # pixels of the downsampled image
MAX_CROPS, PATCHES_IN_A_CROP = 3, 3
MIN_CROP = 48  # pixels


def search_at_full_res(
    full: Gray, candidates: Sequence[Candidate], reduction: float
) -> list[Candidate]:
    """The `candidates`, in `full`'s pixels, with any barcodes found round the small ones.

    Nothing is searched if one is already a barcode.
    """
    if reduction < 1.5 or any(each.verdict == Verdict.BARCODE for each in candidates):
        return list(candidates)
    small = [each.region for each in candidates if each.region.length < MAX_LENGTH * reduction]
    found = [each for region in small[:MAX_CROPS] for each in _find_around(full, region)]
    return best_first([*found, *candidates])


def _find_around(full: Gray, region: Region) -> list[Candidate]:
    reach = min(max(region.length, region.height), 200)
    x, y = region.centre
    left, top = max(int(x - reach), 0), max(int(y - reach), 0)
    crop = as_gray(full[top : max(int(y + reach), 0), left : max(int(x + reach), 0)])
    if min(crop.shape) < MIN_CROP:
        return []
    found = structure_tensor.find(crop, most=PATCHES_IN_A_CROP)
    return [each.moved(left, top) for each in found if each.verdict == Verdict.BARCODE]
