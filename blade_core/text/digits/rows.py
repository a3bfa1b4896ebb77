"""Finds the row of digits under a barcode, and crops it level, together with its bars."""

import math
from dataclasses import dataclass, replace

import cv2
import numpy as np

from blade_core.image.arrays import Gray
from blade_core.results import Point, Region
from blade_core.text.ocr.boxes import Box, enclosing, turn_between
from blade_core.text.ocr.detection import find_boxes_within, resized

REGION_PX = 200  # The region is scaled to this length for the text detector.
REACH = 1.25  # region lengths on each side of its centre: it may be one half of a torn code
MAX_SLANT_DEGREES = 25  # degrees between the digits and the region
# Groups of digits are one row within this gap and this vertical offset, in row heights.
GROUP_GAP, ROW_STEP = 2.5, 0.5
MIN_ROW_LENGTH = 0.4  # of the region's length
MAX_ROWS = 2

# The row's height in the crop, and the crop's margins in row heights.
ROW_PX = 48
BESIDE, ABOVE, BELOW = 5, 5, 1


@dataclass(frozen=True)
class DigitRowCrop:
    """A row of digits, upright and dark on light, with the bars above it."""

    picture: Gray
    row: Box  # in `picture`
    area: Box  # where `picture` lies in the frame
    region_centre: Point  # in `picture`

    def in_frame(self, column: float, line: float) -> Point:
        scale = self.area.height / len(self.picture)
        x, y = self.area.corners[0] + scale * np.array([column, line]) @ self.area.axes
        return float(x), float(y)


def rows_under(gray: Gray, region: Region) -> list[Box]:
    """Returns the text lines at either end of the bars, nearest first.

    Each is oriented so that the bars are above it.
    """
    (x0, y0), (x1, y1) = region.start, region.end
    angle = math.degrees(math.atan2(y1 - y0, x1 - x0))
    height = max(region.height, 0.5 * region.length) + 0.9 * region.length
    area = Box(region.centre, 2 * REACH * region.length, height, angle)
    boxes = find_boxes_within(gray, area, REGION_PX / region.length)
    rows = []
    for facing in (angle, angle + 180):
        parallel = [box.facing(facing) for box in boxes]
        parallel = [
            box for box in parallel if abs(turn_between(box.angle, facing)) < MAX_SLANT_DEGREES
        ]
        rows += _joined(
            [box for box in parallel if _offset(box, region.centre)[1] < -box.height / 2]
        )
    rows = [row for row in rows if _is_under(row, region)]
    rows.sort(key=lambda row: -_offset(row, region.centre)[1])
    return [_as_long_as(row, region) for row in rows[:MAX_ROWS]]


def crop_digit_row(gray: Gray, row: Box, region: Region) -> DigitRowCrop:
    """Crops `row` and the bars above it, and inverts them if the print is light on dark."""
    x, y = row.centre - (ABOVE - BELOW) / 2 * row.height * row.axes[1]
    area = replace(row, centre=(float(x), float(y)))
    area = area.grown(BESIDE * row.height, (ABOVE + BELOW) / 2 * row.height)
    scale = ROW_PX / row.height
    size = round(area.length * scale), round(area.height * scale)
    oversampling = math.ceil(1 / scale)  # Thin bars would alias if they were sampled coarsely.
    along, down = area.axes / scale / oversampling
    fine = cv2.warpAffine(
        gray,
        np.column_stack([along, down, area.corners[0]]),
        (size[0] * oversampling, size[1] * oversampling),
        flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP,
        borderMode=cv2.BORDER_REPLICATE,
    )
    picture = resized(np.asarray(fine, np.uint8), size)
    digits = picture[ABOVE * ROW_PX : -BELOW * ROW_PX, BESIDE * ROW_PX : -BESIDE * ROW_PX]
    dark, paper, light = np.percentile(digits, (5, 50, 95))
    if light - paper > 1.3 * (paper - dark):
        picture = 255 - picture
    level_row = Box((size[0] / 2, (ABOVE + 0.5) * ROW_PX), row.length * scale, ROW_PX, 0)
    aim_x, aim_y = level_row.centre + scale * np.array(_offset(row, region.centre))
    return DigitRowCrop(picture, level_row, area, (float(aim_x), float(aim_y)))


def _offset(box: Box, point: Point) -> Point:
    along, down = box.axes @ np.subtract(point, box.centre)
    return float(along), float(down)


def _as_long_as(row: Box, region: Region) -> Box:
    """Extends the row to the region's ends, as the detector may have missed a group of digits."""
    ends = [_offset(row, end)[0] for end in (region.start, region.end)]
    left, right = min(*ends, -row.length / 2), max(*ends, row.length / 2)
    x, y = row.centre + (left + right) / 2 * row.axes[0]
    return replace(row, centre=(float(x), float(y)), length=right - left)


def _is_under(row: Box, region: Region) -> bool:
    is_long = row.length > max(MIN_ROW_LENGTH * region.length, 2.5 * row.height)
    return is_long and abs(_offset(row, region.centre)[0]) < row.length / 2


def _joined(boxes: list[Box]) -> list[Box]:
    """Joins into rows the groups of digits that the guard bars separate."""
    rows: list[Box] = []
    for box in sorted(boxes, key=lambda each: -each.length):
        for index, row in enumerate(rows):
            along, down = _offset(row, box.centre)
            gap = abs(along) - (row.length + box.length) / 2
            is_in_line = abs(down) < ROW_STEP * row.height and box.height < 1.5 * row.height
            if is_in_line and gap < GROUP_GAP * row.height:
                extent = enclosing(each.extent(row.angle) for each in (row, box))
                rows[index] = extent.as_box(row.angle)
                break
        else:
            rows.append(box)
    return rows
