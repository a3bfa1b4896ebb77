"""Renders views of real packs in the hand, and scores a headline against a pack's name."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from bench.photos import SHARED_PHOTOS
from blade_core.image.arrays import Gray
from device.simulator import meshes

SHARED_PACKS = SHARED_PHOTOS.with_name("packs")
DISTANCE_M, SHELF_M = (0.24, 0.30), (0.45, 0.9)
TILT_DEGREES, OFF_CENTRE_M = 10, 0.012  # standard deviations of a blind user's aim
WORDS_ON_PACKS = Path(__file__).with_name("print_words.tsv")
FILLERS = frozenset({"original", "free", "with", "from", "light", "pure", "small", "simple"})


@dataclass(frozen=True)
class Pack:
    path: Path
    gtin: str
    brand: str
    name: str
    held_out: bool  # Every third pack is kept out of tuning.

    def words_named(self, headline: str) -> int:
        """Counts the distinctive words of the brand and name in it. A letter in 7 may be wrong."""
        heard = _words(headline)[:12]
        return sum(
            any(_edits(word, each) <= len(word) // 7 for each in heard) for word in self._telling
        )

    def named_well(self, headline: str) -> bool:
        return self.words_named(headline) >= min(2, len(self._telling))

    def words_not_on_it(self, headline: str) -> list[str]:
        """Returns the headline's words that are in neither the pack's name nor print_words.tsv.

        That file lists only words that some headline has held, so a new word may still be right.
        """
        printed = {*_words(f"{self.brand} {self.name}"), *_labels().get(self.path.stem, ())}
        return [word for word in _words(headline) if word not in printed]

    @property
    def _telling(self) -> set[str]:
        return {word for word in _words(f"{self.brand} {self.name}") if len(word) >= 4} - FILLERS


def packs_in(folder: Path) -> list[Pack]:
    with (folder / "truth.tsv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [
        Pack(folder / f"{row['pack']}.obj", row["gtin"], row["brand"], row["name"], number % 3 == 2)
        for number, row in enumerate(rows)
    ]


def views(
    pack: Pack, packs: Sequence[Pack], faces: Sequence[str], seed: int
) -> Iterator[tuple[str, Gray]]:
    """Yields a frame of each face, any way up and slightly tilted, before a shelf of the others."""
    random = np.random.default_rng([seed, int(pack.gtin)])
    others = [_mesh(other.path) for other in packs if other != pack]
    shelf = meshes.shelf_of(others, random.uniform(*SHELF_M), float(np.mean(DISTANCE_M)), random)
    for face in faces:
        tilt = meshes.rotation_by([*random.normal(0, TILT_DEGREES, 2), 0])
        roll = meshes.rotation_by([0, 0, random.uniform(0, 360)])
        aimed = meshes.showing(_mesh(pack.path), face, random.uniform(*DISTANCE_M), tilt @ roll)
        miss = np.append(random.normal(0, OFF_CENTRE_M, 2), 0)
        pose = meshes.Pose(aimed.rotation, aimed.position + miss)
        yield face, meshes.photograph(_mesh(pack.path), pose, shelf, random, random.uniform(2, 5))


_mesh = cache(meshes.load_mesh)


@cache
def _labels() -> dict[str, list[str]]:
    with WORDS_ON_PACKS.open(newline="", encoding="utf-8") as file:
        return {row["pack"]: row["words"].split() for row in csv.DictReader(file, delimiter="\t")}


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return re.findall(r"[a-z0-9]+", plain.replace("'", ""))


def _edits(first: str, second: str) -> int:
    """Returns the Levenshtein distance. It shares no code with the reader that it judges."""
    row = list(range(len(second) + 1))
    for number, letter in enumerate(first, 1):
        above, row = row, [number]
        for column, other in enumerate(second):
            row.append(min(above[column] + (letter != other), above[column + 1] + 1, row[-1] + 1))
    return row[-1]
