"""Judges whether a frame is worth a full OCR pass, and if not, what is wrong with the aim."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.results import Point
from blade_core.text.frame_size import SMALLEST_SIDE, checked_frame
from blade_core.text.ocr.blocks import blocks_of
from blade_core.text.ocr.boxes import Box, centrality, enclosing
from blade_core.text.ocr.coarse_pass import scale_for
from blade_core.text.ocr.detection import find_boxes, find_boxes_within
from blade_core.text.ocr.focus import blur_of

Edge = Literal["left", "right", "top", "bottom"]

# The detector's input area for the whole frame. Then, for the close-up, the side of the ROI and the
# scale at which it is detected.
DETECTOR_PIXELS, CLOSE_SIDE_PX, CLOSE_SCALE = 704 * 384, 352, 0.8
# A text line's box must reach both. Pictures and textures give short or low-scoring boxes.
MIN_ASPECT_RATIO, MIN_SCORE = 2.0, 0.6
MIN_HEIGHT_PX = 21  # of a line's box; 7-point type has this at about 30 cm
MAX_BLUR, MAX_LEGIBLE_BLUR = 0.035, 0.06  # as shares of the line's height
SAMPLED_LINES = 7  # Height and blur are the medians of this many of the longest lines.
# The space needed between the block and the frame's edge, in line heights. With less at its end, a
# line may be cut off. Above and below, there must be room for a blank line.
END_MARGIN, SIDE_MARGIN = 0.25, 1.3


@dataclass(frozen=True)
class Framing:
    """How well the main block of print, the largest near the middle, is framed."""

    has_print: bool = False
    sharp: bool = False
    too_small: bool = False
    cut_off: frozenset[Edge] = frozenset()  # the edges of the frame that it runs into
    centre: Point = (0.5, 0.5)  # as shares of the frame's width and height
    line_height: float = 0.0  # in pixels
    legible: bool = False  # sharp, or only slightly blurred

    @property
    def ready(self) -> bool:
        return self.has_print and self.sharp and not self.too_small and not self.cut_off


def check_framing(gray: NDArray[Any]) -> Framing:
    """Returns how well the print is framed.

    It detects lines but recognises none, so it takes a fraction of `read_print`'s time.
    """
    image = checked_frame(gray)
    if min(image.shape) < SMALLEST_SIDE:
        return Framing()
    rows, columns = image.shape
    block = _main_block(find_boxes(image, scale_for(image.size, DETECTOR_PIXELS)), image.shape)
    # Fine print merges or vanishes at that scale, so it is measured in a close-up.
    target = max(block, key=lambda box: box.length) if block else None
    close = _detect_close_up(image, target)
    block, measured = block or close, close or block
    if not block:
        return Framing()
    longest = sorted(measured, key=lambda box: -box.length)[:SAMPLED_LINES]
    height = float(np.median([box.height for box in longest]))
    blur = float(np.median([blur_of(image, box) for box in longest]))
    x, y = enclosing(box.extent(0) for box in block).as_box(0).centre
    return Framing(
        has_print=True,
        sharp=blur <= MAX_BLUR * max(height, MIN_HEIGHT_PX),
        too_small=height < MIN_HEIGHT_PX,
        cut_off=_edges_reached(block, image.shape),
        centre=(x / columns, y / rows),
        line_height=height,
        legible=blur <= MAX_LEGIBLE_BLUR * max(height, MIN_HEIGHT_PX),
    )


def _lines_among(boxes: Sequence[Box]) -> list[Box]:
    return [
        box
        for box in boxes
        if box.length >= MIN_ASPECT_RATIO * box.height and box.score >= MIN_SCORE
    ]


def _main_block(boxes: Sequence[Box], shape: tuple[int, ...]) -> list[Box]:
    if not (lines := _lines_among(boxes)):
        return []
    return max(
        blocks_of(lines),
        key=lambda block: sum(box.length * centrality(box, shape) ** 2 for box in block),
    )


def _detect_close_up(gray: Gray, line: Box | None) -> list[Box]:
    """Returns the lines in a square ROI centred on `line`, or else on the middle of the frame."""
    if line is None:
        area = Box((gray.shape[1] / 2, gray.shape[0] / 2), CLOSE_SIDE_PX, CLOSE_SIDE_PX, 0)
    else:
        area = Box(line.centre, CLOSE_SIDE_PX, CLOSE_SIDE_PX, line.angle)
    return _lines_among(find_boxes_within(gray, area, CLOSE_SCALE))


def _edges_reached(block: Sequence[Box], shape: tuple[int, ...]) -> frozenset[Edge]:
    rows, columns = shape
    height = float(np.median([box.height for box in block]))
    room = enclosing(
        box.grown(END_MARGIN * height, SIDE_MARGIN * height).extent(0) for box in block
    )
    reached: dict[Edge, bool] = {
        "left": room.left < 0,
        "right": room.right > columns,
        "top": room.top < 0,
        "bottom": room.bottom > rows,
    }
    return frozenset(edge for edge, is_reached in reached.items() if is_reached)
