"""Made-up boxes and cans, printed on every face, for the demo and the tests."""

import math
from collections.abc import Sequence
from functools import cache, partial

import cv2
import numpy as np

from blade_core import Symbology
from blade_core.image.arrays import Doubles, Gray
from blade_core.symbology import check_digit
from device.simulator import printing
from device.simulator.meshes import FACES, Mesh, rotation_by
from device.simulator.whole.packs import WholePack

MODULE_PX = 2
PIXEL_M = 0.33e-3 / MODULE_PX
CAN_SIDES = 48
DEMONSTRATION_PREFIX = "952"  # GS1 gives it to no product.
NUTRIENTS = ("Energy", "Fat", "Saturates", "Sugars", "Fibre", "Protein", "Salt")


def box(
    brand: str, name: str, gtin: str, size_m: tuple[float, float, float], face: str = "bottom"
) -> WholePack:
    """`size_m` is its width, height and depth, and `face` has the barcode."""
    return WholePack(gtin, brand, name, "box", face, partial(_box, brand, name, gtin, size_m, face))


def can(brand: str, name: str, gtin: str, diameter_m: float, height_m: float) -> WholePack:
    mesh = partial(_can, brand, name, gtin, diameter_m, height_m)
    return WholePack(gtin, brand, name, "round", "back", mesh)


def generated_packs() -> list[WholePack]:
    """As in a shop, most of the boxes have the barcode on the bottom."""
    return [
        box("Meadow Mill", "Porridge Oats", _gtin(1), (0.14, 0.2, 0.06)),
        box("Harbour", "Green Tea", _gtin(2), (0.13, 0.09, 0.07)),
        can("Orchard", "Peach Slices", _gtin(3), 0.075, 0.11),
        box("Copper Pot", "Brown Rice", _gtin(4), (0.12, 0.18, 0.05), "back"),
        box("Northern", "Ginger Biscuits", _gtin(5), (0.15, 0.17, 0.05)),
        box("Bright Home", "Washing Powder", _gtin(6), (0.16, 0.19, 0.08), "right"),
    ]


def _gtin(number: int) -> str:
    body = f"0{DEMONSTRATION_PREFIX}7654321{number:02}"
    return body + check_digit(body)


@cache
def _box(brand: str, name: str, gtin: str, size_m: tuple[float, float, float], coded: str) -> Mesh:
    panels, quads = [], []
    for face, degrees in FACES.items():
        square_on = rotation_by(degrees)
        width, height, depth = np.abs(square_on @ size_m)
        panel = _panel(face, brand, name, (round(height / PIXEL_M), round(width / PIXEL_M)))
        if face == coded:
            _add_barcode(panel, gtin)
        panels.append(panel)
        corners = np.array([[-1, 1, 1], [-1, -1, 1], [1, -1, 1], [1, 1, 1]])
        quads.append(corners * [width, height, depth] / 2 @ square_on)
    texture, places = _side_by_side(panels)
    return _mesh_of(quads, places, texture)


@cache
def _can(brand: str, name: str, gtin: str, diameter_m: float, height_m: float) -> Mesh:
    shape = round(height_m / PIXEL_M), round(math.pi * diameter_m / 3 / PIXEL_M)
    thirds = [_panel(face, brand, name, shape) for face in ("front", "right", "back")]
    _add_barcode(thirds[2], gtin)
    texture, (label, lid) = _side_by_side([np.hstack(thirds), _lid(round(diameter_m / PIXEL_M))])
    shares = np.linspace(0, 1, CAN_SIDES + 1)
    angles = math.tau * (shares - 1 / 6)  # The first third faces the front.
    rim = np.column_stack([np.sin(angles), 0 * angles, np.cos(angles)])
    up, columns = np.array([0, height_m / 2, 0]), label[0, 0] + shares * np.ptp(label[:, 0])
    middle = lid.mean(axis=0)
    on_lid = middle + rim[:, ::2] * np.ptp(lid[:, 0]) / 2
    rim *= diameter_m / 2
    quads, places = [], []
    for first, second in zip(range(CAN_SIDES), range(1, CAN_SIDES + 1), strict=True):
        left, right = rim[first], rim[second]
        quads.append(np.array([left + up, left - up, right - up, right + up]))
        places.append(np.column_stack([columns[[first, first, second, second]], label[:, 1]]))
        quads.append(np.array([up, left + up, right + up, up]))
        quads.append(np.array([-up, right - up, left - up, -up]))
        places += 2 * [np.array([middle, on_lid[first], on_lid[second], middle])]
    return _mesh_of(quads, places, texture)


