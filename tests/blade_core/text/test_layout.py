"""Reading order: columns of text, paragraphs, and the rows of tables."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

import blade_core
from bench.numbers import dose_tables
from bench.numbers.camera import EM, photographed
from bench.numbers.dose_tables import DoseTable, Style
from bench.scenes.typefaces import TUNING
from blade_core.text.full_text.gutters import split_at_gutters
from blade_core.text.layout.paragraphs import paragraphs_of
from blade_core.text.layout.text_line import TextLine
from blade_core.text.layout.xy_cut import blocks_in
from blade_core.text.marks import NEXT_COLUMN, UNCLEAR_TABLE, UNREAD_PRINT
from blade_core.text.ocr.boxes import Box

DOSES = [
    ("adults and children 12 years and over", "take 2 tablets every 6 hours"),
    ("children 6 to under 12 years", "take 1 tablet every 8 hours"),
    ("children under 6 years", "do not use"),
]
ROW_BY_ROW = [f"{age}: {dose}" for age, dose in DOSES]


def paragraphs(*placed, lean=0.0):
    """Each is a column and a row, counted in letters and lines, and the text that starts there."""
    lines = []
    for column, first_row, cell in placed:
        for row, text in enumerate(cell.split("\n")):
            y = 33 * (first_row + row)
            centre = 15 * (column + len(text) / 2) + lean * y, y
            lines += [TextLine(Box(centre, 15 * len(text) + 14, 30, 0), text)] if text else []
    return paragraphs_of(blocks_in(lines, 0))


@pytest.mark.parametrize("lean", [0, 0.12])
def test_columns_are_read_in_turn_between_a_title_and_a_footer(lean):
    assert paragraphs(
        (0, 0, "HOW TO MAKE A POT OF BARLEY SOUP"),
        *[(0, 2, "Rinse the bar-"), (16, 2, "and simmer for"), (0, 3, "ley well, then")],
        *[(16, 3, "half an hour."), (0, 4, "cover in stock"), (0, 7, "Serves two.")],
        lean=lean,
    ) == [
        "HOW TO MAKE A POT OF BARLEY SOUP",
        "Rinse the barley well, then cover in stock and simmer for half an hour.",
        "Serves two.",
    ]


def test_a_table_is_read_across():
    rows = [("Energy", "450 kJ", "5%"), ("Fat", "3,5 g", "4%"), ("Protein", "12 g", "24%")]
    placed = [
        (14 * at, row, text) for row, cells in enumerate(rows) for at, text in enumerate(cells)
    ]
    assert paragraphs(*placed) == ["Energy: 450 kJ, 5%", "Fat: 3,5 g, 4%", "Protein: 12 g, 24%"]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("mit HASEL-", "NÜSSEN drin", "mit HASELNÜSSEN drin"),
        ("mit Milch-", "und Eipulver", "mit Milch- und Eipulver"),
        ("aus Baden-", "Württemberg", "aus Baden-Württemberg"),
        ("take for 2-", "3 more days", "take for 2-3 more days"),
    ],
)
def test_hyphens_at_the_end_of_a_line(first, second, expected):
    assert paragraphs((0, 0, first), (0, 1, second)) == [expected]


def test_numbers_that_a_line_end_parts_are_not_joined():
    assert paragraphs((0, 0, "this serves about 2\n½ cup of milk is enough")) == [
        "this serves about 2, ½ cup of milk is enough"
    ]


def test_a_run_of_unread_lines_is_marked_once():
    text = f"Mix it well with the\n{UNREAD_PRINT}\n{UNREAD_PRINT}\nand serve it at once"
    assert " ".join(paragraphs((0, 0, text))) == "Mix it well with the [...] and serve it at once"


@pytest.mark.parametrize(
    "style",
    [
        Style("rows", row_gap=0.2),
        Style("grid", is_centred=True, gutter=0.9, widest_cell=8),
        Style("shaded", widest_cell=7),
        Style("heading", is_centred=True, widest_cell=9),
        Style("none", row_gap=0),
        Style("none", row_gap=0.8, widest_cell=30),
    ],
    ids=lambda style: style.ruling,
)
def test_a_dose_table_is_read_row_by_row(style):
    table = DoseTable(DOSES, heading=("Age", "Dose"), title="Directions")
    artwork = dose_tables.artwork_of(table, style, TUNING[1].font(EM))
    page = blade_core.read_print(photographed(artwork, np.random.default_rng(3)))
    assert list(page.paragraphs) == ["Directions", "Age: Dose", *ROW_BY_ROW]


def test_no_digit_is_left_in_two_boxes():
    image = Image.new("L", (600, 120), 225)
    for left, text in (20, "over 10 years"), (330, "125 ml"):
        ImageDraw.Draw(image).text((left, 60), text, 30, TUNING[1].font(36), "lm")
    age, dose = Box((183, 60), 340, 44, 0), Box((385, 60), 130, 44, 0)
    digit = Box((338, 60), 30, 30, 0)
    first, second = split_at_gutters(np.asarray(image), [age, dose, digit])
    assert first.point_at(1)[0] < 280
    assert second.centre == dose.centre


def test_the_benchmark_tells_a_wrong_row_from_a_right_one():
    (adults, two), (children, one), infants = DOSES
    swapped = [f"{adults}: {one}", f"{children}: {two}", ": ".join(infants)]
    by_columns = [" ".join(column) for column in zip(*DOSES, strict=True)]
    verdicts = (dose_tables.verdict(DoseTable(DOSES), each) for each in (swapped, by_columns))
    assert list(verdicts) == ["wrong", "wrong"]
    assert dose_tables.verdict(DoseTable(DOSES), ROW_BY_ROW) == "right"


@pytest.mark.parametrize(
    ("placed", "expected"),
    [
        (
            [(0, 0, "do not use\n1 tablet"), (14, 0, "under 6 years\n6 to 11 years")],
            ["under 6 years: do not use", "6 to 11 years: 1 tablet"],
        ),
        (
            [(0, 0, "Under 6\nOver 6"), (12, 0, "Do not give it\nTake one a day")],
            ["Under 6: Do not give it", "Over 6: Take one a day"],
        ),
        (
            [(0, 0, "Adults\n10 ml\n4 times"), (12, 0, "Children\n5 ml\n3 times")],
            ["Adults 10 ml 4 times", "Children 5 ml 3 times"],
        ),
        (
            [(0, 0, "Age\nDose"), (8, 0, "2-5 years\n5 ml"), (22, 0, "6-11 years\n10 ml")],
            ["Age 2-5 years: Dose 5 ml", "Age 6-11 years: Dose 10 ml"],
        ),
        (
            [(0, 0, "Oven\n\nMicrowave"), (12, 0, "Bake it for\n25 minutes\nHeat for 4\nminutes")],
            ["Oven: Bake it for 25 minutes", "Microwave: Heat for 4 minutes"],
        ),
    ],
    ids=["dose first", "no unit", "a column each", "with captions", "cooking"],
)
def test_each_dose_follows_its_own_age_however_the_table_is_set(placed, expected):
    assert paragraphs(*placed) == expected


@pytest.mark.parametrize(
    "placed",
    [
        [(0, 0, "under 2 years\n2-5 years\n6-11 years"), (16, 1, "5 ml\n10 ml")],
        [(0, 0, "2-5 years\n6-11 years\nAdults"), (14, 0.5, "5 ml"), (14, 2, "10 ml")],
        [(0, 0, "Adults\n\nChildren 6-11 years"), (22, 1, "2 tablets\n\n1 tablet")],
        [(0, 0, "Twelve and over\nUnder twelve"), (18, 0, "Two spoonfuls\nNot suitable")],
    ],
    ids=["an empty cell", "a shared cell", "out of line", "unknown words"],
)
def test_rows_that_cannot_be_told_are_not_guessed(placed):
    first, *others = paragraphs(*placed)
    assert first == UNCLEAR_TABLE
    ages = " ".join(others[: others.index(NEXT_COLUMN)])
    assert ages.replace(",", "").split() == placed[0][2].split()
