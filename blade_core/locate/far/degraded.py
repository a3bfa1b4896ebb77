"""A second chance for a code at about a pixel to a module, whose bars are bent, shiny or faint.

At that size a wrinkle spoils the likeness of its lines, but it still has most of its edges.
"""

from dataclasses import replace

from blade_core.image.arrays import Gray
from blade_core.locate.features.frequency import grain_of
from blade_core.locate.features.patch import structure_of
from blade_core.locate.features.scanline import measure
from blade_core.locate.linear.structure_tensor import ramp
from blade_core.results import Region

SHORTEST, LONGEST, LOWEST = 66, 135, 6  # pixels
MAX_FLAWS = 6.8  # marks
BLEACHED = 0.3  # Glare leaves less contrast than this,
TALL, WHOLE = 24, 88  # and may hide all but a tall scrap of a code this long, in pixels.


def wholes_of(gray: Gray, box: Region) -> list[Region]:
    """Where the whole code may lie, if `box` is a bleached scrap of its start, middle or end."""
    if box.length >= SHORTEST or box.height < TALL or structure_of(gray, box).contrast >= BLEACHED:
        return []
    return [
        replace(box, start=box.point_at(shift - WHOLE / 2), end=box.point_at(shift + WHOLE / 2))
        for shift in (-WHOLE / 4, 0, WHOLE / 4)
    ]


def spare_marks(gray: Gray, region: Region) -> float:
    """Above 0 if it is a code. The cheaper measures come first, and most boxes need no more."""
    if not SHORTEST <= region.length <= LONGEST or region.height < LOWEST:
        return 0.0
    traits = measure(gray, region)
    flaws = (
        4.5 * ramp(traits.edges, 27, 17)
        + 2.6 * ramp(traits.continuity, 0.95, 0.77)
        + 2.9 * ramp(traits.continuity, 0.88, 0.66)
        + 1.0 * ramp(traits.evenness, 0.65, 0.52)  # One edge stands out, as a shelf's does,
        + 2.1 * ramp(traits.evenness, 0.65, 0.72)  # or none does, as in a weave.
        + 1.5 * ramp(traits.repetition, 0.23, 0.51)
        + 1.9 * ramp(region.height, 20, 4)  # So low a strip is often a line of print.
        + 1.1 * ramp(region.height, 32, 71)
    )
    if flaws >= MAX_FLAWS:
        return 0.0
    fineness = grain_of(gray, region).fineness
    flaws += 1.3 * ramp(fineness, 1.37, 1.11) + 2.5 * ramp(fineness, 1.21, 1.01)
    if flaws >= MAX_FLAWS:
        return 0.0
    seen = structure_of(gray, region)
    flaws += (
        1.6 * ramp(seen.raggedness, 0.06, 0.13)
        + 0.8 * ramp(seen.raggedness, 0.1, 0.17)
        + 1.3 * ramp(seen.quiet, 0.34, -0.44)
        + 2.7 * ramp(seen.lightness, 0.6, 0.71)  # Half of a barcode is ink.
        + 0.7 * ramp(seen.stripes, 25, 13)
        + 1.4 * ramp(seen.depth, 0.58, 0.29)
        + 1.5 * ramp(seen.depth, 0.58, 0.98)  # Letters' strokes are all black; thin bars are grey.
        + 0.8 * ramp(seen.variety, 0.26, 0.13)
        + 0.6 * ramp(seen.variety, 0.34, 0.56)
        + 1.5 * ramp(seen.repetition, 0.28, 0.62)
    )
    return MAX_FLAWS - flaws
