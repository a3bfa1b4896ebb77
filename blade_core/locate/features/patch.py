"""Features of a rectified ROI and its margins. They hold for a linear code of any symbology."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray, Ints
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.results import Region

ROWS = 7
MIN_COLUMNS, MAX_COLUMNS = 50, 420
BAND = 0.25  # of the patch's length, if its bars are as tall as that
BLOCKS = 6  # Each may shift on its own from row to row, as bars on a can or a bag do.
PROMINENCE = 0.12  # of the range: a smaller swing is no stripe
MIN_STRIPES = 8  # Modulation and pitch variation are 0 with fewer.


class PatchFeatures(NamedTuple):
    """The range is the grey levels from the ROI's ink (5th percentile) to its paper (95th)."""

    row_residual: float  # RMS difference between adjacent rows after alignment, in ranges
    quiet_zone: float  # how much lighter than the bars the darker quiet zone is, in ranges
    contrast: float  # the range, as a share of the paper's grey level
    mean_level: float  # the mean grey level, in ranges above the ink
    stripes: int  # bars and spaces
    modulation: float  # the median swing from a bar to a space, in ranges
    # The mean change from one bar pitch to the next, over the mean pitch.
    pitch_variation: float
    periodicity: float  # the autocorrelation's peak: 1 if the pattern repeats exactly


