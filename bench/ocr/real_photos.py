"""The full read on real photos: directions, nutrition tables, and each clip's sharpest frame.

python -m bench.ocr.real_photos [--show]
"""

import csv
import re
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path

import click
import cv2
import numpy as np

import blade_core
from bench.photos import SHARED_PHOTOS
from bench.tables import print_header, print_row
from blade_core.image.arrays import Gray

SHARED = SHARED_PHOTOS.parent
NUTRIENTS = ("kcal", "fat", "carbohydrate", "sugars", "protein", "salt", "sodium")
TOKEN = re.compile(r"\[\?\]|\d+(?:[./]\d+)?|[^\W\d]+")
COLUMNS = ("words", "in order", "numbers", "right", "unclear", "wrong", "[?] in all")


def tokens_of(text: str) -> list[str]:
    """Words and numbers, without case or accents, and with every decimal mark as a point."""
    text = unicodedata.normalize("NFKD", re.sub("[¼-¾⅐-⅞]", r" \g<0>", text.casefold()))
    text = re.sub("[\u0300-\u036f]", "", text).replace("\N{FRACTION SLASH}", "/")
    return TOKEN.findall(re.sub(r"(?<=\d),(?=\d)", ".", text))


def score_passage(truth: str, text: str) -> Counter[str]:
    """A number is wrong if another stands in its place, among words that were read rightly."""
    printed, read = tokens_of(truth), tokens_of(text)
    counts = Counter(words=len(printed), numbers=sum(map(_is_number, printed)))
    for change, start, end, first, last in SequenceMatcher(
        None, printed, read, False
    ).get_opcodes():
        numbers, instead = list(filter(_is_number, printed[start:end])), read[first:last]
        if change == "equal":
            counts.update({"in order": end - start, "right": len(numbers)})
        elif numbers and len(instead) <= end - start + 2:
            counts["unclear"] += min(instead.count("[?]"), len(numbers))
            counts["wrong"] += any(_is_number(each) and each not in numbers for each in instead)
    return counts


def score_amounts(rows: list[dict[str, str]], text: str) -> Counter[str]:
    """An amount is right if it is anywhere in the text, so a wrong one counts only as missing."""
    amounts = Counter(float(row[key].lstrip("<")) for row in rows for key in NUTRIENTS if row[key])
    read = Counter(float(each) for each in tokens_of(text) if _is_number(each) and "/" not in each)
    return Counter(numbers=amounts.total(), right=(amounts & read).total())


def _is_number(token: str) -> bool:
    return token[0].isdigit()


def _labelled(table: Path) -> Iterator[tuple[Path, list[dict[str, str]]]]:
    with table.open(encoding="utf-8") as file:
        rows = sorted(csv.DictReader(file, delimiter="\t"), key=lambda row: row["file"])
    for name, group in groupby(rows, key=lambda row: row["file"]):
        yield table.with_name(name), list(group)


def _sharpest_frame(path: Path) -> Gray:
    if path.suffix == ".jpg":
        return np.asarray(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE), np.uint8)
    clip, frames = cv2.VideoCapture(str(path)), []
    while (frame := clip.read()[1]) is not None:
        frames.append(np.asarray(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY), np.uint8))
    return max(frames, key=lambda frame: float(cv2.Laplacian(frame, cv2.CV_32F).var()))


@click.command()
@click.option("--show", is_flag=True, help="Print what was read of each photo.")
def main(show: bool) -> None:
    cv2.setNumThreads(1)
    results = []
    for table in ("directions/truth.tsv", "clips/passages.tsv", "nutrition/truth.tsv"):
        total, times = Counter[str](), []
        for path, rows in _labelled(SHARED / table):
            gray, started = _sharpest_frame(path), time.process_time()
            text = blade_core.read_print(gray).text
            times.append(time.process_time() - started)
            if "text" in rows[0]:
                counts = sum((score_passage(row["text"], text) for row in rows), Counter[str]())
            else:
                counts = score_amounts(rows, text)
            total += counts + Counter({"[?] in all": text.count("[?]")})
            if show:
                click.echo(f"\n== {path.name} {dict(counts)}\n{text}")
        cells = [total[column] for column in COLUMNS]
        results.append([Path(table).parent, len(times), *cells, f"{np.median(times):.2f} s"])
    print_header(["set", "pictures", *COLUMNS, "median time"])
    for row in results:
        print_row(row)


if __name__ == "__main__":
    main()
