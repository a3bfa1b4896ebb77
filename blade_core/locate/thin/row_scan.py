"""Find an EAN-13 on a single row or column of pixels, by the equal widths of its digits.

This needs no height at all, so it finds a strip whose bars fan out round the edge of a jar.
"""

import numpy as np

from blade_core.image.arrays import Doubles, Gray
from blade_core.image.kernel import kernel
from blade_core.results import Region

LINES = 240  # tried across the short side, and as closely across the long one
PROMINENCE = 18  # grey levels between a bar and a space
EDGES = 60  # of an EAN-13
MAX_DIGIT_ERROR = 0.2  # the share by which one digit's width may differ from the next one's
MAX_GUARD_ERROR = 0.4  # the share by which a guard's width may differ from what the digits imply
QUIET_MODULES = 3
MAX_HITS = 64
SAME_STRIP = 0.08  # of a strip's length: hits that agree within this are one strip


def find_ean13_in_rows(gray: Gray, turn: int = 0) -> list[Region]:
    """An ROI for each strip. Only some lines are scanned, and each `turn` takes different ones."""
    step = max(min(gray.shape) // LINES, 1)
    first = turn % step
    regions = []
    for is_upright, image in ((False, gray), (True, gray.T)):
        hits = _hits(np.array(image[first::step], order="C"))
        hits[:, 0] = first + step * hits[:, 0]
        while len(hits):
            line, start, end = hits[0]
            same = np.abs(hits - hits[0]).max(axis=1) < SAME_STRIP * (end - start)
            line, start, end = np.median(hits[same], axis=0).tolist()
            ends = ((line, start), (line, end)) if is_upright else ((start, line), (end, line))
            regions.append(Region(*ends, score=1.0, height=float(step * same.sum())))
            hits = hits[~same]
    return regions


@kernel
def _hits(lines: Gray) -> Doubles:
    """A row for each EAN-13 found: its line's index, and its first and last edge in pixels."""
    hits, count = np.empty((MAX_HITS, 3)), 0
    edges = np.empty(lines.shape[1])
    for line in range(len(lines)):
        found = _find_edges(lines[line], edges)
        for first in range(0, found - EDGES + 1, 2):
            if count < MAX_HITS and _is_ean13(edges[:found], first):
                hits[count] = float(line), edges[first], edges[first + EDGES - 1]
                count += 1
    return hits[:count]


@kernel
def _find_edges(line: Gray, edges: Doubles) -> int:
    """Fills `edges` with sub-pixel positions, and returns their count. The first begins a bar."""
    count, sign, turn, extreme, peak = 0, 1, -1, 0, np.int32(line[0])
    for at in range(len(line)):
        value = sign * np.int32(line[at])
        if value > peak:
            extreme, peak = at, value
        elif value < peak - PROMINENCE:
            if turn >= 0:
                edges[count] = _halfway(line, turn, extreme)
                count += 1
            sign, turn, extreme, peak = -sign, extreme, at, -value
    if turn >= 0:
        edges[count] = _halfway(line, turn, extreme)
        count += 1
    return count


@kernel
def _halfway(line: Gray, first: int, last: int) -> float:
    """The sub-pixel position where the grey level is midway between those of two extrema."""
    middle = (np.float64(line[first]) + np.float64(line[last])) / 2
    for at in range(first, last):
        before, after = line[at] - middle, line[at + 1] - middle
        if before * after <= 0 and before != after:
            return float(at + before / (before - after))
    return float(last)


@kernel
def _is_ean13(edges: Doubles, first: int) -> bool:
    """Whether the edges from `first` on fit an EAN-13's quiet zone, guards and digit widths."""
    before = edges[first + 7] - edges[first + 3]
    if first and edges[first] - edges[first - 1] < QUIET_MODULES * before / 7:
        return False
    if abs((edges[first + 2] - edges[first]) / before * 7 / 2 - 1) > MAX_GUARD_ERROR:
        return False
    for digit in range(1, 12):
        at = first + 3 + 4 * digit + (5 if digit >= 6 else 0)
        width = edges[at + 4] - edges[at]
        if abs(width / before - 1) > MAX_DIGIT_ERROR:
            return False
        before = width
    centre, half = edges[first + 32] - edges[first + 27], edges[first + 27] - edges[first + 3]
    return bool(abs(centre / half * 42 / 5 - 1) < MAX_GUARD_ERROR)
