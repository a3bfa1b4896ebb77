"""Right and wrong reads of the codes that blade_core leaves to zxing-cpp.

Run as: python -m bench.barcodes.other_codes
"""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import click
import numpy as np
import zxingcpp
from numpy.random import Generator
from pyzbar import pyzbar

from bench.photos import SHARED_PHOTOS, photo_sets
from bench.scenes import rendered, symbols
from bench.scenes.rendered import PRINT_MODULE, Scene, View
from bench.tables import print_header, print_row
from blade_core import Region
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate import find_candidates
from blade_core.locate.candidates import Verdict
from blade_core.symbology import check_digit, expand_upc_e
from device.data.reads import Code
from device.pipeline.zxing import stills
from device.pipeline.zxing.stream import ZxingStreamReader
from device.simulator.camera import FOCAL_PX
from device.simulator.printing import PAPER

PX_PER_MM = FOCAL_PX / 150  # at 15 cm
FRAMES = 30  # one second
DISTINCT_FRAMES = 3  # Rendering costs more than reading, so these frames are repeated.
Maker = Callable[[Generator], symbols.Printed]


def held(random: Generator, label: Gray, module: float) -> View:
    """A fair view, at any angle. `module` is in pixels."""
    side = math.ceil(math.hypot(*label.shape) * module / PRINT_MODULE) + 120
    return View(
        module=module,
        blur=random.uniform(0.5, 1.1) / module,
        degrees=random.uniform(0, 360),
        slant=random.uniform(-0.1, 0.1),
        exposure=random.uniform(0.3, 1.0),
        noise=random.uniform(1, 4),
        size=(side, side),
    )


def legible(make: Maker, millimetres: tuple[float, float], random: Generator) -> Scene:
    printed = make(random)
    view = held(random, printed.label, random.uniform(*millimetres) * PX_PER_MM)
    return Scene(printed.label, view, printed.key, random)


def dotted_data_matrix(random: Generator) -> Scene:
    printed = symbols.data_matrix(random)
    label = symbols.as_dots(printed.label, random.uniform(0.6, 0.95))
    view = held(random, label, random.uniform(0.4, 0.7) * PX_PER_MM / 2)
    return Scene(label, view, printed.key, random)


def damaged(random: Generator) -> Scene:
    """Another linear symbology: occluded from one end, cut off by the frame, or blurred."""
    printed = symbols.STRIPED[random.integers(len(symbols.STRIPED))](random)
    label, view = printed.label, held(random, printed.label, random.uniform(2, 3))
    match random.integers(3):
        case 0:
            label[:, int(random.uniform(0.4, 0.9) * label.shape[1]) :] = PAPER
        case 1:
            inside = random.uniform(0, 0.4) * label.shape[1] / PRINT_MODULE * view.module
            shift = view.size[0] / 2 - inside, 0.0
            view = replace(view, degrees=random.choice([0, 180]), shift=shift)
        case _:
            view = replace(view, blur=random.uniform(0.45, 0.9))
    return Scene(label, view, printed.key, random)


