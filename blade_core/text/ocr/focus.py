"""How blurred a line of text is. The pack in the hand is in focus, and the shelf behind is not."""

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

FINE_PX, COARSE_PX = 1.0, 1.6  # The finer smoothing is just enough to quiet the sensor's noise.
MAX_SAMPLE_LENGTH_PX, MAX_SAMPLE_HEIGHT_PX = 256, 96
EDGE_SHARE = 0.1  # of a sample's pixels: those on its strongest edges
MAX_BLUR_PX = 10.0
# Thin strokes measure sharper than thick ones, by about this power of the line's height.
USUAL_HEIGHT_PX, HEIGHT_POWER = 100, 0.2
MAX_HEIGHT_RATIO = 1.3  # times the usual height; beyond it, size makes no difference
IN_FOCUS_BLUR_PX = 1.6  # in a frame of up to FULL_PIXELS; a shelf at 45 cm measures about 2
FULL_PIXELS = 2304 * 1296
BEHIND_RATIO = 1.35  # Print this much softer than the middle of the frame is at another distance.
NEIGHBOUR_GAP, LEEWAY_AMONG_SHARP = 0.3, 1.3  # in heights; times the blur allowed
HULL_SCALE = 0.5
LEEWAY_INSIDE, LEEWAY_NEAR, LEEWAY_OUTSIDE = (
    1.08,
    0.89,
    0.8,
)  # of the pack's outline; times the blur allowed
HULL_MARGIN, MIN_CENTRALITY = 0.08, 0.9  # of the frame's shorter side; a centrality
HUGE_HEIGHT = 0.16  # of the frame's shorter side
PATCHES_ACROSS = 6
PATCH_SHARE, MIN_PATCH_STD = 1 / 8, 12  # of the frame's shorter side; in grey levels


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
        """Those in focus. A rather soft line between sharp ones is only printed softly."""
        sharp = np.array([self.holds(box) for box in boxes], bool)
        sharp_neighbours = (neighbours(boxes, 0, NEIGHBOUR_GAP) & sharp).sum(axis=1)
        return [
            box
            for box, is_sharp, count in zip(boxes, sharp, sharp_neighbours, strict=True)
            if is_sharp or (count >= 2 and self.holds(box, LEEWAY_AMONG_SHARP))
        ]

    def holds(self, box: Box, leeway: float = 1.0) -> bool:
        allowance = leeway * min(box.height / USUAL_HEIGHT_PX, MAX_HEIGHT_RATIO) ** HEIGHT_POWER
        allowance *= self._leeway_by_place(box)
        # One end of a line on the shelf may lie against the sharp edge of the pack.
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
        # The outline cuts across a pack that is printed softly and runs out of the frame.
        is_beside = depth < -HULL_MARGIN and centrality(box, self._gray.shape) < MIN_CENTRALITY
        return LEEWAY_OUTSIDE if is_beside else LEEWAY_NEAR


def _blur_in_the_middle(gray: Gray, sharp_enough: float) -> float:
    """Of the second sharpest patch there. A blank face has no edges, but its outline is near."""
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
    """The standard deviation, in pixels, of the blur in the middle of `box`.

    Smoothing flattens a sharp edge more than a soft one: its slope goes as
    1 / hypot(blur, smoothing). Two smoothings give the blur, whatever the contrast.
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
    smooth = np.asarray(cv2.GaussianBlur(sample, (0, 0), smoothing), np.float32)
    across = smooth[1:-1:2, 2::2] - smooth[1:-1:2, :-2:2]
    down = smooth[2::2, 1:-1:2] - smooth[:-2:2, 1:-1:2]
    squares = (across * across + down * down).ravel()
    count = max(int(EDGE_SHARE * squares.size), 1)
    return float(np.partition(squares, -count)[-count:].mean())
