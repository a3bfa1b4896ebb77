import pytest

from blade_core import Region
from blade_core.guidance.feedback import NOMINAL_LENGTH_M, alignment_score, size_band, size_score
from hw.camera.pi import MODULES


@pytest.mark.parametrize(("length", "score"), [(30, 0.5), (60, 1), (80, 1), (160, 0.5)])
def test_equation_8(length, score):
    assert size_score(length, 60, 80) == score


@pytest.mark.parametrize(
    ("start", "end", "score"),
    [((50, 50), (150, 50), 1), ((5, 50), (99, 50), 0.75), ((0, 0), (99, 50), 0.25)],
)
def test_equations_9_and_10(start, end, score):
    assert alignment_score(Region(start, end, 1), (100, 200)) == score


def test_without_a_lens_a_small_frame_has_the_papers_band():
    assert size_band((240, 320), None) == pytest.approx((144, 192))


@pytest.mark.parametrize("module", MODULES.values(), ids=MODULES)
def test_the_band_is_near_enough_to_read_and_far_enough_to_focus(module):
    shortest, longest = size_band(module.full[::-1], module.lens)
    assert longest > shortest > 2.5 * 95
    assert module.lens.focal_length_px * NOMINAL_LENGTH_M / longest > module.lens.nearest_focus_m
