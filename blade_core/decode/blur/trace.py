"""A span resampled and scaled for the model."""

from dataclasses import dataclass

import numpy as np

from blade_core.arrays import Doubles, Floats
from blade_core.decode.spans import Span
from blade_core.kernel import kernel
from blade_core.layouts import Layout

POINTS = 3  # to a module
MARGIN = 9 * POINTS  # beyond each end of the span
VARIANCE = 0.25
BLOCKS = 5


@dataclass(frozen=True)
class Trace:
    """Light with mean 0 and `VARIANCE` over the bars. `seen` is 0 beyond the frame."""

    light: Floats
    seen: Floats
    first_sample: float
    samples_per_point: float

    def to_samples(self, points: Doubles) -> Doubles:
        return self.first_sample + points * self.samples_per_point

    def to_points(self, samples: Doubles) -> Doubles:
        return (samples - self.first_sample) / self.samples_per_point


def trace_of(span: Span, layout: Layout) -> Trace:
    step = span.length / (layout.modules * POINTS)
    first = span.start - MARGIN * step
    light, seen = _resample(span.light, first, step, layout.modules * POINTS + 2 * MARGIN + 1)
    _level(light)
    return Trace(light, seen, first, step)


@kernel
def _resample(source: Floats, first: float, step: float, count: int) -> tuple[Floats, Floats]:
    """Through a triangular filter, which also rounds off the pixels of a very sharp image."""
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
def _level(light: Floats) -> None:
    """Take out steady shading from end to end, and scale to `VARIANCE`."""
    size = (len(light) - 2 * MARGIN) // BLOCKS
    mean = mean_trend = spread_trend = moment = 0.0
    for block in range(BLOCKS):
        total = square = 0.0
        for value in light[MARGIN + block * size : MARGIN + (block + 1) * size]:
            total, square = total + value / size, square + float(value) ** 2 / size
        at = (2 * block + 1) / BLOCKS - 1
        mean, mean_trend, moment = mean + total / BLOCKS, mean_trend + at * total, moment + at * at
        spread_trend += at * np.log(max(square - total * total, 1e-8)) / 2
    square = 0.0
    for point in range(len(light)):
        at = min(max(2 * (point - MARGIN) / (size * BLOCKS) - 1, -1.0), 1.0) / moment
        light[point] = (light[point] - mean - at * mean_trend) * np.exp(-0.7 * at * spread_trend)
        if MARGIN <= point < len(light) - MARGIN:
            square += float(light[point]) ** 2 / (len(light) - 2 * MARGIN)
    for point in range(len(light)):
        light[point] *= np.sqrt(VARIANCE / max(square, 1e-10))
