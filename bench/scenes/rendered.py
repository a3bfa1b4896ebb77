"""Seeded frames of barcodes and look-alikes, with a camera's and a pack's faults."""

import math
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import cv2
import numpy as np
from numpy.random import Generator

from blade_core import Symbology
from blade_core.image.arrays import Floats, Gray, Ints
from blade_core.layouts import encode
from blade_core.symbology import RETAIL, gtin_of, has_valid_check
from device.simulator import printing
from device.simulator.numbers import random_number

SIZE = (512, 384)
PRINT_MODULE = 4  # pixels on the printed label
GAMMA = 2.2

cv2.setNumThreads(1)


@dataclass(frozen=True)
class View:
    """How a label is photographed."""

    module: float  # pixels
    blur: float  # the PSF's standard deviation across the bars, in modules
    kernel: str = "gaussian"  # or "disc" for defocus, or "motion"
    degrees: float = 0.0
    slant: float = 0.0  # the far end's loss of scale, as a share
    wrap: float = 0.0  # radians of can on each side of the label's middle
    crease: float = 0.0  # modules of local displacement
    glare: float = 0.0  # as a share of the paper's brightness
    exposure: float = 1.0
    noise: float = 2.0  # grey levels
    shift: tuple[float, float] = (0.0, 0.0)  # pixels from the frame's centre
    size: tuple[int, int] = SIZE


@dataclass(frozen=True)
class Scene:
    label: Gray
    view: View
    gtin: str | None  # the only read that is not wrong
    random: Generator

    def shoot(self) -> Gray:
        """A frame. Each has its own noise, shade, glare and creases."""
        return photograph(self.label, self.view, self.random)


def photograph(label: Gray, view: View, random: Generator) -> Gray:
    light = _project(((label / 255) ** GAMMA).astype(np.float32), view, random)
    light = np.asarray(cv2.filter2D(light, -1, _blur_kernel(view)), np.float32)
    y, x = np.ogrid[: view.size[1], : view.size[0]]
    spot_x, spot_y = np.array(view.size) / 2 + random.normal(0, 25 * view.module, 2)
    radius = random.uniform(5, 20) * view.module
    spot = np.exp(-(((x - spot_x) / radius) ** 2)) * np.exp(-(((y - spot_y) / radius / 2) ** 2))
    shade = 1 + random.uniform(-0.6, 0.6) * (x / view.size[0] - 0.5)
    lit = (view.exposure * (light * shade + view.glare * spot)).astype(np.float32)
    gray = 255 * lit.clip(0, 1) ** (1 / GAMMA) + view.noise * random.standard_normal(
        lit.shape, np.float32
    )
    result: Gray = gray.clip(0, 255).round().astype(np.uint8)
    return result


def _project(label: Floats, view: View, random: Generator) -> Floats:
    rows, columns = label.shape
    across = np.linspace(-1, 1, columns)
    if view.wrap:  # Resample the label as it looks round a can.
        across = np.arcsin((across * view.wrap).clip(-1, 1)) / view.wrap
    ripples = np.sin(
        across * random.uniform(4, 9) + np.linspace(0, 2, rows)[:, None] + random.uniform(0, 6)
    )
    xs = ((across + 1) * (columns - 1) / 2 + ripples * view.crease * PRINT_MODULE).astype(
        np.float32
    )
    ys = np.broadcast_to(np.arange(rows, dtype=np.float32)[:, None], xs.shape).copy()
    surround = (random.uniform(0.02, 0.8),)
    bent = cv2.remap(label, xs, ys, cv2.INTER_LINEAR, borderValue=surround)
    scale = view.module / PRINT_MODULE
    bent = cv2.GaussianBlur(bent, (0, 0), 0.35 / scale)  # the pixels' own aperture
    cos, sin = (
        scale * math.cos(math.radians(view.degrees)),
        scale * math.sin(math.radians(view.degrees)),
    )
    centring = np.array([[1, 0, -columns / 2], [0, 1, -rows / 2], [0, 0, 1]])
    turning = np.array([[cos, -sin, 0], [sin, cos, 0], [view.slant / columns, 0, 1]])
    placing = np.array(
        [
            [1, 0, view.size[0] / 2 + view.shift[0]],
            [0, 1, view.size[1] / 2 + view.shift[1]],
            [0, 0, 1],
        ]
    )
    projected = cv2.warpPerspective(
        bent, placing @ turning @ centring, view.size, borderValue=surround
    )
    return np.asarray(projected, np.float32)