def patch_features(gray: Gray, region: Region) -> PatchFeatures:
    # Samples in a fifth of the ROI.
    fifth = min(max(round(1.5 * region.length), MIN_COLUMNS), MAX_COLUMNS) // 5
    height = min(0.7 * (region.height or region.length), BAND * region.length)
    reach = 0.7 * region.length  # a fifth more at each end
    wide = replace(region, start=region.point_at(-reach), end=region.point_at(reach))
    rows = grid_on(gray, wide, 7 * fifth, ROWS, height)
    profile, row_residual = _merge_rows(rows, fifth)
    bars = profile[fifth + fifth // 4 : 6 * fifth - fifth // 4]
    ordered = np.sort(bars)
    ink, paper = float(ordered[len(bars) // 20]), float(ordered[-1 - len(bars) // 20])
    grey_range = max(paper - ink, 1.0)
    turns = _extrema(bars, max(PROMINENCE * grey_range, 2.0))
    modulation = pitch_variation = 0.0
    if len(turns) >= MIN_STRIPES:
        modulation = float(np.sort(np.abs(np.diff(bars[turns])))[len(turns) // 2]) / grey_range
        pitch_variation = _pitch_variation(_edges(bars, turns))
    return PatchFeatures(
        row_residual / grey_range,
        min(_quiet(rows, fifth, from_end=False), _quiet(rows, fifth, from_end=True)) / grey_range,
        grey_range / max(paper, 1.0),
        (float(bars.mean()) - ink) / grey_range,
        len(turns),
        modulation,
        pitch_variation,
        _periodicity(bars[2:] - bars[:-2]),
    )


@kernel
def _merge_rows(rows: Floats, fifth: int) -> tuple[Floats, float]:
    """The mean profile of the middle three rows, and the RMS residual between rows in grey levels.

    Rows are aligned by block matching first.
    """
    count, columns = rows.shape
    middle, reach = count // 2, 1 + fifth // 20
    profile = np.zeros(columns, np.float32)
    row_residual = 0.0
    for block in range(BLOCKS):
        first, last = fifth + block * 5 * fifth // BLOCKS, fifth + (block + 1) * 5 * fifth // BLOCKS
        for step in (-1, 1):
            shift, before = 0, rows[middle, first:last]
            for row in range(middle + step, middle + step * (middle + 1), step):
                shift, misfit = _best_shift(before, rows[row], first, shift, reach)
                row_residual += misfit / (BLOCKS * (count - 1))
                before = rows[row, first + shift : last + shift]
                if row == middle + step:
                    for at in range(last - first):
                        profile[first + at] += before[at] / 3 + rows[middle, first + at] / 6
    return profile, row_residual


@kernel
def _best_shift(
    pattern: Floats, line: Floats, first: int, near: int, reach: int
) -> tuple[int, float]:
    """The shift in samples that best aligns `pattern` with `line`, and the RMS residual there."""
    least, best = np.inf, near
    for shift in range(near - reach, near + reach + 1):
        part = line[first + shift : first + shift + len(pattern)]
        total = square = np.float32(0)
        for at in range(len(pattern)):
            difference = pattern[at] - part[at]
            total, square = total + difference, square + difference * difference
        variance = square / len(pattern) - (total / len(pattern)) ** 2
        if variance < least:
            least, best = float(variance), shift
    return best, np.sqrt(max(least, 0.0))


@kernel
def _quiet(rows: Floats, fifth: int, from_end: bool) -> float:
    """The grey levels by which the quiet zone at one end is lighter than the bars beside it."""
    count, columns = rows.shape
    width, bars, brightest, run = max(fifth // 4, 1), 0.0, 0.0, np.empty(3 * fifth)
    for step in range(3 * fifth):
        at = columns - 1 - step if from_end else step
        darkest = second = np.inf  # One row may have met a digit, or the label's corner.
        for row in range(count):
            second = min(second, max(darkest, rows[row, at]))
            darkest = min(darkest, rows[row, at])
        run[step] = second
        if step >= fifth + fifth // 2:
            bars += rows[count // 2, at] / (2 * fifth - fifth // 2)
    for start in range(fifth + 3 * fifth // 4 - width):
        dullest = np.inf
        for step in range(start, start + width):
            dullest = min(dullest, run[step])
        brightest = max(brightest, dullest)
    return brightest - bars


@kernel
def _extrema(line: Floats, prominence: float) -> Ints:
    """The indices of alternating peaks and troughs that swing by over `prominence` grey levels."""
    turns = np.empty(len(line), np.int64)
    count, direction, lightest, darkest = 0, 0, 0, 0
    for at in range(len(line)):
        if line[at] > line[lightest]:
            lightest = at
        if line[at] < line[darkest]:
            darkest = at
        if direction >= 0 and line[at] < line[lightest] - prominence:
            turns[count], direction, darkest = lightest, -1, at
            count += 1
        elif direction <= 0 and line[at] > line[darkest] + prominence:
            turns[count], direction, lightest = darkest, 1, at
            count += 1
    return turns[:count]


@kernel
def _edges(line: Floats, turns: Ints) -> Doubles:
    """Sub-sample edge positions: between two extrema, where a step gives the same mean grey."""
    edges = np.empty(len(turns) - 1)
    for index in range(len(edges)):
        first, last = turns[index], turns[index + 1]
        edges[index] = first
        for at in range(first, last):
            edges[index] += (line[last] - line[at]) / (line[last] - line[first])
    return edges


@kernel
def _pitch_variation(edges: Doubles) -> float:
    """The mean relative change from one pitch to the next.

    Being local, it is low even for ribs that crowd together round a cap.
    """
    change = total = 0.0
    for index in range(len(edges) - 4):
        pitch, following = edges[index + 2] - edges[index], edges[index + 4] - edges[index + 2]
        change, total = change + abs(following - pitch), total + (following + pitch) / 2
    return change / total


@kernel
def _periodicity(slope: Floats) -> float:
    """The highest normalised autocorrelation of the gradient, past its first zero crossing."""
    best, has_fallen = 0.0, False
    for shift in range(1, len(slope) // 4):
        early, late = slope[: len(slope) - shift], slope[shift:]
        shared = own = np.float32(0)
        for at in range(len(early)):
            shared += early[at] * late[at]
            own += early[at] * early[at] + late[at] * late[at]
        has_fallen |= bool(shared < 0)
        if has_fallen:
            best = max(best, float(2 * shared / (own + 1)))
    return best