def _panel(face: str, brand: str, name: str, shape: tuple[int, int]) -> Gray:
    """The front has the name, the right side a table, and the rest small print."""
    rows, columns = shape
    if face not in ("front", "right"):
        title = {"back": "How to use", "left": "Ingredients"}.get(face, name)
        line_height = min(36, columns // (len(title) + 3))
        return printing.print_side(shape, title, line_height, seed=list(FACES).index(face))
    panel = np.full(shape, printing.PAPER, np.uint8)
    cv2.rectangle(panel, (12, 12), (columns - 12, rows - 12), (printing.INK,), 4)
    if face == "right":
        height = min(columns // 14, rows // 22)
        for place, text in enumerate(["Nutrition", *(f"{n} {len(n)} g" for n in NUTRIENTS)]):
            baseline = (2 * place + 3) * height
            printing.write(panel, text, 28, baseline, height)
            panel[baseline + height // 2 :][:3, 24:-24] = printing.INK
        return panel
    lines = [brand, *name.split()]
    height = min(columns // (max(map(len, lines)) + 1), rows // (2 * len(lines) + 3))
    for place, text in enumerate(lines):
        printing.write(panel, text, columns // 12, (2 * place + 2) * height, height)
    _add_picture(panel[(2 * len(lines) + 1) * height : -30, 30:-30], seed=len(brand + name))
    return panel


def _add_picture(area: Gray, seed: int) -> None:
    """Something like a photograph of grain."""
    random = np.random.default_rng(seed)
    for x, y in random.integers(0, area.shape[::-1], (area.size // 900, 2)).tolist():
        cv2.circle(area, (x, y), int(random.integers(6, 22)), (int(random.integers(60, 220)),), -1)


def _add_barcode(panel: Gray, gtin: str) -> None:
    label = printing.print_label(Symbology.EAN_13, gtin[1:], MODULE_PX)
    corner = np.subtract(panel.shape, np.divide(label.shape, 2)) - 40
    printing.stick(panel, label, (int(corner[1]), int(corner[0])))


def _lid(side: int) -> Gray:
    lid = np.full((side, side), printing.CARD, np.uint8)
    for share in np.linspace(0.49, 0.07, 7):
        cv2.circle(lid, (side // 2, side // 2), round(share * side), (printing.INK,), 5)
    return lid


def _side_by_side(panels: Sequence[Gray]) -> tuple[Gray, list[Doubles]]:
    """One texture, and each panel's corners in it, anticlockwise from the top left."""
    texture = np.full((max(map(len, panels)), sum(p.shape[1] for p in panels)), printing.CARD, "u1")
    places, left = [], 0
    for panel in panels:
        bottom, right = len(panel), left + panel.shape[1]
        texture[:bottom, left:right] = panel
        corners = [[left, 0], [left, bottom - 1], [right - 1, bottom - 1], [right - 1, 0]]
        places.append(np.array(corners, np.float64))
        left = right
    # Drawn from afar, hard edges would alias.
    return np.asarray(cv2.GaussianBlur(texture, (0, 0), 0.5), np.uint8), places


def _mesh_of(quads: Sequence[Doubles], places: Sequence[Doubles], texture: Gray) -> Mesh:
    halves = [[0, 1, 2], [0, 2, 3]]
    triangles = np.array(quads)[:, halves].reshape(-1, 3, 3)
    return Mesh(triangles, np.array(places)[:, halves].reshape(-1, 3, 2), texture)
