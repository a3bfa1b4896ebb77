"""Seeded frames of a label on a can, 15 cm from a Camera Module 3, bars along the can's axis."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blade_core import Symbology
from blade_core.image.arrays import Floats, Gray
from blade_core.symbology import gtin_of
from device.simulator import printing
from device.simulator.camera import FOCAL_PX

SIZE = (960, 480)  # the middle of the full stream
DISTANCE_MM = 150.0  # to the nearest point of the can
MODULE_MM, PRINT_MODULE = 0.33, 6
RAYS = 3  # across each pixel, because the squeezed bars would alias
ROOM = 0.05  # the light behind the can
GAMMA = 2.2


@dataclass(frozen=True)
class Can:
    symbology: Symbology
    text: str
    diameter_mm: float
    blur: float  # pixels
    noise: float  # grey levels
    lean: float  # degrees, about the line of sight
    # A specular highlight down the middle, as a multiple of the paper's light.
    glare: float = 0.0

    @property
    def gtin(self) -> str:
        return gtin_of(self.symbology, self.text)

    def shoot(self, turned: float, random: Generator) -> Gray:
        """A frame, with the code's middle `turned` degrees from facing the camera."""
        light = cv2.resize(self._cast(math.radians(turned)), SIZE, interpolation=cv2.INTER_AREA)
        shaking = cv2.getRotationMatrix2D((SIZE[0] / 2, SIZE[1] / 2), self.lean, 1)
        shaking[:, 2] = shaking[:, 2] + random.normal(0, 2, 2)
        light = cv2.warpAffine(light, shaking, SIZE, borderMode=cv2.BORDER_REPLICATE)
        light = cv2.GaussianBlur(light, (0, 0), self.blur)
        gray = 255 * np.sqrt(np.minimum(light, 1, dtype=np.float32))
        gray += self.noise * random.standard_normal(gray.shape, np.float32)
        frame: Gray = gray.clip(0, 255).round().astype(np.uint8)
        return frame

    def _cast(self, turned: float) -> Floats:
        radius = self.diameter_mm / 2
        bearing = np.arctan((np.arange(RAYS * SIZE[0]) / RAYS - SIZE[0] / 2) / FOCAL_PX)
        passing = (DISTANCE_MM + radius) * np.sin(bearing) / radius  # under 1 if the ray hits
        angle = np.arcsin(passing.clip(-1, 1)) - bearing
        depth = DISTANCE_MM + radius * (1 - np.cos(angle))

        label = printing.print_label(self.symbology, self.text, PRINT_MODULE)
        dots = PRINT_MODULE / MODULE_MM  # to a millimetre
        xs = label.shape[1] / 2 + (angle - turned) * radius * dots
        heights = np.arange(SIZE[1], dtype=np.float32)[:, None] - SIZE[1] / 2
        ys = label.shape[0] / 2 + heights * (depth * dots / FOCAL_PX).astype(np.float32)
        printed = cv2.remap(
            ((label / 255) ** GAMMA).astype(np.float32),
            np.tile(xs.astype(np.float32), (SIZE[1], 1)),
            ys,
            cv2.INTER_LINEAR,
            borderValue=((printing.CARD / 255) ** GAMMA,),
        )
        shade = (0.45 + 0.5 * np.cos(angle)).astype(np.float32)
        highlight = (self.glare * np.exp(-np.square(angle / 0.09))).astype(np.float32)
        light: Floats = np.asarray(printed * shade + highlight, np.float32)
        light[:, np.abs(passing) >= 1] = ROOM
        return light


def any_can(symbology: Symbology, text: str, diameter_mm: float, random: Generator) -> Can:
    blur, noise = random.uniform(0.5, 1.2), random.uniform(1, 5)
    lean = random.choice([0, 180]) + random.uniform(-8, 8)
    return Can(symbology, text, diameter_mm, blur, noise, lean)
