"""Measures the blur of text lines. The pack in the hand is in focus; the shelf behind is not."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.text.ocr.blocks import neighbours
from blade_core.text.ocr.boxes import Box, centrality
from blade_core.text.ocr.focus_hull import find_focus_hull

# The sigmas of the two Gaussians in `blur_of`. The finer is just enough to suppress sensor noise.
FINE_PX, COARSE_PX = 1.0, 1.6
MAX_SAMPLE_LENGTH_PX, MAX_SAMPLE_HEIGHT_PX = 256, 96  # They bound the time that a line takes.
EDGE_SHARE = 0.1  # of a sample's pixels: those with the strongest gradient
MAX_BLUR_PX = 10.0
# Thin strokes measure sharper than thick ones, so the blur allowed grows as this power of the
# line's height over the usual height.
USUAL_HEIGHT_PX, HEIGHT_POWER = 100, 0.2
MAX_HEIGHT_RATIO = 1.3  # times the usual height; beyond it, size makes no difference
# The blur allowed a line of the usual height is at least this, in a frame of up to FULL_PIXELS. A
# shelf at 45 cm measures about 2.
IN_FOCUS_BLUR_PX = 1.6
FULL_PIXELS = 2304 * 1296
# Print with this many times the blur of the frame's centre is at another distance.
BEHIND_RATIO = 1.35
# A line within this gap of two sharp ones, in line heights, is allowed this many times the blur.
NEIGHBOUR_GAP, LEEWAY_AMONG_SHARP = 0.3, 1.3
HULL_SCALE = 0.5  # of the copy in which the focus hull is found
# Factors on the blur allowed, for a line inside the focus hull, near it, and well outside it.
LEEWAY_INSIDE, LEEWAY_NEAR, LEEWAY_OUTSIDE = 1.08, 0.89, 0.8
# A line is well outside the hull if it is further out than this share of the frame's shorter side,
# and has less than this `centrality`.
HULL_MARGIN, MIN_CENTRALITY = 0.08, 0.9
HUGE_HEIGHT = 0.16  # as a share of the frame's shorter side
PATCHES_ACROSS = 6  # The frame's centre is measured in a grid of this many patches each way.
# A patch's side, as a share of the frame's shorter side, and the contrast that it needs to have
# edges, in grey levels.
PATCH_SHARE, MIN_PATCH_STD = 1 / 8, 12


class Focus:
    """Tells the print on what the camera is aimed at from the print behind it."""

    def __init__(self, gray: Gray) -> None:
        self._gray = gray
        enlargement = max(math.sqrt(gray.size / FULL_PIXELS), 1)
        self._hull = find_focus_hull(gray, HULL_SCALE / enlargement)
        always_sharp = IN_FOCUS_BLUR_PX * enlargement
        middle = _blur_in_the_middle(gray, sharp_enough=always_sharp / BEHIND_RATIO)
        self._max_blur = max(always_sharp, BEHIND_RATIO * middle)

    def among(self, boxes: Sequence[Box]) -> list[Box]:
        """Returns the boxes in focus. A slightly blurred line between sharp ones is kept too."""
        sharp = np.array([self.holds(box) for box in boxes], bool)
        sharp_neighbours = (neighbours(boxes, 0, NEIGHBOUR_GAP) & sharp).sum(axis=1)
        return [
            box
            for box, is_sharp, count in zip(boxes, sharp, sharp_neighbours, strict=True)
            if is_sharp or (count >= 2 and self.holds(box, LEEWAY_AMONG_SHARP))
        ]

    def holds(self, box: Box, leeway: float = 1.0) -> bool:
        """Whether the line is in focus. `leeway` multiplies the blur that is allowed."""
        allowance = leeway * min(box.height / USUAL_HEIGHT_PX, MAX_HEIGHT_RATIO) ** HEIGHT_POWER
        allowance *= self._leeway_by_place(box)
        # Two parts are measured, as one end of a line on the shelf may touch the pack's sharp edge.
        reach = min(box.length / 2, MAX_SAMPLE_LENGTH_PX / 2)
        parts = [replace(box, centre=box.point_at(share), length=reach) for share in (0.3, 0.7)]
        sharp = (blur_of(self._gray, part) <= self._max_blur * allowance for part in parts)
        # Part of a huge letter may have no edge at all.
        return any(sharp) if box.height > HUGE_HEIGHT * min(self._gray.shape) else all(sharp)

    def _leeway_by_place(self, box: Box) -> float:
        if self._hull is None:
            return 1.0
        depth = self._hull.signed_distance(box)
        if depth >= 0:
            return LEEWAY_INSIDE
        # The hull may cut across a pack that has soft print and runs out of the frame.
        is_beside = depth < -HULL_MARGIN and centrality(box, self._gray.shape) < MIN_CENTRALITY
        return LEEWAY_OUTSIDE if is_beside else LEEWAY_NEAR


def _blur_in_the_middle(gray: Gray, sharp_enough: float) -> float:
    """Returns the blur of the second sharpest patch near the centre, or 0 if none has edges.

    The grid is wide enough to reach the outline of a pack whose face is blank. The search stops
    once two patches are `sharp_enough`.
    """
    rows, columns = gray.shape
    side = max(int(PATCH_SHARE * min(rows, columns)), 1)
    blurs = []
    steps = np.arange(-PATCHES_ACROSS // 2, PATCHES_ACROSS // 2) + 0.5
    for down, across in sorted(itertools.product(steps, steps), key=lambda at: math.hypot(*at)):
        x, y = columns / 2 + across * side, rows / 2 + down * side
        top, left = max(int(y - side / 2), 0), max(int(x - side / 2), 0)
        if gray[top : top + side : 8, left : left + side : 8].std() >= MIN_PATCH_STD:
            blurs.append(blur_of(gray, Box((x, y), side, side, 0)))
            if sum(blur <= sharp_enough for blur in blurs) == 2:
                break
    return max(sorted(blurs)[:2], default=0.0)


def blur_of(gray: Gray, box: Box) -> float:
    """Returns the sigma, in pixels, of the Gaussian PSF in the middle of `box`.

    Smoothing flattens a sharp edge more than a blurred one: its gradient is proportional to 1 /
    hypot(blur, smoothing). So two smoothings give the blur, whatever the contrast.
    """
    columns = int(np.clip(box.length, 8, MAX_SAMPLE_LENGTH_PX))
    rows = int(np.clip(box.height, 8, MAX_SAMPLE_HEIGHT_PX))
    along, down = box.axes
    first_pixel = box.centre - along * columns / 2 - down * rows / 2
    sample = cv2.warpAffine(
        gray,
        np.column_stack([along, down, first_pixel]),
        (columns, rows),
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    ).astype(np.float32)
    fine, coarse = _edge_energy(sample, FINE_PX), _edge_energy(sample, COARSE_PX)
    if fine <= coarse:
        return MAX_BLUR_PX
    variance = (coarse * COARSE_PX**2 - fine * FINE_PX**2) / (fine - coarse)
    return min(math.sqrt(max(variance, 0)), MAX_BLUR_PX)


def _edge_energy(sample: Floats, smoothing: float) -> float:
    """Returns the mean squared gradient of the strongest edges, after Gaussian smoothing."""
    smooth = np.asarray(cv2.GaussianBlur(sample, (0, 0), smoothing), np.float32)
    across = smooth[1:-1:2, 2::2] - smooth[1:-1:2, :-2:2]
    down = smooth[2::2, 1:-1:2] - smooth[:-2:2, 1:-1:2]
    squares = (across * across + down * down).ravel()
    count = max(int(EDGE_SHARE * squares.size), 1)
    return float(np.partition(squares, -count)[-count:].mean())
