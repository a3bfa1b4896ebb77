"""Text detection: finds the lines in an image, at any angle, from a DBNet probability map."""

import math

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray
from blade_core.text.engine import text_probabilities
from blade_core.text.ocr.boxes import Box

# The detector marks each line's core: a shrunken band along its middle. A pixel with more than this
# probability belongs to one.
CORE_THRESHOLD = 0.25
MIN_SCORE = 0.45  # the mean probability over a core
MIN_CORE_PX = 2  # A thinner core is noise.
# A core is grown back to the whole line by this times its area over its perimeter (Liao et al.,
# "Real-time scene text detection with differentiable binarization", eq. 10).
UNCLIP_RATIO = 1.5
# In core heights. A shorter core's shape shows its letters, not the curve of its line.
MIN_CURVED_LENGTH = 5


def find_boxes(gray: Gray, scale: float = 1.0, follow_curves: bool = False) -> list[Box]:
    """Returns the lines in `gray`, detected in a copy `scale` times its size.

    Time is proportional to the copy's area. Boxes are in `gray`'s pixels. Each runs along its
    longer side, and may be upside down. With `follow_curves`, a box is fitted to its line's middle,
    and bends as print on a can does.
    """
    rows, columns = gray.shape
    size = max(round(columns * scale), 1), max(round(rows * scale), 1)
    likelihood = text_probabilities(resized(gray, size))
    cores = (likelihood > CORE_THRESHOLD).astype(np.uint8)
    contours, _ = cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    boxes = []
    for contour in contours:
        (x, y), (length, height), angle = cv2.minAreaRect(contour)
        if min(length, height) < MIN_CORE_PX:
            continue
        score = _mean_inside(likelihood, contour)
        if score < MIN_SCORE:
            continue
        if height > length:
            length, height, angle = height, length, angle + 90
        core = Box((x, y), length, height, (angle + 90) % 180 - 90, score)
        if follow_curves and length > MIN_CURVED_LENGTH * height:
            core = _fit_parabola(core, contour)
        margin = UNCLIP_RATIO * core.length * core.height / (2 * (core.length + core.height)) + 0.5
        x, y = np.add(core.centre, 0.5) * (columns, rows) / size - 0.5
        length, height = core.length / scale, core.height / scale
        core = Box((float(x), float(y)), length, height, core.angle, score, core.bend * scale)
        boxes.append(core.grown(margin / scale, margin / scale))
    return boxes


def _fit_parabola(core: Box, contour: cv2.typing.MatLike) -> Box:
    """Fits a parabola to the core's pixels. Its height is then that of the line, not of its arc."""
    left, top, inside = _filled(contour)
    pixels = np.argwhere(inside)[:, ::-1] + (left, top)
    along, down = ((pixels - core.centre) @ core.axes.T).T
    bend, slope, offset = np.polyfit(along, down, 2).tolist()
    x, y = core.centre + offset * core.axes[1]
    angle = core.angle + math.degrees(math.atan(slope))
    height = min(len(pixels) / core.length, core.height)
    return Box((float(x), float(y)), core.length, height, angle, core.score, bend)


def find_boxes_within(
    gray: Gray, area: Box, scale: float, follow_curves: bool = False
) -> list[Box]:
    """Returns the lines in the ROI `area`, which is first rotated level to suit the detector."""
    rows, columns = gray.shape
    small = resized(gray, (max(round(columns * scale), 1), max(round(rows * scale), 1)))
    size = max(round(area.length * scale), 1), max(round(area.height * scale), 1)
    origin = np.array(area.corners[0])
    level = cv2.warpAffine(
        small,
        np.column_stack([*area.axes, (origin + 0.5) * scale - 0.5]),
        size,
        flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
        borderValue=cv2.mean(small),
    )
    boxes = []
    for box in find_boxes(np.asarray(level, np.uint8), follow_curves=follow_curves):
        x, y = origin + np.divide(box.centre, scale) @ area.axes
        angle = (area.angle + box.angle) % 360
        length, height = box.length / scale, box.height / scale
        boxes.append(Box((float(x), float(y)), length, height, angle, box.score, box.bend * scale))
    return boxes


def resized(gray: Gray, size: tuple[int, int]) -> Gray:
    """Returns `gray` at `size`, which is columns by rows, without aliasing."""
    image: cv2.typing.MatLike = gray
    # Halving is many times quicker than averaging by any other factor.
    while image.shape[1] >= 2 * size[0] and image.shape[0] >= 2 * size[1]:
        half = image.shape[1] // 2, image.shape[0] // 2
        image = cv2.resize(image, half, interpolation=cv2.INTER_LINEAR)
    return np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_LINEAR), np.uint8)


def _mean_inside(likelihood: Floats, contour: cv2.typing.MatLike) -> float:
    left, top, inside = _filled(contour)
    height, width = inside.shape
    return float(likelihood[top : top + height, left : left + width][inside > 0].mean())


def _filled(contour: cv2.typing.MatLike) -> tuple[int, int, Gray]:
    """Returns the left and top of the contour's bounds, and a mask of what it encloses."""
    left, top, width, height = cv2.boundingRect(contour)
    inside = np.zeros((height, width), np.uint8)
    cv2.drawContours(inside, [contour], 0, (1,), cv2.FILLED, offset=(-left, -top))
    return left, top, inside
