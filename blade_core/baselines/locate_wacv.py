"""WACV's locator (section 4): four line sweeps, a tally across lines, and an entropy test."""

import math

import numpy as np

from blade_core.image.arrays import Floats, Gray, Ints
from blade_core.image.kernel import kernel
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.gradients import entropies, polar, scharr
from blade_core.results import Region

DIRECTIONS = 16
SWEEPS = ((1, 0), (1, 1), (0, 1), (-1, 1))  # steps in x and y, 45 degrees apart
MIN_GRADIENT = 12.0  # tau_G
MIN_EDGES = 10  # n_E
EDGE_GAP = 12  # d_E, in steps
LINE_GAP = 4  # d_L
MIN_LINES = 7  # tau_S
END_TOLERANCE = 0.2  # of a segment's length, for its ends to match an area's
MAX_ENTROPY = 1.1  # nats
FULL_EDGES = 22
MAX_SEGMENTS, MAX_AREAS = 20_000, 64

# The columns of an area: the latest segment's ends and line, its count, and sums over its segments.
BEGIN, END, LINE, COUNT, SCORE, SEGMENTS, SUM_BEGIN, SUM_END, SUM_LINE, EDGES = range(10)


def find(gray: Gray) -> list[Candidate]:
    magnitude, direction = polar(*scharr(gray), MIN_GRADIENT, DIRECTIONS)
    candidates = []
    for index, (dx, dy) in enumerate(SWEEPS):
        segments = _sweep(magnitude, direction, dx, dy, index * DIRECTIONS // 8)
        for area in _tally(segments):
            region = _region_of(area, dx, dy)
            votes = _orientations(magnitude, direction, region.start, region.end, region.height)
            if entropies(votes)[0] > MAX_ENTROPY:
                verdict = Verdict.STRIPED
            else:
                verdict = Verdict.BARCODE if area[EDGES] >= FULL_EDGES else Verdict.DOUBTFUL
            candidates.append(Candidate(region, verdict))
    return best_first(candidates)


def _region_of(area: Ints, dx: int, dy: int) -> Region:
    begin, end, line = (area[[SUM_BEGIN, SUM_END, SUM_LINE]] / area[SEGMENTS]).tolist()
    squared = dx * dx + dy * dy
    start, stop = (
        ((at * dx - line * dy) / squared, (at * dy + line * dx) / squared) for at in (begin, end)
    )
    height = float(area[SEGMENTS]) / math.sqrt(squared)
    return Region(start, stop, float(area[EDGES] * math.sqrt(height)), height)


@kernel
def _sweep(magnitude: Gray, direction: Gray, dx: int, dy: int, facing: int) -> Ints:
    """The line sweep of WACV figure 3. Rows of line, begin, end and edge count, in order of line.

    The pixel (x, y) is on line y dx - x dy, at position x dx + y dy.
    """
    rows, columns = magnitude.shape
    segments = np.empty((MAX_SEGMENTS, 4), np.int64)
    found = 0
    for line in range(-rows - columns, rows):
        # Enter at the top if this line crosses it, and otherwise at a side.
        x, y = (0, line) if dy == 0 else (-line, 0)
        if dx * dy != 0 and not 0 <= x < columns:
            x = 0 if dx > 0 else columns - 1
            y = (line + x) * dx
        count = best = begin = end = gap = last_sign = 0
        while 0 <= x < columns and 0 <= y < rows:
            gap += 1
            if magnitude[y, x]:  # never on the border, so both neighbours exist
                turn = (direction[y, x] - facing + 1) % DIRECTIONS
                if turn <= 2:
                    sign = 1
                elif 8 <= turn <= 10:
                    sign = -1
                else:
                    sign = 0
                peak = magnitude[y, x] >= max(magnitude[y - dy, x - dx], magnitude[y + dy, x + dx])
                if sign == 0:
                    count -= 1
                elif peak and (count == 0 or sign != last_sign):
                    begin = x * dx + y * dy if count == 0 else begin
                    count, gap, last_sign = count + 1, 0, sign
                    if count > best:
                        best, end = count, x * dx + y * dy
            elif gap > EDGE_GAP:
                count = 0 if gap > 2 * EDGE_GAP else count - 1
            x, y = x + dx, y + dy
            if count <= 0 or not (0 <= x < columns and 0 <= y < rows):
                if best > MIN_EDGES and found < MAX_SEGMENTS:
                    for column, value in enumerate((line, begin, end, best)):
                        segments[found, column] = value
                    found += 1
                count = best = 0
    return segments[:found]


@kernel
def _tally(segments: Ints) -> Ints:
    """WACV figure 4: areas where enough nearby lines have segments with like ends."""
    areas = np.zeros((len(segments), 10), np.int64)
    oldest = count = 0
    for index in range(len(segments)):
        line, begin, end = segments[index, 0], segments[index, 1], segments[index, 2]
        while oldest < count and line - areas[oldest, LINE] > 2 * LINE_GAP:
            oldest += 1
        match = count
        for other in range(oldest, count):
            apart = max(abs(areas[other, BEGIN] - begin), abs(areas[other, END] - end))
            if line - areas[other, LINE] <= 2 * LINE_GAP and apart < END_TOLERANCE * (end - begin):
                match = other
                break
        area = areas[match]
        missed = max(line - area[LINE] - LINE_GAP, 0) if match < count else 0
        count = max(count, match + 1)
        area[BEGIN], area[END], area[LINE] = begin, end, line
        area[COUNT] = max(area[COUNT] - missed, 0) + 1
        area[SCORE] = max(area[SCORE], area[COUNT])
        area[EDGES] = max(area[EDGES], segments[index, 3])
        area[SEGMENTS] += 1
        area[SUM_BEGIN] += begin
        area[SUM_END] += end
        area[SUM_LINE] += line
    kept = 0
    for index in range(count):
        if areas[index, SCORE] > MIN_LINES and kept < MAX_AREAS:
            for column in range(areas.shape[1]):
                areas[kept, column] = areas[index, column]
            kept += 1
    return areas[:kept]


@kernel
def _orientations(
    magnitude: Gray,
    direction: Gray,
    start: tuple[float, float],
    end: tuple[float, float],
    height: float,
) -> Floats:
    """A one-row histogram of the area's edge pixels, with opposite directions in one bin."""
    votes = np.zeros((1, DIRECTIONS // 2), np.float32)
    length = math.hypot(end[0] - start[0], end[1] - start[1])
    cos, sin = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    for along in range(-int(height / 2), int(height / 2) + 1, 2):
        for across in range(int(length)):
            x = int(start[0] + across * cos - along * sin + 0.5)
            y = int(start[1] + across * sin + along * cos + 0.5)
            if 0 <= y < magnitude.shape[0] and 0 <= x < magnitude.shape[1] and magnitude[y, x]:
                votes[0, direction[y, x] % (DIRECTIONS // 2)] += 1
    return votes
