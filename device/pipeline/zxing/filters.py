"""Ways to make a square code legible to zxing-cpp when it is not so as it stands."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from blade_core.image.arrays import Gray

SIDE = 560  # pixels, to which a code and its surroundings are scaled first

Filter = Callable[[Gray], Gray]


def sharpened(picture: Gray, blur: float) -> Gray:
    """For a small or soft code. `blur` is in pixels."""
    soft = cv2.GaussianBlur(picture, (0, 0), blur)
    return np.asarray(cv2.addWeighted(picture, 2.5, soft, -1.5, 0), np.uint8)


def dots_joined(picture: Gray, gap: int, are_light: bool = False) -> Gray:
    """An ink-jet or a laser prints each module as a dot, and the finder's lines must be solid."""
    grow = cv2.dilate if are_light else cv2.erode
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (gap, gap))
    return np.asarray(cv2.GaussianBlur(grow(picture, disc), (0, 0), gap / 4), np.uint8)


# An odd number of them, so that in a stream each meets both the aim and the second opinion on it.
FILTERS: tuple[Filter, ...] = (
    partial(sharpened, blur=4),
    partial(dots_joined, gap=5),
    partial(dots_joined, gap=7),
    partial(dots_joined, gap=3),
    partial(dots_joined, gap=5, are_light=True),
    partial(dots_joined, gap=9),
    partial(dots_joined, gap=7, are_light=True),
)
