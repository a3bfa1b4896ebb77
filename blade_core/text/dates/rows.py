"""Correct the detector's boxes on ink-jet print: it merges tight rows, and splits wide ones."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.dates.ocr_lines import OcrLine, gaps, offset
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.stacked_lines import lines_stacked_in

WORD_GAP, ROW_STEP = 1.0, 0.35  # in line heights; boxes this close are parts of one row
MAX_BLOCK_LENGTH = 10.0  # in line heights, for a box that may hold several rows
SURELY_ONE_ROW = 0.95  # A box that reads with this confidence is not split.
SPLIT_GAIN = 1.3  # Splitting must raise legibility by this factor, as half rows partly read too.


def join_words(boxes: list[Box]) -> list[Box]:
    """Merges neighbouring boxes into rows. The boxes must be roughly horizontal."""
    rows: list[Box] = []
    for box in sorted(boxes, key=lambda each: each.centre[0]):
        for index, row in enumerate(rows):
            space, step = gaps(row, box)
            if space < WORD_GAP and step < ROW_STEP and 0.7 < box.height / row.height < 1.4:
                rows[index] = _joined(row, box)
                break
        else:
            rows.append(box)
    return rows


def read_rows(gray: Gray, box: Box, read: Callable[[Box], OcrLine]) -> list[OcrLine]:
    """Reads `box` as one line, or as several rows if those read better."""
    whole = read(box)
    if whole.reading.confidence >= SURELY_ONE_ROW or box.length > MAX_BLOCK_LENGTH * box.height:
        return [whole]
    rows = [read(row) for row in lines_stacked_in(gray, box)]
    if sum(row.legibility for row in rows) > whole.legibility * SPLIT_GAIN:
        return rows
    return [whole]


def _joined(one: Box, other: Box) -> Box:
    longer = max(one, other, key=lambda each: each.length)
    corners = np.array([offset(longer, corner) for corner in one.corners + other.corners])
    low, high = corners.min(axis=0), corners.max(axis=0)
    x, y = longer.centre + (low + high) / 2 @ longer.axes
    length, height = (high - low).tolist()
    return replace(longer, centre=(float(x), float(y)), length=length, height=height)
