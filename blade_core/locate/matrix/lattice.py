"""Estimate a 2D code's module grid from the FFT of a small window."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Doubles, Floats, Gray, Ints
from blade_core.image.kernel import kernel
from blade_core.results import Point

SIDE = 64  # pixels of the window
PERIODS = (2.2, 9.0)  # the module sizes, in pixels, that one window can show
# How far the second frequency may be from the first rotated 90 degrees, as a share.
SLANT = 0.25
MIN_PEAK = 4.5  # times the spectrum's mean, for each of the two peaks
MAX_PEAKS = 16
# A peak is refined over so many frequencies on each axis, so many cycles a pixel apart.
TRIALS, TRIAL_STEP = 9, 0.15 / SIDE

_TAPER = np.outer(*[np.hanning(SIDE + 2)[1:-1] ** 0.5] * 2).astype(np.float32)
_FY, _FX = np.meshgrid(np.fft.fftfreq(SIDE), np.fft.rfftfreq(SIDE), indexing="ij")
_RADIUS = np.hypot(_FX, _FY)
_IN_BAND = (1 / PERIODS[1] < _RADIUS) & (1 / PERIODS[0] > _RADIUS)
_BAND = np.flatnonzero(_IN_BAND)
_FREQUENCIES = np.stack([_FX[_IN_BAND], _FY[_IN_BAND]], axis=1)  # cycles a pixel
_WHITENING = np.sqrt(_RADIUS[_IN_BAND])  # Any image has more energy at low frequencies.


class Lattice(NamedTuple):
    origin: Doubles  # the centre of one module, in pixels
    axes: Doubles  # a row for each: the step in x and y to the next module


def lattices_at(gray: Gray, seed: Point) -> list[Lattice]:
    """Up to two grids at `seed`: from gradients (printed modules), and from grey (ink-jet dots)."""
    if min(gray.shape) <= SIDE:
        return []
    left = min(max(round(seed[0]) - SIDE // 2, 0), gray.shape[1] - SIDE - 1)
    top = min(max(round(seed[1]) - SIDE // 2, 0), gray.shape[0] - SIDE - 1)
    views = _edges_and_greys(gray, left, top, _TAPER)
    spectra = np.fft.rfft2(views).reshape(len(views), -1).astype(np.complex128)
    lattices = []
    # The gradients lie half a pixel on from the grey levels.
    for view, spectrum, middle in zip(views, spectra, (SIDE / 2, SIDE / 2 - 0.5), strict=True):
        first, second = _perpendicular_peaks(spectrum, _BAND, _FREQUENCIES, _WHITENING)
        if first != second:
            offset, axes = _fit(view, _FREQUENCIES[first], _FREQUENCIES[second])
            lattices.append(Lattice(np.array([left, top]) + middle + offset, axes))
    return lattices


@kernel
def _edges_and_greys(gray: Gray, left: int, top: int, taper: Floats) -> Floats:
    """The window's Roberts gradient magnitude and its grey levels, each zero-mean and tapered.

    Both peak between the modules.
    """
    views = np.empty((2, SIDE, SIDE), np.float32)
    for row in range(SIDE):
        upper, lower = gray[top + row, left:], gray[top + row + 1, left:]
        for at in range(SIDE):
            falling = np.float32(lower[at + 1]) - np.float32(upper[at])
            rising = np.float32(lower[at]) - np.float32(upper[at + 1])
            views[0, row, at] = np.sqrt(falling * falling + rising * rising)
            views[1, row, at] = upper[at]
    for view in views:
        mean = view.mean()
        for row in range(SIDE):
            for at in range(SIDE):
                view[row, at] = (view[row, at] - mean) * taper[row, at]
    return views


@kernel
def _perpendicular_peaks(
    spectrum: NDArray[np.complex128], band: Ints, frequencies: Doubles, whitening: Doubles
) -> tuple[int, int]:
    """The indices in `frequencies` of the two strongest perpendicular peaks, or 0 and 0."""
    strengths = np.empty(len(band))
    for index in range(len(band)):
        value = spectrum[band[index]]
        strengths[index] = np.sqrt(value.real**2 + value.imag**2) * whitening[index]
    strong = np.flatnonzero(strengths > MIN_PEAK * strengths.mean())
    strong = strong[np.argsort(-strengths[strong])[:MAX_PEAKS]]
    best, first, second = 0.0, 0, 0
    for one in strong:
        x, y = frequencies[one, 0], frequencies[one, 1]
        for other in strong:
            weaker = min(strengths[one], strengths[other])
            to_the_left = np.hypot(frequencies[other, 0] + y, frequencies[other, 1] - x)
            to_the_right = np.hypot(frequencies[other, 0] - y, frequencies[other, 1] + x)
            if weaker > best and min(to_the_left, to_the_right) < SLANT * np.hypot(x, y):
                best, first, second = weaker, int(one), int(other)
    return first, second


@kernel
def _fit(view: Floats, first: Doubles, second: Doubles) -> tuple[Doubles, Doubles]:
    """The offset from the window's centre to a module's, and the grid's axes, in pixels."""
    x1, y1, cycles1 = _refine(view, first[0], first[1])
    x2, y2, cycles2 = _refine(view, second[0], second[1])
    axes = np.array(((y2, -x2), (-y1, x1))) / (x1 * y2 - x2 * y1)
    return cycles1 * axes[0] + cycles2 * axes[1], axes


@kernel
def _refine(view: Floats, x: float, y: float) -> tuple[float, float, float]:
    """A peak's sub-bin frequency in cycles a pixel, and the cycles from the centre to a trough."""
    best, refined = -1.0, (x, y, 0.0)
    across_cos, across_sin = _dft_basis(x)
    down_cos, down_sin = _dft_basis(y)
    for column in range(TRIALS):
        real = _along_rows(view, across_cos[column])
        imaginary = _along_rows(view, across_sin[column])
        for row in range(TRIALS):
            cos = sin = np.float32(0)
            for at in range(SIDE):
                cos += real[at] * down_cos[row, at] - imaginary[at] * down_sin[row, at]
                sin += real[at] * down_sin[row, at] + imaginary[at] * down_cos[row, at]
            if cos * cos + sin * sin > best:
                best, cycles = float(cos * cos + sin * sin), np.arctan2(sin, -cos) / (2 * np.pi)
                refined = (_trial_frequency(x, column), _trial_frequency(y, row), -cycles)
    return refined


@kernel
def _trial_frequency(frequency: float, index: int) -> float:
    return frequency + (index - TRIALS // 2) * TRIAL_STEP


@kernel
def _dft_basis(frequency: float) -> tuple[Floats, Floats]:
    """DFT basis rows, cosines and sines, for each trial frequency. Phase is 0 at the centre."""
    cos, sin = np.empty((TRIALS, SIDE), np.float32), np.empty((TRIALS, SIDE), np.float32)
    for index in range(TRIALS):
        radians = 2 * np.pi * _trial_frequency(frequency, index)
        step, turned = np.exp(1j * radians), np.exp(-1j * radians * (SIDE - 1) / 2)
        for at in range(SIDE):
            cos[index, at], sin[index, at] = turned.real, turned.imag
            turned *= step
    return cos, sin


@kernel
def _along_rows(view: Floats, basis: Floats) -> Floats:
    """Each row's inner product with one DFT basis row."""
    sums = np.empty(SIDE, np.float32)
    for row in range(SIDE):
        total = np.float32(0)
        for at in range(SIDE):
            total += view[row, at] * basis[at]
        sums[row] = total
    return sums
