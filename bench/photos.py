"""A folder of photos with a `truth.tsv`: see docs/benchmarks.md for the format."""

import csv
from dataclasses import dataclass
from pathlib import Path

from blade_core.image.arrays import Gray
from hw.camera.stills import load_image

SHARED_PHOTOS = Path(__file__).resolve().parents[2] / "shared" / "photos"
ERRATA = Path(__file__).with_name("label_errata.tsv")  # true codes that truth.tsv lacks


@dataclass(frozen=True)
class Photo:
    path: Path
    gtin: str  # "" if nothing has to be read
    allowed: frozenset[str]  # every true code in view
    where: tuple[float, ...]  # the barcode's centre and length, if labelled

    @property
    def name(self) -> str:
        return f"{self.path.parent.name}/{self.path.name}"

    def load(self) -> Gray:
        return load_image(self.path)


def photo_sets(folder: Path, errata: bool = True) -> dict[str, list[Photo]]:
    """Photos by the name of their sub-folder."""
    extra = {row["file"]: row["also"] for row in _rows(ERRATA)} if errata else {}
    sets: dict[str, list[Photo]] = {}
    for row in _rows(folder / "truth.tsv"):
        gtin, also, where = (row.get(name) or "" for name in ("gtin", "also", "where"))
        allowed = frozenset(f"{gtin} {also} {extra.get(row['file'], '')}".replace(",", " ").split())
        place = tuple(map(float, where.replace(",", " ").split()))
        path = folder / row["file"]
        sets.setdefault(path.parent.name, []).append(Photo(path, gtin, allowed, place))
    return sets


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter="\t"))
