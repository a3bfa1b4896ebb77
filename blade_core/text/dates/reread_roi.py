"""The later OCR passes: detect and read one ROI again, deskewed and with ink-jet dots joined."""

from dataclasses import dataclass

import cv2
import numpy as np

from blade_core.image.arrays import Gray
from blade_core.text.dates.ocr_lines import MIN_DATE_SCORE, OcrLine, gaps
from blade_core.text.dates.rows import join_words, read_rows
from blade_core.text.engine import Model
from blade_core.text.ocr.boxes import Box, turn_between
from blade_core.text.ocr.detection import find_boxes, resized
from blade_core.text.ocr.recognition import cut_strip, recognise

REACH_ALONG, REACH_DOWN = 5.0, 3.5  # ROI margins in line heights, for a caption or second date
LINE_PX = 48  # the line's height in the patch
MAX_SLANT = 25  # degrees from the line, for its neighbours
MAX_ROWS = 6
END_MARGIN = 0.2  # line heights added to a box, so as not to clip its first or last digit


@dataclass(frozen=True)
class RereadSettings:
    """One pass's settings. Passes differ as much as they can, so that their errors differ too."""

    detector_px: int  # the line's height, as the detector sees it
    blur: float  # Gaussian sigma, in pixels of the patch
    thicken: int  # side of the erosion kernel that spreads the ink, in pixels; 0 for none
    stretch: float  # factor on the letters' width
    model: Model


REREAD_SETTINGS = (
    RereadSettings(detector_px=28, blur=1.0, thicken=0, stretch=1.0, model=Model.SMALL),
    RereadSettings(detector_px=40, blur=1.2, thicken=3, stretch=1.3, model=Model.TINY),
    RereadSettings(detector_px=20, blur=1.6, thicken=2, stretch=0.75, model=Model.SMALL),
    RereadSettings(detector_px=34, blur=0.6, thicken=0, stretch=1.3, model=Model.SMALL),
)


def roi_around(line: Box) -> Box:
    return line.grown(REACH_ALONG * line.height, REACH_DOWN * line.height)


def reread_roi(gray: Gray, line: Box, settings: RereadSettings) -> list[OcrLine]:
    """Reads the rows in the ROI round `line`. Their boxes are in `gray`'s pixels."""
    roi, scale = roi_around(line), LINE_PX / line.height
    patch = _join_dots(_cut_patch(gray, roi, scale), settings)
    found = (box.facing(0) for box in find_boxes(patch, settings.detector_px / LINE_PX))
    level = [box for box in found if abs(turn_between(0, box.angle)) < MAX_SLANT]
    rows = [row for row in join_words(level) if _is_whole(row, len(patch))]
    middle = Box((patch.shape[1] / 2, patch.shape[0] / 2), line.length * scale, LINE_PX, 0)
    rows.sort(key=lambda row: max(gaps(middle, row)[0], 0) / 2 + gaps(middle, row)[1])

    def read(row: Box) -> OcrLine:
        box = row.grown(END_MARGIN * row.height, 0)
        return OcrLine(box, recognise(cut_strip(patch, box, settings.stretch)))

    ocr_lines = []
    for row in rows[:MAX_ROWS]:
        for ocr_line in read_rows(patch, row, read):
            reading = ocr_line.reading
            if (
                settings.model != Model.TINY
                and ocr_line.date_score >= MIN_DATE_SCORE
                and ocr_line.digits
            ):
                reading = recognise(
                    cut_strip(patch, ocr_line.box, settings.stretch), settings.model
                )
            ocr_lines.append(OcrLine(_in_frame(ocr_line.box, roi, scale), reading, view=roi))
    return ocr_lines


def _is_whole(row: Box, patch_height: int) -> bool:
    margin = 0.55 * row.height
    return row.length > row.height and margin < row.centre[1] < patch_height - margin


def _cut_patch(gray: Gray, roi: Box, scale: float) -> Gray:
    oversampling = 2 if scale < 0.7 else 1  # Coarse sampling would miss small dots.
    size = round(roi.length * scale), round(roi.height * scale)
    along, down = roi.axes / scale / oversampling
    patch = cv2.warpAffine(
        gray,
        np.column_stack([along, down, roi.corners[0]]),
        (size[0] * oversampling, size[1] * oversampling),
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    )
    return resized(np.asarray(patch, np.uint8), size)


def _join_dots(patch: Gray, settings: RereadSettings) -> Gray:
    """The patch as dark on light, with its contrast stretched and its ink-jet dots merged."""
    top, left = int(REACH_DOWN * LINE_PX), int(REACH_ALONG * LINE_PX)
    line = np.s_[top:-top, left:-left]
    dark, paper, light = np.percentile(patch[line], (3, 50, 97))
    image: cv2.typing.MatLike = 255 - patch if light - paper > 1.5 * (paper - dark) else patch
    if settings.thicken:
        image = cv2.erode(image, np.ones((settings.thicken, settings.thicken), np.uint8))
    image = cv2.GaussianBlur(image, (0, 0), settings.blur)
    dark, light = np.percentile(image[line], (1, 99))
    gain = 160 / max(light - dark, 20)
    return np.asarray((50 + (image - dark) * gain).clip(0, 255), np.uint8)


def _in_frame(box: Box, roi: Box, scale: float) -> Box:
    x, y = roi.corners[0] + np.array(box.centre) / scale @ roi.axes
    return Box((float(x), float(y)), box.length / scale, box.height / scale, roi.angle + box.angle)
