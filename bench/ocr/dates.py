"""Read printed dates: on real photos, on rendered ink-jet, and on photos that have none.

Run as: python -m bench.ocr.dates
"""

import csv
import hashlib
import statistics
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click
import cv2
import numpy as np

import blade_core
from bench.photos import SHARED_PHOTOS, photo_sets
from bench.scenes import inkjet
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray
from blade_core.text.dates.reading import read_date
from blade_core.text.dates.results import DateKind, PrintedDate
from hw.camera.stills import load_image

SHARED_DATES = SHARED_PHOTOS.with_name("dates")
LOCAL_ORDERS = {"MDY": "MDY", "MD": "MDY", "YMD": "YMD", "YM": "YMD"}
VERDICTS = ("right", "silent", "made", "made, as a bare date", "wrong")


@dataclass(frozen=True)
class Case:
    groups: tuple[str, ...]
    name: str
    gray: Gray
    last_day: str = ""
    made: str = ""  # the production date
    date_order: str = "DMY"
    whole_page: bool = False  # whether to go through read_print


def is_held_out(file_name: str) -> bool:
    """Whether a photo is in the third kept out of tuning. docs/dates.md has the exception."""
    return hashlib.sha256(f"13:{file_name}".encode()).digest()[0] % 3 == 0


def photo_cases(folder: Path, turned: bool) -> Iterator[Case]:
    with (folder / "truth.tsv").open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for index, row in enumerate(rows):
        gray = load_image(folder / row["file"])
        if turned:
            gray = np.rot90(gray, 1 + index % 3)
        order = LOCAL_ORDERS.get(row["order"], "DMY") if row["ambiguous"] == "1" else "DMY"
        groups = [row["set"]]
        if is_held_out(row["file"]):
            groups.append(f"{row['set']}, the third held out")
        yield Case(tuple(groups), row["file"], gray, row["date"], row["other"], order, True)


def rendered_cases(seeds: range) -> Iterator[Case]:
    for seed in seeds:
        kind, scene = inkjet.scene(seed)
        group = f"rendered: {kind.replace('_', ' ')}"
        yield Case((group,), f"seed {seed}", scene.gray, scene.last_day, scene.made)


def dateless_cases(folder: Path, step: int) -> Iterator[Case]:
    for photo in photo_sets(folder)["no-barcode"][::step]:
        yield Case(("no-barcode",), photo.name, photo.load())


def verdict(case: Case, found: PrintedDate | None) -> str:
    if found is None:
        return "silent"
    if found.date == case.made and found.kind == DateKind.MADE:
        return "made"
    if found.date == case.made and found.kind == DateKind.DATE:
        return "made, as a bare date"
    return "right" if found.date == case.last_day and found.kind != DateKind.MADE else "wrong"


@click.command()
@click.option("--dates", type=Path, default=SHARED_DATES, help="Photos, with a truth.tsv.")
@click.option("--photos", type=Path, default=SHARED_PHOTOS, help="For its set `no-barcode`.")
@click.option("--step", default=2, help="Take one in so many of `no-barcode`.")
@click.option("--scenes", default=210, help="Rendered ink-jet frames.")
@click.option("--first-seed", default=10_000)
@click.option("--turned", is_flag=True, help="Turn each photo on its side, or upside down.")
@click.option("--quick", is_flag=True, help="As after a barcode.")
def main(
    dates: Path, photos: Path, step: int, scenes: int, first_seed: int, turned: bool, quick: bool
) -> None:
    cv2.setNumThreads(1)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    seconds: dict[str, list[float]] = defaultdict(list)
    faults = []
    seeds = range(first_seed, first_seed + scenes)
    for cases in (photo_cases(dates, turned), rendered_cases(seeds), dateless_cases(photos, step)):
        for case in cases:
            started = time.process_time()
            if case.whole_page and not quick:
                found = blade_core.read_print(case.gray, case.date_order).date
            else:
                found = read_date(case.gray, case.date_order, quick=quick)
            for group in case.groups:
                seconds[group].append(time.process_time() - started)
                counts[group][verdict(case, found)] += 1
            if verdict(case, found) in VERDICTS[-2:]:
                faults.append(f"{verdict(case, found)}: {case.name} gave {found}")
    print_header(["set", "frames", *VERDICTS, "median ms"])
    for group, count in sorted(counts.items()):
        median = round(1000 * statistics.median(seconds[group]))
        print_row([group, count.total(), *(count[each] for each in VERDICTS), median])
    click.echo("\n".join(faults))
    sys.exit(1 if any(count["wrong"] for count in counts.values()) else 0)


if __name__ == "__main__":
    main()
