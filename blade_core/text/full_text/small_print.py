"""Finds and reads every line on what the camera is aimed at."""

from collections.abc import Iterator
from statistics import median

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT, Model
from blade_core.text.full_text.gutters import split_at_gutters
from blade_core.text.ocr.blocks import blocks_of
from blade_core.text.ocr.boxes import Box, centrality, frame_box
from blade_core.text.ocr.coarse_pass import area_around, scale_for
from blade_core.text.ocr.detection import find_boxes_within
from blade_core.text.ocr.direction import (
    read_either_way,
    runs_sideways,
    sure_letters,
    with_end_margins,
)
from blade_core.text.ocr.focus import Focus
from blade_core.text.ocr.overlaps import joined_where_overlapping
from blade_core.text.ocr.recognition import Reading, read_box
from blade_core.text.ocr.stacked_lines import lines_stacked_in

MAX_PIXELS, MAX_SCALE = 1_100_000, 0.75
# Smaller lines run together in the detector, which then looks again if it can enlarge them enough.
GOOD_HEIGHT_PX, MIN_ENLARGEMENT = 28, 1.25
MARGIN = 3  # line heights round the print, for that second look
MAX_LINES = 300
MIN_CONFIDENCE, MIN_FOR_A_SCRAP = 0.7, 0.9
HOPELESS, SURE = 0.4, 0.97  # A line between these is worth a second reading.
SMALL_COLUMNS = 3000  # of strips: the time for second readings
WIDEST_SMALL_STRIP = 1200  # It takes 35 kB of memory a column.
MIN_STACK, MIN_STACK_GAIN = 1.4, 1.3  # times the usual height; times the sure letters read as one
SCRAP = 3  # characters; pictures and bars read as scraps
CENTRAL_LEEWAY = 1.2  # Soft print in the middle is on the pack, and must not be passed over.
IN_FOCUS_SHARE = 0.3  # of a block's length. The rest may be soft because the pack curves away.


def every_line(gray: Gray, focus: Focus, angle: float) -> list[tuple[Box, Reading]]:
    """Returns each line in focus with its best reading, however poor that is."""
    boxes = sorted(_find_lines(gray, focus, angle), key=lambda box: -box.length)[:MAX_LINES]
    level, sideways = [], []
    for box in joined_where_overlapping(boxes):
        if runs_sideways(box, angle):
            sideways.append(box)
        else:
            level.append(box.facing(angle))
    lines = [read_either_way(gray, box, angle) for box in split_at_gutters(gray, level) + sideways]
    return list(_read_again(gray, list(_unstacked(gray, lines, angle))))


def _find_lines(gray: Gray, focus: Focus, angle: float) -> list[Box]:
    """Searches the whole frame, and then the print in it more closely if that is small."""
    frame = frame_box(gray.shape).extent(angle).as_box(angle)
    most_scale = MAX_SCALE * max(1296 / min(gray.shape), 1)
    scale = scale_for(frame.length * frame.height, MAX_PIXELS, most_scale)
    if not (boxes := _lines_in_focus(gray, frame, scale, focus)):
        return []
    height = median(box.height for box in boxes)
    area = area_around(boxes, angle, MARGIN * height, gray.shape)
    closer = scale_for(area.length * area.height, MAX_PIXELS, GOOD_HEIGHT_PX / height)
    if closer < MIN_ENLARGEMENT * scale:
        return boxes
    found = _lines_in_focus(gray, area, closer, focus)
    return found + [
        box
        for box in boxes
        if not any(box.covers(other.centre) or other.covers(box.centre) for other in found)
    ]


def _lines_in_focus(gray: Gray, area: Box, scale: float, focus: Focus) -> list[Box]:
    kept, shape = [], gray.shape
    for block in blocks_of(find_boxes_within(gray, area, scale, follow_curves=True)):
        sharp = [
            focus.holds(box, 1 + CENTRAL_LEEWAY * centrality(box, shape) ** 2) for box in block
        ]
        if np.average(sharp, weights=[box.length for box in block]) >= IN_FOCUS_SHARE:
            kept += block
    return kept


def _unstacked(
    gray: Gray, lines: list[tuple[Box, Reading]], angle: float
) -> Iterator[tuple[Box, Reading]]:
    """Reads a tall box that reads badly as the lines in it, such as a column of short figures."""
    legible = [box for box, reading in lines if is_text(reading)]
    usual = median(box.height for box in legible) if legible else 0
    for box, reading in lines:
        level, parts = box.facing(angle), []
        if reading.confidence < MIN_FOR_A_SCRAP and level.height > MIN_STACK * usual:
            rows = lines_stacked_in(gray, level)
            others = [other for other in legible if other is not box]
            rows = [row for row in rows if not any(other.covers(row.centre) for other in others)]
            parts = [(row, read_box(gray, with_end_margins(row))) for row in rows]
        letters = sum(sure_letters(part) for _, part in parts)
        is_better = letters > MIN_STACK_GAIN * sure_letters(reading) + len(parts) / 2
        yield from parts if parts and is_better else [(box, reading)]


def _read_again(gray: Gray, lines: list[tuple[Box, Reading]]) -> Iterator[tuple[Box, Reading]]:
    """Give doubtful lines to the larger recogniser, the worst first, while there is time."""
    columns_left = float(SMALL_COLUMNS)
    for box, reading in sorted(lines, key=lambda line: line[1].confidence):
        columns = STRIP_HEIGHT * box.length / box.height
        is_doubtful = HOPELESS < reading.confidence < SURE and len(reading.text) > SCRAP
        if is_doubtful and columns <= min(columns_left, WIDEST_SMALL_STRIP):
            columns_left -= columns
            second = read_box(gray, with_end_margins(box), Model.SMALL)
            yield box, max(reading, second, key=sure_letters)
        else:
            yield box, reading


def is_text(reading: Reading) -> bool:
    characters = sum(character.isalnum() for character in reading.text)
    if characters == 0:
        return False
    return reading.confidence >= (MIN_CONFIDENCE if characters > SCRAP else MIN_FOR_A_SCRAP)
