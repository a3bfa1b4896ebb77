"""Checks a printed number against the bars above it, digit by digit, with the blur model."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from blade_core.decode.blur.fit import Fit, first_fit
from blade_core.decode.blur.profile import POINTS, VARIANCE, IlluminationCorrection, profile_of
from blade_core.decode.scanlines.scanline import sample_scanline
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.images import as_gray
from blade_core.layouts import EAN_8, EAN_13, UPC_E, WIDTHS, Layout, encode
from blade_core.results import Region
from blade_core.symbology import Symbology
from blade_core.text.digits.alignment import align
from blade_core.text.digits.numbers import Number
from blade_core.text.digits.rows import ROW_PX, DigitRowCrop

LAYOUT_OF = {
    Symbology.EAN_13: EAN_13,
    Symbology.UPC_A: EAN_13,
    Symbology.EAN_8: EAN_8,
    Symbology.UPC_E: UPC_E,
}
HEIGHTS = (0.9, 1.6, 2.5, 3.5, 4.6)  # of the scanlines above the row's centre, in row heights
THICKNESS = 0.35  # of a scanline, in row heights
# In row heights: how far below the region's centre the highest scanline that fits may be.
REACH_SLACK = 0.6
SAMPLES_PER_MODULE = 3.9  # if the bars are as wide as the number
FIRST_BLUR = 0.5  # in modules: the PSF's width when the fit starts

# A digit's stripes fit if the model leaves at most this share of their variance unexplained.
MAX_RESIDUAL = 0.3
MIN_VARIANCE = 0.05  # as a share of the whole scanline's; a flatter digit is no evidence
# No stripe is wider than four modules, so six modules with so small a range of levels are damage.
BLANK_POINTS, MAX_BLANK_RANGE = 6 * POINTS, 0.35
CONFIRMING_NATS = 1.0  # log-likelihood by which every other symbol must be worse, unrefitted
CONTRADICTING_NATS = 2.0  # by which another symbol must be better, after refitting
WORTH_REFITTING = -0.3  # in nats; only a symbol whose relative cost is lower is refitted
MIN_CONFIRMED = 3  # A scanline that confirms fewer digits has not found the bars.


@dataclass(frozen=True)
class BarsVerdict:
    """What the bars say of a number.

    Digits are indexed as the bars encode them: without EAN-13's first, or UPC-E's outer two.
    """

    confirmed: frozenset[int]  # by the best scanline
    is_contradicted: bool
    has_unexplained_stripes: (  # visible stripes that do not fit the number, and are not damage
        bool  # clear ones that are not the number's, and no damage accounts for
    )
    ends: tuple[float, float]  # the x of the first and last bars, in the crop


@dataclass(frozen=True)
class _ScanlineFit:
    y: float
    margins: Doubles  # nats for each digit: above 0 if it is confirmed, below if contradicted
    is_hidden: list[bool]
    is_plausible: list[bool]  # The digit fits, and no other fits better.
    ends: tuple[float, float]

    @property
    def confirmed(self) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.margins > 0).tolist())


@dataclass(frozen=True)
class _Stretch:
    light: Floats
    start: float
    length: float


def verify_with_bars(
    crop: DigitRowCrop, number: Number, symbology: Symbology
) -> BarsVerdict | None:
    """Returns the verdict, or None if the bars above the number are another code's, or hidden."""
    layout, edges = LAYOUT_OF[symbology], encode(symbology, number.digits)
    tried = (_fit_scanline(crop, number, layout, edges, height) for height in HEIGHTS)
    lines = [line for line in tried if line and len(line.confirmed) >= MIN_CONFIRMED]
    # Another code may stand between the region and these digits, so their bars must reach it.
    if not any(line.y < crop.region_centre[1] + REACH_SLACK * ROW_PX for line in lines):
        return None
    best = max(lines, key=lambda line: len(line.confirmed))
    margins = np.array([line.margins for line in lines])
    # A crease can fake a digit on one scanline. So a contradiction is overruled if at least twice
    # as many scanlines confirm the digit.
    against, ours = (margins < 0).sum(axis=0), (margins > 0).sum(axis=0)
    is_contradicted = bool(((against > 0) & (ours < 2 * against)).any())
    is_explained = np.array(best.is_plausible) | _excused(best.is_hidden) | (ours > 0)
    return BarsVerdict(best.confirmed, is_contradicted, not is_explained.all(), best.ends)


