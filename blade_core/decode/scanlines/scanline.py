"""Sample a scanline across an ROI, averaging along the bars even where they are sheared."""

import math
from dataclasses import dataclass

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.results import Point, Region, Segment

REGION_SAMPLES = 400  # about four a module
OVERSHOOT = 0.45  # of the region's length, on each side: locators fall short, and quiet zones count
ROW_SPACING = 3.0  # samples
SHEAR_WINDOW = 50  # samples that share one estimate of the bars' shear
# Blur acts on light, not on gamma-coded pixels. This undoes most of a camera's gamma.
LIGHT = ((np.arange(256) / 255) ** 1.5).astype(np.float32)


@dataclass(frozen=True)
class Scanline:
    """Linear intensity (`light`) from 0 to 1 at even steps, cut short where the frame ends."""

    light: Floats
    origin: Point
    step: Point
    region_start: float  # where the locator's region begins, in samples

    @property
    def pixels_per_sample(self) -> float:
        return math.hypot(*self.step)

    @property
    def extent(self) -> Segment:
        return self.origin, self.point(len(self.light))

    def point(self, sample: float) -> Point:
        return self.origin[0] + sample * self.step[0], self.origin[1] + sample * self.step[1]


def sample_scanline(
    gray: Gray, region: Region, offset: float, thickness: float, across: int = REGION_SAMPLES
) -> Scanline:
    """A band `thickness` pixels wide, `offset` pixels along the bars from the region's line.

    The region itself gets `across` samples.
    """
    pixels = region.length / across
    cos = (region.end[0] - region.start[0]) / region.length
    sin = (region.end[1] - region.start[1]) / region.length
    x, y = region.start[0] - offset * sin, region.start[1] + offset * cos
    step = cos * pixels, sin * pixels
    first, last = -OVERSHOOT * across, (1 + OVERSHOOT) * across
    for start, move, size in ((x, step[0], gray.shape[1]), (y, step[1], gray.shape[0])):
        move = move or 1e-9
        low, high = sorted((-start / move, (size - 1 - start) / move))
        first, last = max(first, low), min(last, high)
    origin = x + first * step[0], y + first * step[1]
    samples = max(int(last - first) + 1, 0)
    spacing = max(ROW_SPACING * region.length / REGION_SAMPLES, 1.0)
    reach = max(1, round(thickness / spacing / 2))
    rows = sample_rows(gray, LIGHT, origin, step, spacing / pixels, samples, reach)
    return Scanline(_merge_rows(rows), origin, step, -first)


@kernel
def sample_rows(
    gray: Gray, light: Floats, origin: Point, step: Point, spacing: float, samples: int, reach: int
) -> Floats:
    """`reach` rows on each side of the line, `spacing` samples apart, by bilinear interpolation."""
    rows = np.empty((2 * reach + 1, samples), np.float32)
    taps = min(max(1, int(math.hypot(step[0], step[1]) + 0.5)), 4)  # against aliasing
    right, bottom = gray.shape[1] - 1.001, gray.shape[0] - 1.001
    for row in range(len(rows)):
        row_x = origin[0] - (row - reach) * spacing * step[1]
        row_y = origin[1] + (row - reach) * spacing * step[0]
        for sample in range(samples):
            total = 0.0
            for tap in range(taps):
                at = sample + (tap + 0.5) / taps - 0.5
                x = min(max(row_x + at * step[0], 0.0), right)
                y = min(max(row_y + at * step[1], 0.0), bottom)
                left, top = np.uint64(x), np.uint64(y)
                beside, below = left + np.uint64(1), top + np.uint64(1)
                upper, lower = light[gray[top, left]], light[gray[below, left]]
                upper += (light[gray[top, beside]] - upper) * (x - left)
                lower += (light[gray[below, beside]] - lower) * (x - left)
                total += upper + (lower - upper) * (y - top)
            rows[row, sample] = total / taps
    return rows


@kernel
def _merge_rows(rows: Floats) -> Floats:
    """Averages the rows along the bars, estimating their shear from the middle row outwards."""
    reach, samples = len(rows) // 2, rows.shape[1]
    merged: Floats = rows[reach].copy()
    if samples < 3:
        return merged
    shear = np.zeros(samples, np.float32)  # samples of shift for each row
    ahead, behind = np.empty_like(shear), np.empty_like(shear)
    for distance in range(1, reach + 1):
        for _ in range(3 if distance == 1 else 1):
            _shift(rows[reach + distance], shear, distance, ahead)
            _shift(rows[reach - distance], shear, -distance, behind)
            _correct_shear(ahead, behind, distance, shear)
        _shift(rows[reach + distance], shear, distance, ahead)
        _shift(rows[reach - distance], shear, -distance, behind)
        for sample in range(samples):
            merged[sample] += ahead[sample] + behind[sample]
    for sample in range(samples):
        merged[sample] /= len(rows)
    return merged


@kernel
def _shift(row: Floats, shear: Floats, distance: int, shifted: Floats) -> None:
    """Fills `shifted` with a row that is `distance` rows from the middle, with its shear undone."""
    for sample in range(len(row)):
        at = min(max(sample + shear[sample] * distance, 0.0), len(row) - 1.001)
        left = np.uint64(at)
        shifted[sample] = row[left] + (row[left + np.uint64(1)] - row[left]) * (at - left)


@kernel
def _correct_shear(ahead: Floats, behind: Floats, distance: int, shear: Floats) -> None:
    """One Lucas-Kanade step on the shear (samples a row) that aligns two rows, in place."""
    samples = len(shear)
    blocks = samples // SHEAR_WINDOW + 2
    numerator, denominator = np.zeros(blocks), np.full(blocks, 1e-5)
    for sample in range(1, samples - 1):
        slope = (
            ahead[sample + 1] - ahead[sample - 1] + behind[sample + 1] - behind[sample - 1]
        ) / 4
        mismatch = behind[sample] - ahead[sample]
        block, share = sample // SHEAR_WINDOW, sample % SHEAR_WINDOW / SHEAR_WINDOW
        # Rows that differ by more than a shift (text, glare) damp the step.
        weight = slope * slope + 0.02 * mismatch * mismatch
        numerator[block] += (1 - share) * slope * mismatch
        numerator[block + 1] += share * slope * mismatch
        denominator[block] += (1 - share) * weight
        denominator[block + 1] += share * weight
    for block in range(blocks):
        numerator[block] /= denominator[block] * 2 * distance
    for sample in range(samples):
        block, share = sample // SHEAR_WINDOW, sample % SHEAR_WINDOW / SHEAR_WINDOW
        shear[sample] += (1 - share) * numerator[block] + share * numerator[block + 1]
