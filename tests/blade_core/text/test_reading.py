"""read_print and check_framing, from pixels."""

import cv2
import numpy as np
import pytest

import blade_core
from bench.ocr.labels import random_label, typeset, words_in_order
from bench.ocr.packs import SHARED_PACKS, packs_in, views
from blade_core.text.framing import check_framing
from blade_core.text.ocr.boxes import turn_between
from device.simulator import meshes
from tests.support.signs import front

SOUP = ("Hartwell", 64), ("Barley Soup", 44), ("Gluten Free", 36), ("Net Wt 400 g", 24)
DIRECTIONS = ["Pour into a pan and warm gently for five minutes, stirring often. Do not boil."] * 3


def headline(gray):
    return blade_core.read_print(gray, headline_only=True).headline


@pytest.mark.parametrize("roll", [0, 50, 180, 265])
def test_the_headline_is_the_brand_and_name_any_way_up(roll):
    page = blade_core.read_print(front(*SOUP, roll=roll), headline_only=True)
    assert page.headline == "Hartwell Barley Soup"
    assert abs(turn_between(page.up, roll)) < 4
    assert [line.text for line in page.lines] == [text for text, _ in SOUP]


def test_corners_start_at_the_top_left_of_the_text():
    (line,) = blade_core.read_print(front(("Hartwell", 64), roll=180), headline_only=True).lines
    first, _, third, _ = line.corners
    assert first[0] > 320 > third[0]
    assert first[1] > 240 > third[1]


def test_larger_print_behind_the_pack_is_left_out():
    behind = front(("Morning Flakes", 80), middle=(320, 90))
    shelf = cv2.GaussianBlur(behind, (0, 0), 3)
    pack = front(("Hartwell", 50), ("Barley Soup", 40))
    assert "Flakes" in headline(np.minimum(behind, pack))
    assert headline(np.minimum(shelf, pack)) == "Hartwell Barley Soup"


def test_a_word_that_runs_out_of_the_frame_is_left_out():
    gray = front(("Strawberries", 84), ("Hartwell", 50), middle=(440, 240))
    assert headline(gray) == "Hartwell"


def test_a_label_is_read_column_by_column_and_has_no_headline():
    random = np.random.default_rng(4)
    label = random_label(1, random)
    page = blade_core.read_print(label.seen(random))
    right, words = words_in_order(label.paragraphs, page.paragraphs)
    assert right >= 0.97 * words
    assert page.headline == ""


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (16, 16), (17, 3000), (240, 320), (90, 120, 3)])
def test_noise_of_any_size_says_nothing(shape):
    noise = np.random.default_rng(0).integers(0, 65536, shape, np.uint16)
    assert blade_core.read_print(noise) == blade_core.Page()
    assert not check_framing(noise).ready


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.zeros(9),), "rows by columns"),
        ((np.array([["a"]]),), "holds numbers"),
        ((np.zeros((20, 40_000), "uint8"),), "pixels long"),
        ((np.zeros((9, 9)), "DYM"), "date order"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        blade_core.read_print(*arguments)


def label_frame(**placement):
    label = typeset(DIRECTIONS, 1, 55)
    return label.seen(np.random.default_rng(0), **{"roll": 0, **placement})


def test_framing_is_ready_when_the_label_is_near_sharp_and_whole():
    assert check_framing(label_frame(roll=120)).ready


@pytest.mark.parametrize(
    ("shift_m", "edges"),
    [((0.085, 0), {"right"}), ((0, 0.052), {"top"}), ((-0.085, -0.052), {"left", "bottom"})],
)
def test_framing_names_the_edges_that_cut_the_print(shift_m, edges):
    assert check_framing(label_frame(shift_m=shift_m)).cut_off == edges


def test_framing_tells_far_from_blurred():
    far = check_framing(label_frame(distance_m=0.35))
    assert (far.has_print, far.too_small) == (True, True)
    blurred = check_framing(cv2.GaussianBlur(label_frame(), (0, 0), 3))
    assert (blurred.has_print, blurred.too_small, blurred.sharp) == (True, False, False)


@pytest.fixture
def packs():
    if not SHARED_PACKS.is_dir():
        pytest.skip("the reference packs are not in ../shared/packs")
    return packs_in(SHARED_PACKS)


def test_real_fronts_are_named_before_a_shelf(packs):
    some = packs[::7]
    named = [pack.named_well(headline(next(views(pack, some, ["front"], 0))[1])) for pack in some]
    assert sum(named) >= len(some) - 1


def test_a_mesh_is_drawn_where_the_lens_puts_it(tmp_path):
    corners = "v -.05 -.02 0\nv .05 -.02 0\nv .05 .02 0\nv -.05 .02 0\n"
    places = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
    (tmp_path / "card.obj").write_text(f"{corners}{places}f 1/1 2/2 3/3\nf 1/1 3/3 4/4\n")
    texture = np.full((40, 100), 100, np.uint8)
    texture[:20, :50] = 250
    cv2.imwrite(str(tmp_path / "card.jpg"), texture)
    card, canvas = meshes.load_mesh(tmp_path / "card.obj"), np.zeros((432, 768), np.uint8)
    meshes.draw(card, meshes.showing(card, "back", 0.25, np.eye(3)), canvas)
    assert not canvas.any()
    meshes.draw(card, meshes.showing(card, "front", 0.25, np.eye(3)), canvas)
    assert np.count_nonzero(canvas[216]) == pytest.approx(1693 / 3 * 0.1 / 0.25, abs=2)
    assert canvas[200, 330] > 200 > canvas[200, 430] > 0
