"""Whether a DataBar's two halves are on one label.

zxing-cpp joins any two halves in view whose checksum fits. For the stickers on two apples, that
is one pair in 79, and the result is a third product.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray

ROWS, COLUMNS = 100, 400  # that the symbol is stretched over
MAX_SKEW = 0.5  # of a row's length. A row on the next label is a whole one aside.
BLANK = 0.2  # of the strongest row's contrast. The separator between rows is patterned.
BARS_IN_A_ROW = 23  # Halves of two stacked symbols have guard bars between them as well.


def is_one_label(gray: Gray, corners: NDArray[np.float32], is_stacked: bool) -> bool:
    """`corners` go clockwise from the start of the first half."""
    first, first_end, _, second = corners
    along = first_end - first
    if abs((second - first) @ along) > MAX_SKEW * (along @ along):
        return False
    share = np.linspace(0, 1, COLUMNS, dtype=np.float32)[:, None]
    top, bottom = first + share * along, second + share * (corners[2] - second)
    places = (top + np.linspace(0, 1, ROWS)[:, None, None] * (bottom - top)).astype(np.float32)
    symbol = cv2.remap(gray, places[..., 0], places[..., 1], cv2.INTER_LINEAR)
    if is_stacked:
        contrast = symbol.std(axis=1)
        return bool(contrast.min() >= BLANK * contrast.max())
    dark, light = np.percentile(symbol, (5, 95), axis=1, keepdims=True)
    is_ink = np.pad(symbol < (dark + light) / 2, ((0, 0), (1, 0)))
    bars = np.count_nonzero(is_ink[:, 1:] & ~is_ink[:, :-1], axis=1)
    return bool(np.median(bars) <= BARS_IN_A_ROW)
