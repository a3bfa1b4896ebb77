"""Split an ROI that spans two codes side by side. They may be on different packs."""

from dataclasses import replace

import numpy as np

from blade_core.guidance.tracking import moved
from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import grid_on
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.results import Point, Region

MIN_PAIR_LENGTH = 120  # pixels; less cannot show two codes' edges
QUIET_RUNS = 4.5  # mean stripe widths: 7 modules. No symbology has so wide a space inside a code.
WHOLE_EDGES, PART_EDGES = 42, 12  # One side is a whole code, so this is no gap made by glare.
STRAY_RUNS = 2  # The widest runs are left out of the mean: a quiet zone, or a label's border.
SPARE_LENGTH = 0.3  # of a code's length, by which a patch may overshoot it
MAX_GAP_CONTRAST = 0.35  # of the bars' contrast: a row with less is a gap between two codes


def split_candidate(gray: Gray, candidate: Candidate) -> list[Candidate]:
    """The candidate itself, or one for each code that quiet zones divide it into."""
    region = candidate.region
    if candidate.verdict < Verdict.DOUBTFUL or region.length < max(MIN_PAIR_LENGTH, region.height):
        return [candidate]
    edges = _edges(grid_on(gray, region, round(region.length), 3, 4.0))
    if len(edges) < WHOLE_EDGES + PART_EDGES:
        return [candidate]
    runs = edges[1:] - edges[:-1]
    usual = np.sort(runs)[:-STRAY_RUNS].sum() / (len(runs) - STRAY_RUNS)
    gaps = (runs > QUIET_RUNS * usual).nonzero()[0]
    if len(gaps) == 0:
        return [candidate]
    groups = np.split(edges, gaps + 1)
    codes = [group - region.length / 2 for group in groups if len(group) >= PART_EDGES]
    if len(codes) < 2 or max(map(len, codes)) < WHOLE_EDGES:
        return [candidate]
    return [replace(candidate, region=_part(region, code[0], code[-1])) for code in codes]


def nearer_part(gray: Gray, patch: Region, code: Region, middle: Point) -> Region | None:
    """The part of `patch` that lies towards `middle`, if it is not the `code` read in the patch."""
    across, along = patch.offset_of(middle)
    across = min(max(across, -patch.length / 2), patch.length / 2)
    low, high = sorted(patch.offset_of(end)[0] for end in (code.start, code.end))
    spare = SPARE_LENGTH * code.length
    if across < low and low + patch.length / 2 > 2 * spare:
        return _part(patch, -patch.length / 2, low - spare)
    if across > high and patch.length / 2 - high > 2 * spare:
        return _part(patch, high + spare, patch.length / 2)
    along = min(max(along, -0.3 * patch.height), 0.3 * patch.height)
    rise = along - patch.offset_of(code.centre)[1]
    if abs(rise) < spare:
        return None
    between = _part(patch, low, high, along - rise / 2)
    contrasts = grid_on(gray, between, 128, 24, abs(rise)).std(axis=1)
    if contrasts.min() < MAX_GAP_CONTRAST * min(
        contrasts[0], contrasts[-1]
    ):  # One code lies above the other.
        return replace(_part(patch, low, high, along), height=spare)
    return None


def _part(region: Region, first: float, last: float, along: float = 0.0) -> Region:
    """From `first` to `last` pixels past the centre, moved `along` the bars."""
    (x0, y0), (x1, y1) = region.start, region.end
    part = replace(region, start=region.point_at(float(first)), end=region.point_at(float(last)))
    return moved(part, ((y0 - y1) * along / region.length, (x1 - x0) * along / region.length))


@kernel
def _edges(rows: Floats) -> Doubles:
    """The columns where the rows' mean gradient changes sign, ignoring weak gradients."""
    slopes = np.zeros(rows.shape[1])
    total = 0.0
    for at in range(1, len(slopes) - 1):
        for row in range(len(rows)):
            slopes[at] += (rows[row, at + 1] - rows[row, at - 1]) / len(rows)
        total += abs(slopes[at])
    edges, count, sign = np.empty(len(slopes)), 0, 0.0
    for at in range(len(slopes)):
        if abs(slopes[at]) > 0.4 * total / len(slopes) + 2 and np.sign(slopes[at]) != sign:
            edges[count], sign = at, np.sign(slopes[at])
            count += 1
    return edges[:count]
