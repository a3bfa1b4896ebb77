"""Choosing and spelling a headline, from lines that have already been read."""

from collections import Counter

import numpy as np
import pytest

from blade_core.text.headline.phrases import phrases_of
from blade_core.text.headline.ranking import headline_of
from blade_core.text.headline.voting import LargeLine
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import ALPHABET, Reading
from blade_core.text.vocabulary import keys_in

SHAPE = (1296, 2304)


class Words:
    def __init__(self, text):
        self._uses = Counter(keys_in(text))

    def count(self, key):
        return self._uses[key]


def reading(text, runner_up=None):
    """Returns a sure reading. `runner_up` is a position, and a less likely letter there."""
    steps = np.zeros((2 * len(text), len(ALPHABET)), np.float32)
    steps[1::2, 0] = 1
    steps[range(0, len(steps), 2), [ALPHABET.index(character) for character in text]] = 0.98
    if runner_up:
        steps[2 * runner_up[0], ALPHABET.index(runner_up[1])] = 0.02
    places = tuple((2 * at + 0.5) / len(steps) for at in range(len(text)))
    return Reading(text, (0.98,) * len(text), places, steps)


def headline(*lines, vocabulary=None):
    """Each line is a text, or the two readings of it. They are stacked in large type."""
    shown = []
    for number, line in enumerate(lines):
        readings = (reading(line),) * 2 if isinstance(line, str) else line
        box = Box((1152, 400 + 110 * number), 45 * len(readings[0].text), 100, 0)
        shown.append(LargeLine(box, readings, box))
    return headline_of(phrases_of(shown, set(), SHAPE, vocabulary), 0, SHAPE)


CLAIMS = """Gluten Free|GLUTEN-FREE|Peanut Free|Nut-free|No Nuts|Free from milk|Non-Dairy|Vegan
Egg, Milk & Nut Free|Without Soy|School Safe|Allergy Friendly|0% Lactose|NONUTS|PEANUT/FREE
FREE FROM/WHEAT|Made Without/Peanuts|Sans gluten|Sans arachides|SANS/NOIX|Exempt de lait|Glutenfrei
Ohne Nüsse|Frei von Milch|Nussfreie|Sin lactosa|Sin frutos secos|Libre de huevo|Senza glutine
Senza uova|Privo di latte|Glutenvrij|Zonder noten|Vrij van melk|Notenvrije|Bevat geen pinda's
Does not contain nuts|Ne contient pas de lait|Never any peanuts|Zero Dairy|Peanut Fre
NOANTIBIOTICS|No Added/Corn Syrup"""
NOT_NAMES = """Nutrition Facts|Valeurs nutritionnelles|Nährwerte|Información nutricional
Valori nutrizionali|Voedingswaarde|NET WT 12 OZ (340g)|500 g|1,5 L|Poids net 250 g|Zutaten
FAMILY SIZE|Nouveau|Best before 12/2027|You will love it|L2304A 12:45|sugar, salt, yeast
Original|Per 2 Biscuits"""


@pytest.mark.parametrize("print_", "|".join([CLAIMS, NOT_NAMES]).replace("\n", "|").split("|"))
def test_claims_and_small_print_are_never_the_headline(print_):
    lines = print_.split("/") if "2027" not in print_ else [print_]
    assert headline(*lines) == ""


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Hartwell", "Gluten Free Oats"], "Hartwell Oats"),
        (["Hartwell", "Biscuits sans lait"], "Hartwell Biscuits"),
        (["Sugar Free Mints"], "Mints"),
        (["Free Range Eggs"], "Free Range Eggs"),
        (["Peanut Butter 340 g"], "Peanut Butter"),
        (["Crème fraîche épaisse"], "Crème fraîche épaisse"),
        (["Hartwell", "Men 50+"], "Hartwell Men 50+"),
        (["Salt & Vinegar", "Salt & Vinegar"], "Salt & Vinegar"),
        (["Compare to", "Hartwell", "Tissues"], "Tissues"),
        (["OatBran"], "Oat Bran"),
        (["Visit us at www.hartwell.com"], "hartwell"),
    ],
)
def test_names_are_kept(lines, expected):
    assert headline(*lines) == expected


def test_a_slogan_on_several_lines_is_left_out_whole():
    assert headline("Hartwell", "HONEST", "BARLEY IN", "EVERY", "SPOON") == "Hartwell"
    assert headline("Hartwell", "HONEST", "BARLEY") == "Hartwell HONEST BARLEY"


@pytest.mark.parametrize(
    "run_together", ["Qwortzelbaumfrankenstil", "XCHOCOLATE", "Tryall", "ASPOONOFBARLEY"]
)
def test_words_that_have_run_together_are_not_said(run_together):
    said = headline("Hartwell", run_together)
    assert said.startswith("Hartwell")
    assert run_together not in said


def test_a_headline_has_at_most_twelve_words():
    lines = "Alpha Bravo Delta Echo", "Golf Hotel India Kilo", "Lima Mike Oscar Papa", "Romeo Tango"
    assert 10 <= len(headline(*lines).split()) <= 12


def test_initials_far_from_the_name_do_not_hide_it():
    placed = ("HB", Box((600, 648), 260, 200, 0)), ("Barley Soup", Box((1500, 648), 450, 70, 0))
    lines = [LargeLine(box, (reading(text),) * 2, box) for text, box in placed]
    assert headline_of(phrases_of(lines, set(), SHAPE, None), 0, SHAPE) == "HB Barley Soup"


def test_a_word_that_two_readings_disagree_on_is_not_said():
    assert headline("Hartwell", (reading("Barley"), reading("Parsey"))) == "Hartwell"


@pytest.mark.parametrize(
    ("seen", "runner_up", "expected"),
    [
        ("ALMDND", (3, "O"), "ALMOND"),
        ("Hartwell", (3, "d"), "Hartwell"),  # A brand is left as it is.
        ("HHartwell", None, "Hartwell"),
        ("BARLEYFLAKES", None, "BARLEY FLAKES"),
        ("BARLEYWITH HONEY", None, "BARLEY WITH HONEY"),
        ("ARLEY FLAKES", None, "FLAKES"),
        ("Barley Biscui", None, "Barley"),
        ("Barley BZU", None, "Barley"),
        ("scuits", None, ""),
    ],
)
def test_the_lexicon_corrects_slips_and_drops_fragments(seen, runner_up, expected):
    assert headline((reading(seen, runner_up),) * 2) == expected


def test_a_lexicon_word_wins_over_a_later_misreading():
    assert headline((reading("BARLEY"), reading("BARLEV"))) == "BARLEY"


@pytest.mark.parametrize(
    ("seen", "runner_up", "known", "expected"),
    [
        ("Hartwelt", (7, "l"), "Hartwell", "Hartwell"),
        ("Nartwell's", (0, "H"), "Hartwell's", "Hartwell's"),
        ("Hartwelt", None, "Hartwell", "Hartwelt"),  # The right letter has no probability.
        ("Batter", (1, "u"), "Butter Butter Batter", "Batter"),
        ("BARLEYSOUP", None, "Barley soup", "BARLEY SOUP"),
        ("BUTTERMILK", None, "butter milk buttermilk", "BUTTERMILK"),
        ("Barley", None, "Hartwell Barley Soup", "Barley"),
    ],
)
def test_the_vocabulary_corrects_but_never_adds(seen, runner_up, known, expected):
    assert headline((reading(seen, runner_up),) * 2, vocabulary=Words(known)) == expected