def _blur_kernel(view: View) -> Floats:
    deviation = max(view.blur * view.module, 0.05)
    reach = math.ceil(3 * deviation)
    y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    if view.kernel == "gaussian":
        kernel = np.exp(-(x**2 + y**2) / (2 * deviation**2))
    elif view.kernel == "disc":
        kernel = (2 * deviation + 0.5 - np.hypot(x, y)).clip(0, 1)
    else:
        cos, sin = math.cos(math.radians(view.degrees)), math.sin(math.radians(view.degrees))
        along = (math.sqrt(3) * deviation + 0.5 - np.abs(x * cos + y * sin)).clip(0, 1)
        kernel = along * (1 - np.abs(y * cos - x * sin)).clip(0, 1)
    normalised: Floats = (kernel / kernel.sum()).astype(np.float32)
    return normalised


def any_view(random: Generator) -> View:
    def sometimes(low: float, high: float) -> float:
        return random.uniform(low, high) if random.random() < 0.3 else 0.0

    return View(
        module=random.uniform(1.6, 3.4),
        blur=random.uniform(0.1, 0.9),
        kernel=str(random.choice(["gaussian", "disc", "motion"])),
        degrees=random.uniform(0, 360),
        slant=random.uniform(-0.25, 0.25),
        wrap=sometimes(0.3, 0.9),
        crease=sometimes(0.1, 0.5),
        glare=sometimes(0.2, 1.0),
        exposure=random.uniform(0.15, 1.0),
        noise=random.uniform(0.5, 6),
    )


def any_label(random: Generator) -> tuple[Gray, str]:
    symbology = RETAIL[random.integers(len(RETAIL))]
    text = random_number(symbology, random)
    return _printed(encode(symbology, text), random, text), gtin_of(symbology, text)


def plain_label(random: Generator) -> tuple[Gray, str]:
    text = random_number(Symbology.EAN_13, random)
    return printing.print_label(Symbology.EAN_13, text, PRINT_MODULE), text.zfill(14)


def _printed(edges: Ints, random: Generator, caption: str = "") -> Gray:
    label = printing.print_bars(edges, PRINT_MODULE, int(random.integers(20, 60)), caption)
    if random.random() < 0.3:  # The ink spread, or starved, by an eighth of a module on each side.
        spread = cv2.erode if random.random() < 0.7 else cv2.dilate
        label = np.asarray(spread(label, np.ones((1, 2), np.uint8)), np.uint8)
    return 255 - label if random.random() < 0.1 else label


def legible(random: Generator) -> Scene:
    label, gtin = any_label(random)
    return Scene(label, any_view(random), gtin, random)


def blurred(random: Generator) -> Scene:
    label, gtin = any_label(random)
    view = replace(any_view(random), blur=random.uniform(1.0, 2.6))
    return Scene(label, view, gtin, random)


def too_small(random: Generator) -> Scene:
    label, gtin = any_label(random)
    view = replace(any_view(random), module=random.uniform(0.45, 1.2))
    return Scene(label, view, gtin, random)


def cut_off(random: Generator) -> Scene:
    label, gtin = any_label(random)
    view = replace(any_view(random), degrees=random.choice([0, 180]) + random.uniform(-20, 20))
    inside = random.uniform(-0.1, 0.45) * label.shape[1] / PRINT_MODULE * view.module
    view = replace(view, shift=(SIZE[0] / 2 - inside, 0.0))
    return Scene(label, view, gtin, random)


