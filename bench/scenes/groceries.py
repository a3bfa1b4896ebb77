"""Rendered packs for the live benchmarks. Together they use every part of the scanner."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import zxingcpp
from PIL import Image, ImageDraw, ImageFont

from blade_core import Symbology
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.layouts import encode
from blade_core.symbology import check_digit
from device.data.catalog.product import Product
from device.simulator import demo, filming, printing
from hw.camera import Camera, Frame
from hw.camera.footage import Footage, Looping

FRAMES = 12  # of each pack
FACE_S = 1.5  # for which a turning pack shows each face
AVOIDED = ("milk", "peanuts")
MISPRINT = "9527654300020"
_SIDE, _MIDDLE = (1500, 2000), (1000, 750)


@dataclass(frozen=True)
class Grocery:
    draw: Callable[[int], Gray]  # its side, as a frame of that number shows it
    answer: str  # is part of the first thing that is said
    product: Product | None = None
    headline: str = ""
    date: str = ""  # in print
    text: str = ""  # is part of what Read mode reads
    mode: str = "product"
    needs_print: bool = False  # for any answer at all

    def frame(self, number: int) -> Gray:
        return filming.film(self.draw(number), _MIDDLE, 1.0, 4 + number / 2, (1130, 630))


def _product(item: int, name: str, ingredients: str = "") -> Product:
    body = f"0952123450{item:03}"
    return Product(body + check_digit(body), name, ingredients=ingredients)


_SOUP = _product(2, "Cream of leek soup", "Water, leeks, cream (milk), wheat flour, salt")
_TABLETS = _product(3, "Hay fever tablets")
_CRATE = _product(4, "Crate of apple juice")
_RICE = _product(5, "Long grain rice")


def _plain() -> Gray:
    return np.full(_SIDE, printing.PAPER, np.uint8)


def _written(side: Gray, lines: list[str], at: tuple[int, int], size: int) -> Gray:
    picture = Image.fromarray(side)
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(size)
    for number, line in enumerate(lines):
        pen.text((at[0], at[1] + 1.35 * size * number), line, printing.INK, font, "mm")
    return np.array(picture)


def _other_code(text: str, kind: zxingcpp.BarcodeFormat, scale: int, gs1: bool = False) -> Gray:
    code = zxingcpp.create_barcode(text, kind, gs1=gs1)
    return np.asarray(zxingcpp.write_barcode_to_image(code, scale=scale), np.uint8)


def _beans(frame: int) -> Gray:
    """The first frames have a misprint, so that a scan lasts for long enough to be upset."""
    side = printing.print_side(_SIDE, "Benchmark", line_height=44, seed=0)
    text = MISPRINT if frame < FRAMES // 2 else demo.PRODUCT.gtin[1:]
    printing.stick(side, printing.print_label(Symbology.EAN_13, text, 4), _MIDDLE)
    return side


def _soup(frame: int) -> Gray:
    side = _plain()
    printing.stick(side, printing.print_label(Symbology.EAN_13, _SOUP.gtin[1:], 4), _MIDDLE)
    return _written(side, ["USE BY 23 MAR 2031"], (1000, 450), 64)


def _tablets(frame: int) -> Gray:
    side, text = _plain(), f"(01){_TABLETS.gtin}(17)320531(10)A42"
    printing.stick(side, _other_code(text, zxingcpp.BarcodeFormat.DataMatrix, 12, True), _MIDDLE)
    return side


def _crate(frame: int) -> Gray:
    side, text = _plain(), f"(01){_CRATE.gtin}"
    printing.stick(side, _other_code(text, zxingcpp.BarcodeFormat.Code128, 5, True), _MIDDLE)
    return side


def _torn_rice(frame: int) -> Gray:
    """The bars of three digits are gone, and the printed number is whole."""
    side, text = _plain(), _RICE.gtin[1:]
    bars = printing.print_bars(encode(Symbology.EAN_13, text), module=8, height=45)
    bars[:392, 640:800] = printing.PAPER
    printing.stick(side, bars, _MIDDLE)
    for digits, x, size in (text[0], 580, 72), (text[1:7], 816, 88), (text[7:], 1184, 88):
        side = _written(side, [digits], (x, 944), size)
    return side


def _front(frame: int) -> Gray:
    side = _written(_plain(), ["Golden Valley", "Porridge Oats"], (1000, 560), 170)
    return _written(side, ["Rolled from whole grains", "750 g"], (1000, 1050), 50)


def _back(frame: int) -> Gray:
    lines = [
        "Ingredients: oat flakes, sugar, roasted peanuts,",
        "sunflower oil, golden syrup, dried apple, salt.",
        "Keep in a cool and dry place, away from the sun.",
        "Once it is open, close the bag and eat within a month.",
        "",
        "Best before 17 SEP 2033",
    ]
    return _written(_plain(), lines, (1000, 540), 60)


GROCERIES = {
    "beans": Grocery(_beans, demo.PRODUCT.name, demo.PRODUCT),
    "soup": Grocery(_soup, _SOUP.name, _SOUP, date="2031-03-23"),
    "tablets": Grocery(_tablets, "2032", _TABLETS),
    "crate": Grocery(_crate, _CRATE.name, _CRATE),
    "torn rice": Grocery(_torn_rice, _RICE.name, _RICE, needs_print=True),
    "front": Grocery(_front, "It says", headline="Porridge Oats", needs_print=True),
    "back": Grocery(
        _back, "peanuts", date="2033-09-17", text="oat flakes", mode="read", needs_print=True
    ),
}


def open_turning_pack() -> Camera:
    """Both streams of a printed front, and of a barcode that the decoder tries in vain, in turn.

    The barcode's size changes with every frame, so that each of its frames changes the tone.
    """
    from blade_core.image.shrink import shrink

    def both_streams(side: Gray, scale: float, degrees: float) -> tuple[Gray, Gray]:
        full = filming.film(side, _MIDDLE, scale, degrees, (1100, 600))
        return full, shrink(as_gray(full), 3)

    front = [both_streams(_front(0), scale, 5) for scale in (0.98, 1.0)]
    barcode = [both_streams(_beans(0), scale, 15) for scale in (0.6, 1.0)]

    def frames() -> Iterator[Frame]:
        for number in itertools.count():
            now = number / filming.FPS
            full, reduced = (front, barcode)[int(now / FACE_S) % 2][number % 2]
            yield Frame(full, now, reduced)

    return Looping(Footage(frames))
