"""Tells running text, tables and slogans from a name, by the stack that each line is in."""

import re
from collections.abc import Sequence

from blade_core.text.headline import stop_phrases
from blade_core.text.headline.certainty import is_in_lexicon
from blade_core.text.headline.voting import LargeLine
from blade_core.text.ocr.blocks import connected_groups, neighbours
from blade_core.text.ocr.boxes import Box

MAX_PROSE_HEIGHT = 0.045  # as a share of the frame's shorter side
LONG_LINE = 9  # in line heights; a longer line may be prose at any size, seen from close by
MAX_HEIGHT_RATIO, NEXT_LINE_GAP = 1.35, 0.6  # between a stack's lines; the gap is in line heights
# A stack is prose if it has this many lines, or this total length in line heights.
PROSE_LINES, PROSE_LENGTH = 5, 32
TABLE_LINES = 2  # A stack is a table if this many of its lines match `is_small_print`.
# A few capitalised words with no punctuation, as in a name that is stacked on a narrow side.
TITLE = re.compile(r"(?:[A-ZÀ-Ý][\w']++[ ®™°]*){2,3}|[A-ZÀ-Ý][a-zà-ÿ]{5,}")
SLOGAN_GAP, SLOGAN_HEIGHT_RATIO = 0.4, 1.6  # between a slogan's lines; the gap is in line heights
MIN_SLOGAN_CONFIDENCE = 0.9  # of each line's reading


def prose_among(
    boxes: Sequence[Box], lines: Sequence[LargeLine], shape: tuple[int, ...]
) -> set[Box]:
    """Returns the boxes that are part of a paragraph or a table. `boxes` has unread lines too."""
    read = {line.box.centre: line for line in lines}
    small = [
        read[box.centre].box if box.centre in read else box
        for box in boxes
        if box.height < MAX_PROSE_HEIGHT * min(shape) or box.length > LONG_LINE * box.height
    ]
    prose: set[Box] = set()
    for stack in connected_groups(small, neighbours(small, 0, NEXT_LINE_GAP, MAX_HEIGHT_RATIO)):
        small_print = sum(_is_small_print(read[box.centre]) for box in stack if box.centre in read)
        length = sum(box.length / box.height for box in stack)
        if small_print >= TABLE_LINES:
            prose.update(stack)
        elif len(stack) >= PROSE_LINES or length >= PROSE_LENGTH:
            prose.update(box for box in stack if not _is_title(read.get(box.centre)))
    return prose


def _is_title(line: LargeLine | None) -> bool:
    return line is not None and bool(TITLE.fullmatch(line.reading.text))


def _is_small_print(line: LargeLine) -> bool:
    return stop_phrases.is_small_print(line.reading.text, [word.key for word in line.words])


def slogans_among(lines: Sequence[LargeLine]) -> set[Box]:
    """Returns the boxes of stacked lines of known words that include one of SENTENCE_WORDS.

    Only one line of a slogan may look like a sentence, as in "OUR / BEST IN / EVERY".
    """
    plain = {line.box: line for line in lines if _is_plain(line)}
    boxes = list(plain)
    slogans: set[Box] = set()
    for stack in connected_groups(boxes, neighbours(boxes, 0, SLOGAN_GAP, SLOGAN_HEIGHT_RATIO)):
        keys = [word.key for box in stack for word in plain[box].words]
        if len(stack) > 1 and not stop_phrases.SENTENCE_WORDS.isdisjoint(keys):
            slogans.update(stack)
    return slogans


def _is_plain(line: LargeLine) -> bool:
    is_legible = line.reading.confidence >= MIN_SLOGAN_CONFIDENCE and bool(line.words)
    return is_legible and all(map(is_in_lexicon, line.words))
