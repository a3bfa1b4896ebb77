"""What the digits under the bars add, on codes that `blade_core.read` cannot read.

Run as: python -m bench.barcodes.digits
"""

import math
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click

import blade_core
from bench.photos import SHARED_PHOTOS, photo_sets
from bench.scenes import damaged
from bench.tables import print_header, print_row
from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate import find_candidates
from blade_core.text.digits.reading import DigitStream

PHOTO_SETS = ("phone", "shoppers", "sharp", "short-codes", "defocus", "heavy-blur", "other-codes")
COLUMNS = ("frames", "bars unread", "digits, one frame", "digits, two frames", "wrong")


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    frames: list[Gray]
    allowed: frozenset[str]
    is_aimed: bool = False  # at the code in the middle of the frame


def photo_cases(folder: Path) -> Iterator[Case]:
    sets = photo_sets(folder)
    for name in PHOTO_SETS:
        for photo in sets.get(name, []):
            yield Case(name, photo.name, [photo.load()], photo.allowed)


def rendered_cases(seeds: range) -> Iterator[Case]:
    for seed in seeds:
        kind, scene = damaged.scene(seed)
        frames, allowed = [scene.shoot(), scene.shoot()], frozenset(filter(None, [scene.gtin]))
        yield Case(f"rendered: {kind.replace('_', ' ')}", f"seed {seed}", frames, allowed, True)


def region_in(gray: Gray, is_aimed: bool) -> Region | None:
    regions = [candidate.region for candidate in find_candidates(as_gray(gray))]
    if is_aimed:
        middle = gray.shape[1] / 2, gray.shape[0] / 2
        near = min(gray.shape) / 5
        regions = [each for each in regions if abs(each.offset_of(middle)[1]) < near / 2]
        regions = [each for each in regions if math.dist(each.centre, middle) < 1.5 * near]
    return regions[0] if regions else None


def digits_of(case: Case, seconds: list[float]) -> tuple[str, str | None]:
    """The number that was read, if any, and the column that it counts in."""
    stream = DigitStream()
    for gray, column in zip(case.frames, COLUMNS[2:], strict=False):
        if region := region_in(gray, case.is_aimed):
            started = time.process_time()
            read = stream.add(gray, region)
            seconds.append(time.process_time() - started)
            if read:
                return column if read.gtin in case.allowed else "wrong", read.gtin
    return "", None


@click.command()
@click.option("--photos", type=Path, default=SHARED_PHOTOS, help="Photos, with a truth.tsv.")
@click.option("--scenes", default=300, help="Rendered labels, each shot twice.")
@click.option("--first-seed", default=10_000)
@click.option("--every-photo", is_flag=True, help="Also try those whose bars can be read.")
def main(photos: Path, scenes: int, first_seed: int, every_photo: bool) -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    seconds: list[float] = []
    wrong = []
    for cases in (photo_cases(photos), rendered_cases(range(first_seed, first_seed + scenes))):
        for case in cases:
            is_unread = not blade_core.read(case.frames[0])
            counts[case.group].update({"frames": 1, "bars unread": int(is_unread)})
            # The device may get no read where a still does, so every rendered label is tried.
            if is_unread or case.is_aimed or every_photo:
                column, gtin = digits_of(case, seconds)
                if column == "wrong":
                    wrong.append(f"{case.name} ({case.group}) as {gtin}")
                if is_unread or every_photo or column == "wrong":
                    counts[case.group][column] += 1
    print_header(["set", *COLUMNS])
    for group, count in counts.items():
        print_row([group, *(count[column] for column in COLUMNS)])
    click.echo(f"\nmedian {1000 * statistics.median(seconds):.0f} ms a frame")
    click.echo("\n".join(wrong))
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
