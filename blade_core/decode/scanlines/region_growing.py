"""Region growing: extend a fragment of bars to the whole strip that it belongs to.

A sticker, a highlight or the edge of a jar may leave only a strip of a code's height. A locator
then sees fragments of it, at rough angles, or a box whose middle is occluded.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from blade_core.decode.scanlines.scanline import LIGHT, sample_rows
from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.image.shrink import shrink
from blade_core.locate import reduction
from blade_core.locate.thin.slivers import slivers
from blade_core.results import Region

SAMPLES = 110  # to the fragment's length, at most one a pixel
ROW_SPACING = 1.5  # samples
CROSS_PENALTY = 2.0  # weight of the gradient along the bars, which text and rims have
MIN_GRADIENT = 0.22  # of the fragment's mean gradient: a strip ends where it stays under this
MIN_PURITY = 0.73  # the share of a strip's gradient that is left after that penalty
MIN_EDGES = 18
MIN_FRAGMENT = 24  # pixels
MAX_FRAGMENTS = 8
MIN_SLIVER, SLIVER_COHERENCE = 54, 0.62  # pixels, and coherence. Text gives less of either.
BLURRED_SATURATION = 8.0  # grey levels at which a gradient saturates: low, for blurred edges
IN_LINE = math.cos(math.radians(14))


def strip_through(gray: Gray, fragment: Region) -> Region | None:
    """The best straight run of bars that passes near the fragment's centre, if there is one."""
    rough = _search(gray, fragment, lengths=2.2, heights=0.3, slopes=np.linspace(-0.2, 0.2, 9))
    return rough and _search(gray, rough, 0.9, 0.12, np.linspace(-0.06, 0.06, 9))


def joined_fragments(fragments: Sequence[Region]) -> list[Region]:
    """An ROI over each two fragments that lie end to end, longest first."""
    joined = []
    long_enough = [each for each in fragments if each.length >= MIN_FRAGMENT][:MAX_FRAGMENTS]
    for one, other in combinations(long_enough, 2):
        apart, reach = math.dist(one.centre, other.centre), (one.length + other.length) / 2
        if not 0.7 * reach < apart < 3 * reach:
            continue
        across = min(abs(one.offset_of(other.centre)[0]), abs(other.offset_of(one.centre)[0]))
        if across > IN_LINE * apart:
            line = Region(one.centre, other.centre, one.score, min(one.height, other.height))
            start = line.point_at(-(apart + one.length) / 2)
            end = line.point_at((apart + other.length) / 2)
            joined.append(Region(start, end, line.score, line.height))
    return sorted(joined, key=lambda each: -each.length)


def long_slivers(gray: Gray) -> list[Region]:
    """Fragments of a strip that is too low, or too near what occludes it, to make a patch."""
    factor = reduction(gray)
    found = slivers(shrink(gray, factor), BLURRED_SATURATION)
    long = (each for each in found if each.length > max(MIN_SLIVER, each.height))
    return [each.scaled(factor) for each in long if each.score > SLIVER_COHERENCE]


def _search(
    gray: Gray, seed: Region, lengths: float, heights: float, slopes: Doubles
) -> Region | None:
    """The best strip within `lengths` and `heights` of the seed's centre, both in seed lengths."""
    if seed.length < MIN_FRAGMENT:
        return None
    pixels = max(seed.length / SAMPLES, 1.0)
    own = seed.length / pixels
    step = np.subtract(seed.end, seed.start) / own
    half, reach = int(lengths * own), int(heights * own / ROW_SPACING) + 2
    origin = tuple((seed.centre - half * step).tolist())
    rows = sample_rows(gray, LIGHT, origin, tuple(step.tolist()), ROW_SPACING, 2 * half + 1, reach)
    across, scores = _bar_scores(rows, int(own / 2))
    row, slope, before, after, height, purity, edges = _best_line(across, scores, own / 2, slopes)
    if purity < MIN_PURITY or edges < MIN_EDGES:
        return None
    down = np.array([-step[1], step[0]])
    middle = seed.centre + (row - reach) * ROW_SPACING * down
    (x0, y0), (x1, y1) = (middle + at * (step + slope * down) for at in (-before, after))
    ends = (float(x0), float(y0)), (float(x1), float(y1))
    return Region(*ends, seed.score, height * ROW_SPACING * pixels)


