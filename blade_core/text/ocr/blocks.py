"""Groups text lines that lie close together into blocks."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from blade_core.text.ocr.boxes import Box

MAX_GAP_ACROSS, MAX_GAP_DOWN = 2.5, 1.5  # within a block, in heights of the smaller line
NEXT_LINE_GAP = 0.5  # the largest gap to the next line down, in the same unit


def blocks_of(boxes: Sequence[Box]) -> list[list[Box]]:
    return connected_groups(boxes, neighbours(boxes, MAX_GAP_ACROSS, MAX_GAP_DOWN))


def is_under(box: Box, upper: Box) -> bool:
    """Whether `box` is the next line below `upper`."""
    step = upper.axes[1] @ np.subtract(box.centre, upper.centre)
    return bool(step > upper.height / 4 and neighbours([upper, box], 0, NEXT_LINE_GAP)[0, 1])


def neighbours(
    boxes: Sequence[Box], across: float, down: float, max_height_ratio: float = math.inf
) -> NDArray[np.bool_]:
    """Returns a matrix that says which pairs of boxes are close together and similar in height.

    `across` and `down` are the largest gaps, in heights of the smaller line. It is enough for them
    to hold along the axes of either box.
    """
    centres = np.array([box.centre for box in boxes]).reshape(-1, 2)
    sizes = np.array([(box.length, box.height) for box in boxes]).reshape(-1, 2)
    axes = np.array([box.axes for box in boxes]).reshape(-1, 2, 2)
    offsets = np.einsum("aij,abj->abi", axes, centres - centres[:, None])
    gaps = np.abs(offsets) - (sizes[:, None] + sizes) / 2
    smaller, larger = (each.outer(sizes[:, 1], sizes[:, 1]) for each in (np.minimum, np.maximum))
    near = (gaps <= smaller[..., None] * (across, down)).all(axis=-1)
    return np.asarray((near | near.T) & (larger <= max_height_ratio * smaller))


def connected_groups(boxes: Sequence[Box], touching: NDArray[np.bool_]) -> list[list[Box]]:
    """Returns the connected components of the adjacency matrix `touching`."""
    groups, unplaced = [], set(range(len(boxes)))
    while unplaced:
        members = [min(unplaced)]
        unplaced.remove(members[0])
        for member in members:  # The list grows as it is walked.
            joining = unplaced.intersection(np.flatnonzero(touching[member]).tolist())
            members += sorted(joining)
            unplaced -= joining
        groups.append([boxes[member] for member in members])
    return groups
