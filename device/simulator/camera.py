"""A Camera Module 3 looking at a pack: field of view, depth of field, focus lag, blur and noise.

Only the neighbourhood of the barcode is rendered at full resolution; the rest of the full stream
is the reduced one enlarged.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Doubles, Gray
from device.simulator.packs import Pack
from hw.camera import Frame, Window
from hw.camera.pi import HELD_EXPOSURE_US, MODULES

MODULE = MODULES["imx708"]
FOCAL_PX, SIZE = MODULE.lens.focal_length_px, MODULE.full
REDUCTION = SIZE[0] // MODULE.reduced[0]
APERTURE_M = 4.74e-3 / 1.8
LENS_SOFTNESS_PX = 0.6
BACKGROUND_LEVEL, BACKGROUND_M = 90, 1.5
FOCUS_LAG_S = 0.3  # the time constant with which the lens follows its window
MIDDLE = Window(0.5, 0.5, 1 / 2, 1 / 3)  # libcamera's default focus window
MIN_TO_FOCUS_ON = 0.3  # of the window; with less, the lens goes to what is behind
FULL_GAIN_LUX = 40.0
TORCH_LUX_AT_1_M = 8.0
HIGHLIGHT_RADIANS = 0.07
GRID = 8  # Rays are cast every so many pixels, and interpolated.


@dataclass(frozen=True)
class Placement:
    position: Doubles
    rotation: Doubles  # from the device's axes (x right, y up, looking along -z) to the world's


def random_lux(random: Generator) -> float:
    """From a dim cupboard to a bright shop."""
    return math.exp(random.uniform(math.log(10), math.log(600)))


def noise_at(lux: float) -> float:
    """Returns the sensor noise's standard deviation, in grey levels."""
    return min(2.0 * math.sqrt(300 / lux), 7.0)


def brightness_at(lux: float) -> float:
    """Returns the relative brightness, which is 1 until the sensor's gain runs out."""
    return math.sqrt(min(lux / FULL_GAIN_LUX, 1))


def refocused(dioptres: float, subject_m: float, elapsed: float) -> float:
    wanted = min(1 / subject_m, 1 / MODULE.lens.nearest_focus_m)
    return dioptres + (wanted - dioptres) * (1 - math.exp(-elapsed / FOCUS_LAG_S))


def blur_radius_px(depth_m: float, dioptres: float) -> float:
    radius = FOCAL_PX * APERTURE_M * abs(1 / depth_m - dioptres) / 2
    return min(math.hypot(radius, 2 * LENS_SOFTNESS_PX), 40)


