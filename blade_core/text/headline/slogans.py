"""Finds slogans that are set on several lines, of which only one may look like a sentence."""

from collections.abc import Sequence

from blade_core.text.headline import stop_phrases
from blade_core.text.headline.certainty import is_in_lexicon
from blade_core.text.headline.voting import LargeLine
from blade_core.text.ocr.blocks import connected_groups, neighbours
from blade_core.text.ocr.boxes import Box

NEXT_LINE_GAP, MAX_HEIGHT_RATIO = 0.4, 1.6  # between a slogan's lines; the gap is in line heights
MIN_CONFIDENCE = 0.9  # of each line's reading


def slogans_among(lines: Sequence[LargeLine]) -> set[Box]:
    """Returns the boxes of stacked lines of known words that include one of SENTENCE_WORDS.

    An example is "OUR / BEST IN / EVERY".
    """
    plain = {line.box: line for line in lines if _is_plain(line)}
    boxes = list(plain)
    slogans: set[Box] = set()
    for stack in connected_groups(boxes, neighbours(boxes, 0, NEXT_LINE_GAP, MAX_HEIGHT_RATIO)):
        keys = [word.key for box in stack for word in plain[box].words]
        if len(stack) > 1 and not stop_phrases.SENTENCE_WORDS.isdisjoint(keys):
            slogans.update(stack)
    return slogans


def _is_plain(line: LargeLine) -> bool:
    is_legible = line.reading.confidence >= MIN_CONFIDENCE and bool(line.words)
    return is_legible and all(map(is_in_lexicon, line.words))
