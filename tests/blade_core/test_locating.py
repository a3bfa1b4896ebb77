import math

import cv2
import numpy as np
import pytest

import blade_core
from blade_core import Symbology
from blade_core.baselines.locate_blade import cluster_centres, orientation_modes
from blade_core.image.images import as_gray
from blade_core.image.shrink import shrink
from blade_core.locate import LOCATORS
from blade_core.locate.gradients import polar, scharr
from blade_core.locate.linear import patches
from device.simulator.printing import print_label, print_side, stick
from tests.support.pictures import BEANS, picture_of

ANGLES = {name: range(0, 180, 15) for name in LOCATORS} | {
    "wacv": (0, 10, 45, 90, 135),  # Between its sweeps, a line leaves tall bars before their end.
    "shopmobile": (0, 4, 90),
}


@pytest.mark.parametrize("locator", LOCATORS)
def test_the_region_lies_across_the_bars(locator):
    for degrees in ANGLES[locator]:
        best = blade_core.locate(picture_of(degrees=degrees, module=2), locator=locator)[0]
        (x0, y0), (x1, y1) = best.start, best.end
        assert math.dist(best.centre, (384, 216)) < 55, degrees
        assert 0.75 < best.length / 190 < 1.25, degrees
        assert abs(math.cos(math.atan2(y0 - y1, x1 - x0) - math.radians(degrees))) > 0.9, degrees


@pytest.mark.parametrize("locator", LOCATORS)
def test_small_print_is_no_barcode(locator):
    assert blade_core.locate(print_side((432, 768), "Ingredients", 18, 0), locator=locator) == []


@pytest.mark.parametrize("locator", LOCATORS)
@pytest.mark.parametrize("shape", [(8, 8), (9, 700), (700, 9), (33, 47), (300, 300)])
def test_noise_and_stripes_of_any_shape_crash_nothing(locator, shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    for image in (noise, np.broadcast_to(noise[:1], shape), np.broadcast_to(noise[:, :1], shape)):
        assert blade_core.read(image, locator=locator) == []


def test_a_code_too_small_for_the_reduced_image_is_found_in_the_full_one():
    side = np.full((1296, 2304), 150, np.uint8)
    label = print_label(Symbology.UPC_E, "01234565", 2)
    stick(side, label, (1500, 400))
    assert (
        math.dist(blade_core.locate(cv2.GaussianBlur(side, (0, 0), 0.8))[0].centre, (1500, 400))
        < 25
    )


def test_a_far_code_is_told_from_its_digits_and_its_border():
    label = np.pad(print_label(Symbology.EAN_13, BEANS, 4, height=26), 14, constant_values=20)
    label = cv2.resize(label, None, fx=0.16, fy=0.16, interpolation=cv2.INTER_AREA)
    side, found = np.full((432, 768), 120, np.uint8), 0
    stick(side, label, (384, 216))
    for degrees in range(0, 180, 9):
        turning = cv2.getRotationMatrix2D((384, 216), degrees, 1)
        regions = blade_core.locate(cv2.warpAffine(side, turning, (768, 432), borderValue=120))
        found += bool(regions) and math.dist(regions[0].centre, (384, 216)) < 30
    assert found >= 17


def test_a_far_code_with_short_bars_is_found_between_lines_of_print():
    page = print_side((520, 900), "Ingredients", 30, 0)
    stick(page, print_label(Symbology.EAN_13, BEANS, 4, height=18), (450, 260))
    page = cv2.resize(page, None, fx=0.16, fy=0.16, interpolation=cv2.INTER_AREA)
    side, found = np.full((432, 768), 120, np.uint8), 0
    stick(side, page, (384, 216))
    for degrees in range(0, 180, 9):
        turning = cv2.getRotationMatrix2D((384, 216), degrees, 1)
        regions = blade_core.locate(cv2.warpAffine(side, turning, (768, 432), borderValue=120))
        found += bool(regions) and math.dist(regions[0].centre, (384, 216)) < 30
    assert found >= 17


def test_a_wrinkled_code_at_a_pixel_to_a_module_is_found():
    label, found = print_label(Symbology.EAN_13, BEANS, 4, height=45), 0
    rows, columns = np.indices(label.shape, np.float32)
    for seed in range(20):
        chance = np.random.default_rng(seed)
        wrinkles = cv2.resize(chance.normal(0, 3.5, (7, 9)).astype("f4"), label.shape[::-1])
        bent = cv2.remap(
            label, columns + wrinkles, rows, cv2.INTER_LINEAR, None, cv2.BORDER_REFLECT
        )
        side = np.full((432, 768), 120, np.uint8)
        stick(
            side, cv2.resize(bent, None, fx=0.24, fy=0.24, interpolation=cv2.INTER_AREA), (384, 216)
        )
        turning = cv2.getRotationMatrix2D((384, 216), chance.uniform(0, 180), 1)
        regions = blade_core.locate(cv2.warpAffine(side, turning, (768, 432), borderValue=120))
        found += bool(regions) and math.dist(regions[0].centre, (384, 216)) < 45
    assert found >= 19


def test_gradients_and_shrinking_agree_with_opencv():
    image = as_gray(np.random.default_rng(0).integers(0, 256, (60, 120), np.uint8))
    dx, dy = scharr(image)
    assert np.allclose(dx[1:-1, 1:-1], cv2.Scharr(image, cv2.CV_32F, 1, 0)[1:-1, 1:-1] / 16)
    assert np.allclose(dy[1:-1, 1:-1], cv2.Scharr(image, cv2.CV_32F, 0, 1)[1:-1, 1:-1] / 16)
    magnitude, direction = polar(dx, dy, 20.0, 36)
    error = (np.degrees(np.arctan2(dy, dx)) - 10.0 * direction + 180) % 360 - 180
    assert np.abs(error[magnitude > 0]).max() < 5.3
    for factor in (2, 3, 5):
        theirs = cv2.resize(image, None, fx=1 / factor, fy=1 / factor, interpolation=cv2.INTER_AREA)
        assert np.abs(shrink(image, factor) - theirs.astype(int)).max() <= 1


def test_orientation_modes_wrap_round():
    histogram = np.zeros(18)
    histogram[[17, 0, 8]] = 10
    assert sorted(orientation_modes(histogram)) == pytest.approx([8, 17.5], abs=0.05)


def test_mean_shift_finds_each_heavy_cluster():
    points = np.array([[0, 0], [20, 0], [300, 100], [300, 120], [600, 600]], float)
    centres = cluster_centres(points, np.array([300, 300, 200, 200, 10], float))
    assert np.allclose(centres, [(10, 0), (300, 110)], atol=1)


def test_a_patch_does_not_depend_on_how_the_cpu_rounds():
    chance = np.random.default_rng(0)
    for _ in range(200):
        cells = np.argwhere(chance.random((6, 9)) < 0.8) + chance.integers(0, 90, 2)
        angle, compiled, plain = chance.uniform(-1.5, 1.5), np.zeros(7), np.zeros(7)
        patches._describe(np.ascontiguousarray(cells), angle, compiled)
        patches._describe.py_func(cells, angle, plain)
        assert compiled == pytest.approx(plain)
