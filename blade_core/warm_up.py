"""Small synthetic barcodes. Reading them makes numba compile every kernel that reading uses."""

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.layouts import encode
from blade_core.results import Region
from blade_core.symbology import Symbology, check_digit

_BODY = "952000000001"
_QUIET = 20  # modules


def warm_up_pictures() -> list[Gray]:
    """A sharp one that needs downsampling, a blurred one, and a misprint to run the fallbacks."""
    text = _BODY + check_digit(_BODY)
    misprint = _BODY + str((int(text[-1]) + 5) % 10)
    return [_draw(text, module=8, blur=1), _draw(text, 4, blur=9), _draw(misprint, 3, blur=1)]


def region_of(picture: Gray) -> Region:
    """The barcode's ROI in a warm-up picture, so that a decoding process needs no locator."""
    rows, columns = picture.shape
    margin = columns * _QUIET / (95 + 2 * _QUIET)
    return Region((margin, rows / 2), (columns - margin, rows / 2), 1.0, 0.6 * rows)


def _draw(text: str, module: int, blur: int) -> Gray:
    widths = np.diff(encode(Symbology.EAN_13, text))
    bars = np.repeat(np.arange(len(widths)) % 2 == 0, widths * module)
    row = np.convolve(np.pad(bars, _QUIET * module), np.ones(blur) / blur, "same")
    image = np.pad(np.tile(row, (30 * module, 1)), ((10 * module,) * 2, (0, 0)))
    gray: Gray = (220 - 180 * image).astype(np.uint8)
    return gray


def square_picture() -> Gray:
    """A grid of random modules, which is all that the 2D detector looks for."""
    modules = np.random.default_rng(0).choice(np.array([20, 230], np.uint8), (24, 24))
    return as_gray(np.pad(modules.repeat(4, axis=0).repeat(4, axis=1), 30, constant_values=230))
