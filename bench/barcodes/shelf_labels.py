"""Score the MSI decoders on labels that zint encodes, and count their wrong reads.

Run as: python -m bench.barcodes.shelf_labels
"""

import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import click
import numpy as np
from numpy.random import Generator

import blade_core
from bench.photos import SHARED_PHOTOS, photo_sets
from bench.scenes import rendered
from bench.scenes.rendered import PRINT_MODULE, View
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray
from blade_core.msi.symbol import Check
from device.simulator import printing

SIZE = (768, 768)
DECODERS = ("default", "blur", "shopmobile")
ZINT_SCHEMES = {Check.MOD_10: 1, Check.MOD_10_10: 2, Check.MOD_11: 3, Check.MOD_11_10: 4}
POOL = 1000  # symbols for each scheme


@dataclass(frozen=True)
class Label:
    picture: Gray
    text: str
    check: Check
    view: View
    length_known: bool = False


@cache
def zint_symbols(check: Check) -> list[tuple[str, str]]:
    """Random numbers of 4 to 12 digits, each with the modules that zint gives it."""
    random = np.random.default_rng(0)
    bodies = [
        "".join(map(str, random.integers(0, 10, random.integers(4, 13)))) for _ in range(POOL)
    ]
    command = ["zint", "-b", "MSI_PLESSEY", f"--vers={ZINT_SCHEMES[check]}", "--batch", "--dump"]
    dumps = subprocess.check_output(
        [*command, "-i", "-"], input="\n".join(bodies) + "\n", text=True
    )
    nibbles = (dump.replace(" ", "") for dump in dumps.splitlines())
    modules = ["".join(f"{int(nibble, 16):04b}" for nibble in each).rstrip("0") for each in nibbles]
    return list(zip(bodies, modules, strict=True))


def whole(random: Generator) -> Label:
    check = Check.MOD_10 if random.random() < 0.7 else list(ZINT_SCHEMES)[random.integers(1, 4)]
    body, modules = zint_symbols(check)[random.integers(POOL)]
    edges = np.flatnonzero(np.diff([0, *map(int, modules), 0]))
    view = View(
        module=min(random.uniform(2.5, 4), 720 / (len(modules) + 2 * printing.QUIET_MODULES)),
        blur=random.uniform(0, 0.6),
        kernel=str(random.choice(["gaussian", "disc", "motion"])),
        degrees=random.uniform(0, 360),
        slant=random.uniform(-0.1, 0.1),
        exposure=random.uniform(0.3, 1),
        noise=random.uniform(2, 10),
        size=SIZE,
    )
    picture = printing.print_bars(edges, PRINT_MODULE, int(random.integers(15, 45)), body)
    return Label(picture, check.completed(body), check, view)


def _roughly(random: Generator) -> Label:
    label = whole(random)
    return replace(label, view=replace(rendered.any_view(random), size=SIZE))


def blurred(random: Generator) -> Label:
    label = _roughly(random)
    return replace(label, view=replace(label.view, blur=random.uniform(0.6, 1.8)))


def too_small(random: Generator) -> Label:
    label = _roughly(random)
    return replace(label, view=replace(label.view, module=random.uniform(0.5, 1.3)))


def cut_by_the_frame(random: Generator) -> Label:
    label = whole(random)
    inside = random.uniform(-0.1, 0.5) * label.picture.shape[1] / PRINT_MODULE * label.view.module
    degrees = random.choice([0, 180]) + random.uniform(-15, 15)
    return replace(
        label, view=replace(label.view, degrees=degrees, shift=(SIZE[0] / 2 - inside, 0))
    )


def cut_by_a_clip(random: Generator) -> Label:
    return _covered(random, int(random.integers(20, 190)))


def cut_by_white_paper(random: Generator) -> Label:
    """What is left can be a perfect shorter symbol, so only the store's label length can tell."""
    return replace(_covered(random, printing.PAPER), length_known=True)


def _covered(random: Generator, shade: int) -> Label:
    label = whole(random)
    width = int(random.uniform(0.1, 0.65) * label.picture.shape[1])
    label.picture[:, slice(width) if random.random() < 0.5 else slice(-width, None)] = shade
    return label


HAZARDS = (cut_by_the_frame, cut_by_a_clip, cut_by_white_paper, blurred, too_small)
Kind = Callable[[Generator], Label]


def attempt(kind: Kind, seed: int, decoder: str = "default") -> tuple[bool, list[str], float]:
    """Whether it was read, the wrong reads, and the seconds taken."""
    random = np.random.default_rng(seed)
    label = kind(random)
    gray, started = rendered.photograph(label.picture, label.view, random), time.perf_counter()
    length = len(label.text) if label.length_known else None
    reads = blade_core.read(
        gray, {"MSI"}, decoder=decoder, msi_check=label.check, msi_length=length
    )
    wrong = [f"{kind.__name__} {seed} as {r.text}" for r in reads if r.text != label.text]
    return len(reads) > len(wrong), wrong, time.perf_counter() - started


@click.command()
@click.option("--labels", default=1000, help="Of each kind.")
@click.option("--first-seed", default=0)
@click.option("--processes", default=2)
def main(labels: int, first_seed: int, processes: int) -> None:
    runs = [(whole, decoder) for decoder in DECODERS] + [(kind, "default") for kind in HAZARDS]
    mistakes = []
    print_header(["labels", "decoder", "tried", "read rightly", "read wrongly", "median ms"])
    with multiprocessing.get_context("spawn").Pool(processes) as pool:
        for kind, decoder in runs:
            seeds = range(first_seed, first_seed + labels)
            right, wrong, seconds = zip(
                *pool.starmap(attempt, [(kind, s, decoder) for s in seeds]), strict=True
            )
            mistakes += (lines := [line for each in wrong for line in each])
            name, median = kind.__name__.replace("_", " "), 1000 * np.median(seconds)
            print_row([name, decoder, labels, sum(right), len(lines), f"{median:.1f}"])
    if SHARED_PHOTOS.is_dir():
        photos = [photo for each in photo_sets(SHARED_PHOTOS).values() for photo in each]
        found = [
            f"{photo.name} as {read.text}"
            for photo in photos
            for read in blade_core.read(photo.load(), {"MSI"}, msi_check=Check.NONE)
        ]
        print_row(["photos with no MSI, check ignored", "default", len(photos), "", len(found), ""])
        mistakes += found
    click.echo("\n".join(mistakes))
    sys.exit(1 if mistakes else 0)


if __name__ == "__main__":
    main()
