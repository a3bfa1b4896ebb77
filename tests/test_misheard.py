"""The reference pictures that release bb4ebb4 misread, as Read mode now has them."""

import cv2
import pytest

import blade_core
from bench.photos import SHARED_PHOTOS
from tests.support.commands import blade, events_of

MISHEARD = SHARED_PHOTOS.with_name("faults") / "misheard"
pytestmark = pytest.mark.skipif(
    not MISHEARD.is_dir(), reason="the pictures are not in ../shared/faults/misheard"
)


@pytest.mark.parametrize(
    ("name", "passages"),
    [
        (
            "dose-table-2",
            ["Children under 6 years: Do not use\nChildren 6 to 11 years: One tablet"],
        ),
        ("dose-quarter", ["Take ½ tablet", "take 1½ tablets", "Children: ¼ teaspoon"]),
        ("dose-three-quarters", ["Give .5 ml", "Take ¾ of a tablet"]),
        ("fraction-glyph", ["Give ¼ tablet in the morning and ¾ teaspoon"]),
        ("cheerios-side", ["Total Sugars 12g", "CONTAINS ALMOND"]),
        ("centrum-back", ["(1) tablet daily with food"]),
        ("capital-i", ["Rice, Iodised Salt"]),
    ],
)
def test_the_print_is_quoted_rightly(name, passages):
    text = blade_core.read_print(cv2.imread(str(MISHEARD / f"{name}.jpg"), 0)).text
    assert [passage for passage in passages if passage not in text] == []


def test_small_fractions_in_a_recipe_are_right_or_unclear():
    text = blade_core.read_print(cv2.imread(str(MISHEARD / "lasagne-back.jpg"), 0)).text
    for before, number, after in [
        ("divided ", "1 15", "-ounce"),
        ("sausage ", "½", " cup white"),
        ("Add ", "3½", " cups"),
        ("mixture, ", "½", " cup"),
    ]:
        words = " ".join(text.split())
        assert f"{before}{number}{after}" in words or f"{before}[?]{after}" in words


def test_the_dose_table_is_said_row_by_row():
    events = events_of(blade("replay", MISHEARD / "dose-table.jpg", "--mode", "read", "--json"))
    assert [event["text"] for event in events if event["event"] == "speech"][-4:-1] == [
        "It says: adults and children 12 years and over: take 2 tablets every 6 hours.",
        "children 6 to under 12 years: take 1 tablet every 6 hours.",
        "children under 6 years: do not use.",
    ]