@kernel
def _bar_scores(rows: Floats, own: int) -> tuple[Floats, Floats]:
    """Each sample's gradient across the bars, and its score.

    The score is that gradient's size, less a penalty for the gradient along the (sheared) bars.
    """
    height, width = rows.shape
    across, along = np.zeros_like(rows), np.zeros_like(rows)
    for row in range(1, height - 1):
        for at in range(1, width - 1):
            across[row, at] = rows[row, at + 1] - rows[row, at - 1]
            along[row, at] = (rows[row + 1, at] - rows[row - 1, at]) / np.float32(ROW_SPACING)
    shared, square = 0.0, 1e-9
    for row in range(max(height // 2 - 2, 0), min(height // 2 + 3, height)):
        for at in range(width // 2 - own, width // 2 + own):
            shared += across[row, at] * along[row, at]
            square += across[row, at] ** 2
    shear = np.float32(shared / square)
    for row in range(height):
        for at in range(width):
            cross = abs(along[row, at] - shear * across[row, at])
            along[row, at] = abs(across[row, at]) - np.float32(CROSS_PENALTY) * cross
    return across, along


@kernel
def _reach(scores: Floats, row: int, slope: float, side: int, faint: float) -> tuple[float, int]:
    """A line's best cumulative score on one `side` of the middle, and its reach in samples."""
    middle = scores.shape[1] // 2
    total = best = 0.0
    furthest = 0
    for distance in range(middle):
        y = int(row + 0.5 + side * distance * slope / ROW_SPACING)
        if not 0 < y < len(scores) - 1:
            break
        # One hard rim must not pass for many bars, nor one crease undo them.
        total += min(max(scores[y, middle + side * distance], -3 * faint), 6 * faint) - faint
        if total > best:
            best, furthest = total, distance
        elif total < best - 40 * faint:
            break
    return best, furthest


@kernel
def _along(values: Floats, row: int, slope: float, before: int, after: int) -> Floats:
    """The values on a line through `row` at the middle, `before` and `after` samples each way."""
    line = np.zeros(before + after + 1, np.float32)
    for at in range(-before, after + 1):
        y = int(row + 0.5 + at * slope / ROW_SPACING)
        if 0 <= y < len(values):
            line[at + before] = values[y, values.shape[1] // 2 + at]
    return line


@kernel
def _best_line(
    across: Floats, scores: Floats, own: float, slopes: Doubles
) -> tuple[float, float, int, int, int, float, int]:
    """Searches rows and slopes for the line with the highest score.

    Returns its row at the middle, its slope, its reach on each side in samples, its height in rows,
    its purity and its count of edges.
    """
    faint = MIN_GRADIENT * np.abs(_along(across, len(across) // 2, 0.0, int(own), int(own))).mean()
    most, row, slope, before, after = 0.0, 0, 0.0, 0, 0
    for start in range(1, len(scores) - 1):
        for tilt in slopes:
            left, first = _reach(scores, start, tilt, -1, faint)
            right, last = _reach(scores, start, tilt, 1, faint)
            if left + right > most:
                most, row, slope, before, after = left + right, start, tilt, first, last
    gained = _along(scores, row, slope, before, after).sum()
    top = bottom = row
    while top > 0 and _along(scores, top - 1, slope, before, after).sum() > gained / 2:
        top -= 1
    while (
        bottom < len(scores) and _along(scores, bottom + 1, slope, before, after).sum() > gained / 2
    ):
        bottom += 1
    line = _along(across, row, slope, before, after)
    edges = sign = 0
    for value in line:
        if abs(value) > faint and (1 if value > 0 else -1) != sign:
            edges, sign = edges + 1, 1 if value > 0 else -1
    purity = gained / (np.abs(line).sum() + 1e-9)
    return (top + bottom) / 2, slope, before, after, bottom - top + 1, purity, edges
