"""Read rendered cans, turned or rolling, beside the peers.

Run as: python -m bench.barcodes.cans
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import click
import numpy as np
from numpy.random import Generator

from bench.barcodes import peers
from bench.barcodes.reading import read_with
from bench.scenes.cylinders import Can, any_can
from bench.tables import print_header, print_row
from blade_core import Symbology
from blade_core.decode.caution import Caution
from blade_core.decode.temporal.stream import StreamReader
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate import find_candidates
from blade_core.symbology import check_digit
from device.simulator.numbers import random_number
from device.simulator.packs import SYMBOLOGIES

Shot = tuple[Gray, str]  # a frame, and the only number that may be read in it
Film = Callable[[Generator], Iterator[Shot]]

TURNED = ((74, 30), (66, 30), (52, 25), (40, 20))  # diameter in millimetres, and degrees
HELD_FRAMES = 3
ROLL = np.linspace(-36, 36, 13)  # degrees
BURNT_OUT = 6.0  # glare that saturates a digit or more


def turned(diameter_mm: float, degrees: float, random: Generator) -> Iterator[Shot]:
    symbology = list(SYMBOLOGIES)[random.choice(len(SYMBOLOGIES), p=list(SYMBOLOGIES.values()))]
    can = any_can(symbology, random_number(symbology, random), diameter_mm, random)
    degrees *= random.choice([-1, 1])
    for _ in range(HELD_FRAMES):
        yield can.shoot(degrees, random), can.gtin


def rolled(diameter_mm: float, glare: float, random: Generator) -> Iterator[Shot]:
    """A can being rolled. No one frame shows all of the code: it is on a tube, or under glare."""
    can, angles = _rolling(diameter_mm, glare, random)
    for degrees in [*angles, *angles[::-1]]:  # and back
        yield can.shoot(degrees, random), can.gtin


def swapped(sister: bool, random: Generator) -> Iterator[Shot]:
    """A can swapped for another in mid-roll. A sister differs only in its last four digits."""
    can, angles = _rolling(*((24, 0.0), (66, BURNT_OUT))[random.integers(2)], random)
    other = random_number(Symbology.EAN_13, random)
    if sister:
        body = can.text[:9] + other[9:12]
        other = body + check_digit(body)
    for index, degrees in enumerate(angles):
        if index == len(angles) // 2:
            can = replace(can, text=other)
        yield can.shoot(degrees, random), can.gtin


def _rolling(diameter_mm: float, glare: float, random: Generator) -> tuple[Can, list[float]]:
    can = any_can(Symbology.EAN_13, random_number(Symbology.EAN_13, random), diameter_mm, random)
    reach = 0.6 if glare else 1.0  # The highlight must stay on the bars.
    return replace(can, glare=glare), (ROLL * reach * random.choice([-1, 1])).tolist()


FILMS: dict[str, Film] = {
    **{f"{mm} mm, turned {degrees}": partial(turned, mm, degrees) for mm, degrees in TURNED},
    "24 mm, rolled": partial(rolled, 24, 0.0),
    "66 mm, rolled under a highlight": partial(rolled, 66, BURNT_OUT),
    "rolled, and swapped for another": partial(swapped, False),
    "rolled, and swapped for its sister": partial(swapped, True),
}


def stream_reader(caution: Caution = Caution.NORMAL) -> peers.Reader:
    reader = StreamReader(caution)

    def read(gray: Gray) -> set[str]:
        candidates = find_candidates(gray := as_gray(gray))
        found = reader.add(gray, candidates[0].region) if candidates else None
        return {found.gtin or found.text} if found else set()

    return read


def watch(shots: Sequence[Shot], reader: peers.Reader) -> tuple[bool, bool]:
    """Whether it read the can in view, and whether it read anything else."""
    reads = [(gtin, true) for gray, true in shots for gtin in reader(gray)]
    return any(gtin == true for gtin, true in reads), any(gtin != true for gtin, true in reads)


@click.command()
@click.option("--cans", default=50, help="For each row.")
@click.option("--first-seed", default=0)
def main(cans: int, first_seed: int) -> None:
    names = ["default, one still", "default, stream", *peers.READERS]
    print_header([f"right / wrong, of {cans}", *names])
    misread = 0
    for title, film in FILMS.items():
        right: Counter[str] = Counter()
        wrong: Counter[str] = Counter()
        for seed in range(first_seed, first_seed + cans):
            shots = list(film(np.random.default_rng(seed)))
            outcomes = [
                watch([shots[len(shots) // 2]], partial(read_with, "default")),
                watch(shots, stream_reader()),
                *(watch(shots, reader) for reader in peers.READERS.values()),
            ]
            for name, (is_right, is_wrong) in zip(names, outcomes, strict=True):
                right[name] += is_right
                wrong[name] += is_wrong
        print_row([title, *(f"{right[name]} / {wrong[name]}" for name in names)])
        misread += wrong[names[0]] + wrong[names[1]]
    sys.exit(1 if misread else 0)


if __name__ == "__main__":
    main()
