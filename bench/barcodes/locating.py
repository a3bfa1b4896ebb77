"""Score every locator beside OpenCV's barcode detector.

Run as: python -m bench.barcodes.locating [FOLDER]
"""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import click
import numpy as np

import blade_core
from bench.barcodes import peers
from bench.photos import SHARED_PHOTOS, Photo, photo_sets
from bench.scenes.composites import composites
from bench.tables import print_header, print_row
from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.locate import LOCATORS
from blade_core.warm_up import warm_up_pictures

EMPTY_SET = "no-barcode"
TIMED_SHAPE = (432, 768)
FRESH_LENGTHS = (90, 60)  # pixels: a UPC-A at 20 and 30 cm


def is_hit(photo: Photo, regions: Sequence[Region]) -> bool:
    """Whether the barcode is found or, on a photo without one, there is a false positive."""
    if not regions or not photo.where:
        return bool(regions)
    x, y, length = photo.where
    return math.dist(regions[0].centre, (x, y)) <= length / 2


@click.command()
@click.argument("folder", default=SHARED_PHOTOS, type=click.Path(exists=True, path_type=Path))
@click.option("--fresh", default=0, help="Also make this many new composites of each size.")
@click.option("--seed", default=0, help="For the new composites.")
def main(folder: Path, fresh: int, seed: int) -> None:
    locators: dict[str, Callable[[Gray], list[Region]]] = {
        name: partial(blade_core.locate, locator=name) for name in LOCATORS
    }
    locators["OpenCV"] = peers.opencv_locate
    for locate in locators.values():
        locate(warm_up_pictures()[0])
    sets = {k: v for k, v in photo_sets(folder).items() if v[0].where or k == EMPTY_SET}
    hits = {name: dict.fromkeys(sets, 0) for name in locators}
    seconds: dict[str, list[float]] = {name: [] for name in locators}
    for set_name, photos in sets.items():
        for photo in photos:
            gray = photo.load()
            for name, locate in locators.items():
                started = time.perf_counter()
                regions = locate(gray)
                if gray.shape == TIMED_SHAPE:
                    seconds[name].append(time.perf_counter() - started)
                hits[name][set_name] += is_hit(photo, regions)
    print_header(
        ["locator", *(f"{k} ({len(v)})" for k, v in sets.items()), "median ms", "/ OpenCV"]
    )
    for name in locators:
        median = np.median(seconds[name])
        ratio = median / np.median(seconds["OpenCV"])
        print_row([name, *hits[name].values(), f"{1000 * median:.2f}", f"{ratio:.2f}x"])
    if fresh:
        made = {length: list(composites(folder, length, fresh, seed)) for length in FRESH_LENGTHS}
        print_header(["locator", *(f"fresh, {length} pixels ({fresh})" for length in made)])
        for name, locate in locators.items():
            found = (
                sum(is_hit(truth, locate(gray)) for gray, truth in each) for each in made.values()
            )
            print_row([name, *found])


if __name__ == "__main__":
    main()
