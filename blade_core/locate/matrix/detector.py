"""Find QR codes and Data Matrices: a closed block of a grid, filled in at random."""

from collections.abc import Sequence
from enum import Flag, auto

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Floats, Gray
from blade_core.image.images import as_gray
from blade_core.image.kernel import kernel
from blade_core.image.sampling import lattice_on
from blade_core.image.shrink import shrink
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.locate.features.score import ramp
from blade_core.locate.matrix.lattice import Lattice, lattices_at
from blade_core.locate.matrix.proposals import busy_spots
from blade_core.results import Point, Region

REACH = 48  # modules from a spot, within which the code must end
CORE = 3  # modules to each side of a spot, that are taken to be inside it
FEWEST_MODULES = 180  # A Data Matrix with a GTIN has 16 by 16, less its solid border.
LONGEST = 3.5  # times its width: some Data Matrices are oblong
MIXED = 0.12  # A line with less than this share of either colour is past the code's edge.
TESTED = 7  # modules to each side of a spot. Farther off, a slant takes the code off the grid.
SURE_SCORE, DOUBTFUL_SCORE = 0.4, 0.2
TINY_REACH, ENLARGED, SHARPENING = 64, 1.5, 1.0  # The reach is in pixels, from a spot.


class MatrixSearch(Flag):
    """Where to look, beside the expected places. A stream spreads this over its frames."""

    FINE = auto()  # in the full stream
    COARSE = auto()  # in its reductions, for large or near codes
    BOTH = FINE | COARSE


# How many are tried in the full stream, the reduced one, and that halved.
SPOTS = ((MatrixSearch.FINE, 4), (MatrixSearch.COARSE, 3), (MatrixSearch.COARSE, 1))


def find_squares(
    full: Gray,
    reduced: Gray,
    expected: Sequence[Point] = (),
    search: MatrixSearch = MatrixSearch.BOTH,
) -> list[Candidate]:
    """In `full`'s pixels. The `expected` places are tried, and the busiest too."""
    pictures = [full, reduced, shrink(reduced, 2)]
    if max(full.shape) < 1.5 * max(reduced.shape):
        del pictures[0]
    found: list[Candidate] = []
    for gray, (part, count) in zip(pictures, SPOTS, strict=False):
        scale = max(full.shape) / max(*gray.shape, 1)
        spots = [(x / scale, y / scale) for x, y in expected]
        busiest = busy_spots(gray, count) if part in search else []
        for x, y in spots + busiest:
            if any(each.region.covers((x * scale, y * scale)) for each in found):
                continue
            codes = _codes_at(gray, (x, y))
            is_likeliest = part is MatrixSearch.FINE and (x, y) in spots + busiest[:1]
            if is_likeliest and not any(code.verdict == Verdict.BARCODE for code in codes):
                codes += _tiny_codes_at(gray, (x, y))
            found += [code.scaled(scale) for code in codes]
    return _distinct(found)


def _codes_at(gray: Gray, spot: Point) -> list[Candidate]:
    codes = (_code_on(gray, lattice, spot) for lattice in lattices_at(gray, spot))
    return [code for code in codes if code]


def _tiny_codes_at(gray: Gray, spot: Point) -> list[Candidate]:
    """Under three pixels wide, modules run into each other, and their edges' wave is aliased."""
    left, top = (max(round(each) - TINY_REACH, 0) for each in spot)
    crop = gray[top : top + 2 * TINY_REACH, left : left + 2 * TINY_REACH]
    if min(crop.shape) < TINY_REACH:
        return []
    soft = cv2.GaussianBlur(crop, (5, 5), 1.0)
    crisp = cv2.addWeighted(crop, 1 + SHARPENING, soft, -SHARPENING, 0)
    large = cv2.resize(crisp, None, fx=ENLARGED, fy=ENLARGED, interpolation=cv2.INTER_CUBIC)
    middle = (spot[0] - left) * ENLARGED, (spot[1] - top) * ENLARGED
    codes = _codes_at(as_gray(np.asarray(large, np.uint8)), middle)
    return [code.scaled(1 / ENLARGED).moved(left, top) for code in codes]


