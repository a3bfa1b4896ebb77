"""Names that are hard to come by: in small print, in close lines, or before a near shelf."""

import cv2
import numpy as np
import pytest

import blade_core
from blade_core.text import lexicon
from blade_core.text.errors import PrintUnavailableError
from blade_core.text.headline.split_lines import _cut_at_gap
from blade_core.text.headline.voting import first_reading
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.focus_hull import find_focus_hull
from tests.support.signs import front

TABLE = "Nutrition Facts", "Total Fat 3g", "Sodium 110mg", "Protein 4g"


@pytest.mark.parametrize(
    ("small_print", "expected"),
    [
        (["Distributed by Hartwell Foods, Dover 19901"], "Hartwell Foods"),
        (["Distributed by", "Hartwell Foods, Dover 19901"], "Hartwell Foods"),
        (["Write to us at Hartwell Ltd, Dover"], "Hartwell"),
        (["Quenby is proud to help our farmers"], "Quenby"),
        (["Ingredients: Barley, Sucralose, Salt"], ""),
        (["Find us on facebook.com"], ""),
    ],
)
def test_a_side_is_named_only_by_small_print_that_has_a_cue(small_print, expected):
    side = front(*[(text, 17) for text in (*TABLE, *small_print)], size=(560, 720))
    assert blade_core.read_print(side, headline_only=True).headline == expected


def test_two_lines_in_one_box_are_cut_at_their_gap():
    gray = np.minimum(
        front(("BARLEY", 70), middle=(320, 208)), front(("FLAKES", 70), middle=(320, 272))
    )
    block = first_reading(gray, Box((320, 240), 300, 140, 0), 0)
    assert [line.reading.text for line in _cut_at_gap(gray, block, 0)] == ["BARLEY", "FLAKES"]


def test_the_focus_hull_holds_soft_print_on_the_pack_but_not_on_the_shelf():
    size = 1280, 720
    gray = cv2.GaussianBlur(front(("Morning", 60), size=size, middle=(200, 360)), (0, 0), 2)
    assert find_focus_hull(gray, 0.5) is None
    gray[150:570, 470:810] = 90
    outline = find_focus_hull(gray, 0.5)
    assert outline.signed_distance(Box((640, 360), 200, 50, 0)) > 0.1
    assert outline.signed_distance(Box((200, 360), 200, 50, 0)) < -0.1


def test_the_lexicon_knows_six_languages_by_their_keys():
    words = lexicon.lexicon()
    for key in ("barley", "creme", "kase", "azucar", "formaggio", "pindakaas"):
        assert key in words
    assert "arley" not in words
    assert words.starts_a_word("butter")
    assert words.ends_a_word("nuts")
    assert not words.starts_a_word("strawberries")


def test_missing_word_lists_are_named(monkeypatch):
    monkeypatch.setattr(lexicon, "WORDS_FOLDER", "absent")
    with pytest.raises(PrintUnavailableError, match="word lists"):
        lexicon.lexicon.__wrapped__()
