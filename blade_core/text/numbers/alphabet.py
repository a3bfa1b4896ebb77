"""What the number recogniser takes in and gives out. Its training shares these definitions."""

import string

import cv2
import numpy as np

from blade_core.image.arrays import Floats, Gray

FRACTIONS = "¼½¾⅓⅔⅛⅜⅝⅞"
OTHER_FRACTION = "⅟"  # any other small fraction, such as a fifth or a sixteenth
OTHER_SYMBOL = "*"
# The first is CTC's blank. Letters have no case or accent, and every dash is a hyphen.
ALPHABET = (
    "",
    *string.digits,
    *FRACTIONS,
    OTHER_FRACTION,
    *" .,·:/-<>≤≥+±~%°()",
    OTHER_SYMBOL,
    *string.ascii_lowercase,
)
CONTRAST_WINDOW_PX = 161  # about three line heights, so that glare on one word spares the rest
MIN_SPREAD = 4.0  # grey levels; blank paper's noise must not be raised to look like ink


def normalised(strip: Gray) -> Floats:
    """Returns the strip with zero mean and unit spread around each column."""
    levels = strip.astype(np.float32)

    def local_mean(image: Floats) -> Floats:
        columns = image.mean(axis=0, keepdims=True)
        return np.asarray(cv2.blur(columns, (CONTRAST_WINDOW_PX, 1)), np.float32)

    levels -= local_mean(levels)
    return np.asarray(levels / (np.sqrt(local_mean(levels**2)) + MIN_SPREAD), np.float32)