def _distinct(found: Sequence[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for candidate in sorted(found, key=lambda each: -each.region.score):
        if not any(each.region.covers(candidate.region.centre) for each in kept):
            kept.append(candidate)
    return kept


def _code_on(gray: Gray, lattice: Lattice, spot: Point) -> Candidate | None:
    axes = lattice.axes
    origin = lattice.origin + np.rint((spot - lattice.origin) @ np.linalg.inv(axes)) @ axes
    core = lattice_on(gray, origin, axes, CORE + 1)
    corner = origin + axes.sum(axis=0) / 2
    if _crispness(core, lattice_on(gray, corner, axes, CORE + 1)) == 0:
        return None
    modules = lattice_on(gray, origin, axes, REACH)
    top, bottom, left, right = _box(modules < (core.min() + core.max()) / 4 + core.mean() / 2)
    shorter, longer = sorted((bottom - top, right - left))
    if shorter * longer < FEWEST_MODULES or longer > LONGEST * shorter:
        return None
    first, last = REACH - TESTED, REACH + TESTED + 1
    rows = slice(max(top - first, 0), min(bottom, last) - first)
    columns = slice(max(left - first, 0), min(right, last) - first)
    tested = modules[first:last, first:last][rows, columns].copy()
    inside = lattice_on(gray, corner, axes, TESTED)[rows, columns][:-1, :-1].copy()
    score = _crispness(tested, inside) * _two_toned(tested)
    if score >= DOUBTFUL_SCORE:
        score *= _randomness(tested)
    if score < DOUBTFUL_SCORE:
        return None
    centre = origin + (np.array([top + bottom - 1, left + right - 1]) / 2 - REACH) @ axes
    sides = sorted([(bottom - top) * axes[0], (right - left) * axes[1]], key=np.linalg.norm)
    (x0, y0), (x1, y1) = (centre - sides[1] / 2).tolist(), (centre + sides[1] / 2).tolist()
    region = Region((x0, y0), (x1, y1), score, float(np.linalg.norm(sides[0])))
    return Candidate(
        region, Verdict.BARCODE if score >= SURE_SCORE else Verdict.DOUBTFUL, int(longer)
    )


@kernel
def _box(is_dark: NDArray[np.bool_]) -> tuple[int, int, int, int]:
    """Grown from the middle, until a line of one colour closes each side. Empty if none does."""
    top = left = REACH - CORE
    bottom = right = REACH + CORE + 1
    while min(top, left) > 0 and max(bottom, right) < len(is_dark):
        before = top, bottom, left, right
        top -= _is_mixed(is_dark[top - 1, left:right])
        bottom += _is_mixed(is_dark[bottom, left:right])
        left -= _is_mixed(is_dark[top:bottom, left - 1])
        right += _is_mixed(is_dark[top:bottom, right])
        if before == (top, bottom, left, right):
            return before
    return 0, 0, 0, 0


@kernel
def _is_mixed(line: NDArray[np.bool_]) -> bool:
    return MIXED < int(line.sum()) / len(line) < 1 - MIXED


def _crispness(middles: Floats, corners: Floats) -> float:
    """Four modules blend at each corner, so corners vary less than middles. Not so in print."""
    return ramp(_deviation(middles) / (_deviation(corners) + 1), 1.15, 1.45)


@kernel
def _deviation(values: Floats) -> float:
    """On so few values, numpy's own spends twenty times as long on its preparations."""
    return float(values.std())


def _two_toned(modules: Floats) -> float:
    """Half are ink and half are paper, with few between."""
    deviations = modules - modules.mean()
    balance = min(float((deviations > 0).mean()), float((deviations < 0).mean()))
    apart = float(np.abs(deviations).mean() / (deviations.std() + 0.5))  # 0.8 for noise, 1 at best
    return ramp(balance, 0.25, 0.37) * ramp(apart, 0.915, 0.96)


def _randomness(modules: Floats) -> float:
    """No module tells what those near it are, as it would in a weave, a mesh or lines of print."""
    values = (modules - modules.mean()) / (modules.std() + 1)
    likeness = max(
        abs(float((each[lag:] * each[:-lag]).mean()))
        for each in (values, values.T)
        for lag in (1, 2, 3)
    )
    return ramp(likeness, 0.5, 0.3)
