"""Draw barcodes and the packs that carry them. Pictures are grey levels, as printed."""

import cv2
import numpy as np

from blade_core import Symbology
from blade_core.image.arrays import Gray, Ints
from blade_core.layouts import encode

PAPER, INK, CARD = 235, 25, 150
QUIET_MODULES = 11
_FONT = cv2.FONT_HERSHEY_SIMPLEX
_SMALL_PRINT = "Ingredients water salt sugar keep cool and dry best before end see lid 100g 4%"


def print_bars(edges: Ints, module: int, height: int = 55, caption: str = "") -> Gray:
    """A label with bars between alternate `edges`. `module` is in pixels, the rest in modules."""
    shape = (height + 16) * module, (int(edges[-1]) + 2 * QUIET_MODULES) * module
    label = np.full(shape, PAPER, np.uint8)
    for left, right in (edges.reshape(-1, 2) + QUIET_MODULES) * module:
        label[4 * module : (4 + height) * module, left:right] = INK
    write(label, caption, (QUIET_MODULES + 2) * module, (height + 13) * module, 7 * module)
    return label


def print_label(symbology: Symbology, text: str, module: int, height: int = 55) -> Gray:
    return print_bars(encode(symbology, text), module, height, caption=text)


def print_side(shape: tuple[int, int], title: str, line_height: int, seed: int) -> Gray:
    """A side of a pack: a title over lines of small print."""
    random = np.random.default_rng(seed)
    side = np.full(shape, CARD, np.uint8)
    write(side, title, line_height, 3 * line_height, int(1.6 * line_height))
    for baseline in range(5 * line_height, shape[0], line_height):
        words = " ".join(random.choice(_SMALL_PRINT.split(), 24))
        write(side, words, line_height, baseline, int(0.55 * line_height))
    return side


def stick(side: Gray, label: Gray, centre: tuple[int, int]) -> None:
    left, top = centre[0] - label.shape[1] // 2, centre[1] - label.shape[0] // 2
    side[top : top + label.shape[0], left : left + label.shape[1]] = label


def write(picture: Gray, text: str, x: int, baseline: int, height: int) -> None:
    thickness = max(1, height // 9)
    cv2.putText(picture, text, (x, baseline), _FONT, height / 25, (INK,), thickness, cv2.LINE_AA)
