"""The intensity profile of a span, resampled and normalised for the blur model."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

import numpy as np

from blade_core.image.arrays import Doubles, Floats
from blade_core.image.kernel import kernel
from blade_core.layouts import SymbolGeometry

POINTS = 3  # to a module
MARGIN = 9 * POINTS  # points beyond each end of the span
VARIANCE = 0.25
BLOCKS = 5  # over which the shading's trend is fitted
ENVELOPE_REACH = 4 * POINTS  # points: no stripe is wider


@dataclass(frozen=True)
class Profile:
    """Intensity with mean 0 and `VARIANCE` over the bars. `seen` is 0 beyond the frame."""

    light: Floats
    seen: Floats
    first_sample: float
    samples_per_point: float
    blur_offsets: Doubles  # at each knot, the logarithm of its blur over the average

    def to_samples(self, points: Doubles) -> Doubles:
        return self.first_sample + points * self.samples_per_point

    def to_points(self, samples: Doubles) -> Doubles:
        return (samples - self.first_sample) / self.samples_per_point


class IlluminationCorrection(Enum):
    """Which illumination correction is applied to the profile before the fit."""

    NONE = auto()  # under heavy blur, dark digits would pass for shade
    TREND = auto()  # steady shading from end to end
    ENVELOPE = auto()  # glare and hard shadows; only for sharp bars, which reach black and white


class SpanLike(Protocol):
    """Where the bars lie on a line of light, in samples."""

    @property
    def light(self) -> Floats: ...

    @property
    def start(self) -> float: ...

    @property
    def length(self) -> float: ...


def profile_of(
    span: SpanLike,
    layout: SymbolGeometry,
    levelling: IlluminationCorrection = IlluminationCorrection.TREND,
) -> Profile:
    """The span's profile, at `POINTS` to a module of `layout`."""
    step = span.length / (layout.modules * POINTS)
    first = span.start - MARGIN * step
    light, seen = _resample(span.light, first, step, layout.modules * POINTS + 2 * MARGIN + 1)
    if levelling is IlluminationCorrection.TREND:
        _remove_trend(light)
    elif levelling is IlluminationCorrection.ENVELOPE:
        remove_envelope(light)
    standardise(light)
    return Profile(light, seen, first, step, np.zeros(len(layout.knots)))


@kernel
def _resample(source: Floats, first: float, step: float, count: int) -> tuple[Floats, Floats]:
    """`count` points, `step` samples apart, and whether each is inside the frame.

    The triangular filter prevents aliasing, and smooths the pixel steps of a very sharp image.
    """
    light, seen = np.empty(count, np.float32), np.empty(count, np.float32)
    reach = max(1.5 * step, 1.5)
    for point in range(count):
        at = first + point * step
        seen[point] = 0 <= at <= len(source) - 1
        total = weights = 0.0
        for sample in range(int(np.ceil(at - reach)), int(np.floor(at + reach)) + 1):
            weight = reach - abs(sample - at)
            total += weight * source[min(max(sample, 0), len(source) - 1)]
            weights += weight
        light[point] = total / weights
    return light, seen


@kernel
def _remove_trend(light: Floats) -> None:
    """Removes linear trends in the mean and in the log standard deviation, in place."""
    size = (len(light) - 2 * MARGIN) // BLOCKS
    mean = mean_trend = spread_trend = moment = 0.0
    for block in range(BLOCKS):
        total = square = 0.0
        for value in light[MARGIN + block * size : MARGIN + (block + 1) * size]:
            total, square = total + value / size, square + float(value) ** 2 / size
        at = (2 * block + 1) / BLOCKS - 1
        mean, mean_trend, moment = mean + total / BLOCKS, mean_trend + at * total, moment + at * at
        spread_trend += at * np.log(max(square - total * total, 1e-8)) / 2
    for point in range(len(light)):
        at = min(max(2 * (point - MARGIN) / (size * BLOCKS) - 1, -1.0), 1.0) / moment
        light[point] = (light[point] - mean - at * mean_trend) * np.exp(-0.7 * at * spread_trend)


@kernel
def remove_envelope(light: Floats) -> None:
    """Normalises to the local maximum and minimum, in place. Flat stretches are not amplified."""
    low, high = MARGIN - POINTS, len(light) - MARGIN + POINTS
    whites, blacks = np.zeros(len(light)), np.ones(len(light))
    widest = 1e-6
    for point in range(len(light)):
        centre = min(max(point, low + ENVELOPE_REACH), high - ENVELOPE_REACH)
        for value in light[centre - ENVELOPE_REACH : centre + ENVELOPE_REACH]:
            whites[point], blacks[point] = max(whites[point], value), min(blacks[point], value)
        widest = max(widest, whites[point] - blacks[point])
    for point in range(len(light)):
        first = max(point - ENVELOPE_REACH // 2, 0)
        last = min(point + ENVELOPE_REACH // 2 + 1, len(light))
        white = black = 0.0
        for near in range(first, last):
            white += whites[near] / (last - first)
            black += blacks[near] / (last - first)
        light[point] = (light[point] - (white + black) / 2) / max(white - black, 0.15 * widest)


@kernel
def standardise(light: Floats) -> None:
    """In place, to mean 0 and `VARIANCE` over the bars."""
    count = len(light) - 2 * MARGIN
    mean = square = 0.0
    for value in light[MARGIN:-MARGIN]:
        mean, square = mean + value / count, square + float(value) ** 2 / count
    scale = np.sqrt(VARIANCE / max(square - mean * mean, 1e-10))
    for point in range(len(light)):
        light[point] = (light[point] - mean) * scale
