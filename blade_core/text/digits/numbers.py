"""Reads the row of digits in several ways. The check digit only rejects; it never corrects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np

from blade_core.image.arrays import Gray
from blade_core.symbology import Symbology, expand_upc_e, has_valid_check
from blade_core.text.digits.rows import ROW_PX, DigitRowCrop
from blade_core.text.engine import Model
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import ALPHABET, Reading, cut_strip, recognise

MAX_GAP_PX = 1.4 * ROW_PX  # between an outer digit and the rest
INK_LEVEL = 140  # Darker pixels are ink, in the output of `_without_bars`.
BAR_PX = int(1.1 * ROW_PX) | 1  # A vertical stroke this long is a bar, as no digit is so tall.
BAR_LEANS = (-0.14, -0.07, 0.0, 0.07, 0.14)  # pixels across for each one down
MIN_DIGITS = 6  # in a first reading, or else the row is other print

# Guard bars and quiet-zone marks are read as these. A hyphen or a word means some other number.
_ROW = re.compile(r"\W*(\d[\d |lI\"'!<>“”]*\d)\W*")
_DIGIT_COLUMNS = [ALPHABET.index(digit) for digit in "0123456789"]


@dataclass(frozen=True)
class Number:
    """One reading of the row."""

    digits: str
    confidences: tuple[float, ...]  # of each digit, from 0 to 1
    first: float  # the x of its first and last digits, in the crop
    last: float
    model: Model


def symbologies_of(digits: str) -> list[Symbology]:
    """Returns the symbologies in which these exact digits have a valid length and check digit."""
    by_length = {13: Symbology.EAN_13, 12: Symbology.UPC_A, 8: Symbology.EAN_8}
    found = []
    if len(digits) in by_length and has_valid_check(digits):
        found.append(by_length[len(digits)])
    if len(digits) == 8 and digits[0] == "0" and has_valid_check(expand_upc_e(digits)):
        found.append(Symbology.UPC_E)
    return found


def read_numbers(crop: DigitRowCrop) -> Iterator[Number]:
    """Yields up to five readings: with the guard bars erased and as printed, by both models."""
    clean = _without_bars(crop.picture)
    wide, tight = _with_outer_digits(clean, crop.row), crop.row.grown(ROW_PX / 2, 0)
    tries = (
        (clean, wide, Model.TINY),
        (clean, wide, Model.SMALL),
        (crop.picture, wide, Model.SMALL),
        (clean, tight, Model.TINY),
        (crop.picture, wide, Model.TINY),
    )
    for count, (picture, box, model) in enumerate(tries):
        reading = recognise(cut_strip(picture, box), model)
        if count == 0 and sum(map(str.isdigit, reading.text)) < MIN_DIGITS:
            return
        if _ROW.fullmatch(reading.text):
            at = [index for index, each in enumerate(reading.text) if each in "0123456789"]
            first, last = (box.point_at(reading.places[index])[0] for index in (at[0], at[-1]))
            digits = "".join(reading.text[index] for index in at)
            yield Number(
                digits, tuple(_digit_confidence(reading, i) for i in at), first, last, model
            )


def _with_outer_digits(clean: Gray, row: Box) -> Box:
    """Extends the row along the ink, because the detector often misses digits that stand apart."""
    x, y = row.centre
    band = clean[int(y - ROW_PX / 3) : int(y + ROW_PX / 3)]
    left, right = x - row.length / 2, x + row.length / 2
    inked = np.flatnonzero((band < INK_LEVEL).sum(axis=0) >= 3).tolist()
    for column in inked:
        if 0 < column - right < MAX_GAP_PX:
            right = column
    for column in reversed(inked):
        if 0 < left - column < MAX_GAP_PX:
            left = column
    return Box(((left + right) / 2, y), right - left + ROW_PX / 2, row.height, 0)


def _digit_confidence(reading: Reading, index: int) -> float:
    """Returns a digit's probability relative to all ten digits' at its CTC time step.

    A digit often shares its step with a space, which should not count against it.
    """
    step = reading.steps[int(reading.places[index] * len(reading.steps))]
    return float(step[ALPHABET.index(reading.text[index])] / max(step[_DIGIT_COLUMNS].sum(), 0.5))


def _without_bars(picture: Gray) -> Gray:
    """Erases long vertical strokes with a black-hat filter, as a guard bar would be read as 1."""
    closings = [cv2.morphologyEx(picture, cv2.MORPH_CLOSE, stroke) for stroke in _bar_kernels()]
    bars = np.minimum.reduce(closings).astype(np.float32)
    ink = bars - picture
    gain = 190 / max(float(np.percentile(ink[-2 * ROW_PX : -ROW_PX], 99)), 10)
    return np.asarray((230 - gain * ink).clip(0, 255), np.uint8)


@cache
def _bar_kernels() -> list[Gray]:
    downs = np.arange(BAR_PX)
    strokes = []
    for lean in BAR_LEANS:
        stroke = np.zeros((BAR_PX, 11), np.uint8)
        stroke[downs, 5 + np.rint(lean * (downs - BAR_PX // 2)).astype(int)] = 1
        strokes.append(stroke)
    return strokes
