"""Sets words as a line of a paragraph, and returns what a camera and the detector would cut."""

import random
import unicodedata
from itertools import chain
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Floats, Gray
from blade_core.text.engine import STRIP_HEIGHT
from blade_core.text.numbers.alphabet import ALPHABET, OTHER_SYMBOL
from number_training.glyphs import BASELINE, EM, ROWS, SIDE_ROOM, glyph_of, random_font
from number_training.text import endless_words

STRIP_WIDTH = 256
MIDDLE = BASELINE - 0.3 * EM  # the row on which the detector centres its box
SAME_CLASS = str.maketrans("\N{EN DASH}\N{MINUS SIGN}µßœ;", "--ubo:")


def sample(rng: random.Random, noise: Generator) -> tuple[Gray, list[int]]:
    """Returns a strip, and its characters as indices into ALPHABET."""
    box_height = EM * rng.triangular(0.8, 2.1, 1.2)
    widening = rng.choice([1, 1, rng.uniform(0.5, 1), rng.uniform(0.6, 1.5)]) * rng.uniform(
        0.9, 1.15
    )
    width = round(STRIP_WIDTH / STRIP_HEIGHT * box_height / widening)
    ink, text = _set_line(random_font(rng), width, rng)
    height_px = round(np.exp(rng.uniform(np.log(17), np.log(60))))
    coverage = _cut_out(_with_surroundings(ink, rng), box_height, height_px, rng)
    seen = _photographed(coverage, height_px * EM / box_height, rng, noise)
    strip = cv2.resize(seen, (STRIP_WIDTH, STRIP_HEIGHT), interpolation=cv2.INTER_CUBIC)
    return np.asarray(strip, np.uint8), [_class_of(character) for character in text]


def _set_line(font: Path, width: int, rng: random.Random) -> tuple[Gray, str]:
    ink = np.zeros((ROWS, width + 2 * SIDE_ROOM), np.uint8)
    tracking = EM * rng.choices([0, rng.uniform(-0.06, 0.06), rng.uniform(0, 0.2)], [5, 4, 1])[0]
    space = EM * rng.choice([rng.uniform(0.16, 0.33), rng.uniform(0.2, 0.6)]) + 2 * max(tracking, 0)
    if "Mono" in font.name:
        space = 0.6 * EM + tracking
    x, text = EM * rng.uniform(0.1, 0.9), ""
    end = width - 3 if rng.random() < 0.8 else rng.uniform(0.3, 1) * width
    for character in chain.from_iterable(f"{word} " for word in endless_words(rng)):
        if character == " ":
            x, text = x + space, text.rstrip() + " "
            font = random_font(rng) if rng.random() < 0.05 else font
        elif glyph := glyph_of(character, font, rng):
            if x + glyph.advance > end:
                break
            place = ink[:, round(x) : round(x) + glyph.ink.shape[1]]
            np.maximum(place, glyph.ink[:, : place.shape[1]], out=place)
            x, text = x + glyph.advance + tracking + rng.gauss(-0.2, 0.6), text + character
    return ink[:, SIDE_ROOM:-SIDE_ROOM], text.strip()


def _add_upright_rule(ink: Gray, line: Gray, rng: random.Random) -> None:
    """Draws a solid or dashed rule, or the label's edge, before or after the line's text."""
    printed = np.flatnonzero(line.any(axis=0))
    if not len(printed):
        return
    gap, thickness = rng.randint(3, 25), rng.choice([2, 3, 4, 6, 10, 100])
    start = printed[-1] + gap if rng.random() < 0.5 else printed[0] - gap - thickness
    period = rng.choice([1, 1, rng.randint(6, 18)])
    rows = (np.arange(len(ink)) + rng.randrange(period)) % period < 0.6 * period
    ink[rows, max(start, 0) : max(start + thickness, 0)] = rng.randint(100, 255)


