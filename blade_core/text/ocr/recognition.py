"""Text recognition: reads one line, in the Latin alphabet only."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray, Ints
from blade_core.text.engine import STRIP_HEIGHT, Model, characters, step_probabilities
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.detection import resized

# Both recognisers know all of these. Their Chinese is masked out, as they output it for noise.
ALPHABET = (
    "",  # CTC's blank
    *map(chr, range(0x20, 0x7F)),
    *map(chr, range(0xC0, 0x100)),
    *"ŒœŸ¢£€©®™°±²³µ·¼½¾¿ªº«»•≤≥\N{MINUS SIGN}",
    *"\N{EN DASH}\N{EM DASH}\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}“”",
)
MIN_STRIP_WIDTH, MAX_STRIP_WIDTH = 16, 3200  # in pixels; the widest holds about 200 letters


@dataclass(frozen=True)
class Reading:
    """The recogniser's result for one strip: a text line, cropped and made level."""

    text: str
    confidences: tuple[float, ...]  # of each character of `text`, from 0 to 1
    places: tuple[float, ...]  # each character's position, as a share of the strip's length
    # The CTC output, time steps by ALPHABET. A row sums to under 1 where another script was likely.
    steps: Floats = field(compare=False, repr=False)

    @property
    def confidence(self) -> float:
        return sum(self.confidences) / max(len(self.confidences), 1)


def read_box(gray: Gray, box: Box, model: Model = Model.TINY) -> Reading:
    return recognise(cut_strip(gray, box), model)


def cut_strip(gray: Gray, box: Box, stretch: float = 1.0) -> Gray:
    """Returns `box` as a level image, STRIP_HEIGHT high. `stretch` above 1 widens the letters."""
    width = round(stretch * STRIP_HEIGHT * box.length / max(box.height, 1))
    width = min(max(width, MIN_STRIP_WIDTH), MAX_STRIP_WIDTH)
    # Tall letters are oversampled and then averaged, or noise and halftone dots would alias.
    oversampling = 2 ** min(max(round(math.log2(max(box.height, 1) / STRIP_HEIGHT)), 0), 2)
    columns, rows = width * oversampling, STRIP_HEIGHT * oversampling
    along, down = box.axes * [[box.length / columns], [box.height / rows]]
    first_pixel = box.corners[0] + (along + down) / 2
    warp = np.column_stack([along, down, first_pixel])
    if box.bend:
        xs, ys = np.meshgrid(np.arange(columns), np.arange(rows))
        sag = box.bend * ((xs + 0.5) / columns - 0.5) ** 2 * box.length**2 * rows / box.height
        sources = (np.dstack([xs, ys + sag, np.ones_like(xs)]) @ warp.T).astype(np.float32)
        across, downwards = cv2.split(sources)
        strip = cv2.remap(gray, across, downwards, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    else:
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        strip = cv2.warpAffine(gray, warp, (columns, rows), None, flags, cv2.BORDER_REPLICATE)
    return resized(np.asarray(strip, np.uint8), (width, STRIP_HEIGHT))


def recognise(strip: Gray, model: Model = Model.TINY) -> Reading:
    """Reads a strip from `cut_strip`."""
    return best_path(step_probabilities(strip, model)[:, _alphabet_columns(model)], ALPHABET)


def best_path(steps: Floats, alphabet: Sequence[str]) -> Reading:
    """Decodes a CTC output greedily: the likeliest character at each step, with repeats merged."""
    best = steps.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    text, confidences, places = "", [], []
    for start, end in zip(starts, [*starts[1:], len(best)], strict=True):
        character = alphabet[best[start]]
        if not character or (character == " " and text[-1:] in ("", " ")):
            continue
        text += character
        confidences.append(float(steps[start:end, best[start]].max()))
        places.append(float(start + end) / 2 / len(best))
    text = text.rstrip()
    return Reading(text, tuple(confidences[: len(text)]), tuple(places[: len(text)]), steps)


@cache
def _alphabet_columns(model: Model) -> Ints:
    column_of = {character: column for column, character in enumerate(characters(model))}
    return np.array([column_of[character] for character in ALPHABET])
