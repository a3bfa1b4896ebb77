"""Seeded labels with their numbers printed as on packs, and then damaged or misprinted."""

import subprocess
from collections.abc import Callable
from dataclasses import replace
from io import BytesIO

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from bench.scenes.rendered import PRINT_MODULE, Scene, View, any_view
from blade_core import Symbology
from blade_core.image.arrays import Gray
from blade_core.layouts import encode
from blade_core.symbology import RETAIL, check_digit, gtin_of, has_valid_check
from device.simulator.numbers import random_number
from device.simulator.printing import INK, PAPER, QUIET_MODULES, print_bars

BARS_TOP, BARS_HEIGHT = 4, 45  # modules
FOOT = (BARS_TOP + BARS_HEIGHT) * PRINT_MODULE  # the row of pixels where the bars end
# For each digit, the module under which it is centred; then the modules of the long guard bars.
_LEFT, _RIGHT = [6.5 + 7 * n for n in range(6)], [53.5 + 7 * n for n in range(6)]
_PLACES = {
    Symbology.EAN_13: ([-5, *_LEFT, *_RIGHT], (0, 2, 46, 48, 92, 94)),
    Symbology.UPC_A: ([-5, *_LEFT[1:], *_RIGHT[:-1], 100], (0, 2, 46, 48, 92, 94)),
    Symbology.EAN_8: ([*_LEFT[:4], *(at - 14 for at in _RIGHT[:4])], (0, 2, 32, 34, 64, 66)),
    Symbology.UPC_E: ([-5, *_LEFT, 56], (0, 2, 46, 48, 50)),
}


def print_label(symbology: Symbology, bars: str, digits: str) -> Gray:
    """`bars` is the number that the bars spell, and `digits` the one printed under them."""
    image = Image.fromarray(print_bars(encode(symbology, bars), PRINT_MODULE, BARS_HEIGHT))
    draw, (places, guards) = ImageDraw.Draw(image), _PLACES[symbology]
    for module in guards:
        left = (QUIET_MODULES + module) * PRINT_MODULE
        draw.rectangle((left, FOOT, left + PRINT_MODULE - 1, FOOT + 5 * PRINT_MODULE), INK)
    for digit, place in zip(digits, places, strict=True):
        is_small = symbology != Symbology.EAN_13 and not 0 < place < guards[-1]
        font = ImageFont.load_default((8 if is_small else 11) * PRINT_MODULE)
        at = (QUIET_MODULES + place) * PRINT_MODULE, FOOT + 9.5 * PRINT_MODULE
        draw.text(at, digit, INK, font, anchor="ms")
    return np.array(image)


def covered(random: Generator) -> Scene:
    """A finger or a sticker hides some of the bars, but not the digits."""
    label, gtin = _any_label(random)
    label[:FOOT, _any_columns(label, random, 0.45)] = random.choice([PAPER, 60, 140])
    return Scene(label, _view(random), gtin, random)


def mostly_covered(random: Generator) -> Scene:
    label, gtin = _any_label(random)
    label[:FOOT, : int(random.uniform(0.5, 0.65) * label.shape[1])] = random.choice([PAPER, 100])
    return Scene(label, _view(random), gtin, random)


def glared(random: Generator) -> Scene:
    """A streak of light along the bars, which fades towards the digits."""
    label, gtin = _any_label(random)
    y, x = np.mgrid[: label.shape[0], : label.shape[1]]
    across = (x / label.shape[1] - random.uniform(0.2, 0.8)) / random.uniform(0.05, 0.16)
    streak = 400 * np.exp(-(across**2)) * np.interp(y, (FOOT - 10, FOOT + 10), (1, 0.3))
    return Scene((label + streak).clip(0, 255).astype(np.uint8), _view(random), gtin, random)


def torn(random: Generator) -> Scene:
    """A ragged strip is gone. It may take parts of digits, or whole ones."""
    label, gtin = _any_label(random)
    columns = _any_columns(label, random, 0.4)
    depth = FOOT + int(random.uniform(-1, 11) * PRINT_MODULE)
    for row, drift in enumerate(np.cumsum(random.normal(0, 1, depth)).astype(int)):
        label[row, max(columns.start + drift, 0) : max(columns.stop + drift, 0)] = PAPER
    return Scene(label, _view(random), gtin, random)


