import numpy as np
import pytest

from blade_core import Region
from blade_core.pack_view.barcode_hints import has_nutrition_table, side_with_bars
from blade_core.pack_view.outline import find_outline, without_background
from blade_core.pack_view.roundness import is_a_disc, is_curved
from blade_core.pack_view.watching import FaceWatcher
from tests.support.held_packs import BOX, CAN, SMALL_BOX, shelf, view_of


def test_the_outline_is_the_sharp_pack_and_not_the_shelf():
    outline = find_outline(view_of(SMALL_BOX, spin=20, aside=(0.06, 0)))
    assert outline.offset == pytest.approx((0.33, 0), abs=0.08)
    assert outline.length / outline.width == pytest.approx(13 / 9, rel=0.2)
    assert outline.stands_out
    assert outline.off_to is None
    assert find_outline(shelf()) is None


def test_a_pack_that_is_cut_off_says_which_way():
    assert find_outline(view_of(SMALL_BOX, aside=(0, -0.09))).off_to[1] > 0.5
    assert find_outline(view_of(BOX, "back", distance_m=0.18)).overfills


def test_a_side_is_slim_and_a_front_is_broad_unless_the_frame_cuts_it():
    side = find_outline(view_of(BOX, "left", 90, distance_m=0.35))
    front = find_outline(view_of(BOX, "front", 90, distance_m=0.35))
    assert (side.is_slim, side.is_broad) == (True, False)
    assert (front.is_slim, front.is_broad) == (False, True)
    assert not find_outline(view_of(BOX, "front", 90, aside=(0, 0.14))).is_slim


def test_only_the_background_is_blurred_away():
    gray = view_of(SMALL_BOX, "back")
    cleared = without_background(gray, find_outline(gray))
    assert np.array_equal(cleared[500:800, 900:1400], gray[500:800, 900:1400])
    assert np.diff(cleared[:200].astype(int)).std() < np.diff(gray[:200].astype(int)).std() / 3


@pytest.mark.parametrize("shape", [(1, 1), (5, 900), (40, 40)])
def test_a_scrap_of_a_picture_has_no_face(shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    assert FaceWatcher().look(noise).number == 0


@pytest.mark.parametrize("spin", [5, 100])
def test_a_can_is_round_and_a_box_is_not(spin):
    assert is_curved(find_outline(view_of(CAN, "back", spin, distance_m=0.22)))
    assert is_a_disc(find_outline(view_of(CAN, "top", spin, distance_m=0.2)))
    for flat in view_of(BOX, "right", spin), view_of(SMALL_BOX, "front", spin):
        assert not is_curved(find_outline(flat))
        assert not is_a_disc(find_outline(flat))


def test_a_face_is_at_rest_only_after_its_turn_and_is_known_when_it_comes_back():
    watcher = FaceWatcher()

    def rest_on(face, spin):
        return [watcher.look(view_of(BOX, face, spin + step)) for step in range(3)][-1]

    front = rest_on("front", 0)
    turning = [watcher.look(view_of(BOX, swing=-swing)) for swing in (25, 40, 55)]
    side, again = rest_on("right", 0), rest_on("front", 180)
    assert [look.is_at_rest for look in (front, side, again)] == [True] * 3
    assert not any(look.is_at_rest for look in turning)
    assert (front.number, side.number, again.number) == (1, 2, 1)


def test_squeezed_bars_count_only_along_the_packs_edge():
    outline = find_outline(view_of(SMALL_BOX))

    def side(x, height):
        bars = Region((x, 550), (x, 750), 1.0, height=height)
        return side_with_bars(outline, [bars], 2304, are_barcodes=True)

    assert side(1530, 30) == pytest.approx(90, abs=10)
    assert side(770, 30) == pytest.approx(270, abs=10)
    assert side(1530, 140) is None
    assert side(1150, 30) is None


@pytest.mark.parametrize("heading", ["Nutrition Facts", "NÄHRWERTE", "Información nutricional"])
def test_a_table_is_known_by_its_heading(heading):
    assert has_nutrition_table(["Acme", heading])
    assert not has_nutrition_table(["Acme", "Nutty and nutritious"])
