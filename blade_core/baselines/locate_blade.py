"""BLaDE's locator (sections 2.1-2.3): many parallel edges, and no others."""

import math

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.locate.candidates import Candidate, Verdict, best_first
from blade_core.locate.gradients import entropies, polar, scharr
from blade_core.results import Region

ORIENTATIONS = 18
MIN_GRADIENT = 14.0  # grey levels. The released code's 20 loses dim packs.
PATCH = 16  # pixels
MAX_ENTROPY = 1.5  # nats
KDE_WIDTH = 1.0  # orientation bins
SHIFT_WIDTH = 2.0 * PATCH  # pixels: the mean-shift bandwidth
MIN_VOTES = 200.0  # edge pixels near a cluster's centre
MAX_CLUSTERS = 4  # for each orientation; bounds the work on a striped shirt
SLOP = 2  # An edge may be this many bins off the barcode's orientation.
MIN_EDGES = 20
MIN_GAP = 5.0  # pixels without an edge before the sweep's score starts to fall
# A wide bar is 4 modules and the mean stripe 1.6; a quiet zone is at least 7.
GAP_IN_STRIPES = 3.3


def find(gray: Gray) -> list[Candidate]:
    magnitude, direction = polar(*scharr(gray), MIN_GRADIENT, 2 * ORIENTATIONS)
    votes, edge_pixels = _patch_histograms(magnitude, direction)
    collapsed = votes[:, :ORIENTATIONS] + votes[:, ORIENTATIONS:]  # equation 5
    kept = np.flatnonzero(entropies(collapsed) < MAX_ENTROPY)
    totals = votes[kept].sum(axis=0, dtype=np.float64)
    balanced = np.minimum(totals[:ORIENTATIONS], totals[ORIENTATIONS:])  # equation 7
    rows, columns = np.divmod(kept, max(gray.shape[1] // PATCH, 1))
    centres = (np.column_stack([columns, rows]) + 0.5) * PATCH
    dominant = collapsed[kept].argmax(axis=1)

    regions = []
    for mode in orientation_modes(balanced):
        voters = np.isin(dominant, [math.floor(mode), math.ceil(mode) % ORIENTATIONS])
        for x, y in cluster_centres(centres[voters], edge_pixels[kept[voters]]):
            regions.append(_verify(magnitude, direction, x, y, mode))
    return best_first(
        Candidate(region, _verdict(region.score)) for region in regions if region.length
    )


def _verdict(edges: float) -> Verdict:
    if edges >= MIN_EDGES:
        return Verdict.BARCODE
    if edges >= MIN_EDGES / 2:
        return Verdict.DOUBTFUL
    return Verdict.STRIPED


def orientation_modes(histogram: Doubles) -> list[float]:
    """The peaks of the histogram's circular kernel density, in bins."""
    modes: list[float] = []
    for start in np.flatnonzero(histogram):
        mode = _ascend(histogram, float(start))
        if all(abs(_circular_offset(mode, other)) > 0.5 for other in modes):
            modes.append(mode)
    return modes


def cluster_centres(points: Doubles, weights: Doubles) -> list[tuple[float, float]]:
    """The heaviest mean-shift clusters."""
    centres: list[tuple[float, float]] = []
    peaks = _mean_shift(points, weights)
    for x, y, weight in peaks[np.argsort(-peaks[:, 2])].tolist():
        if weight < MIN_VOTES or len(centres) == MAX_CLUSTERS:
            break
        if all(math.dist((x, y), other) > SHIFT_WIDTH for other in centres):
            centres.append((x, y))
    return centres


def _verify(magnitude: Gray, direction: Gray, x: float, y: float, mode: float) -> Region:
    angle = mode * math.pi / ORIENTATIONS
    cos, sin = math.cos(angle), math.sin(angle)
    edges_ahead, ahead = _sweep(magnitude, direction, x, y, cos, sin, mode)
    edges_behind, behind = _sweep(magnitude, direction, x, y, -cos, -sin, mode)
    start, end = (x - behind * cos, y - behind * sin), (x + ahead * cos, y + ahead * sin)
    return Region(start, end, score=float(edges_ahead + edges_behind))


@kernel
def _patch_histograms(magnitude: Gray, direction: Gray) -> tuple[Floats, Doubles]:
    """Each patch's histogram of oriented gradients (BLaDE 2.2), and its count of edge pixels."""
    rows, columns = magnitude.shape[0] // PATCH, magnitude.shape[1] // PATCH
    votes = np.zeros((rows * columns, 2 * ORIENTATIONS), np.float32)
    edge_pixels = np.zeros(rows * columns)
    for y in range(rows * PATCH):
        for x in range(columns * PATCH):
            if magnitude[y, x]:
                patch = y // PATCH * columns + x // PATCH
                votes[patch, direction[y, x]] += magnitude[y, x]
                edge_pixels[patch] += 1
    return votes, edge_pixels


@kernel
def _circular_offset(to: float, origin: float) -> float:
    """The signed difference of two orientations, in bins, the short way round."""
    return (to - origin + ORIENTATIONS / 2) % ORIENTATIONS - ORIENTATIONS / 2


@kernel
def _density(histogram: Doubles, at: float) -> tuple[float, float]:
    """The kernel density and its derivative, `at` an orientation in bins (BLaDE 2.2)."""
    density = slope = 0.0
    for orientation in range(ORIENTATIONS):
        offset = _circular_offset(float(orientation), at) / KDE_WIDTH
        weight = histogram[orientation] * math.exp(-offset * offset / 2)
        density += weight
        slope += weight * offset
    return density, slope


@kernel
def _ascend(histogram: Doubles, at: float) -> float:
    """Gradient ascent with a halving line search, to a fiftieth of a bin."""
    density, slope = _density(histogram, at)
    step = 0.5
    while step > 0.02:
        trial = at + (step if slope > 0 else -step)
        trial_density, trial_slope = _density(histogram, trial)
        if trial_density > density:
            at, density, slope = trial, trial_density, trial_slope
        else:
            step /= 2
    return at % ORIENTATIONS


@kernel
def _mean_shift(points: Doubles, weights: Doubles) -> Doubles:
    """Gaussian mean shift from some of the points (BLaDE 2.3): rows of x, y (pixels), weight."""
    stride = 1 + len(points) // 32
    peaks = np.zeros(((len(points) + stride - 1) // stride, 3))
    for peak in range(len(peaks)):
        x, y = points[peak * stride, 0], points[peak * stride, 1]
        for _ in range(30):
            total = sum_x = sum_y = 0.0
            for index in range(len(points)):
                squared = (
                    (points[index, 0] - x) ** 2 + (points[index, 1] - y) ** 2
                ) / SHIFT_WIDTH**2
                if squared < 9:
                    weight = weights[index] * math.exp(-squared / 2)
                    total += weight
                    sum_x += weight * points[index, 0]
                    sum_y += weight * points[index, 1]
            moved = abs(sum_x / total - x) + abs(sum_y / total - y)
            x, y = sum_x / total, sum_y / total
            peaks[peak, 0], peaks[peak, 1], peaks[peak, 2] = x, y, total
            if moved < 0.5:
                break
    return peaks


@kernel
def _sweep(
    magnitude: Gray, direction: Gray, x: float, y: float, cos: float, sin: float, mode: float
) -> tuple[int, int]:
    """The verifying sweep of BLaDE 2.3: the best count of alternating edges, and its pixels."""
    score, best, best_at = 2, 0, 0  # The head start survives a first step onto a speck.
    edges, last_edge, last_rising = 0, 0, False
    distance = 0
    while score > 0:
        column, row = int(x + distance * cos + 0.5), int(y + distance * sin + 0.5)
        if not (0 <= row < magnitude.shape[0] and 0 <= column < magnitude.shape[1]):
            break
        # Until a few stripes have shown the scale, allow for the widest bars.
        gap = max(MIN_GAP, GAP_IN_STRIPES * last_edge / edges) if edges > 3 else 2.0 * PATCH
        found = float(direction[row, column])
        if distance - last_edge > gap:
            score -= 1 + score // 2
        elif magnitude[row, column] and abs(_circular_offset(found, mode)) > SLOP + 0.5:
            score -= 1
        elif magnitude[row, column]:
            rising = math.cos((found - mode) * math.pi / ORIENTATIONS) > 0
            if edges == 0 or rising != last_rising:
                score, edges, last_edge, last_rising = score + 1, edges + 1, distance, rising
                if score - 2 > best:
                    best, best_at = score - 2, distance
        distance += 1
    return best, best_at
