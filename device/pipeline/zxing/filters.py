"""Image filters that help zxing-cpp with a 2D code that it cannot read as it is."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from blade_core.image.arrays import Gray

SIDE = 560  # pixels, to which a code and its surroundings are scaled first

Filter = Callable[[Gray], Gray]


def sharpened(picture: Gray, blur: float) -> Gray:
    """An unsharp mask, for a small or blurred code. `blur` is its sigma in pixels."""
    soft = cv2.GaussianBlur(picture, (0, 0), blur)
    return np.asarray(cv2.addWeighted(picture, 2.5, soft, -1.5, 0), np.uint8)


def dots_joined(picture: Gray, gap: int, are_light: bool = False) -> Gray:
    """Join ink-jet or laser dots up to `gap` pixels apart: the finder pattern must be solid."""
    grow = cv2.dilate if are_light else cv2.erode
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (gap, gap))
    return np.asarray(cv2.GaussianBlur(grow(picture, disc), (0, 0), gap / 4), np.uint8)


# Keep their number odd: `stream.py` alternates two ROIs, and each filter must meet both.
FILTERS: tuple[Filter, ...] = (
    partial(sharpened, blur=4),
    partial(dots_joined, gap=5),
    partial(dots_joined, gap=7),
    partial(dots_joined, gap=3),
    partial(dots_joined, gap=5, are_light=True),
    partial(dots_joined, gap=9),
    partial(dots_joined, gap=7, are_light=True),
)
