"""Splits large, closely set lines that the detector merged into one box, here called a block."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.headline.voting import LargeLine, first_reading
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.detection import find_boxes_within
from blade_core.text.ocr.direction import sure_letters
from blade_core.text.ocr.recognition import cut_strip

LARGE_HEIGHT, HUGE_HEIGHT = 0.1, 0.25  # as shares of the frame's shorter side
MAX_SPLITS = 2  # blocks that are tried in a frame, which bounds the time
BLOCK_HEIGHT_PX, HUGE_HEIGHT_PX = 56, 170  # A block is scaled to these and detected again.
MIN_SURE_LETTERS = 1.5  # A block with fewer `sure_letters` counts as unread.
# A box read with less confidence than the first may be a block. Each half needs the second.
CLEAR, LEGIBLE = 0.9, 0.7
NARROW_LETTER = 0.36  # in box heights; narrower letters suggest that the box holds two lines
GAP_BETWEEN = 0.3, 0.7  # of a block's height: where the gap between two lines is looked for
MAX_GAP_LEVEL = 0.5  # A gap has at most this share of the peak gradient above it, and below.
OVERLAP = 0.04  # of a block's height: each part reaches so far past the gap


def split_merged_lines(gray: Gray, lines: list[LargeLine], angle: float) -> list[LargeLine]:
    """Returns `lines`, with each block replaced by its parts if those read better."""
    for block in [line for line in lines if _may_be_block(line, gray.shape)][:MAX_SPLITS]:
        others = [line for line in lines if line is not block]
        for parts in _candidate_splits(gray, block, angle):
            if _are_better(parts, block):
                new = [part for part in parts if not any(_same(part, each) for each in others)]
                lines = others + new
                break
    return lines


def _may_be_block(line: LargeLine, shape: tuple[int, ...]) -> bool:
    if line.box.height < LARGE_HEIGHT * min(shape):
        return False
    letter_width = line.box.length / max(len(line.reading.text), 1)
    return line.reading.confidence < CLEAR or letter_width < NARROW_LETTER * line.box.height


def _candidate_splits(gray: Gray, block: LargeLine, angle: float) -> Iterator[list[LargeLine]]:
    """Yields ways to split and read a block, the likeliest first."""
    parts = _detected_again(gray, block.box, angle, BLOCK_HEIGHT_PX)
    yield [line for part in parts for line in _cut_at_gap(gray, part, angle)]
    yield _cut_at_gap(gray, block, angle)
    # So tall a block may hold several lines, or a logo with a picture.
    if (
        block.box.height > HUGE_HEIGHT * min(gray.shape)
        and sure_letters(block.reading) < MIN_SURE_LETTERS
    ):
        yield _detected_again(gray, block.box, angle, HUGE_HEIGHT_PX)


def _detected_again(gray: Gray, block: Box, angle: float, height_px: int) -> list[LargeLine]:
    area = block.grown(0.6 * block.height, 0.4 * block.height)
    return [
        first_reading(gray, box, angle)
        for box in find_boxes_within(gray, area, min(height_px / block.height, 1))
        if box.height > block.height / 4 and block.covers(box.centre)
    ]


def _cut_at_gap(gray: Gray, line: LargeLine, angle: float) -> list[LargeLine]:
    """Returns the two halves of `line` if they read better than it, and otherwise `line` alone."""
    gap = _gap_in(gray, line.box) if _may_be_block(line, gray.shape) else None
    if gap is None:
        return [line]
    halves = [
        first_reading(gray, _band(line.box, top, bottom), angle)
        for top, bottom in ((0, gap + OVERLAP), (gap - OVERLAP, 1))
    ]
    are_legible = min(half.reading.confidence for half in halves) >= LEGIBLE
    return halves if are_legible and _are_better(halves, line) else [line]


def _gap_in(gray: Gray, box: Box) -> float | None:
    """Returns how far down the box few strokes cross it, as a share of its height, or None."""
    strokes = np.abs(cv2.Sobel(cut_strip(gray, box), cv2.CV_32F, 1, 0)).mean(axis=1)
    first, last = (round(share * len(strokes)) for share in GAP_BETWEEN)
    row = first + int(strokes[first:last].argmin())
    if strokes[row] > MAX_GAP_LEVEL * min(strokes[:row].max(), strokes[row:].max()):
        return None
    return (row + 0.5) / len(strokes)


def _band(box: Box, top: float, bottom: float) -> Box:
    x, y = box.centre + ((top + bottom) / 2 - 0.5) * box.height * box.axes[1]
    return replace(box, centre=(float(x), float(y)), height=(bottom - top) * box.height)


def _are_better(parts: list[LargeLine], block: LargeLine) -> bool:
    """Whether the parts have more `sure_letters` than the block, by half a letter for each."""
    letters = sum(sure_letters(part.reading) for part in parts)
    return letters > sure_letters(block.reading) + len(parts) / 2


def _same(line: LargeLine, other: LargeLine) -> bool:
    return line.box.covers(other.box.centre) and other.box.covers(line.box.centre)
