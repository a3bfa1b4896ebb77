"""Count wrong reads on seeded frames that are designed to cause them.

Run as: python -m bench.barcodes.wrong_reads
"""

import multiprocessing
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial

import click
import numpy as np

import blade_core
from bench.scenes import rendered
from bench.tables import print_header, print_row
from blade_core.decode.caution import Caution
from blade_core.decode.temporal.stream import StreamReader
from blade_core.image.images import as_gray
from blade_core.locate import find_candidates

Outcome = tuple[str, bool, list[str]]  # the kind of frame, whether it was read, and wrong reads
Draw = Callable[[int], tuple[str, rendered.Scene]]  # from a seed to a scene and its kind


def misprint(seed: int) -> tuple[str, rendered.Scene]:
    return "misprint", rendered.misprint(np.random.default_rng(seed))


def try_frame(seed: int, draw: Draw = rendered.hazard) -> Outcome:
    kind, scene = draw(seed)
    return _outcome(
        kind, scene, seed, {read.gtin or read.text for read in blade_core.read(scene.shoot())}
    )


def try_stream(seed: int, frames: int, draw: Draw = rendered.hazard) -> Outcome:
    """Reads several shaky frames of one scene as a video, at the least cautious setting."""
    kind, scene = draw(seed)
    reader, gtins = StreamReader(Caution.QUICK), set()
    for _ in range(frames):
        gray = as_gray(scene.shoot())
        candidates = find_candidates(gray)
        if candidates and (read := reader.add(gray, candidates[0].region)):
            gtins.add(read.gtin or read.text)
            break
    return _outcome(kind, scene, seed, gtins)


def _outcome(kind: str, scene: rendered.Scene, seed: int, gtins: set[str]) -> Outcome:
    wrong = [f"seed {seed} ({kind}) as {gtin}" for gtin in gtins if gtin != scene.gtin]
    return kind, scene.gtin in gtins, wrong


@click.command()
@click.option("--scenes", default=20_000)
@click.option("--misprints", default=4_000, help="Scenes with a wrong digit, besides those.")
@click.option("--first-seed", default=0)
@click.option("--frames", default=1, help="More than one sums evidence, as the device does.")
@click.option("--processes", default=2)
def main(scenes: int, misprints: int, first_seed: int, frames: int, processes: int) -> None:
    attempt: Callable[..., Outcome] = try_frame
    if frames > 1:
        attempt = partial(try_stream, frames=frames)
    outcomes: list[Outcome] = []
    with multiprocessing.get_context("spawn").Pool(processes) as pool:
        for draw, count in ((rendered.hazard, scenes), (misprint, misprints)):
            seeds = range(first_seed, first_seed + count)
            outcomes += pool.map(partial(attempt, draw=draw), seeds, chunksize=20)
    print_header(["kind", "scenes", "read rightly", "read wrongly"])
    for kind, count in Counter(kind for kind, _, _ in outcomes).items():
        own = [outcome for outcome in outcomes if outcome[0] == kind]
        print_row([kind, count, sum(right for _, right, _ in own), sum(len(w) for _, _, w in own)])
    wrong = [line for _, _, lines in outcomes for line in lines]
    click.echo("\n".join(wrong))
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
