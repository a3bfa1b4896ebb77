"""Read generated labels on which other dates stand near the last day, or in its place.

The wordings in date_wordings.tsv were written by a model. Those marked "held out" are set in the
held-out typefaces, and no rule or word list is changed to suit them.
"""

import csv
import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

import click
import numpy as np
from babel.dates import format_date
from numpy.random import Generator
from PIL import Image, ImageDraw

import blade_core
from bench.scenes import typefaces
from blade_core.image.arrays import Gray
from blade_core.text.dates.results import DateKind, PrintedDate
from blade_core.text.dates.spelling import LANGUAGES

WORDINGS = Path(__file__).with_suffix(".tsv")
FRAME_SIZE = 1280, 720
FIRST_DAY, LAST_DAY = datetime.date(2012, 1, 1), datetime.date(2030, 12, 31)
# Babel's patterns, for each order that a user may have set.
DAY_FORMATS = {
    "DMY": ("dd.MM.yyyy", "dd/MM/yy", "dd.MM.yy", "dd-MM-yyyy", "dd MMM yy", "d MMMM yyyy"),
    "MDY": ("MM/dd/yyyy", "MM/dd/yy", "MM-dd-yy", "MMM dd yyyy"),
    "YMD": ("yyyy-MM-dd", "yy.MM.dd", "yy/MM/dd", "yyyy MMM dd"),
}
MONTH_FORMATS = ("MM/yyyy", "MMM yyyy")
LAYOUTS = (
    ("last",),
    ("last", "made"),
    ("last", "other"),
    ("last", "other"),
    ("last", "made", "other"),
    ("last", "other", "remark"),
    ("made", "remark"),
    ("other", "remark"),
)
WRAPPED_SHARE, CAPITALS_SHARE, MONTH_SHARE = 0.25, 0.25, 0.2


@dataclass(frozen=True)
class Label:
    lines: tuple[str, ...]
    date_order: str
    last_day: str  # "" if none is printed
    made: str


@dataclass(frozen=True)
class Counts:
    """The first three are of labels with a last day, the next of the rest, and the last of all."""

    right: int = 0
    uncaptioned: int = 0  # the right day, but only as "a date"
    missed: int = 0  # no date, or only the production date
    rightly_none: int = 0  # no date, or the production date as such
    wrong: int = 0  # any other date, even as "a date"

    @property
    def total(self) -> int:
        return sum(astuple(self))

    @property
    def with_last_day(self) -> int:
        """Leaves out those that were given wrongly."""
        return self.right + self.uncaptioned + self.missed


def run(count: int = 400, seed: int = 0, held_out: bool = False) -> Counts:
    """Renders and reads `count` labels. Each wrong one is shown on standard error."""
    counts: Counter[str] = Counter()
    faces = typefaces.HELD_OUT if held_out else typefaces.TUNING
    for index, label in enumerate(labels(count, seed, held_out)):
        random = np.random.default_rng([seed, index])
        gray = photograph(label, faces[index % len(faces)], random)
        found = blade_core.read_print(gray, label.date_order).date
        counts[verdict(label, found)] += 1
        if verdict(label, found) == "wrong":
            click.echo(f"wrong: {label} gave {found}", err=True)
    return Counts(**counts)


def verdict(label: Label, found: PrintedDate | None) -> str:
    """The field of `Counts` that this result belongs in."""
    if found is None or (found.kind == DateKind.MADE and found.date == label.made):
        return "missed" if label.last_day else "rightly_none"
    if found.date != label.last_day or found.kind == DateKind.MADE:
        return "wrong"
    return "uncaptioned" if found.kind == DateKind.DATE else "right"


def labels(count: int, seed: int, held_out: bool) -> Iterator[Label]:
    random = np.random.default_rng([seed, held_out])
    for index in range(count):
        yield _label(LANGUAGES[index % len(LANGUAGES)], held_out, random)


def photograph(label: Label, face: typefaces.Typeface, random: Generator) -> Gray:
    font, text = face.font(random.uniform(24, 38)), "\n".join(label.lines)
    image = Image.new("L", FRAME_SIZE, paper := int(random.integers(190, 245)))
    middle = FRAME_SIZE[0] / 2, FRAME_SIZE[1] / 2
    ink, spacing = int(random.integers(10, 70)), random.uniform(0.2, 0.6) * font.size
    ImageDraw.Draw(image).multiline_text(middle, text, ink, font, "mm", spacing)
    image = image.rotate(random.uniform(-5, 5), Image.Resampling.BICUBIC, fillcolor=paper)
    return typefaces.degraded(np.asarray(image), random)


def _label(language: str, held_out: bool, random: Generator) -> Label:
    order = str(random.choice(("DMY", "DMY", "MDY", "YMD")))
    pattern = str(random.choice(DAY_FORMATS[order]))
    last = _days_from(FIRST_DAY, 0, (LAST_DAY - FIRST_DAY).days, random)
    days = {
        "last": last,
        "made": _days_from(last, -700, -35, random),
        "other": _days_from(last, *((35, 700) if random.random() < 0.7 else (-300, -35)), random),
    }
    lines, truth = [], {}
    for role in map(str, random.permutation(LAYOUTS[random.integers(len(LAYOUTS))])):
        wording = str(random.choice(_wordings()[held_out, language, role]))
        if role in days:
            own_pattern, truth[role] = pattern, days[role].isoformat()
            if role == "last" and random.random() < MONTH_SHARE:
                own_pattern = "MM/yy" if "EXP" in wording else str(random.choice(MONTH_FORMATS))
                truth[role] = truth[role][:-3]
            if random.random() < WRAPPED_SHARE:
                wording = wording.replace(" {}", "\n{}")
            wording = wording.format(format_date(days[role], own_pattern, language))
        lines += wording.split("\n")
    if random.random() < CAPITALS_SHARE:
        lines = [line.upper() for line in lines]
    return Label(tuple(lines), order, truth.get("last", ""), truth.get("made", ""))


def _days_from(day: datetime.date, least: int, most: int, random: Generator) -> datetime.date:
    return day + datetime.timedelta(int(random.integers(least, most)))


@cache
def _wordings() -> dict[tuple[bool, str, str], list[str]]:
    """By whether they are held out, their language and their role."""
    found: dict[tuple[bool, str, str], list[str]] = defaultdict(list)
    with WORDINGS.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            key = row["set"] == "held out", row["language"], row["role"]
            found[key] += row["wording"].split(";")
    return dict(found)
