"""Mend the detector's boxes round ink-jet: it runs tight rows together, and cuts wide ones up."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.dates.ocr_lines import OcrLine, gaps, offset
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.stacked_lines import lines_stacked_in

WORD_GAP, ROW_STEP = 1.0, 0.35  # in heights; boxes this close are parts of one row
MAX_BLOCK_LENGTH = 10.0  # in heights, for a box that may hold several rows
SURELY_ONE_ROW = 0.95  # confidence
SPLIT_GAIN = 1.3  # in legibility. The halves of one row can be read too, but badly.


def join_words(boxes: list[Box]) -> list[Box]:
    """Of boxes that are roughly level in their image."""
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
    """`box` as one line, or as several rows if those read better."""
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
