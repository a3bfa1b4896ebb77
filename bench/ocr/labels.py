"""Full text: words right and in order, on rendered labels in 7-point type at 15 cm.

python -m bench.ocr.labels [--labels 30] [--seed 0]
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

import click
import cv2
import matplotlib
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

import blade_core
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray
from device.simulator import meshes
from device.simulator.camera import BACKGROUND_LEVEL, SIZE

PIXELS_PER_MM = 14
MM_PER_POINT = 25.4 / 72
MARGIN_MM = 4
FONTS = ("DejaVuSans.ttf", "DejaVuSerif.ttf", "DejaVuSans-Bold.ttf", "STIXGeneral.ttf")
PASSAGES = Path(__file__).with_name("print_passages.txt")  # a paragraph a line


@dataclass(frozen=True)
class Label:
    artwork: Gray
    paragraphs: list[str]

    def seen(
        self,
        random: Generator,
        distance_m: float = 0.15,
        roll: float | None = None,
        shift_m: tuple[float, float] = (0, 0),
    ) -> Gray:
        """Renders a frame of it, slightly tilted, and rolled clockwise by `roll`° or at random."""
        rows, columns = self.artwork.shape
        texels = np.array([[0, 0], [0, rows], [columns, rows], [columns, 0]], float)
        corners = (texels - (columns / 2, rows / 2)) * (1, -1) / PIXELS_PER_MM / 1000
        halves = [[0, 1, 2], [0, 2, 3]]
        sheet = meshes.Mesh(np.pad(corners, ((0, 0), (0, 1)))[halves], texels[halves], self.artwork)
        roll = random.uniform(0, 360) if roll is None else roll
        turn = meshes.rotation_by([*random.normal(0, 6, 2), 0]) @ meshes.rotation_by([0, 0, -roll])
        pose = meshes.Pose(turn, np.array([*shift_m, -distance_m]))
        behind = np.full(SIZE[::-1], BACKGROUND_LEVEL, np.uint8)
        return meshes.photograph(sheet, pose, behind, random, noise=random.uniform(2, 5))


def typeset(
    paragraphs: Sequence[str],
    columns: int,
    column_mm: float,
    gutter_mm: float = 4,
    font_name: str = FONTS[0],
    leading: float = 1.2,
    points: float = 7,
) -> Label:
    """Returns a dark-on-light label, with the text running on from one column to the next."""
    em = points * MM_PER_POINT * PIXELS_PER_MM
    font = ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts", "ttf", font_name), em)
    lines: list[str] = []
    for paragraph in paragraphs:
        lines += [*_wrapped(paragraph, font, column_mm * PIXELS_PER_MM), ""]
    depth = -(-(len(lines) - 1) // columns)
    margin, step = MARGIN_MM * PIXELS_PER_MM, (column_mm + gutter_mm) * PIXELS_PER_MM
    width = 2 * margin + columns * step - gutter_mm * PIXELS_PER_MM
    image = Image.new("L", (round(width), round(2 * margin + depth * leading * em)), 215)
    for number, line in enumerate(lines):
        column, row = divmod(number, depth)
        place = margin + column * step, margin + row * leading * em
        ImageDraw.Draw(image).text(place, line, 45, font)
    return Label(np.asarray(image), list(paragraphs))


def _wrapped(paragraph: str, font: ImageFont.FreeTypeFont, width: float) -> list[str]:
    lines = [""]
    for word in paragraph.split():
        if font.getlength(longer := f"{lines[-1]} {word}".strip()) <= width:
            lines[-1] = longer
        elif (
            len(word) > 9 and word.isalpha() and font.getlength(f"{lines[-1]} {word[:5]}-") < width
        ):
            lines[-1:] = [f"{lines[-1]} {word[:5]}-", word[5:]]
        else:
            lines.append(word)
    return lines


def random_label(number: int, random: Generator) -> Label:
    """Returns a label. `number` cycles through the languages, and through one to three columns."""
    languages = PASSAGES.read_text(encoding="utf-8").strip().split("\n\n")
    passages = languages[number // 3 % len(languages)].splitlines()
    columns = 1 + number % 3
    label = typeset(
        [passages[each] for each in random.permutation(len(passages))],
        columns,
        column_mm=random.uniform(68, 88) / columns,
        gutter_mm=random.uniform(2.5, 5),
        font_name=FONTS[random.integers(len(FONTS))],
        leading=random.uniform(1.1, 1.35),
    )
    if random.random() < 0.25:
        return Label(255 - label.artwork, label.paragraphs)
    return label


def words_in_order(truth: Sequence[str], read: Sequence[str]) -> tuple[int, int]:
    """How many words were read right and in order, and of how many. Accents and case count."""

    def words(paragraphs: Sequence[str]) -> list[str]:
        text = " ".join(paragraphs).replace("\u2019", "'")
        return [bare for word in text.split() if (bare := word.strip(".,;:()!?"))]

    matches = SequenceMatcher(None, words(truth), words(read), autojunk=False).get_matching_blocks()
    return sum(match.size for match in matches), len(words(truth))


@click.command()
@click.option("--labels", default=36, help="How many to render.")
@click.option("--seed", default=1, help="Seed 0 was used for tuning.")
def main(labels: int, seed: int) -> None:
    cv2.setNumThreads(1)
    results: dict[int, list[tuple[int, int, float]]] = {1: [], 2: [], 3: []}
    for number in range(labels):
        random = np.random.default_rng([seed, number])
        label = random_label(number, random)
        frame = label.seen(random)
        started = time.process_time()
        page = blade_core.read_print(frame)
        seconds = time.process_time() - started
        results[1 + number % 3].append(
            (*words_in_order(label.paragraphs, page.paragraphs), seconds)
        )
    print_header(["columns", "labels", "words", "right and in order", "median time"])
    every = [each for rows in results.values() for each in rows]
    for name, rows in (*results.items(), ("all", every)):
        right, words, _ = np.sum(rows, axis=0)
        median = np.median(rows, axis=0)[2]
        print_row([name, len(rows), int(words), f"{right / words:.1%}", f"{median * 1000:.0f} ms"])


if __name__ == "__main__":
    main()
