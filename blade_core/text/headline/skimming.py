"""Read a little of the small print, away from the tables and lists that hold no name."""

import math
from collections.abc import Sequence

from blade_core.image.arrays import Gray
from blade_core.text.engine import STRIP_HEIGHT
from blade_core.text.headline import stop_phrases
from blade_core.text.headline.large_text import Display
from blade_core.text.ocr.blocks import is_under
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.direction import read_either_way
from blade_core.text.ocr.recognition import Reading
from blade_core.text.vocabulary import keys_in

COLUMNS = 4000  # of strips: the time that it may take
SHORTEST, LONGEST = 2.5, 24  # in heights
FAR = 8  # heights from a barren line; any farther is no better
ILLEGIBLE = 0.7  # a reading's confidence


def skim(gray: Gray, display: Display, angle: float) -> list[tuple[Box, Reading]]:
    """The lines that were read already, and then the most promising of the others."""
    lines = [(line.box, line.reading) for line in display.lines]
    unread = [
        box
        for box in display.boxes
        if SHORTEST <= box.length / box.height <= LONGEST
        and not any(line.box.covers(box.centre) for line in display.lines)
    ]
    barren = [box for box, reading in lines if _is_barren(reading)]
    columns = 0.0
    while unread and columns < COLUMNS:
        captions = [box for box, reading in lines if stop_phrases.leads_to_maker(reading.text)]
        makers = [box for caption in captions for box in unread if is_under(box, caption)]
        best = max(makers or unread, key=lambda box: _promise(box, barren))
        unread.remove(best)
        box, reading = read_either_way(gray, best, angle)
        lines.append((box, reading))
        if _is_barren(reading):
            barren.append(box)
        columns += STRIP_HEIGHT * box.length / box.height
    return lines


def _promise(box: Box, barren: Sequence[Box]) -> float:
    distances = (math.dist(box.centre, other.centre) for other in barren)
    return min(min(distances, default=math.inf), FAR * box.height)


def _is_barren(reading: Reading) -> bool:
    text = reading.text
    is_table = stop_phrases.is_list(text) or stop_phrases.is_small_print(text, keys_in(text))
    return is_table or reading.confidence < ILLEGIBLE