class SimulatedCamera:
    """Renders frames of one pack. It is also the torch, whose light it sees."""

    def __init__(self, pack: Pack, placement: Placement, random: Generator) -> None:
        self._pack, self._random = pack, random
        self._lux = random_lux(random)
        self._lamp = _unit(np.array([random.normal(0, 0.5), random.normal(0.4, 0.4), 1]))
        self._grain = random.standard_normal((SIZE[1] + 64, SIZE[0]), np.float32)
        self._placement, self._now = placement, 0.0
        self._smear_px = np.zeros(2)
        self._dioptres, self._window, self._torch = 1.0, MIDDLE, False

    def move(self, placement: Placement, now: float) -> None:
        before, elapsed = self._project(self._pack.barcode_at), now - self._now
        self._placement, self._now = placement, now
        self._smear_px = (
            (self._project(self._pack.barcode_at) - before) / elapsed * HELD_EXPOSURE_US / 1e6
        )

    def refocus(self, elapsed: float) -> None:
        self._dioptres = refocused(self._dioptres, self._distance_in(self._window), elapsed)

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        depth = max(float(-self._to_device(self._pack.barcode_at)[2]), 0.02)
        lux = self._lux + self._torch * TORCH_LUX_AT_1_M / depth**2
        reduced = self._render(0, 0, *MODULE.reduced, REDUCTION, depth, lux)
        full = np.asarray(cv2.resize(reduced, SIZE, interpolation=cv2.INTER_LINEAR), np.uint8)
        centre, reach = (
            self._project(self._pack.barcode_at),
            0.7 * self._pack.label_m * FOCAL_PX / depth,
        )
        (left, top), (right, bottom) = (
            np.clip([centre - reach, centre + reach], 0, SIZE).astype(int).tolist()
        )
        if min(right - left, bottom - top) > GRID:
            full[top:bottom, left:right] = self._render(
                left, top, right - left, bottom - top, 1, depth, lux
            )
        yield Frame(full, self._now, reduced, MODULE.lens, lux)

    def focus_on(self, window: Window | None) -> None:
        self._window = window or MIDDLE

    def shine(self, on: bool) -> None:
        self._torch = on

    def rest(self) -> None:
        pass

    def close(self) -> None:
        pass

    def _render(
        self, left: int, top: int, width: int, height: int, step: int, depth: float, lux: float
    ) -> Gray:
        """`width` by `height` pixels, each `step` of the full stream's, from `left` and `top`."""
        # One more cell all round, because enlarging repeats the border.
        xs, ys = ((np.arange(-1, size // GRID + 2) + 0.5) * GRID * step for size in (width, height))
        rays = self._rays(*np.meshgrid(left + xs, top + ys))
        hits = self._pack.hit(self._placement.position, rays)

        def enlarged(coarse: Doubles) -> cv2.typing.MatLike:
            fine = cv2.resize(coarse.astype(np.float32), None, fx=GRID, fy=GRID)
            return fine[GRID : GRID + height, GRID : GRID + width]

        texels = step * depth / FOCAL_PX / self._pack.pixel_m
        level = min(max(math.floor(math.log2(texels) + 0.3), 0), len(self._pack.pyramid) - 1)
        places = enlarged((hits.artwork / 2**level).clip(-9999, 9999))
        printed = cv2.remap(
            self._pack.pyramid[level],
            places,
            None,
            cv2.INTER_LINEAR,
            borderValue=(BACKGROUND_LEVEL,),
        )  # type: ignore[call-overload]
        light = cv2.LUT(printed, _TO_LIGHT)
        if self._pack.gloss:
            towards_lamp = _unit(-rays) if self._torch else self._lamp
            alignment = (_unit(towards_lamp - _unit(rays)) * hits.normal).sum(axis=-1)
            highlight = self._pack.gloss * np.exp((alignment - 1) / HIGHLIGHT_RADIANS**2)
            light = cv2.add(light, enlarged(highlight * hits.on_pack))
        light = cv2.filter2D(light, -1, self._psf(depth, step))
        noise, gain = noise_at(lux) / step, 255 * brightness_at(lux)
        grain = self._grain[self._random.integers(64) :][:height, :width]
        gray = cv2.addWeighted(np.sqrt(np.abs(light)), gain, grain, noise, 0, dtype=cv2.CV_8U)
        return np.asarray(gray, np.uint8)

    def _psf(self, depth: float, step: int) -> Doubles:
        """Returns the PSF: the defocus disc, drawn out along the motion blur."""
        radius = blur_radius_px(depth, self._dioptres) / step
        smear = self._smear_px.clip(-40, 40) / step
        reach = math.ceil(radius + np.abs(smear).max() / 2)
        y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1]
        shifts = np.linspace(-0.5, 0.5, 5)[:, None] * smear
        psf: Doubles = np.sum(
            [(radius + 0.5 - np.hypot(x - dx, y - dy)).clip(0, 1) for dx, dy in shifts], axis=0
        )
        return psf / float(psf.sum())

    def _distance_in(self, window: Window) -> float:
        """Returns the metres to what the autofocus sees: the pack, or the room behind it."""
        shares = np.linspace(-0.4, 0.4, 5)
        xs, ys = (
            (window.x + window.width * shares) * SIZE[0],
            (window.y + window.height * shares) * SIZE[1],
        )
        hits = self._pack.hit(self._placement.position, self._rays(*np.meshgrid(xs, ys)))
        if hits.on_pack.mean() < MIN_TO_FOCUS_ON:
            return BACKGROUND_M
        return float(np.median(hits.distance[hits.on_pack]))

    def _rays(self, x: Doubles, y: Doubles) -> Doubles:
        rays = np.stack(
            [(x - SIZE[0] / 2) / FOCAL_PX, (SIZE[1] / 2 - y) / FOCAL_PX, -np.ones_like(x)], axis=-1
        )
        return np.asarray(rays @ self._placement.rotation.T, np.float64)

    def _to_device(self, point: Doubles) -> Doubles:
        return np.asarray((point - self._placement.position) @ self._placement.rotation, np.float64)

    def _project(self, point: Doubles) -> Doubles:
        x, y, z = self._to_device(point)
        return np.asarray(
            np.divide(SIZE, 2) + FOCAL_PX * np.array([x, -y]) / max(-z, 0.01), np.float64
        )


_TO_LIGHT = (np.arange(256, dtype=np.float32) / 255) ** 2


def _unit(vectors: Doubles) -> Doubles:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True), np.float64)
