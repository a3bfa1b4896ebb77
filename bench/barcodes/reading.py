"""Score every decoder beside the peers on a photo folder, and plot them on rendered codes.

Run as: python -m bench.barcodes.reading [FOLDER]
"""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import click
import numpy as np

import blade_core
from bench.barcodes import peers
from bench.photos import SHARED_PHOTOS, Photo, photo_sets
from bench.scenes import rendered
from bench.tables import print_header, print_row
from blade_core.decode import DECODERS
from blade_core.image.arrays import Gray
from blade_core.warm_up import warm_up_pictures

STYLES = {"default": "k--"} | dict.fromkeys(peers.READERS, ":")
SWEEPS = {
    "blur": ("blur in modules, at 3 pixels a module", np.linspace(0.2, 2.0, 10)),
    "module": ("pixels a module, in focus", np.linspace(0.6, 2.4, 10)),
}


@dataclass
class Score:
    right: int = 0
    wrong: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)

    @property
    def median_ms(self) -> float:
        return 1000 * float(np.median(self.seconds))


def read_with(decoder: str, gray: Gray) -> set[str]:
    return {read.gtin or read.text for read in blade_core.read(gray, decoder=decoder)}


def score_set(photos: Sequence[Photo], readers: Mapping[str, peers.Reader]) -> dict[str, Score]:
    """The readers take turns on each photo, so that a busy moment slows them all alike."""
    scores = {name: Score() for name in readers}
    for photo in photos:
        gray = photo.load()
        for name, reader in readers.items():
            started = time.perf_counter()
            gtins = reader(gray)
            scores[name].seconds.append(time.perf_counter() - started)
            scores[name].right += photo.gtin in gtins
            scores[name].wrong += [f"{photo.name} as {gtin}" for gtin in gtins - photo.allowed]
    return scores


def print_scores(sets: Mapping[str, Sequence[Photo]], readers: Mapping[str, peers.Reader]) -> None:
    scores = {}
    for name, photos in sets.items():
        click.echo(f"Scoring {name}.", err=True)
        scores[name] = score_set(photos, readers)
    print_header(["right / wrong", *(f"{name} ({len(photos)})" for name, photos in sets.items())])
    for reader in readers:
        print_row(
            [reader, *(f"{s[reader].right} / {len(s[reader].wrong)}" for s in scores.values())]
        )
    print_header(["median ms", *sets])
    for reader in readers:
        print_row([reader, *(f"{each[reader].median_ms:.1f}" for each in scores.values())])
    ratios = (each["default"].median_ms / each["zxing-cpp"].median_ms for each in scores.values())
    print_row(["default / zxing-cpp", *(f"{ratio:.2f}x" for ratio in ratios)])
    print_row(
        ["default, slowest", *(f"{1000 * max(s['default'].seconds):.0f}" for s in scores.values())]
    )
    click.echo()
    for decoder in (name for name in readers if name in DECODERS):
        for wrong in (wrong for each in scores.values() for wrong in each[decoder].wrong):
            click.echo(f"{decoder} misread {wrong}")


def read_rates(
    readers: Mapping[str, peers.Reader], view: rendered.View, trials: int
) -> list[float]:
    right = np.zeros(len(readers))
    for seed in range(trials):
        random = np.random.default_rng(seed)
        label, gtin = rendered.plain_label(random)
        gray = rendered.photograph(label, replace(view, degrees=random.uniform(-5, 5)), random)
        right += [gtin in reader(gray) for reader in readers.values()]
    return list(100 * right / trials)


def plot(path: Path, readers: Mapping[str, peers.Reader], trials: int) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4), layout="constrained")
    for axes, (varied, (title, values)) in zip(figure.subplots(1, 2), SWEEPS.items(), strict=True):
        views = [
            rendered.View(3.0, v) if varied == "blur" else rendered.View(v, 0.1) for v in values
        ]
        rates = np.array([read_rates(readers, view, trials) for view in views])
        for index, name in enumerate(readers):
            style = STYLES.get(name, "-")
            axes.plot(
                values,
                rates[:, index],
                style,
                label=name,
                linewidth=3 if name == "default" else 1.5,
            )
        axes.set(xlabel=title, ylabel="rendered EAN-13 codes read, %")
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right upper")
    figure.savefig(path, dpi=90)


@click.command()
@click.argument("folder", default=SHARED_PHOTOS, type=click.Path(exists=True, path_type=Path))
@click.option("--plot", "plot_path", default="docs/read-rate.png", type=click.Path(path_type=Path))
@click.option("--trials", default=25, help="Rendered codes for each point of the plot; 0 for none.")
@click.option("--errata/--no-errata", default=True, help="Apply bench/label_errata.tsv.")
@click.option("--default-only", is_flag=True, help="Leave out the papers' decoders, and the plot.")
def main(folder: Path, plot_path: Path, trials: int, errata: bool, default_only: bool) -> None:
    decoders = ["default"] if default_only else DECODERS
    readers: dict[str, peers.Reader] = {name: partial(read_with, name) for name in decoders}
    readers |= peers.READERS
    for reader in readers.values():
        for image in warm_up_pictures():
            reader(image)
    sets = photo_sets(folder, errata)
    print_scores({name: photos for name, photos in sets.items() if not photos[0].where}, readers)
    if trials and not default_only:  # The docs' plot shows every decoder.
        plot(plot_path, readers, trials)


if __name__ == "__main__":
    main()
