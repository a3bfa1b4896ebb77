"""Film a flat picture as a shaky hand approaches it."""

import math
from collections.abc import Iterator

import cv2
import numpy as np

from blade_core.image.arrays import Gray
from blade_core.results import Point
from hw.camera import Frame, Lens

FPS = 30
FULL_SIZE = (2304, 1296)
BACKGROUND = 70


def film(picture: Gray, target: Point, scale: float, degrees: float, at: Point) -> Gray:
    """A full frame of `picture`, scaled and turned about `target`, which lands `at`."""
    matrix = cv2.getRotationMatrix2D(target, degrees, scale)
    matrix[:, 2] += np.subtract(at, target)
    if scale < 1:  # against aliasing
        picture = np.asarray(cv2.GaussianBlur(picture, (0, 0), 0.45 / scale), np.uint8)
    return np.asarray(
        cv2.warpAffine(picture, matrix, FULL_SIZE, borderValue=(BACKGROUND,)), np.uint8
    )


def approach(
    picture: Gray,
    target: Point,
    scales: tuple[float, float],
    seconds: float = 3.0,
    lens: Lens | None = None,
    seed: int = 0,
    defocus: float = 1.6,
) -> Iterator[Frame]:
    """From far and off to one side, to near and centred. Focus catches up only towards the end."""
    random = np.random.default_rng(seed)
    grain = random.normal(0, 2.0, (FULL_SIZE[1] + 64, FULL_SIZE[0])).astype(np.int16)
    phases = random.uniform(0, math.tau, 3)
    count = round(seconds * FPS)
    for index in range(count):
        time, left_to_go = index / FPS, 1 - index / max(count - 1, 1)
        tremor = np.sin(math.tau * time * np.array([7.3, 9.1, 1.7]) + phases)
        scale = 1 / (left_to_go / scales[0] + (1 - left_to_go) / scales[1])
        x = FULL_SIZE[0] * (0.5 + 0.62 * left_to_go**2) + 9 * tremor[0]
        y = FULL_SIZE[1] * (0.5 - 0.3 * left_to_go**2) + 9 * tremor[1]
        sharp = film(picture, target, scale, 20 * left_to_go + 2 * tremor[2], (x, y))
        blurred = cv2.GaussianBlur(sharp, (0, 0), 0.7 + defocus * min(1.0, 3 * left_to_go))
        noisy = cv2.add(blurred, grain[index % 64 :][: FULL_SIZE[1]], dtype=cv2.CV_8U)
        yield Frame(np.asarray(noisy, np.uint8), time, lens=lens)
