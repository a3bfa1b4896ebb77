"""Find bars foreshortened into a strip a few pixels tall (a sliver), as at the edge of a jar."""

import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.image.kernel import kernel
from blade_core.locate.gradients import cell_moments
from blade_core.locate.linear.patches import grown_patches
from blade_core.results import Region

# Grey levels at which a gradient saturates: high, as wood grain is straight too.
SATURATION = 24.0
NOISE_FLOOR = 0.12  # added to a cell's gradient energy, so that a blank cell has no coherence
REACH = 3  # cells to each side
SEED_COHERENCE = 0.4
PATCHES = 3


def slivers(gray: Gray, saturation: float = SATURATION) -> list[Region]:
    """Fragments of such strips, at any angle, best first. Lines of narrow letters are found too."""
    field = _field_along(cell_moments(gray, saturation))
    coherence = np.sqrt(field[0] ** 2 + field[1] ** 2)
    return grown_patches(field, coherence, np.flatnonzero(coherence > SEED_COHERENCE), PATCHES)


@kernel
def _field_along(moments: Floats) -> Floats:
    """The orientation field of `patches`, but with each cell pooled only across its own bars."""
    _, rows, columns = moments.shape
    field = np.zeros((2, rows, columns), np.float32)
    for row in range(REACH, rows - REACH):
        for at in range(REACH, columns - REACH):
            xx, yy, xy = moments[2, row, at], moments[3, row, at], moments[4, row, at]
            strength = np.sqrt((xx - yy) ** 2 + 4 * xy * xy)
            if strength < SEED_COHERENCE * (xx + yy + NOISE_FLOOR):
                continue
            double_cos = min(max((xx - yy) / strength, -1.0), 1.0)
            cos, sin = np.sqrt((1 + double_cos) / 2), np.copysign(np.sqrt((1 - double_cos) / 2), xy)
            x = y = xx = yy = xy = np.float32(0)
            share = np.float32(1 / (2 * REACH + 1))
            for step in range(-REACH, REACH + 1):
                down, across = int(row + step * sin + 0.5), int(at + step * cos + 0.5)
                x, y = x + share * moments[0, down, across], y + share * moments[1, down, across]
                xx += share * moments[2, down, across]
                yy += share * moments[3, down, across]
                xy += share * moments[4, down, across]
            energy = xx + yy + np.float32(NOISE_FLOOR)
            field[0, row, at] = (xx - x * x - yy + y * y) / energy
            field[1, row, at] = 2 * (xy - x * y) / energy
    return field