def misprinted(random: Generator) -> Scene:
    """Bars and digits alike have one wrong digit, and some bars may be covered."""
    symbology, _, wrong = _any_misprint(random)
    label = print_label(symbology, wrong, wrong)
    if random.random() < 0.5:
        label[:FOOT, _any_columns(label, random, 0.45)] = PAPER
    view = replace(_view(random), module=random.uniform(1.2, 3.4), blur=random.uniform(0.1, 1.3))
    return Scene(label, view, None, random)


def bars_misprinted(random: Generator) -> Scene:
    """The digits are a valid number, but one digit of the bars differs."""
    symbology, valid, wrong = _any_misprint(random)
    return Scene(print_label(symbology, wrong, valid), _view(random), None, random)


def other_number(random: Generator) -> Scene:
    """The bars are a sister product's, with the same first digits."""
    digits = random_number(Symbology.EAN_13, random)
    body = f"{digits[:9]}{(int(digits[9:12]) + random.integers(1, 1000)) % 1000:03}"
    label = print_label(Symbology.EAN_13, body + check_digit(body), digits)
    return Scene(label, _view(random), (body + check_digit(body)).zfill(14), random)


def neighboured(random: Generator) -> Scene:
    """A code that has lost its digits and some bars, straight above or below a whole one."""
    (label, gtin), (other, _) = (_any_label(random, Symbology.EAN_13) for _ in range(2))
    label[FOOT:], label[:, _any_columns(label, random, 0.3)] = PAPER, PAPER
    if random.random() < 0.5:
        stack = [other, label, np.full_like(other, PAPER)]
    else:
        stack = [np.full_like(other, PAPER), label[:FOOT], other[FOOT - 8 * PRINT_MODULE :]]
    view = replace(_view(random), module=random.uniform(1.8, 2.4), slant=0.0)
    return Scene(np.vstack(stack), view, gtin, random)


def other_symbology(random: Generator) -> Scene:
    """An ITF or Code 128 symbol whose printed number is, or ends in, a valid EAN."""
    digits = random_number(Symbology(random.choice(RETAIL)), random)
    name = str(random.choice(["C25INTER", "CODE128"]))
    command = ["zint", "-b", name, "-d", digits, "--scale=2", "-w", "10", "--direct"]
    png = subprocess.run([*command, "--filetype=PNG"], capture_output=True, check=True).stdout
    label = np.array(Image.open(BytesIO(png)).convert("L")).clip(INK, PAPER)
    label = np.asarray(cv2.copyMakeBorder(label, 20, 20, 0, 0, cv2.BORDER_CONSTANT, value=(PAPER,)))
    return Scene(label.astype(np.uint8), replace(_view(random), module=2.8), None, random)


KINDS: tuple[Callable[[Generator], Scene], ...] = (
    covered, mostly_covered, glared, torn, torn,
    misprinted, bars_misprinted, other_number, neighboured, other_symbology,
)  # fmt: skip


def scene(seed: int) -> tuple[str, Scene]:
    kind = KINDS[seed % len(KINDS)]
    return kind.__name__, kind(np.random.default_rng(seed))


def _any_label(random: Generator, symbology: Symbology | None = None) -> tuple[Gray, str]:
    symbology = symbology or _any_symbology(random)
    text = random_number(symbology, random)
    return print_label(symbology, text, text), gtin_of(symbology, text)


def _any_symbology(random: Generator) -> Symbology:
    weighted = (*RETAIL, Symbology.EAN_13, Symbology.EAN_13, Symbology.UPC_A)
    return weighted[random.integers(len(weighted))]


def _any_misprint(random: Generator) -> tuple[Symbology, str, str]:
    symbology = _any_symbology(random)
    wrong = valid = random_number(symbology, random)
    while has_valid_check(gtin_of(symbology, wrong)):
        place = random.integers(1, len(valid))
        wrong = valid[:place] + str(random.integers(10)) + valid[place + 1 :]
    return symbology, valid, wrong


def _any_columns(label: Gray, random: Generator, most: float) -> slice:
    width = int(random.uniform(0.08, most) * label.shape[1])
    left = int(random.integers(label.shape[1] - width))
    return slice(left, left + width)


def _view(random: Generator) -> View:
    view = replace(any_view(random), module=random.uniform(2, 3.4), blur=random.uniform(0.1, 0.7))
    return replace(view, size=(640, 480))