def _with_surroundings(line: Gray, rng: random.Random) -> Gray:
    """Adds the lines above and below, and a table's rules. The result is three times as high."""
    ink = np.pad(line, ((ROWS, ROWS), (0, 0)))
    leading = round(EM * rng.uniform(0.98, 1.45))
    for side in (-1, 1):
        chance = rng.random()
        if chance < 0.55:
            place = ink[ROWS + side * leading :][:ROWS]
            np.maximum(place, np.roll(line, rng.randrange(line.shape[1]), axis=1), out=place)
        elif chance < 0.75:
            row = round(ROWS + MIDDLE + side * EM * rng.uniform(0.5, 0.8))
            ink[row : row + rng.randint(1, 5)] = 255
    if rng.random() < 0.3:
        _add_upright_rule(ink, line, rng)
    if rng.random() < 0.03:  # An ink-jet or a coarse screen prints in dots.
        pitch = rng.randint(4, 6)
        ink[::pitch], ink[:, ::pitch] = 0, 0
        ink[1::pitch], ink[:, 1::pitch] = 0, 0
    if rng.random() < 0.3:  # Ink spreads, and so does light round reversed type.
        change = rng.choice([cv2.dilate, cv2.dilate, cv2.erode])
        ink = np.asarray(change(ink, np.ones((2, 2), np.uint8)), np.uint8)
    return ink


def _cut_out(ink: Gray, box_height: float, height_px: int, rng: random.Random) -> Floats:
    """Samples the box at the camera's resolution, a little off centre, slanted and curved."""
    columns = round(height_px * STRIP_WIDTH / STRIP_HEIGHT)
    along = np.linspace(-1, 1, 2 * columns, dtype=np.float32)
    down = np.linspace(-0.5, 0.5, 2 * height_px, dtype=np.float32)[:, None] * box_height
    slant = rng.gauss(0, rng.choice([0.04, 0.04, 0.04, 0.15]))
    drift = EM * (rng.gauss(0, 0.08) + slant * along + rng.gauss(0, 0.03) * along**2)
    xs = (along + 1) / 2 * (ink.shape[1] - 1) + rng.gauss(0, 0.08) * down
    fine = cv2.remap(
        ink,
        xs.astype(np.float32),
        (ROWS + MIDDLE + down + drift).astype(np.float32),
        cv2.INTER_LINEAR,
    )
    coarse = cv2.resize(fine, (columns, height_px), interpolation=cv2.INTER_AREA)
    return np.asarray(coarse / 255, np.float32)


def _photographed(ink: Floats, em_px: float, rng: random.Random, noise: Generator) -> Gray:
    def patchy(spread: float, columns: int) -> Floats:
        patches = noise.normal(0, spread, (2, columns)).astype(np.float32)
        return np.asarray(cv2.resize(patches, ink.shape[::-1]), np.float32)

    across, down = (max(em_px * rng.uniform(0.01, 0.06), 0.3),) * 2
    across, down = across * rng.uniform(0.8, 1.3), down * rng.uniform(0.8, 1.3)
    soft = cv2.GaussianBlur(ink, (0, 0), across, sigmaY=down) ** np.exp(rng.gauss(0, 0.25))
    if rng.random() < 0.3:  # A camera sharpens its picture.
        soft = soft + rng.uniform(0.3, 1.2) * (soft - cv2.GaussianBlur(soft, (0, 0), 1.5))
    contrast = rng.uniform(35, 200)
    paper = rng.uniform(contrast + 10, 245)
    levels = paper - contrast * (soft * (1 + patchy(0.13, 6)) + patchy(0.07, rng.randint(2, 9)))
    grain = noise.standard_normal(ink.shape, np.float32) * contrast * rng.uniform(0.005, 0.07)
    if rng.random() < 0.4:
        grain = np.asarray(1.5 * cv2.GaussianBlur(grain, (0, 0), 0.7), np.float32)
    image = np.asarray(levels + grain).clip(0, 255).astype(np.uint8)
    if rng.random() < 0.5:
        _, saved = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(35, 90)])
        image = np.asarray(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE), np.uint8)
    return 255 - image if rng.random() < 0.25 else image


def _class_of(character: str) -> int:
    plain = character.lower().translate(SAME_CLASS)
    if plain.isalpha():
        plain = unicodedata.normalize("NFD", plain)[0]
    return ALPHABET.index(plain if plain in ALPHABET else OTHER_SYMBOL)
