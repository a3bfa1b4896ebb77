"""Summarise a frame for guidance: the target's position, size and speed, and the lighting."""

import math
from dataclasses import dataclass, replace

import numpy as np

from blade_core.guidance.feedback import (
    NOMINAL_MODULES,
    SQUARE_MODULE,
    BarcodeFraming,
    Optics,
    alignment_score,
    framing_of,
    size_band,
    size_score,
    square_band,
)
from blade_core.guidance.tracking import Track
from blade_core.image.arrays import Gray
from blade_core.results import Region

DARK_LEVEL = 45  # mean grey level
DARK_LUX = 30.0  # for a camera that tells the light but not its gain
HIGH_GAIN = 5.5  # sensor gain near its limit: libcamera goes no higher than 6 or 8
DIM_LEVEL = 105  # mean grey level: auto-exposure aims for about 120
WELL_LIT_LEVEL = 200  # grey level of the brightest block in the middle
BLANK_DETAIL = 1.5  # grey levels between neighbouring blocks
SATURATED = 248  # grey level
OFF_AIM_LEVEL = 3  # of alignment; the controller does not call that well placed
GLARE_SHARE = 0.08  # of the barcode's length
_GLARE_LINE = np.linspace(-0.25, 1.25, 151)  # a hundred steps to that length


@dataclass(frozen=True)
class Sighting:
    """Where the followed code is in one frame, and how well it is framed."""

    track: int
    framing: BarcodeFraming
    offset: tuple[float, float]  # of its centre: -1 at the frame's left or top, 1 at the other side
    size: float  # 1 inside the good band, less if too far away, more if too near
    speed: float = 0.0  # barcode lengths a second
    diagonal: bool = False
    glare: bool = False


@dataclass(frozen=True)
class Light:
    dark: bool = False
    blank: bool = False  # nothing to see, as when the lens rests on a pack


def sight(
    gray: Gray,
    track: Track,
    shape: tuple[int, int],
    optics: Optics | None,
    before: BarcodeFraming | None,
) -> Sighting:
    """The track's sighting. `track` and `shape` are at full resolution; `gray` may be smaller."""
    region = track.region
    shortest, longest = size_band(shape, optics)
    if track.candidate.square:
        shortest, longest = square_band(shortest, longest, track.candidate.modules)
    size = track.length / min(max(track.length, shortest), longest)
    framing = framing_of(
        size_score(track.length, shortest, longest), alignment_score(region, shape), before
    )
    offset = 2 * region.centre[0] / shape[1] - 1, 2 * region.centre[1] / shape[0] - 1
    angle = math.degrees(
        math.atan2(region.end[1] - region.start[1], region.end[0] - region.start[0])
    )
    glare = _has_glare(gray, region.scaled(max(gray.shape) / max(shape)))
    is_diagonal = 25 < angle % 90 < 65 and not track.candidate.square
    # A small 2D code crosses many of its own lengths at a speed that would not smear a barcode.
    speed = track.speed
    if track.candidate.square:
        speed *= track.candidate.modules * SQUARE_MODULE / NOMINAL_MODULES
    return Sighting(track.number, framing, offset, size, speed, is_diagonal, glare)


def off_aim(sighting: Sighting) -> Sighting:
    """Caps the alignment level, for a code that must be centred before it may be read."""
    alignment = min(sighting.framing.alignment, OFF_AIM_LEVEL)
    return replace(sighting, framing=replace(sighting.framing, alignment=alignment))


def judge_light(gray: Gray, lux: float | None, gain: float | None = None) -> Light:
    """Whether the frame is dark, and whether it is featureless.

    Auto-exposure hides darkness, so the sensor's `gain` counts too. `lux` is used only without it,
    because how much light is enough differs fivefold from camera to camera.
    """
    sample = gray[::8, ::8]
    rows, columns = sample.shape[0] // 3, sample.shape[1] // 3
    if min(rows, columns) < 2:
        return Light()
    bands = sample[: 3 * rows, : 3 * columns].reshape(rows, 3, -1).sum(axis=1, dtype=np.uint16)
    blocks = (bands[:, 0::3] + bands[:, 1::3] + bands[:, 2::3]) / 9
    # The brightest part decides: a lit label on a dark table needs no torch.
    dark = blocks.max() < 2 * DARK_LEVEL and blocks.mean() < DARK_LEVEL
    if gain is not None:
        # Only the middle can excuse a dim picture, or a lamp at the edge of the view would.
        middle = blocks[rows // 4 : rows - rows // 4, columns // 4 : columns - columns // 4]
        dark |= gain >= HIGH_GAIN and blocks.mean() < DIM_LEVEL and middle.max() < WELL_LIT_LEVEL
    elif lux is not None:
        dark |= lux < DARK_LUX
    detail = float(np.abs(np.diff(blocks)).mean())
    return Light(bool(dark), detail < BLANK_DETAIL)


def _has_glare(gray: Gray, region: Region) -> bool:
    """Whether a stretch on or beside the bars is saturated, while most of their spaces are not."""
    (x0, y0), (x1, y1) = region.start, region.end
    xs = np.minimum(np.maximum(x0 + _GLARE_LINE * (x1 - x0), 0), gray.shape[1] - 1)
    ys = np.minimum(np.maximum(y0 + _GLARE_LINE * (y1 - y0), 0), gray.shape[0] - 1)
    line = gray[ys.astype(np.intp), xs.astype(np.intp)]
    if np.count_nonzero(line >= SATURATED) <= 100 * GLARE_SHARE:
        return False
    bars = line[25:126].astype(np.int16)
    peaks = bars[1:-1][(bars[1:-1] > bars[:-2]) & (bars[1:-1] >= bars[2:])]
    return bool(np.count_nonzero(peaks >= SATURATED) <= 0.4 * len(peaks))
