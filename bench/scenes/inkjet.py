"""Seeded frames of ink-jet dates, and of print that only looks like them."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blade_core.image.arrays import Gray

SIZE = (768, 576)
# Five dots by seven. Each row is one digit in base 32, with the left dot as its highest bit.
# fmt: off
_GLYPHS = {
    "0": "EHHHHHE", "1": "4C4444E", "2": "EH1248V", "3": "EH161HE", "4": "26AIV22", "5": "VGU11HE",
    "6": "68GUHHE", "7": "V124888", "8": "EHHEHHE", "9": "EHHF12C", "A": "EHHVHHH", "B": "UHHUHHU",
    "C": "EHGGGHE", "D": "UHHHHHU", "E": "VGGUGGV", "F": "VGGUGGG", "G": "EHGNHHF", "H": "HHHVHHH",
    "I": "E44444E", "J": "72222IC", "K": "HIKOKIH", "L": "GGGGGGV", "M": "HRLLHHH", "N": "HHPLJHH",
    "O": "EHHHHHE", "P": "UHHUGGG", "R": "UHHUKIH", "S": "FGGE11U", "T": "V444444", "U": "HHHHHHE",
    "V": "HHHHHA4", "X": "HHA4AHH", "Y": "HHA4444", "Z": "V1248GV", ".": "00000CC", ":": "0CC0CC0",
    "/": "11248GG", "-": "000V000", " ": "0000000",
}
# fmt: on
_CAPTIONS = ("BEST BEFORE", "EXP", "USE BY", "BBE", "DLC", "MHD", "CAD", "SCAD", "THT", "")
_FORMATS = ("%d/%m/%y", "%d.%m.%Y", "%d.%m.%y", "%d %b %Y", "%Y-%m-%d", "%d-%m-%Y", "%d%b%y")


@dataclass(frozen=True)
class Stamped:
    gray: Gray
    last_day: str  # "" if the frame has none
    made: str = ""


def stamp(lines: list[str], random: Generator, pitch: float, row_step: float = 10.0) -> Gray:
    """Ink from 0 to 255. `pitch` is pixels from dot to dot, and `row_step` is in dots."""
    across = pitch * random.uniform(0.75, 1.15)
    radius, wobble = pitch * random.uniform(0.33, 0.55), pitch * random.uniform(0.02, 0.1)
    shape = (row_step * (len(lines) - 1) + 8) * pitch, (6 * max(map(len, lines)) + 1) * across
    ink = np.zeros((int(shape[0]) + 1, int(shape[1]) + 1), np.uint8)
    for row, line in enumerate(lines):
        for place, character in enumerate(line):
            dots = [[int(bits, 32) >> (4 - x) & 1 for x in range(5)] for bits in _GLYPHS[character]]
            for y, x in np.argwhere(dots):
                centre = (6 * place + x + 1) * across, (row_step * row + y + 1) * pitch
                at_x, at_y = (16 * random.normal(centre, wobble)).astype(int).tolist()
                cv2.circle(ink, (at_x, at_y), int(16 * radius), (255,), -1, cv2.LINE_AA, shift=4)
    return ink


def photograph(ink: Gray, random: Generator, degrees: float, shift: float = 0.0) -> Gray:
    """On a shaded pack, turned, and moved `shift` pixels to the right of the frame's centre."""
    rows, columns = ink.shape
    placing = cv2.getRotationMatrix2D((columns / 2, rows / 2), degrees, 1.0)
    placing[:, 2] += ((SIZE[0] - columns) / 2 + shift, (SIZE[1] - rows) / 2)
    placed = cv2.warpAffine(ink, placing, SIZE).astype(np.float32) / 255
    paper, dye = random.uniform(130, 230), random.uniform(10, 70)
    if random.random() < 0.15:
        paper, dye = dye, paper
    shade = cv2.resize(random.uniform(0.7, 1.1, (3, 4)), SIZE, interpolation=cv2.INTER_CUBIC)
    light = cv2.GaussianBlur(
        (paper + (dye - paper) * placed) * shade, (0, 0), random.uniform(0.5, 1.3)
    )
    noisy = light + random.uniform(1, 5) * random.standard_normal(light.shape)
    return np.asarray(noisy.clip(0, 255), np.uint8)


def one_date(random: Generator) -> Stamped:
    day = _any_day(random)
    line = f"{random.choice(_CAPTIONS)} {_printed(day, str(random.choice(_FORMATS)))}".strip()
    return Stamped(_any_way_up([line, _lot(random)], random), day.isoformat())


def two_dates(random: Generator) -> Stamped:
    """A production date and a last day, with captions or without."""
    made, form = _any_day(random), str(random.choice(_FORMATS))
    last = made + datetime.timedelta(int(random.integers(5, 800)))
    captions = [("MFG ", "EXP "), ("PROD ", "BB "), ("P:", "E:"), ("", "")][random.integers(4)]
    lines = [captions[0] + _printed(made, form), captions[1] + _printed(last, form)]
    return Stamped(_any_way_up(lines, random), last.isoformat(), made.isoformat())


def made_only(random: Generator) -> Stamped:
    made = _any_day(random)
    caption = random.choice(["MFG", "PROD", "PACKED ON", "FAB", "MFD"])
    lines = [f"{caption} {_printed(made, str(random.choice(_FORMATS)))}", _lot(random)]
    return Stamped(_any_way_up(lines, random), "", made.isoformat())


def cut_off(random: Generator) -> Stamped:
    """The frame's edge takes the end of the year, or the start of the day."""
    day = _any_day(random)
    text = _printed(day, str(random.choice(["%d.%m.%Y", "%d %b %Y", "%d/%m/%Y"])))
    side = int(random.choice([-1, 1]))
    line = f"EXP {text}" if side > 0 else text
    ink = stamp([line], random, random.uniform(3, 5))
    lost = random.uniform(0.5, 3.2) * ink.shape[1] / len(line)
    shift = side * ((SIZE[0] - ink.shape[1]) / 2 + lost)
    return Stamped(photograph(ink, random, random.uniform(-4, 4), shift), day.isoformat())


def no_date(random: Generator) -> Stamped:
    day = _any_day(random)
    time = f"{random.integers(1, 13):02}:{random.integers(1, 13):02}:{random.integers(19, 40)}"
    look_alikes = [time, f"LOT {day:%d%m%y}", f"{day:%d%m%y}", f"L{day:%y%m%d}", f"{day:%m.%y} EUR"]
    return Stamped(_any_way_up([str(random.choice(look_alikes)), _lot(random)], random), "")


KINDS: tuple[Callable[[Generator], Stamped], ...] = (
    one_date, one_date, two_dates, two_dates, made_only, cut_off, no_date,
)  # fmt: skip


def scene(seed: int) -> tuple[str, Stamped]:
    kind = KINDS[seed % len(KINDS)]
    return kind.__name__, kind(np.random.default_rng(seed))


def _any_way_up(lines: list[str], random: Generator) -> Gray:
    pitch = min(random.uniform(2.4, 5), 470 / (6 * max(map(len, lines))))
    ink = stamp(lines, random, pitch, row_step=random.uniform(8.3, 12))
    return photograph(ink, random, random.uniform(0, 360))


def _any_day(random: Generator) -> datetime.date:
    return datetime.date(2019, 1, 1) + datetime.timedelta(int(random.integers(4000)))


def _printed(day: datetime.date, form: str) -> str:
    return day.strftime(form).upper()


def _lot(random: Generator) -> str:
    return f"L{random.integers(1000, 99999)} {random.integers(24):02}:{random.integers(60):02}"
