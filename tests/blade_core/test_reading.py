import math

import numpy as np
import pytest

import blade_core
from bench.barcodes.wrong_reads import misprint, try_frame, try_stream
from bench.scenes import rendered
from blade_core import Symbology
from blade_core.decode import DECODERS, PAPER_DECODERS
from blade_core.decode.budget import Budget
from blade_core.decode.cascade import hypotheses, paper_decoder
from blade_core.decode.misprints import Misprints
from blade_core.decode.scanlines.slices import Slices
from blade_core.image.images import as_gray
from blade_core.layouts import EAN_13, LAYOUTS, encode
from blade_core.reading import IMAGE_STEPS
from blade_core.symbology import RETAIL
from device.simulator.numbers import random_number
from device.simulator.printing import INK, PAPER, print_bars, print_label
from tests.support.pictures import BEANS, MISPRINT, SOUP, picture_of

ADD_ONS = {
    2: [1, 1, 2, 2, 2, 2, 1, 1, 1, 2, 1, 2, 2],
    5: [int(width) for width in "1121321112221112212111411111132"],
}


def texts(image, *arguments, **options):
    return [read.text for read in blade_core.read(image, *arguments, **options)]


def photograph(label, **view):
    return rendered.photograph(label, rendered.View(**view), np.random.default_rng(0))


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("symbology", RETAIL)
def test_every_decoder_reads_every_symbology_at_any_angle_and_polarity(decoder, symbology):
    random = np.random.default_rng(0)
    for index, degrees in enumerate([0, 37, 90, 180, 205, 300]):
        text = random_number(symbology, random)
        picture = picture_of(text, symbology, degrees=degrees)
        (read,) = blade_core.read(255 - picture if index % 3 == 2 else picture, decoder=decoder)
        assert (read.symbology, read.text) == (symbology.value, text)


def test_a_read_carries_its_key_and_its_place():
    (read,) = blade_core.read(picture_of("01234565", Symbology.UPC_E, degrees=180))
    assert read.gtin == "00012345000065"
    assert read.region.start[0] == pytest.approx(384 + 3 * 51 / 2, abs=2)
    assert read.region.end[0] == pytest.approx(384 - 3 * 51 / 2, abs=2)


@pytest.mark.parametrize(
    "view",
    [
        {"blur": 1.2, "kernel": "disc"},
        {"blur": 1.1, "kernel": "motion"},
        {"blur": 0.7, "wrap": 0.95},
        {"blur": 0.4, "crease": 0.6},
        {"blur": 0.5, "glare": 0.6, "exposure": 0.6},
        {"blur": 0.9, "slant": 0.35},
        {"blur": 0.2, "module": 1.1},
    ],
    ids=str,
)
def test_the_blur_model_copes_with(view):
    label = print_label(Symbology.EAN_13, BEANS, rendered.PRINT_MODULE)
    assert texts(photograph(label, **{"module": 3, "degrees": 20} | view)) == [BEANS]


@pytest.mark.parametrize("digits", ADD_ONS)
def test_an_add_on_is_ignored(digits):
    edges = np.concatenate(
        [encode(Symbology.EAN_13, BEANS), 103 + np.cumsum([0, *ADD_ONS[digits]])]
    )
    assert texts(photograph(print_bars(edges, 4), module=2.5, blur=0.6)) == [BEANS]


@pytest.mark.parametrize("module", [1, 2, 4])
@pytest.mark.parametrize("stack", [np.hstack, np.vstack])
def test_two_barcodes_are_both_read(stack, module):
    labels = [print_label(Symbology.EAN_13, text, module) for text in (BEANS, SOUP)]
    assert sorted(texts(np.pad(stack(labels), 30, constant_values=PAPER))) == [BEANS, SOUP]


def test_symbologies_can_be_chosen():
    upc_a = picture_of("012345000065", Symbology.UPC_A)
    assert texts(upc_a, {"UPC-A"}) == ["012345000065"]
    assert texts(upc_a, {"EAN-13"}) == ["0012345000065"]
    assert texts(upc_a, {"EAN-8"}) == texts(picture_of(), {"UPC-A"}) == texts(upc_a, set()) == []


@pytest.mark.parametrize("option", [{"symbologies": {"QR"}}, {"decoder": "x"}, {"locator": "x"}])
def test_an_unknown_choice_lists_the_known_ones(option):
    with pytest.raises(ValueError, match="choose from"):
        blade_core.read(picture_of(), **option)


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_wrong_check_digit_is_never_mended_into_another_product(decoder):
    for last in set("0123456789") - {BEANS[-1]}:
        assert texts(picture_of(BEANS[:-1] + last), decoder=decoder) == []


