"""Find long, smooth edges by chaining LSD line segments. They mark where a pack ends."""

import cv2
import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Doubles, Gray

# Lengths are in pixels of a picture in which a barcode is about 100 long.
MIN_PIECE = 12  # Shorter edges are those of letters.
MAX_GAP = 10  # between pieces of one edge, which glare or a crossing line may break
MAX_SIDESTEP = 3  # sideways, between pieces of one edge
MAX_BEND_DEGREES = 30  # from piece to piece, as round a lid or along a bag
MAX_PIECES = 800  # the longest, because every pair is compared
QUANTISATION = 0.6  # grey levels. OpenCV's usual 2 misses the faint shadow between white packs.


def smooth_edges(gray: Gray) -> list[Doubles]:
    """Each edge as its line segments, in an array indexed [segment, end, x or y].

    Smooth `gray` first, or its noise will break up the faint edges.
    """
    found = cv2.createLineSegmentDetector(quant=QUANTISATION).detect(gray)[0]
    if found is None:
        return []
    pieces = np.asarray(found, np.float64).reshape(-1, 2, 2)
    pieces = pieces[np.argsort(-_lengths(pieces))[:MAX_PIECES]]
    pieces = pieces[_lengths(pieces) >= MIN_PIECE]
    chains = np.arange(len(pieces))
    for one, other in np.argwhere(_leads_into(pieces)):
        chains[chains == chains[other]] = chains[one]
    return [pieces[chains == chain] for chain in np.unique(chains)]


def _lengths(pieces: Doubles) -> Doubles:
    return np.asarray(np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1))


def _leads_into(pieces: Doubles) -> NDArray[np.bool_]:
    """For each pair of segments, whether the second continues from the first's end.

    LSD directs every segment so that the same side is the darker.
    """
    directions = (pieces[:, 1] - pieces[:, 0]) / _lengths(pieces)[:, None]
    steps = pieces[None, :, 0] - pieces[:, None, 1]
    ahead = (steps * directions[:, None]).sum(axis=2)
    aside = steps[..., 1] * directions[:, None, 0] - steps[..., 0] * directions[:, None, 1]
    is_in_line = directions @ directions.T > np.cos(np.radians(MAX_BEND_DEGREES))
    return np.asarray(is_in_line & (np.abs(ahead) < MAX_GAP) & (np.abs(aside) < MAX_SIDESTEP))
