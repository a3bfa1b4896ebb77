"""Read blurred photos with a sticker or glare painted over part of the bars' height.

Run as: python -m bench.barcodes.covers [FOLDER]
"""

from collections import Counter
from functools import partial
from pathlib import Path

import click
import cv2
import numpy as np
from numpy.random import Generator

import blade_core
from bench.barcodes import peers
from bench.barcodes.reading import read_with
from bench.photos import SHARED_PHOTOS, photo_sets
from bench.tables import print_header, print_row
from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.locate import find_candidates

COPIES = {"heavy-blur": 4, "defocus": 1}  # of each photo in a set
LEFT_OVER = (0.22, 0.5)  # of the bars' height
LONGEST_SIDE = 640


def bars_in(gray: Gray) -> Region | None:
    """The ends of the code that is read, on the middle line of the region around it."""
    for read in blade_core.read(gray):
        for around in (each.region for each in find_candidates(gray)):
            if around.covers(read.region.centre):
                ends = (around.offset_of(end)[0] for end in (read.region.start, read.region.end))
                start, end = map(around.point_at, ends)
                return Region(start, end, 1.0, around.height)
    return None


def covered(gray: Gray, bars: Region, random: Generator) -> Gray:
    cos, sin = np.subtract(bars.end, bars.start) / bars.length
    y, x = np.indices(gray.shape) - np.reshape(bars.centre[::-1], (2, 1, 1))
    across = (x * cos + y * sin) / bars.length * random.choice([-1, 1])
    along = (y * cos - x * sin) / bars.height * random.choice([-1, 1])
    paper = np.percentile(gray[(abs(across) < 0.6) & (abs(along) < 0.4)], 97)
    along += across * random.normal(0, 0.04)
    hidden = (along > -0.8) & (along < 0.5 - random.uniform(*LEFT_OVER))
    hidden &= (across > -random.uniform(0.3, 0.7)) & (across < random.uniform(0.1, 0.7))
    cover, softness = np.full(gray.shape, 255, np.float32), bars.height / 14
    if random.random() < 0.6:  # a price sticker, as blurred as the bars
        cover[:], softness = paper * random.uniform(0.8, 1.1), bars.length / 110
        row, column = np.argwhere(hidden).mean(axis=0)
        corner = int(column - 0.3 * bars.length), int(row + 5)
        cv2.putText(cover, "SALE 2.49", corner, 0, bars.length / 260, (30,), 2)
    share = cv2.GaussianBlur(hidden.astype(np.float32), (0, 0), softness)
    mixed = gray * (1 - share) + cv2.GaussianBlur(cover, (0, 0), softness) * share
    result: Gray = mixed.clip(0, 255).astype(np.uint8)
    return result


@click.command()
@click.argument("folder", default=SHARED_PHOTOS, type=click.Path(exists=True, path_type=Path))
@click.option("--seed", default=0)
def main(folder: Path, seed: int) -> None:
    readers: dict[str, peers.Reader] = {"default": partial(read_with, "default"), **peers.READERS}
    sets, random = photo_sets(folder), np.random.default_rng(seed)
    print_header(["right / wrong", *readers])
    for name, copies in COPIES.items():
        right: Counter[str] = Counter()
        wrong: Counter[str] = Counter()
        for photo in sets[name]:
            gray = photo.load()
            scale = min(LONGEST_SIDE / max(gray.shape), 1)
            small = cv2.resize(gray, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
            gray = np.asarray(small, np.uint8)
            bars = bars_in(gray)  # A photo that is not read even uncovered counts as missed.
            for picture in [covered(gray, bars, random) for _ in range(copies)] if bars else []:
                for reader, read in readers.items():
                    gtins = read(picture)
                    right[reader] += photo.gtin in gtins
                    wrong[reader] += len(gtins - photo.allowed)
        title = f"{name} ({copies * len(sets[name])})"
        print_row([title, *(f"{right[reader]} / {wrong[reader]}" for reader in readers)])


if __name__ == "__main__":
    main()