@pytest.mark.parametrize("blur", [0.2, 0.45])
@pytest.mark.parametrize("thickness", [1, 3])
def test_a_printed_frame_two_modules_from_the_bars_is_no_obstacle(thickness, blur):
    label = print_label(Symbology.EAN_13, BEANS, 4)
    label[:, 36 - 4 * thickness : 36] = label[:, -36 : -36 + 4 * thickness] = INK
    assert texts(photograph(label, module=3, blur=blur, degrees=5)) == [BEANS]


@pytest.mark.parametrize("cover", [PAPER - 30, 255])
@pytest.mark.parametrize("text", [BEANS, SOUP])
def test_a_blurred_strip_under_a_sticker_is_read(text, cover):
    label = print_label(Symbology.EAN_13, text, 4)
    label[:180, :350] = cover
    assert texts(photograph(label, module=1.7, blur=0.9, degrees=3)) == [text]


@pytest.mark.parametrize("text", [BEANS, SOUP])
def test_a_blurred_strip_above_glare_across_the_whole_code_is_read(text):
    label = print_label(Symbology.EAN_13, text, 4)
    top = np.flatnonzero(label.min(axis=1) < PAPER)[0]
    label[top + 34 :] = 255
    assert texts(photograph(label, module=1.7, blur=0.9, degrees=3)) == [text]


def test_a_second_try_at_a_region_starts_on_another_line():
    gray = as_gray(picture_of())
    region = blade_core.locate(gray)[0]
    first, second = Slices(gray, region), Slices(gray, region, again=True)
    list(first), list(second)
    assert second.sampled == first.sampled[1:] + first.sampled[:1]


def test_sharp_stripes_of_another_kind_are_given_up_early(monkeypatch):
    spent, spend = [], Budget.spend
    monkeypatch.setattr(Budget, "spend", lambda self, n: (spent.append(n), spend(self, n))[1])
    widths = np.random.default_rng(0).choice([1, 1, 2, 3], 67)
    frame = photograph(print_bars(np.cumsum([0, *widths]), 4), module=2.8, blur=0.2)
    assert blade_core.locate(frame)
    assert texts(frame) == []
    assert 0 < sum(spent) < IMAGE_STEPS / 8


def test_a_code_that_touches_the_frame_is_not_read():
    first_bar = 384 - 3 * 95 // 2
    assert texts(picture_of()[:, first_bar - 12 :]) == [BEANS]
    assert texts(picture_of()[:, first_bar - 2 :]) == []


def test_the_left_half_of_an_ean_13_is_no_upc_e():
    random = np.random.default_rng(0)
    for _ in range(30):
        edges = encode(Symbology.EAN_13, random_number(Symbology.EAN_13, random))
        half = np.append(edges[:33], edges[32] + 1)
        assert texts(photograph(print_bars(half, 4), module=3, blur=0.3)) == []


def test_model_2_copes_with_an_edge_that_model_1_needs():
    label = print_label(Symbology.EAN_13, BEANS, 4)
    edges = 4 * (encode(Symbology.EAN_13, BEANS) + 11)
    label[:, edges[30] : edges[31]] = PAPER  # One bar of the middle guard is missing.
    gray = as_gray(photograph(label, module=3, blur=0.3, noise=0.0))
    lines = Slices(gray, blade_core.Region((110, 180), (400, 180), 1, height=100))
    proposed = {
        name: {each.layout.number(each.symbols)[1] for each in paper_decoder(name)(lines, [EAN_13])}
        for name in PAPER_DECODERS
    }
    assert proposed["crv1"] == set()
    assert proposed["crv2"] == proposed["crv"] == {BEANS}


def test_the_work_on_one_image_is_bounded(monkeypatch):
    spent, spend = [], Budget.spend
    monkeypatch.setattr(Budget, "spend", lambda self, n: (spent.append(n), spend(self, n))[1])
    assert texts(np.tile(print_label(Symbology.EAN_13, MISPRINT, 2), (6, 6))) == []
    assert IMAGE_STEPS / 2 < sum(spent) < 1.1 * IMAGE_STEPS


def test_a_misprint_is_seen_but_its_certainty_is_low():
    gray = as_gray(picture_of(MISPRINT))
    lines = Slices(gray, blade_core.locate(gray)[0])
    found = list(hypotheses(lines, LAYOUTS, "blur", Budget(50), Misprints()))
    assert found
    assert max(each.certainty for each in found) < math.log(20)


@pytest.mark.parametrize("seed", [100062, 100228, 100471, 100793])
def test_a_blurred_misprint_with_a_lone_valid_neighbour_is_not_read(seed):
    assert try_frame(seed, misprint)[2] == try_stream(seed, 6, misprint)[2] == []


def test_no_wrong_read_in_a_slice_of_the_hazards():
    outcomes = [try_frame(seed) for seed in range(300)]
    outcomes += [try_stream(seed, frames=4) for seed in range(40)]
    assert [line for _, _, wrong in outcomes for line in wrong] == []
    assert sum(right for _, right, _ in outcomes) > 15  # They are near the edge, not all past it.
