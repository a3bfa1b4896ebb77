"""A first, low-resolution pass over a frame: finds the print in focus, and which way is up."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from blade_core.image.arrays import Gray
from blade_core.text.ocr.boxes import Box, Extent, enclosing, frame_box, middle_box
from blade_core.text.ocr.detection import find_boxes, find_boxes_within
from blade_core.text.ocr.direction import DirectionVote
from blade_core.text.ocr.focus import Focus

# The detector's input area in each of the three passes. Its time is proportional to this.
COARSE_PIXELS = 576 * 320
SLANTED_PIXELS, CLOSE_PIXELS = 256 * 256, 320 * 320
CLOSE_SHARE = 0.4  # the side of the third pass's ROI, as a share of the frame's shorter side
MAX_ENLARGEMENT = 2.0  # of a small image
MIN_LEAD = 3  # in `sure_letters`; until a direction leads by this, another pass is run


@dataclass(frozen=True)
class CoarsePass:
    boxes: list[Box]  # those in focus
    angle: float | None  # the direction of reading, as a Box has it; None if nothing could be read
    focus: Focus


def run_coarse_pass(gray: Gray) -> CoarsePass:
    """Runs up to three detection passes, and stops once the reading direction is clear."""
    focus, vote = Focus(gray), DirectionVote(gray)
    boxes: list[Box] = []
    for found in _detection_passes(gray):
        in_focus = [box for box in found if focus.holds(box)]
        boxes += in_focus
        vote.add(in_focus)
        if vote.lead >= MIN_LEAD:
            break
    return CoarsePass(boxes, vote.winner(boxes), focus)


def _detection_passes(gray: Gray) -> Iterator[list[Box]]:
    yield find_boxes(gray, scale_for(gray.size, COARSE_PIXELS))
    # The detector merges large, slanted lines. At 45° and a smaller scale they are nearer level.
    slanted = middle_box(gray.shape, 1.25, angle=45)
    yield find_boxes_within(gray, slanted, scale_for(slanted.length**2, SLANTED_PIXELS))
    # Fine print is too small for both of those passes.
    close = middle_box(gray.shape, CLOSE_SHARE)
    yield find_boxes_within(gray, close, scale_for(close.length**2, CLOSE_PIXELS))


def scale_for(area: float, pixels: int, max_scale: float = MAX_ENLARGEMENT) -> float:
    """Returns the scale that brings `area` to `pixels`, unless that would enlarge it too much."""
    return min(math.sqrt(pixels / max(area, 1)), max_scale, MAX_ENLARGEMENT)


def area_around(boxes: Sequence[Box], angle: float, margin: float, shape: tuple[int, ...]) -> Box:
    """Returns a box at `angle` round `boxes`, with `margin` pixels more, clipped to the frame."""
    wanted = enclosing(box.grown(margin, margin).extent(angle) for box in boxes)
    frame = frame_box(shape).extent(angle)
    return Extent(
        max(wanted.left, frame.left),
        max(wanted.top, frame.top),
        min(wanted.right, frame.right),
        min(wanted.bottom, frame.bottom),
    ).as_box(angle)
