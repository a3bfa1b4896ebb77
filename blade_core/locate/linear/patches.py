"""Region proposals: patches of parallel edges, grown on the structure tensor's orientations."""

import math

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray, Ints
from blade_core.image.kernel import kernel
from blade_core.locate.gradients import CELL, cell_moments
from blade_core.results import Region

# Grey levels at which a gradient saturates; noise and paper grain seldom reach it.
SATURATION = 8.0
NOISE_FLOOR = 0.08  # added to a cell's gradient energy, so that a blank cell has no coherence
SEED_COHERENCE = 0.36
JOIN_SHARE = 0.62  # A cell joins a patch at this share of its seed's coherence,
JOIN_ALIGNMENT = math.cos(2 * math.radians(20))  # if its orientation is also within 20 degrees.
MIN_CELLS = 6
MAX_SEEDS = 60


def striped_patches(gray: Gray, count: int) -> list[Region]:
    """The `count` best patches. A region's score is its coherence, from 0 to 1."""
    field = _orientation_field(cell_moments(gray, SATURATION))
    coherence = np.sqrt(field[0] ** 2 + field[1] ** 2)
    return grown_patches(field, coherence, _peaks(coherence), count)


def grown_patches(field: Floats, coherence: Floats, seeds: Ints, count: int) -> list[Region]:
    """The `count` best patches that grow from the cells whose flat indices are `seeds`."""
    patches = _grow_patches(field, coherence, seeds[np.argsort(-coherence.ravel()[seeds])])
    patches[:, :4] = (patches[:, :4] + 0.5) * CELL - 0.5
    patches[:, 4] *= CELL
    best = patches[np.argsort(-patches[:, 6])[:count]].tolist()
    return [Region((x0, y0), (x1, y1), score, height) for x0, y0, x1, y1, height, score, _ in best]


@kernel
def _smooth(cells: Floats) -> Floats:
    """A separable 1-2-1 (binomial) filter, with the border replicated."""
    rows, columns = cells.shape
    smooth = np.empty_like(cells)
    line = np.empty(columns + 2, np.float32)
    for row in range(rows):
        above, level, below = cells[max(row - 1, 0)], cells[row], cells[min(row + 1, rows - 1)]
        for at in range(columns):
            line[at + 1] = above[at] + level[at] + level[at] + below[at]
        line[0], line[columns + 1] = line[1], line[columns]
        for at in range(columns):
            smooth[row, at] = (line[at] + line[at + 1] + line[at + 1] + line[at + 2]) / np.float32(
                16
            )
    return smooth


@kernel
def _orientation_field(moments: Floats) -> Floats:
    """The smoothed structure tensor as a vector for each cell.

    Its angle is twice the gradient's, and its length is the coherence, from 0 to 1.
    """
    _, rows, columns = moments.shape
    mean_x, mean_y = _smooth(moments[0]), _smooth(moments[1])
    xx, yy, xy = _smooth(moments[2]), _smooth(moments[3]), _smooth(moments[4])
    field = np.empty((2, rows, columns), np.float32)
    for row in range(rows):
        for at in range(columns):
            # Taking out the mean gradient weakens a lone edge, but not edges that alternate.
            x, y = mean_x[row, at], mean_y[row, at]
            energy = xx[row, at] + yy[row, at] + np.float32(NOISE_FLOOR)
            field[0, row, at] = (xx[row, at] - x * x - yy[row, at] + y * y) / energy
            field[1, row, at] = np.float32(2) * (xy[row, at] - x * y) / energy
    return field


@kernel
def _peaks(coherence: Floats) -> Ints:
    """Flat indices of the local maxima, counting only cells inside a broad coherent area."""
    broad = _smooth(_smooth(coherence))
    rows, columns = broad.shape
    peaks = np.empty(broad.size, np.int64)
    count = 0
    for row in range(rows):
        for at in range(columns):
            here = broad[row, at]
            if here < SEED_COHERENCE or coherence[row, at] < SEED_COHERENCE:
                continue
            beside = max(broad[row, max(at - 1, 0)], broad[row, min(at + 1, columns - 1)])
            if here >= max(beside, broad[max(row - 1, 0), at], broad[min(row + 1, rows - 1), at]):
                peaks[count] = row * columns + at
                count += 1
    return peaks[:count]


