"""Reads a sample of the small print, away from the tables and lists, which hold no name."""

import math
from collections.abc import Sequence

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT
from blade_core.text.headline import stop_phrases
from blade_core.text.headline.large_text import LargeText
from blade_core.text.ocr.blocks import is_under
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import read_either_way
from blade_core.text.ocr.recognition import Reading
from blade_core.text.vocabulary import keys_in

MAX_COLUMNS = 4000  # the time budget, as total strip width in pixels
MIN_LENGTH, MAX_LENGTH = 2.5, 24  # of a line that is worth reading, in line heights
MAX_DISTANCE = 8  # in line heights; being further than this from a table or list is no better
MIN_CONFIDENCE = 0.7  # A line that reads worse is illegible, and its neighbours probably are too.


def skim(gray: Gray, large: LargeText, angle: float) -> list[tuple[Box, Reading]]:
    """Returns the lines that were read already, and then the most promising of the others."""
    lines = [(line.box, line.reading) for line in large.lines]
    unread = [
        box
        for box in large.boxes
        if MIN_LENGTH <= box.length / box.height <= MAX_LENGTH
        and not any(line.box.covers(box.centre) for line in large.lines)
    ]
    nameless = [box for box, reading in lines if _holds_no_name(reading)]
    columns = 0.0
    while unread and columns < MAX_COLUMNS:
        captions = [box for box, reading in lines if stop_phrases.introduces_maker(reading.text)]
        makers = [box for caption in captions for box in unread if is_under(box, caption)]
        best = max(makers or unread, key=lambda box: _priority(box, nameless))
        unread.remove(best)
        box, reading = read_either_way(gray, best, angle)
        lines.append((box, reading))
        if _holds_no_name(reading):
            nameless.append(box)
        columns += STRIP_HEIGHT * box.length / box.height
    return lines


def _priority(box: Box, nameless: Sequence[Box]) -> float:
    """Returns the distance in pixels to the nearest line that held no name, up to a limit."""
    distances = (math.dist(box.centre, other.centre) for other in nameless)
    return min(min(distances, default=math.inf), MAX_DISTANCE * box.height)


def _holds_no_name(reading: Reading) -> bool:
    text = reading.text
    is_table = stop_phrases.is_list(text) or stop_phrases.is_small_print(text, keys_in(text))
    return is_table or reading.confidence < MIN_CONFIDENCE
