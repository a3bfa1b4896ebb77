"""Twenty typefaces for generated print, and the blur and noise that a camera adds.

They come in Debian's font packages, which `scripts/setup --dev` installs. Nothing is ever tuned or
trained on those in HELD_OUT, nor on other styles of their families.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator
from PIL import ImageFont

from blade_core.image.arrays import Gray

FONT_FOLDER = Path("/usr/share/fonts")


@dataclass(frozen=True)
class Typeface:
    file_name: str

    def font(self, size: float) -> ImageFont.FreeTypeFont:
        """Loads it with an em of `size` pixels."""
        try:
            return ImageFont.truetype(installed_fonts()[self.file_name], size)
        except KeyError:
            raise FileNotFoundError(
                f"{self.file_name} is not in {FONT_FOLDER}: run scripts/setup --dev"
            ) from None


TUNING = (
    Typeface("DejaVuSans.ttf"),
    Typeface("LiberationSans-Regular.ttf"),
    Typeface("LiberationSans-Bold.ttf"),
    Typeface("LiberationSerif-Regular.ttf"),
    Typeface("OpenSans-Regular.ttf"),
    Typeface("OpenSans-CondBold.ttf"),
    Typeface("RobotoCondensed-Regular.ttf"),
    Typeface("Roboto-Italic.ttf"),
    Typeface("Carlito-Regular.ttf"),
    Typeface("Caladea-Regular.ttf"),
)
HELD_OUT = (
    Typeface("PTS55F.ttf"),  # PT Sans
    Typeface("PTN57F.ttf"),  # PT Sans Narrow
    Typeface("PTF55F.ttf"),  # PT Serif
    Typeface("Cantarell-Regular.otf"),
    Typeface("Cabin-Regular.otf"),
    Typeface("Cabin-BoldItalic.otf"),
    Typeface("ClearSans-Medium.ttf"),
    Typeface("Quicksand-Medium.ttf"),
    Typeface("LinLibertine_R.otf"),
    Typeface("B612-Regular.otf"),
)


@cache
def installed_fonts() -> dict[str, Path]:
    """Each font file's path, by its name."""
    return {path.name: path for path in sorted(FONT_FOLDER.rglob("*.[ot]tf"))}


def degraded(image: Gray, random: Generator) -> Gray:
    """Adds defocus, hand shake, uneven light, noise and JPEG loss, for type of 22 pixels and up."""
    levels = cv2.GaussianBlur(image.astype(np.float32), (0, 0), random.uniform(0.5, 1.4))
    shake = np.zeros((9, 9), np.float32)
    x, y = random.normal(0, 0.6, 2).clip(-1.5, 1.5)
    for share in np.linspace(-1, 1, 9):
        shake[round(4 + share * y), round(4 + share * x)] += 1 / 9
    levels = cv2.filter2D(levels, -1, shake)
    light = cv2.resize(random.uniform(0.75, 1.05, (2, 2)).astype(np.float32), image.shape[::-1])
    noisy = levels * light + random.normal(0, random.uniform(2, 7), image.shape)
    quality = [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(60, 96))]
    _, saved = cv2.imencode(".jpg", noisy.clip(0, 255).astype(np.uint8), quality)
    return np.asarray(cv2.imdecode(saved, cv2.IMREAD_GRAYSCALE), np.uint8)