def _excused(is_hidden: list[bool]) -> NDArray[np.bool_]:
    """Marks the digits that need not fit: hidden ones, and those beside two hidden in a row.

    A wide cover's brightness misleads the model next to it. One hidden digit does not excuse its
    neighbours, because a bad alignment can push the last digit off the bars.
    """
    excused = np.array(is_hidden)
    for digit in range(len(is_hidden) - 1):
        if is_hidden[digit] and is_hidden[digit + 1]:
            excused[max(digit - 1, 0) : digit + 3] = True
    return excused


def _fit_scanline(
    crop: DigitRowCrop, number: Number, layout: Layout, edges: Ints, height: float
) -> _ScanlineFit | None:
    y = crop.row.centre[1] - height * ROW_PX
    across = Region((number.first, y), (number.last, y), 0.0)
    samples = round(SAMPLES_PER_MODULE * layout.modules)
    line = sample_scanline(as_gray(crop.picture), across, 0.0, THICKNESS * ROW_PX, samples)
    if (knots := align(line.light, layout, edges)) is None:
        return None
    left, right = line.point(knots[0])[0], line.point(knots[-1])[0]
    slack = (right - left) / 5
    if not (
        left < crop.region_centre[0] < right
        and left - slack < number.first < number.last < right + slack
    ):
        return None
    stretch = _Stretch(line.light, knots[0], knots[-1] - knots[0])
    trace = profile_of(stretch, layout, IlluminationCorrection.ENVELOPE)
    symbols = _symbols(layout, edges)
    fit = first_fit(trace, layout, symbols, trace.to_points(knots), FIRST_BLUR)
    fit = fit.refit(symbols, steps=6)
    digits = range(layout.digits)
    margins = np.array([_margin(fit, digit) for digit in digits])
    # Levelling by the envelope would put a step into a blank stretch.
    as_lit = profile_of(stretch, layout, IlluminationCorrection.NONE).light
    is_hidden = [_is_hidden(as_lit, _points(fit, digit)) for digit in digits]
    costs = fit.symbol_costs[0]
    is_plausible = [_fits(fit, digit) and costs[digit].min() >= 0 for digit in digits]
    return _ScanlineFit(y, margins, is_hidden, is_plausible, (left, right))


def _margin(fit: Fit, digit: int) -> float:
    """Returns the digit's evidence in nats: above 0 if confirmed, below if contradicted, or 0."""
    if _variance(fit, digit) < MIN_VARIANCE * VARIANCE:
        return 0.0
    costs = fit.symbol_costs[0][digit].copy()
    costs[fit.symbols[digit]] = np.inf
    if costs.min() >= CONFIRMING_NATS and _fits(fit, digit):
        return float(costs.min())
    if costs.min() < WORTH_REFITTING:
        symbols = fit.symbols.copy()
        symbols[digit] = costs.argmin()
        rival = fit.refit(symbols, steps=3)
        if fit.cost - rival.cost >= CONTRADICTING_NATS and _fits(rival, digit):
            return rival.cost - fit.cost
    return 0.0


def _points(fit: Fit, digit: int) -> slice:
    part = fit.layout.digit_parts[digit]
    start = min(max(int(fit.knots[part]), 0), len(fit.residual) - 3)
    return slice(start, max(int(fit.knots[part + 1]) + 2, start + 3))


def _variance(fit: Fit, digit: int) -> float:
    return float(fit.terms.trace.light[_points(fit, digit)].var())


def _is_hidden(light: Floats, digit: slice) -> bool:
    """Whether a blank stretch overlaps the digit's points."""
    reach = BLANK_POINTS - POINTS
    light = light[max(digit.start - reach, 0) : digit.stop + reach]
    windows = sliding_window_view(light, min(BLANK_POINTS, len(light)))
    return bool(np.ptp(windows, axis=1).min() < MAX_BLANK_RANGE)


def _fits(fit: Fit, digit: int) -> bool:
    return float(fit.residual[_points(fit, digit)].var()) < MAX_RESIDUAL * _variance(fit, digit)


def _symbols(layout: Layout, edges: Ints) -> Ints:
    """Returns the index into WIDTHS of each digit's bar pattern."""
    firsts = layout.first_edges[layout.digit_parts]
    widths = np.diff(edges)[firsts[:, None] + np.arange(4)]
    symbols: Ints = (widths[:, None] == WIDTHS).all(axis=2).argmax(axis=1)
    return symbols
