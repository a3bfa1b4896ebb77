"""From an image to accepted reads."""

from collections import Counter
from typing import Any

from numpy.typing import NDArray

from blade_core.arrays import Gray
from blade_core.images import as_gray
from blade_core.layouts import EAN_13
from blade_core.locate import locate
from blade_core.results import Read, Region


def read(gray: NDArray[Any]) -> list[Read]:
    """Every barcode in `gray` that can be read with confidence."""
    gray = as_gray(gray)
    reads = [read_region(gray, region) for region in locate(gray)]
    return list({each.gtin: each for each in reads if each}.values())


def read_region(gray: Gray, region: Region) -> Read | None:
    from blade_core.decode import blade
    from blade_core.decode.scanline import sample_scanline
    from blade_core.decode.spans import find_spans

    offsets = [region.length * share for share in (0, -0.05, 0.05, -0.1, 0.1, -0.2, 0.2)]
    lines = [sample_scanline(gray, region, offset, region.length / 20) for offset in offsets]
    slices = [span for line in lines for span in find_spans(line, 1)]
    votes = Counter(p.layout.number(p.symbols) for p in blade.decode(slices, [EAN_13]))
    if len(votes) == 1 and votes.total() > 1:
        return Read(*next(iter(votes)), region)
    return None
