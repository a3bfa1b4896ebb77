"""ShopMobile's locator (section 2.2): a line filter, alternating frequency, vertical continuity.

It finds only bars that are near upright or, on a second try, near level: in the paper, the
alignment loop sees to that.
"""

import numpy as np

from blade_core.image.arrays import Floats, Gray, Ints
from blade_core.image.images import as_gray
from blade_core.image.kernel import kernel
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.gradients import scharr
from blade_core.results import Region

FILTER_REACH = 3  # rows above and below a pixel that must hold the same line
MIN_LINE = 8  # mean gradient
TILE_WIDTH, TILE_STEP, TILE_HEIGHT = 32, 8, 4  # pixels
MIN_TRANSITIONS = 5  # in a tile
MIN_CONTINUITY = 27  # longest common subsequence, out of TILE_WIDTH
MIN_COLUMNS, MIN_ROWS = 4, 3  # of tiles
FULL_TRANSITIONS = 24
MAX_REGIONS = 4


def find(gray: Gray) -> list[Candidate]:
    candidates = _find_upright(gray)
    if all(candidate.verdict < Verdict.BARCODE for candidate in candidates):
        for each in _find_upright(as_gray(gray.T)):
            (x0, y0), (x1, y1) = each.region.start, each.region.end
            turned = Region((y0, x0), (y1, x1), each.region.score, each.region.height)
            candidates.append(Candidate(turned, each.verdict))
    return best_first(candidates)


def _find_upright(gray: Gray) -> list[Candidate]:
    """Histogram analysis: the busiest run of rows, then the busiest run of columns in them."""
    transitions = _score_tiles(_line_filter(*scharr(gray)))
    candidates: list[Candidate] = []
    while transitions.any() and len(candidates) < MAX_REGIONS:
        rows = _busiest_run(transitions.sum(axis=1))
        columns = _busiest_run(transitions[rows].sum(axis=0))
        rows = _busiest_run(transitions[:, columns].sum(axis=1))
        tiles = transitions[rows, columns]
        edges = float(tiles.sum(axis=1).max()) * TILE_STEP / TILE_WIDTH
        large = tiles.shape[0] >= MIN_ROWS and tiles.shape[1] >= MIN_COLUMNS
        if not large:
            verdict = Verdict.STRIPED
        elif edges >= FULL_TRANSITIONS:
            verdict = Verdict.BARCODE
        else:
            verdict = Verdict.DOUBTFUL
        y = (rows.start + rows.stop) / 2 * TILE_HEIGHT
        left = columns.start * TILE_STEP + TILE_WIDTH / 4
        right = (columns.stop - 1) * TILE_STEP + 3 * TILE_WIDTH / 4
        region = Region((left, y), (right, y), float(tiles.sum()), tiles.shape[0] * TILE_HEIGHT)
        candidates.append(Candidate(region, verdict))
        tiles[:] = 0
    return candidates


def _busiest_run(histogram: Ints) -> slice:
    """The bins around the peak, up to where two in a row fall under a quarter of it."""
    peak = int(histogram.argmax())
    low = np.pad(histogram < histogram[peak] / 4, 2, constant_values=True)
    ends = np.flatnonzero(low[:-1] & low[1:]) - 2
    return slice(int(ends[ends < peak].max()) + 2, int(ends[ends > peak].min()))


@kernel
def _line_filter(dx: Floats, dy: Floats) -> Gray:
    """ShopMobile 2.2's line filter: 1 inside a dark vertical line, else 0.

    Only edges that continue up and down switch it.
    """
    rows, columns = dx.shape
    bits = np.zeros((rows // TILE_HEIGHT, columns), np.uint8)  # Only the tiles' rows are needed.
    for row in range(len(bits)):
        y = row * TILE_HEIGHT
        top, bottom = max(y - FILTER_REACH, 0), min(y + FILTER_REACH + 1, rows)
        dark = 0
        for x in range(columns):
            across = down = 0.0
            for line in range(top, bottom):
                across, down = across + dx[line, x], down + abs(dy[line, x])
            if abs(across) > max(MIN_LINE * (bottom - top), 2 * down):
                dark = 1 if across < 0 else 0
            bits[row, x] = dark
    return bits


@kernel
def _score_tiles(bits: Gray) -> Ints:
    """Each tile's alternating frequency (ShopMobile 2.2); 0 if it or its continuity is low."""
    rows, columns = max(len(bits) - 1, 0), max((bits.shape[1] - TILE_WIDTH) // TILE_STEP + 1, 0)
    scores = np.zeros((rows, columns), np.int64)
    for row in range(rows):
        for column in range(columns):
            upper = bits[row, column * TILE_STEP : column * TILE_STEP + TILE_WIDTH]
            lower = bits[row + 1, column * TILE_STEP : column * TILE_STEP + TILE_WIDTH]
            above = below = 0
            for x in range(1, TILE_WIDTH):
                above += upper[x] != upper[x - 1]
                below += lower[x] != lower[x - 1]
            frequency = min(above, below)
            if frequency >= MIN_TRANSITIONS and _common_length(upper, lower) >= MIN_CONTINUITY:
                scores[row, column] = frequency
    return scores


@kernel
def _common_length(a: Gray, b: Gray) -> int:
    """The length of the longest common subsequence."""
    lengths = np.zeros(len(b) + 1, np.int64)
    for bit in a:
        diagonal = 0
        for index in range(len(b)):
            above = lengths[index + 1]
            lengths[index + 1] = diagonal + 1 if bit == b[index] else max(above, lengths[index])
            diagonal = above
    return int(lengths[-1])
