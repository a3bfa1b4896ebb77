"""Boxes and cans. The facing side is at z = 0, with x to the right and y up, in metres."""

import math
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from blade_core import Symbology
from blade_core.image.arrays import Doubles, Gray
from blade_core.symbology import gtin_of
from device.simulator import printing
from device.simulator.numbers import random_number

MODULE_PX = 3  # on the artwork
NOMINAL_MODULE_M = 0.33e-3
FACING = math.radians(40)  # how far round a can its barcode's middle may lie
SYMBOLOGIES = {
    Symbology.EAN_13: 0.5,
    Symbology.UPC_A: 0.3,
    Symbology.EAN_8: 0.1,
    Symbology.UPC_E: 0.1,
}


@dataclass(frozen=True)
class Hits:
    """Where rays meet a pack. Rays that miss get places beyond its artwork."""

    artwork: Doubles  # x and y in the artwork's pixels
    distance: Doubles  # in lengths of the ray
    normal: Doubles
    on_pack: NDArray[np.bool_]


@dataclass(frozen=True)
class Pack:
    artwork: Gray
    pixel_m: float
    radius: float | None  # None for a box
    roll: float  # radians, about the line of sight
    gloss: float  # a highlight's brightness, as a share of the paper's
    barcode_px: tuple[int, int]
    label_m: float  # the label's diagonal
    gtin: str

    @cached_property
    def pyramid(self) -> list[Gray]:
        levels = [np.asarray(cv2.GaussianBlur(self.artwork, (0, 0), 0.6), np.uint8)]
        for _ in range(5):
            levels.append(np.asarray(cv2.pyrDown(levels[-1]), np.uint8))
        return levels

    @cached_property
    def barcode_at(self) -> Doubles:
        x, y = (np.array(self.barcode_px) - np.array(self.artwork.shape[::-1]) / 2) * self.pixel_m
        r = self.radius
        place = [r * math.sin(x / r), -y, r * math.cos(x / r) - r] if r else [x, -y, 0]
        return np.asarray(self._turning @ place, np.float64)

    def hit(self, origin: Doubles, rays: Doubles) -> Hits:
        """`rays` has a direction in its last axis."""
        origin, rays = origin @ self._turning, rays @ self._turning
        dx, dy, dz = np.moveaxis(rays, -1, 0)
        dz = np.minimum(dz, -1e-3)
        if self.radius is None:
            distance = -origin[2] / dz
            across, angle = origin[0] + distance * dx, np.zeros_like(dx)
        else:
            x, z, flat = origin[0], origin[2] + self.radius, np.hypot(dx, dz)
            passing = (z * dx - x * dz) / flat / self.radius  # under 1 if the ray hits
            inside = passing.clip(-1, 1)
            distance = (-(x * dx + z * dz) / flat - self.radius * np.sqrt(1 - inside**2)) / flat
            angle = np.arcsin(inside) - np.arctan2(dx, -dz)
            across = self.radius * (angle + 20 * (passing - inside))
        places = np.stack([across, -(origin[1] + distance * dy)], axis=-1) / self.pixel_m
        normal = np.stack([np.sin(angle), np.zeros_like(angle), np.cos(angle)], axis=-1)
        half = np.array(self.artwork.shape[::-1]) / 2
        on_pack = (np.abs(places) < half).all(axis=-1)
        return Hits(places + half, distance, normal @ self._turning.T, on_pack)

    @cached_property
    def _turning(self) -> Doubles:
        cos, sin = math.cos(self.roll), math.sin(self.roll)
        return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def random_pack(random: Generator) -> Pack:
    """At any rotation, with its barcode anywhere on the facing side, either way up."""
    symbology = list(SYMBOLOGIES)[random.choice(len(SYMBOLOGIES), p=list(SYMBOLOGIES.values()))]
    text = random_number(symbology, random)
    label = printing.print_label(symbology, text, MODULE_PX, height=int(random.integers(28, 68)))
    label = np.rot90(label, int(random.integers(4)))
    pixel_m = NOMINAL_MODULE_M * random.uniform(0.8, 1.1) / MODULE_PX  # GS1 allows 80 % and up.
    radius = random.uniform(0.033, 0.05) if random.random() < 0.4 else None
    width = 4 * radius if radius else random.uniform(0.08, 0.2)
    height = random.uniform(0.08, 0.15) if radius else random.uniform(0.12, 0.3)
    shape = int(height / pixel_m), int(width / pixel_m)
    artwork = printing.print_side(
        shape, "Simulated", int(random.integers(30, 70)), int(random.integers(2**31))
    )
    rows_free, columns_free = (np.subtract(shape, label.shape) / 2 - 2).tolist()
    columns_free = radius * FACING / pixel_m if radius else columns_free
    x = int(shape[1] / 2 + random.uniform(-1, 1) * columns_free)
    y = int(shape[0] / 2 + random.uniform(-1, 1) * rows_free)
    printing.stick(artwork, label, (x, y))
    gloss = random.uniform(0.5, 2.5) if random.random() < 0.5 else 0.0
    label_m = math.hypot(*label.shape) * pixel_m
    roll = random.uniform(0, math.tau)
    return Pack(artwork, pixel_m, radius, roll, gloss, (x, y), label_m, gtin_of(symbology, text))
