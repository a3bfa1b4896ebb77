"""A generated store, pictures of its shelves and packs, and the trip that the demo plays."""

import csv
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from blade_core import Symbology
from blade_core.image.arrays import Gray
from blade_core.msi import symbol
from blade_core.symbology import check_digit
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product
from device.data.shop.shopping import Shopping, Store, lengths_of
from device.simulator import printing
from device.sources.household.store_map import read_store_sheet
from device.sources.lists.lines import item_of
from hw.buttons import Button
from hw.camera import Camera, EndOfFootage, Frame, Window

NAME = "Demo Market"
AISLES, SECTIONS, SHELVES, POSITIONS = 4, 3, 3, 3
VIEW = (540, 960)
MODULE_PX = 3
FPS, SCAN_S = 15, 3.0
_KINDS = ("beans", "soup", "tea", "rice", "biscuits", "juice", "pasta", "jam")
_FLAVOURS = ("Plain", "Spiced", "Lemon", "Tomato", "Garden", "Smoked", "Sweet", "Wild", "Red")
_BRANDS = ("Demo Farm", "Demo Mills", "Demo Kitchen")

Address = tuple[int, str, int, int, int]  # aisle, side, section, shelf, position


@dataclass(frozen=True)
class Stocked:
    label: str
    product: Product


def _stock() -> Iterator[tuple[Address, Stocked]]:
    levels = [range(1, count + 1) for count in (SECTIONS, SHELVES, POSITIONS)]
    addresses = itertools.product(range(1, AISLES + 1), ("left", "right"), *levels)
    goods = itertools.product(_KINDS, _FLAVOURS, _BRANDS)
    for number, (address, (kind, flavour, brand)) in enumerate(zip(addresses, goods, strict=True)):
        body = f"0952000{number:06}"
        product = Product(body + check_digit(body), f"{flavour} {kind}", brand)
        label = symbol.Check.MOD_10.completed(str(410_003 + 137 * number))
        aisle, side, section, shelf, position = address
        yield (aisle, side, section, shelf, position), Stocked(label, product)  # type: ignore[misc]


STOCK = dict(_stock())
WANTED: list[Address] = [(4, "right", 1, 3, 2), (1, "left", 3, 1, 3), (2, "right", 2, 2, 1)]


def write_sheet(path: Path) -> Path:
    with path.open("w", newline="") as file:
        header = ["shelf label", "aisle", "side", "section", "shelf", "position", "product code"]
        rows = ([each.label, *address, each.product.gtin] for address, each in STOCK.items())
        csv.writer(file).writerows([header, *rows])
    return path


def set_up(folder: Path) -> None:
    """The catalog, the store's map and a list of three items."""
    catalog, shopping = Catalog(folder), Shopping(folder)
    catalog.add(each.product for each in STOCK.values())
    spots = read_store_sheet(write_sheet(folder / "store.csv"), symbol.Check.MOD_10).spots
    shopping.save_store(Store(NAME, symbol.Check.MOD_10, lengths_of(spots)), spots)
    shopping.add_items(item_of(STOCK[address].product.gtin) for address in WANTED)


def shelf_view(address: Address, off_centre: int = 0) -> Gray:
    """The shelf's edge, with the label at `address` in the middle and its neighbours beside it."""
    wide = np.full((VIEW[0], 3 * VIEW[1]), 90, np.uint8)
    for step in (-1, 0, 1):
        if beside := STOCK.get((*address[:4], address[4] + step)):
            label = printing.print_bars(symbol.encode(beside.label), MODULE_PX, 28, beside.label)
            across = wide.shape[1] // 2 + step * (label.shape[1] + 4) + off_centre
            printing.stick(wide, label, (across, VIEW[0] // 2))
    return wide[:, VIEW[1] : 2 * VIEW[1]]


def pack_view(address: Address) -> Gray:
    product = STOCK[address].product
    side = printing.print_side(VIEW, product.name, line_height=30, seed=0)
    label = printing.print_label(Symbology.EAN_13, product.gtin[1:], MODULE_PX)
    printing.stick(side, label, (VIEW[1] // 2, VIEW[0] // 2))
    return side


def shaken(view: Gray, frame: int) -> Gray:
    random = np.random.default_rng(frame)
    matrix = cv2.getRotationMatrix2D((VIEW[1] / 2, VIEW[0] / 2), random.normal(4, 1), 1)
    matrix = matrix + np.column_stack([np.zeros((2, 2)), random.normal(0, 4, 2)])
    moved = cv2.warpAffine(view, matrix, VIEW[::-1], borderMode=cv2.BORDER_REPLICATE)
    noisy = cv2.GaussianBlur(moved, (0, 0), 1.2) + random.normal(0, 3, VIEW)
    return np.asarray(noisy.clip(0, 255), np.uint8)


# The shopper follows the instructions, and once picks up the pack beside the right one.
_THIRD, _FIRST, _SECOND = WANTED
_LOOKS = (
    *((shelf_view, (1, "left", 1, 2, 1)), (shelf_view, (1, "left", 3, 1, 1))),
    *((shelf_view, _FIRST), (pack_view, _FIRST)),
    *((shelf_view, (2, "left", 2, 2, 2)), (shelf_view, _SECOND)),
    *((pack_view, (2, "right", 2, 2, 2)), (pack_view, _SECOND)),
    *((shelf_view, _THIRD), (pack_view, _THIRD)),
)
PRESSES = [Button.MODE, *[Button.SCAN] * len(_LOOKS)]


class TripCamera:
    """Shows the trip's next view at each scan."""

    def __init__(self) -> None:
        self._looks = (draw(address) for draw, address in _LOOKS)
        self._view: Gray | None = None
        self._frames = 0

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        if self._view is None:
            self._view, self._frames = next(self._looks, None), 0
        if self._view is None or self._frames > SCAN_S * FPS:
            raise EndOfFootage
        self._frames += 1
        yield Frame(shaken(self._view, self._frames), 0.5 + self._frames / FPS)

    def focus_on(self, window: Window | None) -> None:
        pass

    def rest(self) -> None:
        self._view = None

    def close(self) -> None:
        pass


def open_footage() -> Camera:
    return TripCamera()
