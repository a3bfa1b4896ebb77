"""Photographs generated artwork as a hand would hold it."""

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image

from bench.scenes.typefaces import degraded
from blade_core.image.arrays import Gray

EM = 48  # pixels, in the artwork
PAPER, INK = 225, 35
SEEN_EM_PX = 22, 40  # 7-point type has these at about 19 and 10 cm
SLANT_DEGREES, PERSPECTIVE = 4.0, 0.015  # standard deviations; the second is of a corner's shift
MARGIN_PX = 90


def photographed(artwork: Image.Image, random: Generator) -> Gray:
    """Slanted, in perspective and degraded. One in eight is light on dark, or upside down."""
    scale = random.uniform(*SEEN_EM_PX) / EM
    size = np.round(np.multiply(artwork.size, scale)).astype(int)
    small = cv2.resize(np.asarray(artwork), size.tolist(), interpolation=cv2.INTER_AREA)
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * size
    turn = cv2.getRotationMatrix2D((0, 0), random.normal(0, SLANT_DEGREES), 1)[:, :2]
    moved = (corners + random.normal(0, PERSPECTIVE, (4, 2)) * size) @ turn.T
    moved += MARGIN_PX - moved.min(axis=0)
    warp = cv2.getPerspectiveTransform(corners.astype(np.float32), moved.astype(np.float32))
    frame_size = np.round(moved.max(axis=0) + MARGIN_PX).astype(int).tolist()
    frame = np.asarray(cv2.warpPerspective(small, warp, frame_size, borderValue=(PAPER,)), np.uint8)
    if random.random() < 1 / 8:
        frame = 255 - frame
    return degraded(frame[::-1, ::-1] if random.random() < 1 / 8 else frame, random)
