"""Stretches of a scanline that could be an MSI symbol: close edges between two quiet zones."""

from dataclasses import dataclass

import numpy as np

from blade_core.decode.scanlines.scanline import Scanline
from blade_core.image.arrays import Floats, Ints
from blade_core.msi.symbol import MIN_DIGITS

STRONG_EDGE, WEAK_EDGE = 0.4, 0.25  # of the gradient's 85th percentile
FINEST = 1.0  # samples of smoothing, before the pitch is known
QUIET_PITCHES = 1.5  # No stripe is wider than 0.75 of the pitch, but blur can hide one.
MIN_BARS = 3 * MIN_DIGITS  # Blur merges some of a digit's four.


@dataclass(frozen=True)
class Run:
    """Where an MSI symbol may lie on a scanline, in samples. It may read in either direction."""

    light: Floats
    start: float
    end: float
    pitch: float  # roughly, from one bar to the next
    backwards: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start

    def reversed(self) -> "Run":
        last = len(self.light) - 1
        light = np.ascontiguousarray(self.light[::-1])
        return Run(light, last - self.end, last - self.start, self.pitch, not self.backwards)

    def on_line(self, sample: float) -> float:
        return len(self.light) - 1 - sample if self.backwards else sample


def find_run(line: Scanline, region_samples: int) -> Run | None:
    """The run that covers most of the ROI, if there is one."""
    low, high = line.region_start, line.region_start + region_samples
    region = slice(max(int(low), 0), max(int(high), 0))
    if len(line.light[region]) < region_samples / 3:
        return None
    slope = _slope(line.light, max(FINEST, 0.7 / line.pixels_per_sample))
    strong = _edges(slope, region, STRONG_EDGE)
    falling = strong[(slope[strong] < 0) & (low < strong) & (strong < high)]
    if len(falling) < MIN_BARS:
        return None
    pitch = float(np.median(np.diff(falling)))
    slope = _slope(line.light, pitch / 10)
    found = _edges(slope, region, WEAK_EDGE)
    runs = []
    for edges in np.split(found, 1 + np.flatnonzero(np.diff(found) > QUIET_PITCHES * pitch)):
        if len(edges) >= 2 * MIN_BARS and slope[edges[0]] < 0 < slope[edges[-1]]:
            start, end = _refined(edges[[0, -1]], np.abs(slope))
            runs.append(Run(line.light, start, end, pitch))
    overlapping = (run for run in runs if run.start < high and low < run.end)
    return max(overlapping, key=lambda run: min(run.end, high) - max(run.start, low), default=None)


def _slope(light: Floats, smoothing: float) -> Floats:
    """A derivative-of-Gaussian filter's output. `smoothing` is its sigma, in samples."""
    reach = int(3 * min(smoothing, len(light) / 10)) + 1
    taps = np.arange(-reach, reach + 1)
    weights = -taps * np.exp(-((taps / smoothing) ** 2) / 2)
    return np.convolve(np.pad(light, reach, "edge"), weights, "valid").astype(np.float32)


def _edges(slope: Floats, region: slice, share: float) -> Ints:
    """The gradient's peaks that exceed a `share` of its 85th percentile in the ROI."""
    steep = np.abs(slope)
    peaks = 1 + np.flatnonzero((steep[1:-1] > steep[:-2]) & (steep[1:-1] >= steep[2:]))
    strong: Ints = peaks[steep[peaks] > share * np.percentile(steep[region], 85)]
    return strong


def _refined(peaks: Ints, steep: Floats) -> list[float]:
    """The peaks' sub-sample positions, by parabolic interpolation."""
    before, at, after = steep[peaks - 1], steep[peaks], steep[peaks + 1]
    refined: list[float] = (peaks + (after - before) / (2 * (2 * at - before - after))).tolist()
    return refined