def covered(random: Generator) -> Scene:
    """A code occluded by a sticker as white as the paper, by a finger, or by a shadow."""
    label, gtin = any_label(random)
    width = int(random.uniform(0.05, 0.6) * label.shape[1])
    left = random.choice([0, label.shape[1] - width, random.integers(label.shape[1] - width)])
    label[:, left : left + width] = random.choice([label[0, 0], random.integers(20, 235)])
    return Scene(label, any_view(random), gtin, random)


def misprint(random: Generator) -> Scene:
    """A wrong check digit, or any one wrong digit, from sharp to barely legible."""
    symbology = RETAIL[random.integers(len(RETAIL))]
    text = valid = random_number(symbology, random)
    first = 1 if symbology == Symbology.UPC_E else 0  # Its number system is not in the bars.
    while has_valid_check(gtin_of(symbology, text)):
        place = len(valid) - 1 if random.random() < 0.5 else random.integers(first, len(valid))
        text = valid[:place] + str(random.integers(10)) + valid[place + 1 :]
    view = replace(any_view(random), module=random.uniform(1, 3.4), blur=random.uniform(0.1, 1.5))
    return Scene(_printed(encode(symbology, text), random, text), view, None, random)


def other_symbology(random: Generator) -> Scene:
    symbols = _other_symbols()
    return _look_alike(symbols[random.integers(len(symbols))], random)


def stripes(random: Generator) -> Scene:
    """Random stripes, half of them between an EAN's guards."""
    widths = random.choice([1, 2, 3, 4], 2 * random.integers(12, 34) + 1, p=[0.5, 0.28, 0.15, 0.07])
    if random.random() < 0.5:
        widths[:3] = widths[-3:] = 1
    return _look_alike(np.cumsum([0, *widths]), random)


def text(random: Generator) -> Scene:
    """Small print, or tall narrow lettering."""
    side = printing.print_side(
        (400, 600), "Illinois 111 mill", int(random.integers(10, 40)), int(random.integers(2**31))
    )
    side = np.repeat(side, random.choice([1, 3, 8]), axis=0)[:600]
    return Scene(side, any_view(random), None, random)


def _look_alike(edges: Ints, random: Generator) -> Scene:
    view = any_view(random)
    view = replace(
        view, module=min(view.module, 340 / int(edges[-1])), blur=random.uniform(0.1, 1.6)
    )
    return Scene(_printed(edges, random), view, None, random)


@cache
def _other_symbols() -> list[Ints]:
    """Edges of other symbologies and of EAN add-ons, from zint."""
    random = np.random.default_rng(0)
    lengths = {
        "CODE128": (2, 16), "CODE39": (2, 7), "CODE93": (2, 9), "C25INTER": (4, 14),
        "MSI_PLESSEY": (3, 9), "CODE11": (3, 9), "DBAR_OMN": (13, 13), "EANX": (5, 5),
    }  # fmt: skip
    symbols = []
    for name, (fewest, most) in lengths.items():
        numbers = [random.integers(0, 10, random.integers(fewest, most + 1)) for _ in range(300)]
        batch = "".join("".join(map(str, digits)) + "\n" for digits in numbers)
        command = ["zint", "-b", name, "--batch", "--dump", "-i", "-"]
        dumps = subprocess.run(command, input=batch, capture_output=True, text=True, check=True)
        for dump in dumps.stdout.splitlines():
            bits = "".join(f"{int(nibble, 16):04b}" for nibble in dump.replace(" ", "")).strip("0")
            symbols.append(np.flatnonzero(np.diff([0, *map(int, bits), 0])))
    return symbols


HAZARDS: tuple[Callable[[Generator], Scene], ...] = (
    blurred, blurred, too_small, cut_off, covered, covered,
    other_symbology, other_symbology, stripes, text,
)  # fmt: skip


def hazard(seed: int) -> tuple[str, Scene]:
    """The kind's name and the scene, for a frame that is designed to cause a wrong read."""
    kind = HAZARDS[seed % len(HAZARDS)]
    return kind.__name__, kind(np.random.default_rng(seed))