@kernel
def _grow_patches(field: Floats, coherence: Floats, seeds: Ints) -> Doubles:
    """Region growing by flood fill, from each seed that no earlier patch took.

    A row has start x and y, end x and y and height, in cells; then coherence, and a ranking score.
    """
    rows, columns = coherence.shape
    taken = np.zeros((rows, columns), np.bool_)
    members = np.empty((rows * columns, 2), np.int64)
    patches = np.empty((MAX_SEEDS, 7))
    found = 0
    for seed in seeds:
        row, at = seed // columns, seed % columns
        if taken[row, at] or found == MAX_SEEDS:
            continue
        weakest = JOIN_SHARE * coherence[row, at]
        members[0, 0], members[0, 1], taken[row, at] = row, at, True
        cos, sin = 0.0, 0.0
        visited, count = 0, 1
        while visited < count:
            row, at = members[visited, 0], members[visited, 1]
            visited += 1
            cos, sin = cos + field[0, row, at], sin + field[1, row, at]
            least = JOIN_ALIGNMENT * math.sqrt(cos * cos + sin * sin)
            for y, x in ((row - 1, at), (row + 1, at), (row, at - 1), (row, at + 1)):
                if not (0 <= y < rows and 0 <= x < columns) or taken[y, x]:
                    continue
                aligned = field[0, y, x] * cos + field[1, y, x] * sin > least * coherence[y, x]
                if aligned and coherence[y, x] > weakest:
                    members[count, 0], members[count, 1], taken[y, x] = y, x, True
                    count += 1
        if count >= MIN_CELLS:
            _describe(members[:count], math.atan2(sin, cos) / 2, patches[found])
            patches[found, 5] = math.sqrt(cos * cos + sin * sin) / count
            patches[found, 6] *= patches[found, 5] ** 3
            found += 1
    return patches[:found]


@kernel
def _describe(members: Ints, angle: float, patch: Doubles) -> None:
    """Fill in a patch's start x and y, end x and y, height and, at index 6, its length, in cells.

    Cells are counted in columns that run along the bars. Thin columns, such as a label's border
    or a line of print, do not count.
    """
    cos, sin = math.cos(angle), math.sin(angle)
    first, last = np.inf, -np.inf
    for index in range(len(members)):
        across = members[index, 1] * cos + members[index, 0] * sin
        first, last = min(first, across), max(last, across)
    columns = int(last - first + 0.5) + 2
    heights, middles = np.zeros(columns), np.zeros(columns)
    for index in range(len(members)):
        across = members[index, 1] * cos + members[index, 0] * sin - first
        along = members[index, 0] * cos - members[index, 1] * sin
        left = int(across)  # Not `% 1`: rounding can leave the first cell a hair below zero.
        for column, share in ((left, 1 - (across - left)), (left + 1, across - left)):
            heights[column] += share
            middles[column] += share * along
    typical = np.sort(heights)[columns // 2]
    low, high = columns, 0
    weight = mean_across = mean_along = spread = covariance = 0.0
    for column in range(columns):
        if heights[column] >= 0.4 * typical and heights[column] > 0:
            low, high = min(low, column), max(high, column)
            trust = 1.0 if 0.7 * typical < heights[column] < 1.4 * typical else 0.05
            middle = middles[column] / heights[column]
            weight += trust
            mean_across, mean_along = mean_across + trust * column, mean_along + trust * middle
            spread, covariance = spread + trust * column**2, covariance + trust * column * middle
    mean_across, mean_along = mean_across / weight, mean_along / weight
    # Seen at a slant, the code does not run square to its bars. That matters if they are short.
    shear = (covariance / weight - mean_across * mean_along) / (
        spread / weight - mean_across**2 + 0.1 * typical**2 + 1
    )
    shear = min(max(shear, -0.4), 0.4)
    for offset, across in ((0, low - 0.1), (2, high + 0.1)):
        along = mean_along + shear * (across - mean_across)
        patch[offset] = (across + first) * cos - along * sin
        patch[offset + 1] = (across + first) * sin + along * cos
    patch[4] = typical
    patch[6] = min(high - low + 1, 6 * typical)
