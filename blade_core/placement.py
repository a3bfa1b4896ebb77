"""Where ROIs lie, relative to the centre of the view and to each other."""

import math

from blade_core.results import Region

Shape = tuple[int, int]

# Distances are shares of the frame's short side.
AIMED_WITHIN = 0.1  # from the middle of the view to the code's nearest edge
CLEARLY_NEARER = 0.06  # hysteresis, so that a shaky hand between two codes does not flit
SAME_CODE = 1.8  # A patch on one code is at most this many times as long as the code.


def distance_from_centre(region: Region, shape: Shape) -> float:
    """Short sides from the view's centre: mostly to the ROI's edge, partly to its centre."""
    to_centre = math.dist(region.centre, (shape[1] / 2, shape[0] / 2)) / min(shape)
    return 0.7 * _gap(region, shape) + 0.3 * to_centre


def is_aimed_at(region: Region, shape: Shape) -> bool:
    return _gap(region, shape) <= AIMED_WITHIN


def overlap(first: Region, second: Region) -> bool:
    return first.covers(second.centre) or second.covers(first.centre)


def lies_within(patch: Region, code: Region) -> bool:
    """Whether `patch` has nothing but `code` in it. One that is far longer may hold a second."""
    return overlap(patch, code) and patch.length < SAME_CODE * code.length


def are_one(first: Region, second: Region) -> bool:
    """Whether they are two patches on the same bars."""
    return lies_within(first, second) and lies_within(second, first)


def _gap(region: Region, shape: Shape) -> float:
    """From the view's centre to the ROI's nearest edge, in short sides of the frame."""
    across, along = region.offset_of((shape[1] / 2, shape[0] / 2))
    beyond = max(abs(across) - region.length / 2, 0), max(abs(along) - region.height / 2, 0)
    return math.hypot(*beyond) / min(shape)
