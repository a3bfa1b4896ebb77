"""A line of text as one OCR pass read it, and the geometry of neighbouring lines."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from blade_core.results import Point
from blade_core.text.dates.captions import Caption, find_captions, open_captions
from blade_core.text.dates.forms import DateMention, FormCertainty, find_mentions
from blade_core.text.dates.spelling import fold, rivals_of
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import ALPHABET, Reading

# A line's `date_score` is one of these, plus the confidence of its reading.
MIN_DATE_SCORE = 1.0  # a few unsure digits, as ink-jet gives when it is read badly
HINT_SCORE = 2.0  # a caption, or the shape of a date
DOUBTFUL_SCORE = 3.0  # a date, if it has a caption
CLEAR_SCORE = 4.0  # a date
MIN_LEGIBLE_CONFIDENCE = 0.9  # Noise and upside-down text are seldom read with this confidence.
MIN_EVIDENCE = 0.5  # Least divisor in `confidence_of`. A space often shares a character's CTC step.
# How far a caption may be from its date, in heights of the date's line. See `gaps`.
BESIDE_SPACE, BESIDE_STEP = 6.0, 0.6  # a caption to the left, on the same row
ABOVE_STEP = 2.0

_FOLDED = np.array([fold(character).replace("O", "0") for character in ALPHABET])
_WORD = re.compile(r"[A-Ya-y]{4}")
_DATE_SHAPE = re.compile(r"\d\d ?[./-] ?\d\d? ?[./-] ?\d|\d\d \d\d \d\d|20[23]\d\b")


@dataclass(frozen=True)
class OcrLine:
    box: Box
    reading: Reading
    view: Box | None = None  # the ROI that the pass saw, or None for the whole frame

    @property
    def text(self) -> str:
        return self.reading.text

    @cached_property
    def mentions(self) -> list[DateMention]:
        return find_mentions(self.text)

    @cached_property
    def captions(self) -> list[Caption]:
        return find_captions(self.text)

    @cached_property
    def open_captions(self) -> list[Caption]:
        """The captions after the line's last date, which may be for a date elsewhere."""
        start = self.mentions[-1].end if self.mentions else 0
        found = open_captions(self.text[start:])
        return [replace(each, start=start + each.start, end=start + each.end) for each in found]

    @property
    def is_legible(self) -> bool:
        return self.reading.confidence >= MIN_LEGIBLE_CONFIDENCE

    @property
    def has_clear_word(self) -> bool:
        return self.is_legible and _WORD.search(self.text) is not None

    @property
    def digits(self) -> int:
        return sum(map(str.isdigit, self.text))

    @property
    def legibility(self) -> float:
        """About the number of characters that were read with confidence."""
        return sum(confidence**4 for confidence in self.reading.confidences)

    @property
    def has_date_shape(self) -> bool:
        """Whether it looks like a date, even one that was misread."""
        return _DATE_SHAPE.search(self.text) is not None

    @cached_property
    def date_score(self) -> float:
        """Ranks how likely a date is in or beside this line. 0 if there is no sign of one."""
        confidence = min(self.reading.confidence, 0.999)
        if any(mention.certainty > FormCertainty.DOUBTFUL for mention in self.mentions):
            return CLEAR_SCORE + confidence
        if self.mentions:
            return DOUBTFUL_SCORE + confidence
        if self.has_date_shape or any(not each.points_elsewhere for each in self.captions):
            return HINT_SCORE + confidence
        if self.digits >= max(4, len(self.text) / 2) and confidence < MIN_LEGIBLE_CONFIDENCE:
            return MIN_DATE_SCORE + confidence
        return 0.0

    def confidence_of(self, mention: DateMention) -> float:
        """The date's lowest character confidence, counting only rivals that would change it."""
        steps, least = self.reading.steps, 1.0
        printed = fold(mention.printed)
        for index, character in enumerate(printed):
            if character.isalnum():
                step = steps[int(self.reading.places[mention.start + index] * len(steps))]
                same = step[character.replace("O", "0") == _FOLDED].sum()
                rivals = step[np.isin(_FOLDED, list(rivals_of(printed, index)))].sum()
                least = min(least, float(same / max(same + rivals, MIN_EVIDENCE)))
        return least

    @property
    def is_cut(self) -> bool:
        """Whether the ROI may have cut off part of the line."""
        return self.runs_out_of_view(self.box)

    def runs_out_of_view(self, part: Box) -> bool:
        if self.view is None:
            return False
        along, _ = offset(self.view, part.centre)
        return abs(along) + part.length / 2 + part.height > self.view.length / 2

    def part(self, start: int, end: int) -> Box:
        """The box of `text[start:end]`."""
        first, last = self.reading.places[start], self.reading.places[end - 1]
        letter = (last - first) / max(end - start - 1, 1)
        shift = ((first + last) / 2 - 0.5) * self.box.length
        x, y = self.box.centre + shift * self.box.axes[0]
        length = (last - first + letter) * self.box.length
        return replace(self.box, centre=(float(x), float(y)), length=length)


def offset(box: Box, point: Point) -> Point:
    """Where `point` lies from the centre of `box`, in pixels: along the line, and down."""
    along, down = box.axes @ np.subtract(point, box.centre)
    return float(along), float(down)


def gaps(box: Box, other: Box) -> Point:
    """(space, step) in heights of `box`: between the boxes' ends, and between their rows.

    The space is negative where they overlap along the line.
    """
    along, down = offset(box, other.centre)
    space = abs(along) - (box.length + other.length) / 2
    return space / box.height, abs(down) / box.height


def is_left_of(caption: Box, date: Box) -> bool:
    space, step = gaps(date, caption)
    return offset(date, caption.centre)[0] < 0 and space < BESIDE_SPACE and step < BESIDE_STEP


def is_above(caption: Box, date: Box) -> bool:
    space, step = gaps(date, caption)
    return offset(date, caption.centre)[1] < 0 and space < 0 and step < ABOVE_STEP
