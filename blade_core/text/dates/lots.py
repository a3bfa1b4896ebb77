"""Read a printed lot number. A wrong one could clear a recalled pack, so any doubt means none."""

import re
from collections.abc import Callable

from blade_core.image.arrays import Gray
from blade_core.text.dates import phrases
from blade_core.text.dates.candidates import same_place
from blade_core.text.dates.captions import find_captions
from blade_core.text.dates.coarse_pass import coarse_pass
from blade_core.text.dates.ocr_lines import OcrLine, gaps, offset
from blade_core.text.dates.reading import THOROUGH, anywhere
from blade_core.text.dates.reread_roi import END_MARGIN, REREAD_SETTINGS, reread_roi
from blade_core.text.dates.spelling import fold
from blade_core.text.frame_size import SMALLEST_SIDE
from blade_core.text.ocr.boxes import Box, frame_box

MIN_CONFIDENCE = 0.8  # of each character, in a reading that counts
MIN_READINGS = 3  # of the five passes, and no reading may differ
MIN_CHARACTERS = 3
MAX_WORD_GAP = 1.5  # line heights. Print that follows more closely may be the rest of the number.
MAX_ROIS = 3  # With more lines that look like a lot, none is read.

# An L with a number before it and a space after it is litres.
_LOT = re.compile(
    rf"(?:(?:{phrases.LOT.pattern})[ .:#°º]*|(?<![A-Z\d])L(?:[.:] ?|(?<!\d L) |(?=\d)))"
    r"(?P<number>[A-Z\d]+(?:[./-][A-Z\d]+)*)"
)
_TIME = re.compile(r"\d\d:\d\d")


def read_lot(gray: Gray, is_wanted: Callable[[Box], bool] = anywhere) -> str:
    """The code after "Lot", "L" or the like, in capitals. "" if it is unsure, or two differ.

    The coarse pass and each reread of its ROI vote. They differ in crop, scale and recogniser.
    """
    if min(gray.shape) < SMALLEST_SIDE:
        return ""
    coarse_lines = coarse_pass(gray, THOROUGH[0], [], is_wanted)
    seeds = [line for line in coarse_lines if _numbers_in(line)]
    if len(seeds) > MAX_ROIS:
        return ""
    lots = {_agreed(gray, seed, coarse_lines) for seed in seeds}
    return lots.pop() if len(lots) == 1 else ""


def whole_number(line: OcrLine) -> tuple[str, float] | None:
    """The line's lot and its lowest character confidence. None unless it clearly ends."""
    matches = _numbers_in(line)
    if len(matches) != 1:
        return None
    start, end = matches[0].span("number")
    rest = line.text[end:].strip(" .,;")
    captions = find_captions(rest)
    # "LOT 12 A4" may be one number or two.
    if rest and not (_TIME.match(rest) or (captions and captions[0].start == 0)):
        return None
    return matches[0]["number"], min(line.reading.confidences[start:end])


def _numbers_in(line: OcrLine) -> list[re.Match[str]]:
    return [
        match
        for match in _LOT.finditer(fold(line.text))
        if len(match["number"]) >= MIN_CHARACTERS and any(map(str.isdigit, match["number"]))
    ]


def _agreed(gray: Gray, seed: OcrLine, coarse_lines: list[OcrLine]) -> str:
    first = whole_number(seed)
    if first is None or _may_run_on(seed, coarse_lines, gray.shape):
        return ""
    readings = [first]
    for settings in REREAD_SETTINGS:
        for line in reread_roi(gray, seed.box, settings):
            if same_place(seed.box, line.box) and _numbers_in(line):
                reading = whole_number(line)
                if reading is None or reading[0] != first[0]:
                    return ""
                readings.append(reading)
    sure = sum(confidence >= MIN_CONFIDENCE for _, confidence in readings)
    return first[0] if sure >= MIN_READINGS else ""


def _may_run_on(line: OcrLine, others: list[OcrLine], shape: tuple[int, ...]) -> bool:
    """Whether the frame's edge, or text other than a caption, comes straight after the line."""
    box = line.box.grown(END_MARGIN * line.box.height, 0)
    if not frame_box(shape).covers(box.point_at(1 + box.height / box.length)):
        return True
    for other in others:
        space, step = gaps(box, other.box)
        follows = offset(box, other.box.centre)[0] > box.length / 2
        if follows and space < MAX_WORD_GAP and step < 0.5 and not other.captions:
            return True
    return False
