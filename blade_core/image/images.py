"""Make any image safe for the kernels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray


def as_gray(image: NDArray[Any]) -> Gray:
    """A contiguous 8-bit grey version of a grey or colour image of any depth.

    The result is read-only, because numba would compile each kernel again for writable input.
    """
    image = np.asarray(image)
    if image.dtype.kind not in "buif":
        raise ValueError(f"an image holds numbers, not {image.dtype}")
    if image.ndim != 2 and not (image.ndim == 3 and 1 <= image.shape[2] <= 4):
        raise ValueError(f"an image is rows by columns, with up to 4 channels, not {image.shape}")
    if image.dtype != np.uint8:
        image = _stretch_to_8_bits(image)
    if image.ndim == 3:
        image = _merge_channels(image)
    gray = np.ascontiguousarray(image).view()
    gray.flags.writeable = False
    return gray


def _merge_channels(image: Gray) -> Gray:
    if image.shape[2] < 3:
        return image[..., 0]
    # Red and blue weigh the same, so that RGB and BGR agree.
    total = image[..., 0] + 2 * image[..., 1].astype(np.uint16) + image[..., 2]
    return (total // 4).astype(np.uint8)


def _stretch_to_8_bits(image: NDArray[Any]) -> Gray:
    # Scale by the brightest pixel: a 16-bit array often holds only 10 or 12 bits.
    values = np.nan_to_num(image.astype(np.float64), posinf=0.0).clip(min=0.0)
    brightest = values.max(initial=0.0) or 1.0
    stretched: Gray = (values / brightest * 255 + 0.5).astype(np.uint8)
    return stretched
