"""Dose tables, ruled or not, with cells of several lines: is each dose said with its own age?"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from bench.numbers.camera import EM, INK, PAPER
from bench.numbers.wordings import TABLES

RULINGS = ("none", "none", "rows", "grid", "heading", "shaded")
SHADE = 190
UNCLEAR_TABLE = "[unclear table]"


@dataclass(frozen=True)
class DoseTable:
    rows: Sequence[Sequence[str]]  # an age first, and its dose last
    heading: Sequence[str] = ()
    title: str = ""
    footnote: str = ""


@dataclass(frozen=True)
class Style:
    ruling: str = "none"
    is_centred: bool = False  # A short cell is in the middle of its row, and not at the top.
    # These are in ems.
    widest_cell: float = 10
    leading: float = 1.2
    row_gap: float = 0.5
    gutter: float = 2


def random_table(language: str, random: Generator) -> DoseTable:
    words, count = TABLES[language], int(random.integers(2, 6))
    ages = np.sort(random.choice(range(2, 17), count - 1, replace=False))[::-1]
    age_form, dose_form, has_weights = random.integers(3), random.integers(3), random.random() < 0.2
    rows = []
    for number, amount in enumerate(
        np.sort(random.choice(range(2, 40), count, replace=False))[::-1]
    ):
        forms = {0: words.adults, count - 1: words.infants}.get(number, words.children)
        age = forms[age_form].format(x=ages[min(number, count - 2)], y=ages[number - 1])
        dose = words.doses[dose_form].format(n=count - number, h=4 + number, w=5 * amount)
        if number == count - 1 and random.random() < 0.6:
            dose = str(random.choice(words.refusals))
        weight = f"{10 * (count - number)}-{10 * (count - number) + 9} kg"
        rows.append([age, weight, dose] if has_weights else [age, dose])
    if random.random() < 0.5:
        rows = [[cell[0].upper() + cell[1:] for cell in row] for row in rows]
    heading = words.headings if has_weights else words.headings[::2]
    return DoseTable(
        rows[::-1] if random.random() < 0.4 else rows,
        heading if random.random() < 0.5 else (),
        words.title if random.random() < 0.4 else "",
        words.footnote if random.random() < 0.4 else "",
    )


def random_style(random: Generator) -> Style:
    ruling = str(random.choice(RULINGS))
    is_tight = ruling in ("none", "heading") and random.random() < 0.35
    return Style(
        ruling,
        is_centred=random.random() < 0.35,
        widest_cell=random.uniform(7, 16),
        leading=random.uniform(1.1, 1.35),
        row_gap=0 if is_tight else random.uniform(0.2, 1.0),
        gutter=random.uniform(0.9, 4),
    )


def artwork_of(table: DoseTable, style: Style, font: ImageFont.FreeTypeFont) -> Image.Image:
    rows = [table.heading, *table.rows] if table.heading else table.rows
    cells = [[_wrapped(cell, font, style.widest_cell * EM) for cell in row] for row in rows]
    widths = [
        max(font.getlength(line) for cell in column for line in cell) + style.gutter * EM
        for column in zip(*cells, strict=True)
    ]
    pitch, gap = style.leading * EM, style.row_gap * EM
    lefts = list(accumulate(widths, initial=EM))
    tops = list(accumulate((pitch * max(map(len, row)) + gap for row in cells), initial=3.0 * EM))
    footnote = _wrapped(table.footnote, font, sum(widths))
    size = round(lefts[-1] + EM), round(tops[-1] + pitch * len(footnote) + 2 * EM)
    artwork = Image.new("L", size, PAPER)
    pen = ImageDraw.Draw(artwork)
    _draw_ruling(pen, style.ruling, lefts, tops)

    def write(lines: Sequence[str], left: float, top: float) -> None:
        for number, line in enumerate(lines):
            pen.text(
                (left + style.gutter * EM / 2, top + (number + 0.5) * pitch), line, INK, font, "lm"
            )

    write([table.title], lefts[0], tops[0] - 1.2 * pitch)
    write(footnote, lefts[0], tops[-1] + 0.4 * pitch)
    for row, top in zip(cells, tops, strict=False):
        for cell, left in zip(row, lefts, strict=False):
            spare = pitch * (max(map(len, row)) - len(cell))
            write(cell, left, top + gap / 2 + style.is_centred * spare / 2)
    return artwork


def _draw_ruling(
    pen: ImageDraw.ImageDraw, ruling: str, lefts: Sequence[float], tops: Sequence[float]
) -> None:
    ruled_at = {"rows": tops, "grid": tops, "heading": [*tops[:2], tops[-1]]}
    for top in ruled_at.get(ruling, ()):
        pen.line([(lefts[0], top), (lefts[-1], top)], INK, 2)
    for left in lefts if ruling == "grid" else ():
        pen.line([(left, tops[0]), (left, tops[-1])], INK, 2)
    for top, bottom in zip(tops[::2], tops[1::2], strict=False) if ruling == "shaded" else ():
        pen.rectangle((lefts[0], top, lefts[-1], bottom), SHADE)


def _wrapped(text: str, font: ImageFont.FreeTypeFont, width: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and font.getlength(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def verdict(table: DoseTable, paragraphs: Sequence[str]) -> str:
    """Returns "right", "unclear" or "wrong".

    It is right only if each row is heard whole, age first, in the table's order. It is unclear if
    the reader says so before any dose. Anything else could join a dose to another row, or lose it.
    """
    starts = []
    for row in table.rows:
        likeness = [_likeness(" ".join(row), paragraph) for paragraph in paragraphs]
        starts.append(likeness.index(max(likeness)) if max(likeness, default=0) >= 0.9 else None)
    if None not in starts and starts == list(range(starts[0] or 0, (starts[-1] or 0) + 1)):
        return "right"
    return "unclear" if UNCLEAR_TABLE in paragraphs else "wrong"


def _likeness(row: str, paragraph: str) -> float:
    """Compares letters and digits. An unclear number matches any, but a different one nothing."""
    paragraph = paragraph.replace("\N{EN DASH}", "-")
    printed, read = (re.findall(r"\[\?\]|\d+(?:-\d+)?", each) for each in (row, paragraph))
    if any(number != "[?]" and number not in printed for number in read):
        return 0.0
    ours, theirs = (re.sub(r"[\W\d]", "", each.casefold()) for each in (row, paragraph))
    return SequenceMatcher(None, ours, theirs, False).ratio() if len(read) >= len(printed) else 0.0
