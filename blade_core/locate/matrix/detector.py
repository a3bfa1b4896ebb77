"""Detect QR codes and Data Matrices: bounded blocks of a module grid that look random."""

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
from blade_core.locate.matrix.proposals import textured_points
from blade_core.results import Point, Region

REACH = 48  # modules from a seed point, within which the code must end
CORE = 3  # modules to each side of a seed, which are taken to be inside the code
MIN_MODULES = 180  # A Data Matrix with a GTIN has 16 by 16, less its solid border.
MAX_ASPECT = 3.5  # times its width: some Data Matrices are oblong
MIXED = 0.12  # A line with less than this share of either colour is past the code's edge.
# Modules to each side of a seed. Farther off, perspective takes the code off the grid.
TESTED = 7
SURE_SCORE, DOUBTFUL_SCORE = 0.4, 0.2
# For tiny codes: the crop's radius in pixels, its upsampling, and the unsharp mask's amount.
TINY_REACH, ENLARGED, SHARPENING = 64, 1.5, 1.0


class MatrixSearch(Flag):
    """Which scales to search, beside the expected places. A video alternates between them."""

    FINE = auto()  # at full resolution
    COARSE = auto()  # downsampled, for large or near codes
    BOTH = FINE | COARSE


# How many seeds are tried at full resolution, in the reduced image, and in that halved.
SEED_COUNTS = ((MatrixSearch.FINE, 4), (MatrixSearch.COARSE, 3), (MatrixSearch.COARSE, 1))


def find_matrix_codes(
    full: Gray,
    reduced: Gray,
    expected: Sequence[Point] = (),
    search: MatrixSearch = MatrixSearch.BOTH,
) -> list[Candidate]:
    """The 2D codes, in `full`'s pixels, at the `expected` points and at the most textured ones."""
    pictures = [full, reduced, shrink(reduced, 2)]
    if max(full.shape) < 1.5 * max(reduced.shape):
        del pictures[0]
    found: list[Candidate] = []
    for gray, (part, count) in zip(pictures, SEED_COUNTS, strict=False):
        scale = max(full.shape) / max(*gray.shape, 1)
        seeds = [(x / scale, y / scale) for x, y in expected]
        textured = textured_points(gray, count) if part in search else []
        for x, y in seeds + textured:
            if any(each.region.covers((x * scale, y * scale)) for each in found):
                continue
            codes = _codes_at(gray, (x, y))
            is_likeliest = part is MatrixSearch.FINE and (x, y) in seeds + textured[:1]
            if is_likeliest and not any(code.verdict == Verdict.BARCODE for code in codes):
                codes += _tiny_codes_at(gray, (x, y))
            found += [code.scaled(scale) for code in codes]
    return _distinct(found)


def _codes_at(gray: Gray, seed: Point) -> list[Candidate]:
    codes = (_code_on(gray, lattice, seed) for lattice in lattices_at(gray, seed))
    return [code for code in codes if code]


def _tiny_codes_at(gray: Gray, seed: Point) -> list[Candidate]:
    """Tries a sharpened, upsampled crop: under 3 pixels, modules merge and their edges alias."""
    left, top = (max(round(each) - TINY_REACH, 0) for each in seed)
    crop = gray[top : top + 2 * TINY_REACH, left : left + 2 * TINY_REACH]
    if min(crop.shape) < TINY_REACH:
        return []
    soft = cv2.GaussianBlur(crop, (5, 5), 1.0)
    crisp = cv2.addWeighted(crop, 1 + SHARPENING, soft, -SHARPENING, 0)
    large = cv2.resize(crisp, None, fx=ENLARGED, fy=ENLARGED, interpolation=cv2.INTER_CUBIC)
    middle = (seed[0] - left) * ENLARGED, (seed[1] - top) * ENLARGED
    codes = _codes_at(as_gray(np.asarray(large, np.uint8)), middle)
    return [code.scaled(1 / ENLARGED).moved(left, top) for code in codes]


def _distinct(found: Sequence[Candidate]) -> list[Candidate]:
    """Non-maximum suppression."""
    kept: list[Candidate] = []
    for candidate in sorted(found, key=lambda each: -each.region.score):
        if not any(each.region.covers(candidate.region.centre) for each in kept):
            kept.append(candidate)
    return kept


def _code_on(gray: Gray, lattice: Lattice, seed: Point) -> Candidate | None:
    """The code that lies on `lattice` round the seed point, if the modules there score as one."""
    axes = lattice.axes
    origin = lattice.origin + np.rint((seed - lattice.origin) @ np.linalg.inv(axes)) @ axes
    core = lattice_on(gray, origin, axes, CORE + 1)
    corner = origin + axes.sum(axis=0) / 2
    if _grid_contrast(core, lattice_on(gray, corner, axes, CORE + 1)) == 0:
        return None
    modules = lattice_on(gray, origin, axes, REACH)
    top, bottom, left, right = _box(modules < (core.min() + core.max()) / 4 + core.mean() / 2)
    shorter, longer = sorted((bottom - top, right - left))
    if shorter * longer < MIN_MODULES or longer > MAX_ASPECT * shorter:
        return None
    first, last = REACH - TESTED, REACH + TESTED + 1
    rows = slice(max(top - first, 0), min(bottom, last) - first)
    columns = slice(max(left - first, 0), min(right, last) - first)
    tested = modules[first:last, first:last][rows, columns].copy()
    inside = lattice_on(gray, corner, axes, TESTED)[rows, columns][:-1, :-1].copy()
    score = _grid_contrast(tested, inside) * _bimodality(tested)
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
    """The code's top, bottom, left and right, in modules. All are 0 if it has no bounds.

    The box grows from the middle, until a line of one colour closes each side.
    """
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


def _grid_contrast(middles: Floats, corners: Floats) -> float:
    """From 0 to 1: how much more the modules' centres vary than their corners.

    Four modules blend at each corner of a code. In text, the two vary alike.
    """
    return ramp(_deviation(middles) / (_deviation(corners) + 1), 1.15, 1.45)


@kernel
def _deviation(values: Floats) -> float:
    """The standard deviation. On so few values, numpy's own takes twenty times as long."""
    return float(values.std())


def _bimodality(modules: Floats) -> float:
    """From 0 to 1: how nearly half the modules are ink and half paper, with few between."""
    deviations = modules - modules.mean()
    balance = min(float((deviations > 0).mean()), float((deviations < 0).mean()))
    apart = float(np.abs(deviations).mean() / (deviations.std() + 0.5))  # 0.8 for noise, 1 at best
    return ramp(balance, 0.25, 0.37) * ramp(apart, 0.915, 0.96)


def _randomness(modules: Floats) -> float:
    """From 0 to 1: high if the modules have little autocorrelation, unlike a mesh or text."""
    values = (modules - modules.mean()) / (modules.std() + 1)
    autocorrelation = max(
        abs(float((each[lag:] * each[:-lag]).mean()))
        for each in (values, values.T)
        for lag in (1, 2, 3)
    )
    return ramp(autocorrelation, 0.5, 0.3)
