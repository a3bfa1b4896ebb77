"""Find barcodes. Each locator is one module with a `find(gray)` that returns regions."""

from importlib import import_module
from typing import Any

from numpy.typing import NDArray

from blade_core.images import as_gray
from blade_core.results import Region

WORKING_SIDE = 800  # The locators' distances in pixels suit frames up to this long.
SMALLEST_SIDE = 8


def locate(gray: NDArray[Any]) -> list[Region]:
    """Regions that look like barcodes, best first, in `gray`'s own pixels."""
    # Kernels load on first use, so that importing blade_core does not cost numba's 100 MB.
    from blade_core.shrink import shrink

    gray = as_gray(gray)
    factor = max(1, -(-max(gray.shape) // WORKING_SIDE))
    if min(gray.shape) // factor < SMALLEST_SIDE:
        return []
    regions: list[Region] = import_module(f"{__name__}.blade").find(shrink(gray, factor))
    return [region.scaled(factor) for region in regions]
