"""Tell a can from a box: by a Hough circle on its end, or by the curvature of lines round it.

The middle of a can is nearer than its sides. So a ring that lies `y` pixels from the lens's axis
sags by about `y * radius / focal length`, with all three in pixels, whatever the distance.
"""

import itertools
from typing import NamedTuple

import cv2
import numpy as np

from blade_core.image.arrays import Doubles, Floats
from blade_core.pack_view.outline import PackMask, Rectangle

MIN_CURVATURE = 0.06  # of `curvature_of`. Arched logos and the seams of bags reach about 0.03.
MAX_WIDTH = 0.75  # of the frame's shorter side. A hand cannot close round anything wider.
FOCAL_SHARE = 0.75  # of the frame's longer side, as on a Camera Module 3
# The pack is rectified with its axis upright, and cut into vertical strips and horizontal bands.
COLUMNS, STRIPS, BAND_ROWS, MAX_BANDS = 96, 12, 32, 20
COVERED = 0.9  # of the pack's width: its very edges are too foreshortened
SAGS = np.arange(-10, 11)  # rows from the middle of a line to its ends
SLANTS = 1.5 * np.arange(-8, 9)  # likewise
STRETCHES = (0.7, 1.0, 1.4)  # The radius and the lens are known only roughly.
LEANS = np.linspace(-0.25, 0.25, 7)  # radians, towards the camera


class _EndSearch(NamedTuple):
    min_share: float  # of the length that is searched
    roundness: float  # `param2` of OpenCV's HOUGH_GRADIENT_ALT: 1 for a perfect circle
    pixels: int  # That length is shrunk to so many.


# A plain lid is no part of the body. It is small beside the hand, and so must be rounder.
IN_BODY, IN_OUTLINE = _EndSearch(0.6, 0.8, 128), _EndSearch(0.35, 0.85, 160)
END_SHARE = 0.6  # of the outline's width. A smaller circle may be a logo.
CANNY_THRESHOLD = 80  # Canny's upper threshold, inside the Hough transform


def is_curved(outline: PackMask) -> bool:
    """Whether lines on the pack curve as on a can.

    A hand spoils the whole outline, and a plain pack has little body, so both are tried.
    """
    parts = (part for part in (outline.body, outline.whole) if _fits_a_hand(outline, part))
    return any(curvature_of(outline, part) > MIN_CURVATURE for part in parts)


def is_a_disc(outline: PackMask) -> bool:
    """Whether the pack shows a large circle: a can's end, or a large round logo."""
    if not _fits_a_hand(outline, outline.body):
        return False
    searches = (outline.body, IN_BODY), (outline.whole, IN_OUTLINE)
    return any(_has_a_disc(outline, part, search) for part, search in searches)


def _fits_a_hand(outline: PackMask, part: Rectangle) -> bool:
    return bool(part.width <= MAX_WIDTH * min(outline.picture.shape))


def curvature_of(outline: PackMask, body: Rectangle) -> float:
    """How much better its edges fit a can's rings than straight lines, or the opposite bow."""
    edges, heights = _rectified_gradient(outline, body)
    fits = _fits(edges)
    bands = np.arange(len(fits))

    def fit(sign: int) -> float:
        totals = []
        for stretch, lean in itertools.product(STRETCHES, LEANS):
            radius = stretch * COLUMNS / COVERED / 2
            sags = sign * radius * (heights + lean) * _sagitta(np.array(COVERED))
            places = np.round(sags).clip(SAGS[0], SAGS[-1]).astype(int) - SAGS[0]
            totals.append(fits[bands, places].sum())
        return float(max(totals))

    return fit(1) / max(fit(0), fit(-1), 1e-9) - 1


def _sagitta(shares: Doubles) -> Doubles:
    """A circle's sagitta at so many radii to the side, in radii."""
    return np.asarray(1 - np.sqrt(1 - shares**2), np.float64)


def _rectified_gradient(outline: PackMask, body: Rectangle) -> tuple[Floats, Doubles]:
    """The gradient along the pack (rows by STRIPS), and each band's radians off axis."""
    step = COVERED * body.width / COLUMNS
    down = np.array([np.cos(np.radians(body.angle)), np.sin(np.radians(body.angle))])
    across = np.array([down[1], -down[0]])
    bands = min(int(1.1 * body.length / step) // BAND_ROWS + 1, MAX_BANDS)
    rows = bands * BAND_ROWS
    origin = body.centre - step * (across * COLUMNS / 2 + down * rows / 2)
    level = _sampled(outline, np.column_stack([step * across, step * down, origin]), rows, COLUMNS)
    slope = np.asarray(cv2.Sobel(level, cv2.CV_32F, 0, 1), np.float32)
    slope = np.sign(slope) * np.sqrt(np.abs(slope))  # so that one bold edge does not decide
    middle = np.divide(outline.picture.shape[::-1], 2)
    heights_px = (origin - middle) @ down + step * BAND_ROWS * (np.arange(bands) + 0.5)
    focal_px = FOCAL_SHARE * max(outline.picture.shape)
    return slope.reshape(rows, STRIPS, -1).mean(axis=2), heights_px / focal_px


def _fits(edges: Floats) -> Doubles:
    """Bands by SAGS: how well a band's edges line up along that curve, at its best slant."""
    shares = (np.arange(STRIPS) + 0.5) / STRIPS * 2 - 1
    bow = _sagitta(COVERED * shares) / _sagitta(np.array(COVERED))
    shifts = -SAGS[:, None, None] * (bow - bow.mean()) + SLANTS[None, :, None] * shares
    margin = int(np.abs(shifts).max()) + 2
    padded = np.pad(edges.T, ((0, 0), (margin, margin)))
    shifted = np.lib.stride_tricks.sliding_window_view(padded, len(edges), axis=1)
    lines = shifted[np.arange(STRIPS), np.round(shifts).astype(int) + margin].sum(axis=2)
    energy = np.square(lines).reshape(len(SAGS), len(SLANTS), -1, BAND_ROWS).sum(axis=3)
    return np.asarray(np.sqrt(energy.max(axis=1)).T, np.float64)


def _has_a_disc(outline: PackMask, part: Rectangle, search: _EndSearch) -> bool:
    step, side = part.length / search.pixels, 3 * search.pixels // 2
    origin = np.subtract(part.centre, step * side / 2)
    patch = _sampled(outline, np.column_stack([step * np.eye(2), origin]), side, side)
    radii = round(search.min_share * search.pixels / 2), round(0.6 * search.pixels)
    circles = cv2.HoughCircles(
        patch, cv2.HOUGH_GRADIENT_ALT, 1.5, side, None, CANNY_THRESHOLD, search.roundness, *radii
    )
    if circles is None:
        return False
    return bool(2 * step * circles[0, :, 2].max() > END_SHARE * outline.width)


def _sampled(outline: PackMask, warp: Doubles, rows: int, columns: int) -> cv2.typing.MatLike:
    """An affine resampling, with a pyramid against aliasing. `warp` maps result to image."""
    picture: cv2.typing.MatLike = outline.picture
    while np.hypot(*warp[:, 0]) > 1.7:
        picture, warp = cv2.pyrDown(picture), warp / 2
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(picture, warp, (columns, rows), None, flags, cv2.BORDER_REPLICATE)
