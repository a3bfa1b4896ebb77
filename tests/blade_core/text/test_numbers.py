"""A printed number is right, or is marked as unclear. So is print that could not be read."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw

import blade_core
from bench.numbers import lines
from bench.numbers.wordings import LANGUAGES
from bench.scenes.typefaces import TUNING
from blade_core.text.full_text.proofreading import proofread
from blade_core.text.numbers.acceptance import accepted
from blade_core.text.numbers.correction import PlacedText, corrected
from blade_core.text.numbers.forms import NUMBER, LineSpan, spelling

ARIAL, TIMES = TUNING[1], TUNING[3]


def sheet(*rows, face=ARIAL, size=40, left=120, shape=(720, 1280)):
    image = Image.new("L", shape[::-1], 230)
    for number, row in enumerate(rows):
        ImageDraw.Draw(image).text((left, 200 + 1.4 * size * number), row, 30, face.font(size))
    return cv2.GaussianBlur(np.asarray(image), (0, 0), 0.7)


@pytest.mark.parametrize("face", [ARIAL, TIMES], ids=["sans", "serif"])
def test_fractions_points_signs_and_gaps_are_read(face):
    printed = (
        "Give ¼ teaspoon, then ¾ teaspoon.",
        "⅓ cup milk and 1½ cups water",
        "Give .5 ml, or 0.125 mg.",
        "Add 2 24-ounce jars.",
        "Not for <12 years. Keep at -18°C.",
    )
    text = blade_core.read_print(sheet(*printed, face=face)).text
    assert lines.numbers_in(text) == lines.numbers_in("\n".join(printed))


def test_one_or_two_is_two_numbers_in_spanish():
    assert blade_core.read_print(sheet("Tomar 1 o 2 comprimidos")).text == "Tomar 1 o 2 comprimidos"


@pytest.mark.parametrize("number", ["1,21", "13/4"], ids=["1.2 litres", "1 and 3/4"])
def test_a_number_that_looks_just_like_another_is_unclear(number):
    assert blade_core.read_print(sheet(f"Verser {number} de lait")).text == "Verser [?] de lait"


def test_a_unit_that_was_taken_for_a_digit_is_put_back():
    read, seen = PlacedText("Fat 6,29", range(0, 80, 10)), PlacedText("fat 6,2g", range(0, 80, 10))
    assert corrected(read, seen, [(LineSpan(40, 70), "6.2")], 20) == "Fat 6,2g"


@pytest.mark.parametrize(("number", "expected"), [("⅔", "in ⅔ h"), (None, "in [?] h")])
def test_no_piece_of_a_fraction_is_left_beside_it(number, expected):
    read = PlacedText("in²3 h", (0, 10, 18, 34, 42, 50))
    seen = PlacedText("in ⅔ h", (0, 10, 20, 32, 42, 50))
    assert corrected(read, seen, [(LineSpan(32, 34), number)], 20) == expected


def test_degraded_lines_give_no_wrong_number():
    total = lines.score([], "")
    for number, language in enumerate(LANGUAGES):
        random = np.random.default_rng(number)
        gray, printed = lines.random_page(language, TUNING[number], 0, random)
        total += lines.score(printed, blade_core.read_print(gray).text)
    assert (total["wrong"], total["lost"]) == (0, 0)
    assert total["right"] >= 0.9 * total["numbers"] > 100


@pytest.mark.parametrize(
    ("spoken", "verdict"),
    [("1 1/4", "right"), ("14", "wrong"), ("1½", "wrong"), ("[?]", "unclear"), ("X", "lost")],
)
def test_the_benchmark_scores_a_number(spoken, verdict):
    assert lines.score(["Add 1¼ cups"], f"Add {spoken} cups")[verdict] == 1


def test_a_number_that_the_frame_cuts_is_unclear():
    whole = sheet("Take it with 250 ml of water", "and never take more than 125")
    end = np.flatnonzero((whole[260:300] < 128).any(axis=0))[-1]
    text = blade_core.read_print(whole[:, : end - 20]).text
    assert text.endswith("250 ml of water and never take more than [?]")


def test_print_is_read_to_the_far_end_of_a_long_narrow_panel():
    image = Image.new("L", (2304, 1296), 120)
    pen = ImageDraw.Draw(image)
    pen.rectangle((1000, 0, 1300, 1296), 225)
    pen.text((1015, 40), "Calories 140", 30, ARIAL.font(46))
    for row in range(48):
        words = "CONTAINS ALMOND" if row == 47 else "whole grain oats and sugar"
        pen.text((1015, 120 + 23 * row), words, 30, ARIAL.font(19))
    assert blade_core.read_print(np.asarray(image)).text.endswith("CONTAINS ALMOND")


def test_lines_that_curve_round_a_can_are_read():
    printed = ["Warm it gently in a pan for 5 minutes and stir it well"] * 4
    xs, ys = np.meshgrid(np.arange(1280, dtype="float32"), np.arange(720, dtype="float32"))
    curved = cv2.remap(sheet(*printed), xs, ys + ((xs - 580) / 460) ** 2 * 60, cv2.INTER_LINEAR)
    assert blade_core.read_print(curved[:600]).text.split() == " ".join(printed).split()


def test_print_that_cannot_be_read_is_marked_at_its_place():
    page = sheet("Made with oats, sugar and", "", "and a little sea salt.")
    page[256:300] = sheet("", "whey powder, barley malt")[256:300][::-1]
    read = blade_core.read_print(page)
    assert " ".join(read.paragraphs) == "Made with oats, sugar and [...] and a little sea salt."
    assert len(read.lines) == 2


@pytest.mark.parametrize(
    ("ink", "ocr", "expected"),
    [
        ({"25": 1}, {"25": 1}, "25"),
        ({"25": 0.6, "26": 0.4}, {"25": 1}, "25"),
        ({"25": 0.6, "2.5": 0.4}, {"25": 1}, None),
        ({"2.5": 1}, {"25": 1}, None),
        ({"1 15": 1}, {"115": 1}, None),
        ({"3": 1}, {"8": 1}, None),
        ({"¼": 1}, {"4": 1}, "¼"),
        ({"¼": 1}, {"½": 1}, "¼"),
        ({"3⅓": 1}, {"3": 1}, "3⅓"),
        ({"¼": 0.97, "¾": 0.03}, {"4": 1}, None),
        ({"¼": 1}, {"3/4": 1}, None),
        ({"½": 1}, {"1½": 1}, None),
        ({"⅟": 1}, {"5": 1}, None),
    ],
)
def test_the_acceptance_rule(ink, ocr, expected):
    assert accepted([ink] * 3, [ocr] * 2) == expected


def test_one_crop_is_never_enough_for_a_fraction():
    assert accepted([{"½": 1}], [{"½": 1}]) is None


def test_a_number_takes_in_all_that_could_change_its_meaning():
    found = NUMBER.findall("< 12 years: 1 - 2 ½ tsp, ,5 l, 0,125 mg or 1,250 IU at -18")
    assert list(map(spelling, found)) == ["<12", "1-2½", ".5", "0.125", "1,250", "-18"]


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Rice, lodised SaIt, lron", "Rice, Iodised Salt, Iron"),
        ("MlLK, 400 lU, for lV use", "MILK, 400 IU, for IV use"),
        ("I'm after I'apertura", "I'm after l'apertura"),
        ("add 2 l of linalool to Il latte", "add 2 l of linalool to Il latte"),
    ],
)
def test_capital_i_and_small_l_are_told_apart(read, meant):
    assert proofread(read) == meant
