"""Region proposals for far codes: short runs of cells, each with several fine, parallel edges."""

import math

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.locate.gradients import CELL, cell_moments
from blade_core.results import Region

# Grey levels at which a gradient saturates: low, as a far code's bars are faint.
SATURATION = 8.0
NOISE_FLOOR = 0.12  # added to a cell's gradient energy, so that a blank cell has no coherence
REACH = 4  # cells to each side
SEED_COHERENCE = 0.35  # of the middle cell
MIN_COHERENCE = 0.45  # of the whole run
LENGTH = 80  # pixels: enough for box refinement to reach the whole code
MIN_SPACING = 6  # cells between two proposals


def far_proposals(gray: Gray, count: int) -> list[Region]:
    """The `count` best proposals, in order. A region's score is its coherence, from 0 to 1."""
    runs = _runs(_orientation_field(cell_moments(gray, SATURATION)))
    found = []
    for row, at, angle, score in _best(runs, count).tolist():
        x, y = (at + 0.5) * CELL - 0.5, (row + 0.5) * CELL - 0.5
        half_x, half_y = LENGTH / 2 * math.cos(angle), LENGTH / 2 * math.sin(angle)
        found.append(Region((x - half_x, y - half_y), (x + half_x, y + half_y), score, 2.0 * CELL))
    return found


@kernel
def _orientation_field(moments: Floats) -> Floats:
    """The structure tensor's orientation field, as in `patches` but unsmoothed.

    So only edges that alternate within one cell count.
    """
    _, rows, columns = moments.shape
    field = np.empty((2, rows, columns), np.float32)
    for row in range(rows):
        for at in range(columns):
            x, y = moments[0, row, at], moments[1, row, at]
            xx, yy, xy = moments[2, row, at], moments[3, row, at], moments[4, row, at]
            energy = xx + yy + np.float32(NOISE_FLOOR)
            field[0, row, at] = (xx - x * x - yy + y * y) / energy
            field[1, row, at] = np.float32(2) * (xy - x * y) / energy
    return field


@kernel
def _runs(field: Floats) -> Doubles:
    """Rows of (row, column, radians, coherence) for each cell in a coherent run across its bars."""
    _, rows, columns = field.shape
    runs, count = np.empty((rows * columns, 4)), 0
    for row in range(REACH, rows - REACH):
        for at in range(REACH, columns - REACH):
            own = math.sqrt(field[0, row, at] ** 2 + field[1, row, at] ** 2)
            if own < SEED_COHERENCE:
                continue
            double_cos = min(max(field[0, row, at] / own, -1.0), 1.0)
            cos = math.sqrt((1 + double_cos) / 2)
            sin = math.copysign(math.sqrt((1 - double_cos) / 2), field[1, row, at])
            x = y = 0.0
            for step in range(-REACH, REACH + 1):
                down, across = int(row + step * sin + 0.5), int(at + step * cos + 0.5)
                x, y = x + field[0, down, across], y + field[1, down, across]
            coherence = math.sqrt(x * x + y * y) / (2 * REACH + 1)
            if coherence > MIN_COHERENCE:
                runs[count] = float(row), float(at), math.atan2(y, x) / 2, coherence
                count += 1
    return runs[:count]


@kernel
def _best(runs: Doubles, count: int) -> Doubles:
    """Non-maximum suppression: the `count` most coherent runs that lie apart."""
    best, found = np.empty((count, 4)), 0
    for index in np.argsort(-runs[:, 3]):
        is_apart = True
        for row, at, _, _ in best[:found]:
            is_apart &= math.hypot(runs[index, 0] - row, runs[index, 1] - at) > MIN_SPACING
        if is_apart:
            best[found] = runs[index]
            found += 1
        if found == count:
            break
    return best[:found]
