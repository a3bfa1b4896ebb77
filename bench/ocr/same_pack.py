"""Measures how well PackArea tells print on a barcode's pack from a neighbour's, when rendered.

Run as: python -m bench.ocr.same_pack
"""

import sys
from collections import Counter
from dataclasses import dataclass

import click
import cv2
import numpy as np
from numpy.random import Generator

from bench.scenes import typefaces
from bench.tables import print_header, print_row
from blade_core import Region, Symbology
from blade_core.image.arrays import Gray
from blade_core.pack_view.pack_area import PackArea
from blade_core.results import Point
from device.simulator.printing import print_label, stick

SHAPE = 1296, 2304
CODE, MODULE_PX = "9521234500018", 3
NEIGHBOURS = ("a gap", "touching", "one shade", "a faint shadow", "overlapping", "round")
FEATURES = ("plain", "a panel", "a table", "a rule", "a picture")


@dataclass(frozen=True)
class Scene:
    gray: Gray
    code: Region
    own: Point  # where the pack's own date is printed
    other: Point  # and the neighbour's


def scene(neighbour: str, feature: str, random: Generator) -> Scene:
    """Two packs that say "Best before 14.03.2026" and "Use by 28.09.2027", at any angle."""
    shade = int(random.integers(120, 240))
    table = int(random.choice([level for level in range(20, 250) if abs(level - shade) > 30]))
    gray = np.full(SHAPE, table, np.uint8)
    half_width, half_height = random.integers((300, 380), (400, 480)).tolist()
    x, y = 1000, 648
    other = _add_neighbour(gray, neighbour, x + half_width, half_height, shade, random)
    gray[y - half_height : y + half_height, x - half_width : x + half_width] = shade
    own = x, y - half_height + 75
    _add_feature(gray, feature, own, half_width - 45, random)
    _write(gray, "Best before 14.03.2026", own)
    _write(gray, "Use by 28.09.2027", other)
    middle = x + int(random.integers(-90, 90)), y + int(random.integers(60, 180))
    stick(gray, print_label(Symbology.EAN_13, CODE, MODULE_PX), middle)
    ends = [(middle[0] + side * 47.5 * MODULE_PX, middle[1]) for side in (-1, 1)]
    degrees = 90 * random.integers(4) + random.uniform(-20, 20)
    turn = cv2.getRotationMatrix2D((1152, 648), degrees, random.uniform(0.65, 0.8))
    turned = np.asarray(cv2.warpAffine(gray, turn, SHAPE[::-1], borderValue=(table,)), np.uint8)
    start, end, own_at, other_at = (tuple(turn @ (*point, 1)) for point in (*ends, own, other))
    return Scene(typefaces.degraded(turned, random), Region(start, end, 1.0), own_at, other_at)


def _add_neighbour(
    gray: Gray, kind: str, left: int, half_height: int, shade: int, random: Generator
) -> Point:
    """Draws the neighbouring pack to the right of `left`, and returns a place for its date."""
    if kind not in ("one shade", "a faint shadow"):
        shade += int(random.choice((-1, 1) if shade < 205 else (-1,)) * random.integers(12, 40))
    if kind == "round":
        cv2.circle(gray, (left + 330, 648), 330, (shade,), cv2.FILLED)
        return left + 300, 648
    left += {"a gap": int(random.integers(8, 60)), "overlapping": -80}.get(kind, 0)
    shift = int(random.integers(-120, 120)) * int(random.integers(2))
    rows = slice(648 - half_height + shift, 648 + half_height + shift)
    gray[rows, left : left + 620] = shade
    if kind in ("one shade", "a faint shadow"):
        gray[rows, left : left + 4] = shade - (60 if kind == "one shade" else 25)
    return left + 340, 648 + int(random.integers(-200, 200))


def _add_feature(
    gray: Gray, kind: str, date: tuple[int, int], reach: int, random: Generator
) -> None:
    """Draws artwork that could pass for an edge: round the date, or between it and the code."""
    x, y = date
    if kind == "a panel":
        gray[y - 40 : y + 40, x - 230 : x + 230] = 250
    elif kind == "a rule":
        gray[y + 70 : y + 75, x - reach : x + reach] = 30
    elif kind == "a table":
        for row in range(3):
            top = y + 50 + 45 * row
            cv2.rectangle(gray, (x - reach, top), (x + reach, top + 45), (30,), 2)
            _write(gray, "Fat 3.5 g", (x, top + 22))
    elif kind == "a picture":
        blots = random.integers(30, 240, (8, 24)).astype(np.uint8)
        gray[y + 50 : y + 200, x - reach : x + reach] = cv2.resize(blots, (2 * reach, 150))


def _write(gray: Gray, text: str, middle: Point) -> None:
    (width, height), _ = cv2.getTextSize(text, cv2.FONT_HERSHEY_SIMPLEX, 1.1, 2)
    start = round(middle[0] - width / 2), round(middle[1] + height / 2)
    cv2.putText(gray, text, start, cv2.FONT_HERSHEY_SIMPLEX, 1.1, (20,), 2, cv2.LINE_AA)


@click.command()
@click.option("--each", default=10, help="Scenes for each neighbour and feature.")
@click.option("--seed", default=0)
def main(each: int, seed: int) -> None:
    random = np.random.default_rng(seed)
    print_header(["neighbour", "scenes", "own print kept", "neighbour's print taken"])
    taken = 0
    for neighbour in NEIGHBOURS:
        counts: Counter[str] = Counter()
        for feature in FEATURES * each:
            made = scene(neighbour, feature, random)
            pack = PackArea(made.gray, made.code)
            counts.update(kept=int(pack.holds(made.own)), taken=int(pack.holds(made.other)))
        print_row([neighbour, each * len(FEATURES), counts["kept"], counts["taken"]])
        taken += counts["taken"]
    sys.exit(1 if taken else 0)


if __name__ == "__main__":
    main()
