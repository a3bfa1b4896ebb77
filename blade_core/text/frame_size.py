"""The sizes of image in which print is read."""

from typing import Any

from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray

SMALLEST_SIDE, LONGEST_SIDE = 16, 32_000  # in pixels; OpenCV warps nothing longer


def checked_frame(gray: NDArray[Any]) -> Gray:
    """Returns the image as 8-bit grey. Raises ValueError if it is too long, or is no image."""
    image = as_gray(gray)
    if max(image.shape) > LONGEST_SIDE:
        raise ValueError(
            f"print is read in images up to {LONGEST_SIDE} pixels long, not {image.shape}"
        )
    return image
