"""A folder of photos with a `truth.tsv`: see docs/benchmarks.md for the format."""

import csv
from dataclasses import dataclass
from pathlib import Path

from blade_core.arrays import Gray
from hw.camera.stills import load_image

SHARED_PHOTOS = Path(__file__).resolve().parents[2] / "shared" / "photos"


@dataclass(frozen=True)
class Photo:
    path: Path
    gtin: str  # "" if nothing has to be read
    allowed: frozenset[str]  # every true code in view
    where: tuple[float, ...]  # the barcode's centre and length, if labelled

    def load(self) -> Gray:
        return load_image(self.path)


def photo_sets(folder: Path) -> dict[str, list[Photo]]:
    """Photos by the name of their sub-folder."""
    sets: dict[str, list[Photo]] = {}
    with (folder / "truth.tsv").open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            gtin, also, where = (row.get(name) or "" for name in ("gtin", "also", "where"))
            allowed = frozenset(f"{gtin} {also}".replace(",", " ").split())
            place = tuple(map(float, where.replace(",", " ").split()))
            path = folder / row["file"]
            sets.setdefault(path.parent.name, []).append(Photo(path, gtin, allowed, place))
    return sets
