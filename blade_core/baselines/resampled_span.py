"""A span resampled so that one module is a set number of points."""

from dataclasses import dataclass

import numpy as np

from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Floats
from blade_core.layouts import Layout

MARGIN_MODULES = 2


@dataclass(frozen=True)
class ResampledSpan:
    """Intensity with zero mean and unit variance, over the bars and `MARGIN_MODULES` each side."""

    values: Floats
    first_sample: float
    samples_per_point: float

    def to_samples(self, points: Doubles) -> Doubles:
        return self.first_sample + points * self.samples_per_point


def resample(span: Span, layout: Layout, points_per_module: int) -> ResampledSpan:
    module = span.length / layout.modules  # BLaDE equation 13
    first, step = span.start - MARGIN_MODULES * module, module / points_per_module
    points = np.arange((layout.modules + 2 * MARGIN_MODULES) * points_per_module + 1)
    values = np.interp(first + points * step, np.arange(len(span.light)), span.light)
    values = (values - values.mean()) / (values.std() + 1e-9)
    return ResampledSpan(values.astype(np.float32), first, step)
