"""Dose and recipe lines: is each number said rightly, as unclear, wrongly, or not at all?"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache

from fontTools.ttLib import TTFont
from numpy.random import Generator
from PIL import Image, ImageDraw

from bench.numbers.camera import EM, INK, PAPER, photographed
from bench.numbers.wordings import random_line
from bench.scenes.typefaces import Typeface, installed_fonts
from blade_core.image.arrays import Gray

LINES_A_PAGE = 10
FRACTIONS = "¼½¾¼½¾⅓⅔⅛"
# Scoring has its own idea of a number, so that a slip in the reader's cannot hide here.
NUMBER = re.compile(
    r"\[\?\]|(?:[<>≤≥] ?|(?<![\w\]])[-.])?\d+(?:[-./:]\d+)*(?: [1-9]/\d+)?", re.ASCII
)


def random_page(
    language: str, face: Typeface, first: int, random: Generator
) -> tuple[Gray, list[str]]:
    """Returns a picture and its lines. Counting from line `first`, every third has a fraction."""
    lines = [
        random_line(language, number % 3 == 0, _fractions_in(face), random)
        for number in range(first, first + LINES_A_PAGE)
    ]
    return picture_of(lines, face, random), lines


def picture_of(lines: Sequence[str], face: Typeface, random: Generator) -> Gray:
    font, pitch = face.font(EM), EM * random.uniform(1.15, 1.6)
    size = round(max(map(font.getlength, lines))) + 2 * EM, round(pitch * len(lines)) + 2 * EM
    artwork = Image.new("L", size, PAPER)
    for number, line in enumerate(lines):
        ImageDraw.Draw(artwork).text((EM, EM + number * pitch), line, INK, font)
    return photographed(artwork, random)


def numbers_in(text: str) -> list[str]:
    """Each is spelled one way: 1½ as "1 1/2", and a decimal comma as a point."""
    text = re.sub(" ?([¼-¾⅐-⅞])", r" \1", text.replace("\N{EN DASH}", "-").replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).replace("\N{FRACTION SLASH}", "/")
    text = re.sub(r"[,·](?=\d)", ".", text)
    return [re.sub("(?<=[<>≤≥]) ", "", number) for number in NUMBER.findall(text)]


def score(lines: Sequence[str], text: str) -> Counter[str]:
    """Aligns the printed and the spoken numbers, and counts them as right, unclear, wrong or lost.

    A spoken number that is not printed in its place is wrong. One `[?]` may stand for two numbers
    that are side by side.
    """
    printed = [number for line in lines for number in numbers_in(line)]
    spoken = numbers_in(text)
    costs = {"right": 0, "unclear": 1, "stray": 2, "lost": 3, "wrong": 4}

    @cache
    def outcomes(at: int, heard: int) -> tuple[str, ...]:
        ways = []
        if at < len(printed):
            is_covered = heard > 0 and spoken[heard - 1] == "[?]"
            ways.append(("unclear" if is_covered else "lost", *outcomes(at + 1, heard)))
        if heard < len(spoken):
            is_unclear = spoken[heard] == "[?]"
            ways.append(("stray" if is_unclear else "wrong", *outcomes(at, heard + 1)))
            if at < len(printed):
                verdict = "right" if spoken[heard] == printed[at] else "wrong"
                ways.append(("unclear" if is_unclear else verdict, *outcomes(at + 1, heard + 1)))
        return min(ways, key=lambda way: sum(costs[each] for each in way), default=())

    return Counter(outcomes(0, 0)) + Counter(lines=len(lines), numbers=len(printed))


@cache
def _fractions_in(face: Typeface) -> str:
    code_points = TTFont(installed_fonts()[face.file_name], lazy=True).getBestCmap()
    return "".join(fraction for fraction in FRACTIONS if ord(fraction) in code_points)
