"""Whole packs, from a folder of meshes with a truth.tsv."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from device.data.catalog.gtins import gtins_of
from device.errors import BladeError
from device.simulator.meshes import FACES, Mesh, load_mesh
from device.sources.sheets.text_file import read_text

COLUMNS = ("pack", "gtin", "brand", "name", "shape", "face")
MAX_PACKS = 1000
KEPT_MESHES = 64  # Each takes about 3 MB.


@dataclass(frozen=True)
class WholePack:
    gtin: str
    brand: str
    name: str
    shape: str  # as it feels: box, carton, bag, bottle, tub, book or round
    face: str  # with the barcode. Only the benchmark's scoring may look at this.
    make_mesh: Callable[[], Mesh]


def packs_in(folder: Path) -> list[WholePack]:
    truth = folder / "truth.tsv"
    if not truth.is_file():
        raise BladeError(f"{folder} has no truth.tsv to list its packs")
    header, *lines = [line for line in read_text(truth).splitlines() if line.strip()] or [""]
    columns = [cell.strip().lower() for cell in _cells(header)]
    if missing := [name for name in COLUMNS if name not in columns]:
        raise BladeError(f"{truth} has no column for {', '.join(missing)}")
    if not 0 < len(lines) <= MAX_PACKS:
        raise BladeError(f"{truth} must list from 1 to {MAX_PACKS} packs, not {len(lines)}")
    return [_pack_of(dict(zip(columns, _cells(line), strict=False)), truth) for line in lines]


def _cells(line: str) -> list[str]:
    return [cell.strip().strip('"') for cell in line.split("\t")]


def _pack_of(row: dict[str, str], truth: Path) -> WholePack:
    if missing := [name for name in COLUMNS if name not in row]:
        raise BladeError(f"{truth} has a row that ends before its {missing[0]}")
    stem, face = row["pack"], row["face"].lower()
    if face not in FACES:
        raise BladeError(f"{truth}: the face of {stem} must be one of {', '.join(FACES)}")
    try:
        gtin = gtins_of(row["gtin"])[0]
    except BladeError as error:
        raise BladeError(f"{truth}, at {stem}: {error}") from error
    mesh = truth.with_name(f"{Path(stem).name}.obj")
    for path in (mesh, mesh.with_suffix(".jpg")):
        if not path.is_file():
            raise BladeError(f"{truth} lists {stem}, but {path.name} is not beside it")
    shape = row["shape"].lower()
    return WholePack(gtin, row["brand"], row["name"], shape, face, partial(_mesh_at, mesh))


@lru_cache(KEPT_MESHES)
def _mesh_at(path: Path) -> Mesh:
    return load_mesh(path)