def half_an_ean(random: Generator) -> Scene:
    """The worst case: what is left of it is a UPC-E, down to the check digit."""
    while True:
        body = symbols.digits(random, 12)
        if body[0] != "0" and check_digit(expand_upc_e(f"1{body[1:7]}0")[:-1]) == body[0]:
            break
    label = symbols.zint("EANX", body)
    first_bar = int(np.argmax(label[len(label) // 2] < PAPER / 2))
    label[:, first_bar + 51 * PRINT_MODULE :] = PAPER
    view = held(random, label, random.uniform(2, 4))
    return Scene(label, view, f"0{body}{check_digit(body)}", random)


def tempting_ean(random: Generator) -> Scene:
    return rendered.hazard(int(random.integers(2**31)))[1]


def two_stickers(random: Generator) -> Scene:
    """Stacked DataBars on neighbouring fruit, whose rows could be paired wrongly."""
    gtins = [symbols.any_gtin(random) for _ in range(2)]
    labels = [symbols.zint("DBAR_STK", gtin[:-1]) for gtin in gtins]
    label = np.concatenate(labels, axis=int(random.integers(2)))
    return Scene(label, held(random, label, 3), " ".join(gtins), random)


LEGIBLE: dict[str, Callable[[Generator], Scene]] = {
    **{make.__name__: partial(legible, make, (0.25, 0.4)) for make in symbols.STRIPED},
    "data_matrix": partial(legible, symbols.data_matrix, (0.25, 0.6)),
    "digital_link": partial(legible, symbols.digital_link, (0.3, 0.6)),
    "dotted_data_matrix": dotted_data_matrix,
}
HAZARDS = {make.__name__: make for make in (damaged, half_an_ean, tempting_ean, two_stickers)}


def stripes_in(gray: Gray) -> list[Region]:
    return [each.region for each in find_candidates(gray) if each.verdict >= Verdict.DOUBTFUL][:6]


def watch(scene: Scene) -> tuple[list[Code], Code | None, Gray]:
    """What is read in a still and in a second of frames, and that still."""
    frames = [scene.shoot() for _ in range(DISTINCT_FRAMES)]
    regions, watcher, code = stripes_in(frames[0]), ZxingStreamReader(), None
    for number in range(FRAMES):
        frame = frames[number % DISTINCT_FRAMES]
        if code := watcher.look(frame, regions[0] if regions else None):
            break
    return stills.read_all(frames[0], regions), code, frames[0]


def measure(name: str, make: Callable[[Generator], Scene], seeds: range) -> int:
    """Prints a row, and returns the number of scenes with a wrong product."""
    in_still = in_stream = by_peer = wrong = wrong_texts = 0
    for seed in seeds:
        scene = make(np.random.default_rng(seed))
        right = set((scene.gtin or "").split())
        still, streamed, frame = watch(scene)
        in_still += any(code.key in right for code in still)
        in_stream += bool(streamed and streamed.key in right)
        by_peer += bool(zxingcpp.read_barcodes(frame))
        # Scenes with no key show other symbologies, whose true content is not kept.
        others = [code for code in (*still, streamed) if code and right and code.key not in right]
        wrong += any(not code.key.startswith("text") for code in others)
        wrong_texts += any(code.key.startswith("text") for code in others)
    print_row([name, len(seeds), in_still, in_stream, by_peer, wrong, wrong_texts])
    return wrong


def measure_photos(folder: Path) -> int:
    print_header(
        ["photos", "count", "with another code", "product unlike the labels and ZBar", "mean ms"]
    )
    unlabelled: list[str] = []
    for name, photos in photo_sets(folder).items():
        before, with_code, seconds = len(unlabelled), 0, 0.0
        for photo in photos:
            gray = as_gray(photo.load())
            regions, start = stripes_in(gray), time.process_time()
            codes = stills.read_all(gray, regions)
            seconds += time.process_time() - start
            with_code += bool(codes)
            products = [code for code in codes if code.gtin and code.gtin not in photo.allowed]
            if products:  # The labels list only EAN and UPC, so ZBar is asked about the rest.
                seconded = {each.data.decode().zfill(14) for each in pyzbar.decode(gray)}
                products = [code for code in products if code.gtin not in seconded]
            unlabelled += [f"{photo.name}: {code.symbology} {code.gtin}" for code in products]
        milliseconds = round(1000 * seconds / len(photos))
        print_row([name, len(photos), with_code, len(unlabelled) - before, milliseconds])
    click.echo("\n".join(unlabelled))
    return len(unlabelled)


@click.command()
@click.argument("kinds", nargs=-1, type=click.Choice([*LEGIBLE, *HAZARDS, "photos"]))
@click.option("--scenes", default=100, help="Of each kind.")
@click.option("--first-seed", default=0)
@click.option("--photos", default=SHARED_PHOTOS, type=click.Path(path_type=Path))
def main(kinds: tuple[str, ...], scenes: int, first_seed: int, photos: Path) -> None:
    reads = ["right in a still", "right in 1 s", "zxing-cpp reads anything in a still"]
    if kinds != ("photos",):
        print_header(["kind", "scenes", *reads, "wrong product", "wrong text"])
    wrong = 0
    for name, make in (LEGIBLE | HAZARDS).items():
        if name in kinds or not kinds:
            wrong += measure(name, make, range(first_seed, first_seed + scenes))
    if "photos" in kinds or (not kinds and photos.exists()):
        wrong += measure_photos(photos)
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
