"""Draws single characters in the training typefaces, and builds fractions as typesetters do."""

import random
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from bench.scenes.typefaces import installed_fonts
from blade_core.image.arrays import Gray
from blade_core.text.numbers.alphabet import FRACTIONS, OTHER_FRACTION

EM = 48  # pixels
ROWS, BASELINE, SIDE_ROOM = 80, 56, 12  # of a glyph's picture, in pixels
# None of these is a family of the held-out typefaces. docs/numbers.md lists their packages.
FAMILIES = (
    *("Andika", "C059", "Caladea", "Carlito", "CharisSIL", "ComicNeue", "DejaVuSans"),
    *("DejaVuSerif", "Dosis", "EBGaramond12", "GilliusADF", "Go-", "Inter-", "Karla-", "Lato"),
    *("LeagueSpartan", "LiberationMono", "LiberationSans", "LiberationSerif", "Manrope"),
    *("NimbusRoman", "NimbusSans-", "NimbusSansNarrow", "OpenSans", "Oxygen-", "P052", "Play-"),
    *("Roboto-", "RobotoCondensed", "RobotoSlab", "routed-gothic", "Tuffy"),
    *("UniversalisADF", "URWBookman", "URWGothic", "Vollkorn", "YanoneKaffeesatz"),
)
TOO_THIN = re.compile("Thin|Hairline|ExtraLight")
SLANTED = re.compile("ital|obli", re.IGNORECASE)
OTHER_FRACTIONS = ("1/5", "2/5", "3/5", "4/5", "1/6", "5/6", "1/10", "1/16", "3/16", "1/7", "1/9")


class Glyph(NamedTuple):
    ink: Gray  # ROWS high, with SIDE_ROOM before its origin and after its advance
    advance: float


def random_font(rng: random.Random) -> Path:
    """Each family is as likely as any other, and upright styles are likelier than slanted."""
    styles = _styles(rng.choice(FAMILIES))
    return rng.choices(styles, [0.25 if SLANTED.search(path.name) else 1 for path in styles])[0]


def glyph_of(character: str, font: Path, rng: random.Random) -> Glyph | None:
    """Returns None if the font lacks the character."""
    has_it = ord(character) in _code_points(font)
    if character == OTHER_FRACTION:
        return _built_fraction(*rng.choice(OTHER_FRACTIONS).split("/"), font=font, rng=rng)
    if character in FRACTIONS and not (has_it and rng.random() < 0.6):
        top, bottom = unicodedata.normalize("NFKC", character).split("\N{FRACTION SLASH}")
        return _built_fraction(top, bottom, font=font, rng=rng)
    if character == "%" and rng.random() < 0.6:
        return _other_percent_sign(rng)
    return _drawn(character, font) if has_it else None


def _other_percent_sign(rng: random.Random) -> Glyph:
    """Tables often set it small, narrow or light, and then it is very like a fraction."""
    sign, tall = _drawn("%", random_font(rng)), rng.uniform(0.65, 1.05)
    wide = tall * rng.uniform(0.65, 1.05)
    rise = rng.choice([0, 0, (1 - tall) * 0.7 * EM])
    warp = np.array([[wide, 0, (1 - wide) * SIDE_ROOM], [0, tall, (1 - tall) * BASELINE - rise]])
    size = round(wide * sign.advance) + 2 * SIDE_ROOM, ROWS
    return Glyph(np.asarray(cv2.warpAffine(sign.ink, warp, size), np.uint8), wide * sign.advance)


@cache
def _styles(family: str) -> list[Path]:
    fonts = installed_fonts()
    names = [name for name in fonts if name.startswith(family) and not TOO_THIN.search(name)]
    if not names:
        raise FileNotFoundError(f"no font of the family {family} is installed")
    return [fonts[name] for name in names]


@cache
def _code_points(font: Path) -> frozenset[int]:
    return frozenset(TTFont(font, lazy=True).getBestCmap())


@cache
def _loaded(font: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font, EM)


@cache
def _drawn(text: str, font: Path) -> Glyph:
    advance = _loaded(font).getlength(text)
    image = Image.new("L", (round(advance) + 2 * SIDE_ROOM, ROWS))
    ImageDraw.Draw(image).text((SIDE_ROOM, BASELINE), text, 255, _loaded(font), "ls")
    return Glyph(np.asarray(image), advance)


def _built_fraction(top: str, bottom: str, *, font: Path, rng: random.Random) -> Glyph:
    """Small digits on either side of a slash, or above and below a bar."""
    is_stacked = rng.random() < 0.12
    scale = rng.uniform(0.48, 0.6) if is_stacked else rng.uniform(0.45, 0.75)
    upper, lower = _drawn(top, font), _drawn(bottom, font)
    figure_height, stroke = 0.7 * EM, rng.randint(2, 4)
    if is_stacked:
        advance = scale * max(upper.advance, lower.advance) + 6
        lefts = [(advance - scale * part.advance) / 2 for part in (upper, lower)]
        bar = BASELINE - figure_height * rng.uniform(0.4, 0.5)
        baselines = [bar - 4, bar + 4 + scale * figure_height]
        ends = [(2.0, bar), (advance - 2, bar)]
    else:
        middle, gap = scale * upper.advance, EM * rng.uniform(0.02, 0.26)
        advance = middle + gap + scale * lower.advance
        lefts = [0, middle + gap]
        rise, drop = EM * rng.uniform(0, 0.1), EM * rng.choice([0, 0, rng.uniform(0, 0.15)])
        baselines = [BASELINE - (1 - scale) * figure_height - rise, BASELINE + drop]
        lean = EM * rng.uniform(0.1, 0.26)
        centre = middle + gap / 2
        ends = [(centre - lean, BASELINE + drop), (centre + lean, BASELINE - figure_height)]
    ink = np.zeros((ROWS, round(advance) + 2 * SIDE_ROOM), np.uint8)
    for part, left, baseline in zip((upper, lower), lefts, baselines, strict=True):
        shift = (1 - scale) * SIDE_ROOM + left, baseline - scale * BASELINE
        warp = np.column_stack([scale * np.eye(2), shift])
        ink = np.maximum(ink, cv2.warpAffine(part.ink, warp, ink.shape[::-1]))
    start, end = ((round(x + SIDE_ROOM), round(y)) for x, y in ends)
    cv2.line(ink, start, end, (255,), stroke - 1, cv2.LINE_AA)
    return Glyph(ink, advance)
