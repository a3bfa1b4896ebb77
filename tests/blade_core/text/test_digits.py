import numpy as np
import pytest

from bench.barcodes.digits import region_in
from bench.photos import SHARED_PHOTOS
from bench.scenes.damaged import FOOT, print_label
from bench.scenes.rendered import View, photograph
from blade_core import Region, Symbology, locate
from blade_core.text.digits.numbers import symbologies_of
from blade_core.text.digits.reading import DigitStream, read_digits
from device.simulator.printing import PAPER
from hw.camera.stills import load_image

NUMBER = "9521234567899"


def shot(label, degrees=0, seed=0):
    view = View(module=3, blur=0.3, degrees=degrees, size=(640, 480))
    gray = photograph(label, view, np.random.default_rng(seed))
    return gray, region_in(gray, is_aimed=False)


def covered(symbology, digits, columns, bars=None):
    label = print_label(symbology, bars or digits, digits)
    label[:FOOT, columns] = PAPER
    return label


@pytest.mark.parametrize(
    ("symbology", "digits", "columns", "degrees"),
    [
        (Symbology.EAN_13, NUMBER, slice(270, 350), 0),
        (Symbology.UPC_A, "036000291452", slice(85, 165), 190),
        (Symbology.EAN_8, "95200002", slice(255, 312), 80),
        (Symbology.UPC_E, "04252614", slice(200, 250), 300),
    ],
)
def test_the_number_under_covered_bars_is_read(symbology, digits, columns, degrees):
    read = read_digits(*shot(covered(symbology, digits, columns), degrees))
    assert (read.symbology, read.text) == (symbology, digits)


@pytest.mark.parametrize(
    ("bars", "digits"),
    [
        ("9521234567898", "9521234567898"),  # a wrong check digit
        ("9521234527899", NUMBER),  # one digit of the bars
        ("9521234500018", NUMBER),  # a sister product's bars
        ("7509611901568", "7509611904033"),  # Misaligned, its last digit falls on blank paper.
    ],
)
def test_a_misprint_is_never_read(bars, digits):
    label, stream = print_label(Symbology.EAN_13, bars, digits), DigitStream()
    assert [stream.add(*shot(label, seed=seed)) for seed in (0, 1)] == [None, None]


def test_the_rest_of_a_torn_number_is_no_shorter_code():
    label, stream = print_label(Symbology.UPC_A, "012345650001", "012345650001"), DigitStream()
    label[:, 300:] = PAPER
    assert symbologies_of("01234565")
    assert [stream.add(*shot(label, seed=seed)) for seed in (0, 1)] == [None, None]


def test_few_bars_need_a_second_different_frame():
    label, stream = covered(Symbology.EAN_13, NUMBER, slice(0, 272)), DigitStream()
    first, second = shot(label), shot(label, 5, seed=1)
    assert read_digits(*first) is None
    assert stream.add(*first) is None
    assert stream.add(*first) is None
    assert stream.add(*second).text == NUMBER
    stream.reset()
    assert stream.add(*first) is None


def test_a_neighbours_digits_are_not_taken():
    bare = print_label(Symbology.EAN_13, "4006381333931", "4006381333931")[:FOOT]
    gray, _ = shot(np.vstack([bare, print_label(Symbology.EAN_13, NUMBER, NUMBER)[FOOT - 40 :]]))
    assert read_digits(gray, Region((178, 210), (462, 210), 1.0, 130)) is None


@pytest.mark.parametrize("name", ["misprint.png", "neighbour-torn.jpg"])
def test_the_reference_faults_give_no_product(name):
    if not (path := SHARED_PHOTOS.with_name("faults") / "pictures" / name).exists():
        pytest.skip("the reference faults are not in ../shared/faults")
    gray = load_image(path)
    aimed = [region for region in locate(gray) if region.centre[0] < 0.7 * gray.shape[1]]
    assert aimed
    assert not any(read_digits(gray, region) for region in aimed)


@pytest.mark.parametrize("end", [(0, 0), (90, 0), (1e9, 5), (float("nan"), 0)])
def test_a_region_with_nothing_at_it(end):
    assert read_digits(np.zeros((60, 100), np.uint8), Region((0, 0), end, 1.0)) is None
