"""python -m bench.numbers [lines] [tables] [dates] [--share 1.0] [--seed 4] [--failures FOLDER]"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import astuple
from pathlib import Path

import click
import cv2
import numpy as np
from numpy.random import Generator

import blade_core
from bench.numbers import date_wordings, dose_tables, lines
from bench.numbers.camera import EM, photographed
from bench.numbers.wordings import LANGUAGES
from bench.scenes.typefaces import HELD_OUT, TUNING, Typeface
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray

LINES, TABLES, DATES = 2000, 400, 400
HALVES = {"tuning": TUNING, "held out": HELD_OUT}
FAILURES = ("wrong", "lost")

# Takes a trial's number, language and typeface. Gives its counts, picture, and what to show of it.
Trial = Callable[[int, str, Typeface, Generator], tuple[Counter[str], Gray, str]]


def line_trial(
    number: int, language: str, face: Typeface, random: Generator
) -> tuple[Counter[str], Gray, str]:
    gray, printed = lines.random_page(language, face, number * lines.LINES_A_PAGE, random)
    text = blade_core.read_print(gray).text
    return lines.score(printed, text), gray, "\n".join([*printed, "", text])


def table_trial(
    number: int, language: str, face: Typeface, random: Generator
) -> tuple[Counter[str], Gray, str]:
    table, style = dose_tables.random_table(language, random), dose_tables.random_style(random)
    gray = photographed(dose_tables.artwork_of(table, style, face.font(EM)), random)
    page = blade_core.read_print(gray)
    counts = Counter(["tables", dose_tables.verdict(table, page.paragraphs)])
    return counts, gray, f"{style}\n{table.rows}\n\n{page.text}"


def run(
    trial: Trial, count: int, faces: Sequence[Typeface], seed: int, failures: Path | None
) -> Counter[str]:
    total = Counter[str]()
    for number in range(count):
        face, language = (
            faces[number % len(faces)],
            LANGUAGES[number // len(faces) % len(LANGUAGES)],
        )
        random = np.random.default_rng([seed, number, faces is HELD_OUT])
        counts, gray, account = trial(number, language, face, random)
        total += counts
        if failures and any(counts[each] for each in FAILURES):
            name = f"{trial.__name__}-{number}-{Path(face.file_name).stem}"
            cv2.imwrite(str(failures / f"{name}.png"), gray)
            (failures / f"{name}.txt").write_text(f"{dict(counts)}\n{account}\n", encoding="utf-8")
    return total


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(["lines", "tables", "dates"]))
@click.option("--share", default=1.0, help="Of the full number of trials.")
@click.option("--seed", default=4, help="Failures of the seeds below 4 were looked at.")
@click.option("--tuning-only", is_flag=True, help="Leave out the held-out typefaces.")
@click.option("--failures", type=click.Path(exists=True, path_type=Path), help="Save them here.")
def main(
    parts: tuple[str, ...], share: float, seed: int, tuning_only: bool, failures: Path | None
) -> None:
    cv2.setNumThreads(1)
    halves = {"tuning": TUNING} if tuning_only else HALVES
    line_columns = "lines", "numbers", "right", "unclear", "wrong", "lost", "stray"
    for part, trial, count, columns in (
        ("lines", line_trial, LINES / lines.LINES_A_PAGE, line_columns),
        ("tables", table_trial, TABLES, ("tables", "right", "unclear", "wrong")),
    ):
        if not parts or part in parts:
            print_header(["typefaces", *columns])
            for name, faces in halves.items():
                total = run(trial, round(share * count / 2), faces, seed, failures)
                print_row([name, *(total[column] for column in columns)])

    if not parts or "dates" in parts:
        print_header(["wordings", "labels", "right", "as a bare date", "missed", "none", "wrong"])
        for name, faces in halves.items():
            dates = date_wordings.run(round(share * DATES / 2), seed, faces is HELD_OUT)
            print_row([name, dates.total, *astuple(dates)])


main()
