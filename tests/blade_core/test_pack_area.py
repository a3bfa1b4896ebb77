import numpy as np
import pytest

from bench.ocr.same_pack import FEATURES, NEIGHBOURS, scene
from blade_core import Region
from blade_core.pack_view.pack_area import PackArea
from tests.support.pictures import picture_of


@pytest.mark.parametrize("neighbour", NEIGHBOURS)
def test_a_pack_keeps_its_own_print_and_takes_none_of_its_neighbours(neighbour):
    random = np.random.default_rng(NEIGHBOURS.index(neighbour))
    for feature in FEATURES:
        made = scene(neighbour, feature, random)
        pack = PackArea(made.gray, made.code)
        assert (pack.holds(made.own), pack.holds(made.other)) == (True, False), feature


def test_with_no_seam_between_two_codes_only_print_close_to_ours_is_ours():
    ours, theirs = Region((105, 216), (295, 216), 1.0), Region((473, 216), (663, 216), 1.0)
    gray = picture_of(module=2, at=ours.centre)
    assert PackArea(gray, ours).holds((384, 60))
    assert not PackArea(gray, ours, [theirs]).holds((384, 60))
    assert PackArea(gray, ours, [theirs]).holds((200, 60))
