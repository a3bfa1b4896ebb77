"""Detects and reads the few large lines on the pack in the hand that may be its name."""

from dataclasses import dataclass

from blade_core.image.arrays import Gray
from blade_core.text.headline import stop_phrases
from blade_core.text.headline.prose import prose_among
from blade_core.text.headline.split_lines import split_merged_lines
from blade_core.text.headline.voting import PADDED_CROP, TALL_CROP, LargeLine, first_reading
from blade_core.text.ocr.boxes import Box, centrality, middle_box
from blade_core.text.ocr.coarse_pass import CoarsePass, area_around, scale_for
from blade_core.text.ocr.detection import find_boxes_within

DETECTOR_PIXELS = 280_000  # the largest area of the detector's input
MAX_SIDE_PX = 780  # The frame's shorter side is scaled to no more than this.
# As shares of the frame's shorter side: the ROI's margin round the coarse pass's boxes, the central
# square that it always includes, and the height of the smallest line that is kept.
MARGIN, MIDDLE = 0.1, 0.3
MIN_HEIGHT = 0.018
USUAL_NAME_LENGTH, MAX_NAME_LENGTH = 6, 18  # in line heights; a longer line is a sentence
# The time budgets for first, second and third readings, as total strip width in pixels.
FIRST_COLUMNS, SECOND_COLUMNS, THIRD_COLUMNS = 2600, 2000, 1100
# A logo gets further readings if it is among this many most prominent lines, its strip is at most
# this wide, and it has a doubtful word of this many letters.
LOGO_LINES, LOGO_COLUMNS, MIN_LOGO_LETTERS = 3, 300, 4
# A logo's word is doubtful below the first confidence. Small type below the second is not reread.
SURE_LOGO, MIN_SMALL_CONFIDENCE = (
    0.9,
    0.85,
)  # a reading's confidence; small type is hopeless below the second


@dataclass(frozen=True)
class LargeText:
    lines: list[LargeLine]
    prose: set[Box]  # the boxes of the lines that are running text
    boxes: list[Box]  # of every line in focus, read or not


def read_large_text(gray: Gray, found: CoarsePass, angle: float) -> LargeText:
    """Detects lines with the pack rotated level by `angle`, and reads the most prominent."""
    side = min(gray.shape)
    middle = middle_box(gray.shape, MIDDLE)
    area = area_around([middle, *found.boxes], angle, MARGIN * side, gray.shape)
    scale = scale_for(area.length * area.height, DETECTOR_PIXELS, MAX_SIDE_PX / side)
    detected = find_boxes_within(gray, area, scale)
    boxes = found.focus.among([box for box in detected if box.height >= MIN_HEIGHT * side])
    lines, columns = [], 0.0
    for box in sorted(boxes, key=lambda box: -_weight(box, gray.shape) * _brevity(box)):
        if columns < FIRST_COLUMNS and box.length <= MAX_NAME_LENGTH * box.height:
            lines.append(first_reading(gray, box, angle))
            columns += lines[-1].columns
    lines = split_merged_lines(gray, lines, angle)
    prose = prose_among(boxes, lines, gray.shape)
    return LargeText(_reread(gray, lines, prose), prose, boxes)


def _weight(box: Box, shape: tuple[int, ...]) -> float:
    return float(box.height * centrality(box, shape) ** 0.5)


def _brevity(box: Box) -> float:
    """A weight that falls for long lines, which are slow to read and are seldom names."""
    return float(min(USUAL_NAME_LENGTH * box.height / box.length, 1) ** 0.5)


def _reread(gray: Gray, lines: list[LargeLine], prose: set[Box]) -> list[LargeLine]:
    """Rereads the lines that could be spoken, most prominent first, within the time budgets."""
    second_left, third_left = float(SECOND_COLUMNS), float(THIRD_COLUMNS)
    confirmed: list[LargeLine] = []
    for line in sorted(lines, key=lambda line: -_weight(line.box, gray.shape) * _brevity(line.box)):
        if line.columns <= second_left and _could_be_spoken(line, prose, gray.shape):
            second_left -= line.columns
            line = line.read_wider(gray)
            if not line.is_sure(gray.shape) and line.columns <= third_left:
                line = line.read_with_larger_model(gray)
                third_left -= line.columns
                for crop in _logo_crops(line, len(confirmed)):
                    if _is_doubtful_logo(line, gray.shape):
                        line = line.read_as_logo(gray, crop)
                        third_left -= line.columns
        confirmed.append(line)
    return confirmed


def _logo_crops(line: LargeLine, rank: int) -> list[tuple[float, float, float]]:
    """Returns the crops to try: both for the most prominent line, the likelier for the next few."""
    crops = (
        [TALL_CROP, PADDED_CROP] if line.reading.text[:1].islower() else [PADDED_CROP, TALL_CROP]
    )
    if rank == 0:
        return crops
    return crops[:1] if rank < LOGO_LINES else []


def _is_doubtful_logo(line: LargeLine, shape: tuple[int, ...]) -> bool:
    if line.is_small(shape) or line.columns > LOGO_COLUMNS:
        return False
    long_words = [word for word in line.words if len(word.key) >= MIN_LOGO_LETTERS]
    return any(word.confidence < SURE_LOGO for word in long_words)


def _could_be_spoken(line: LargeLine, prose: set[Box], shape: tuple[int, ...]) -> bool:
    text, keys = line.reading.text, [word.key for word in line.words]
    if line.is_small(shape) and line.reading.confidence < MIN_SMALL_CONFIDENCE:
        return False
    if stop_phrases.BRAND_MARK.search(text):
        return True
    if (
        line.box in prose
        or stop_phrases.is_small_print(text, keys)
        or stop_phrases.is_sentence(text, keys)
    ):
        return False
    if all(
        key in stop_phrases.MARKETING_WORDS or key in stop_phrases.LINKING_WORDS for key in keys
    ):
        return False
    return sum(map(str.isalpha, text)) >= max(2, len(text) / 2) or text.endswith("+")
