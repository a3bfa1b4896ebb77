"""The tone is for codes of every kind, and for nothing else."""

import cv2
import numpy as np
import pytest

from bench.barcodes import squares
from bench.barcodes.squares import KINDS, square_label
from device.controller.scan import directions
from device.simulator.printing import PAPER, print_side, stick
from tests.support.pictures import BEANS, MISPRINT
from tests.support.shelves import MIDDLE, SIDE, Stages, ean, view, zint

GTIN = "0" + BEANS
ONE_LABEL = PAPER, PAPER
AT_ONCE_S = 0.2


def ribbed_cap():
    """Its ribs crowd together towards each side."""
    across = np.arcsin(np.linspace(-0.9, 0.9, 230))
    cap = np.tile(205 + 22 * np.sign(np.sin(95 * across)), (120, 1))
    return cap.astype(np.uint8)


def wire_rack():
    wires = np.zeros(240, bool)
    wires[np.cumsum(np.random.default_rng(0).integers(5, 11, 28))] = True
    return np.tile(np.where(wires, 200, 50).astype(np.uint8), (110, 1))


def small_print(line_height):
    return cv2.resize(
        print_side((1296, 2304), "", line_height, 0), (768, 432), interpolation=cv2.INTER_AREA
    )


@pytest.mark.parametrize(
    "picture",
    [view(ribbed_cap(), cards=(60, 60)), view(wire_rack(), cards=(50, 50))]
    + [small_print(line_height) for line_height in (14, 24, 50)],
    ids=["cap", "rack", "tiny print", "small print", "large print"],
)
def test_look_alikes_get_no_tone(picture):
    assert not any(Stages().show(picture, seconds=0.6).sightings)


def test_a_readable_code_never_loses_to_a_ribbed_cap():
    stages = Stages().show(view(ribbed_cap(), ean(BEANS), (60, 60)), seconds=0.3)
    assert stages.texts == {BEANS}


@pytest.mark.parametrize(
    ("kind", "data"),
    [("CODE128", "AB12cd"), ("CODE39", "A1234"), ("C25INTER", "12345670"), ("DBAR_OMN", GTIN[:-1])],
)
def test_every_symbology_gets_the_tone_at_once(kind, data):
    assert Stages().show(view(zint(kind, data)), AT_ONCE_S).sightings[-1]


def test_a_code_that_was_a_smear_gets_the_tone_once_it_is_sharp():
    sharp = view(ean(MISPRINT))
    stages = Stages().show(cv2.GaussianBlur(sharp, (0, 0), 6), seconds=1)
    assert not any(stages.sightings)
    assert stages.show(sharp, AT_ONCE_S).sightings[-1]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("zoom", "word"), [(0.47, "closer"), (0.7, None), (1.3, "farther")])
def test_a_square_code_is_steered_to_and_read(kind, zoom, word):
    picture = small_print(50)
    label = cv2.resize(square_label(kind, GTIN, 3), None, fx=zoom, fy=zoom, interpolation=3)
    stick(picture, label, (420, 200))
    stages = Stages().show(cv2.GaussianBlur(picture, (0, 0), 0.5), AT_ONCE_S)
    sighting = stages.sightings[-1]
    assert sighting.offset == pytest.approx((0.09, -0.07), abs=0.05)
    assert directions.placing(sighting, 0, None) == word
    assert {code.gtin for code in stages.show(picture, 0.6).codes} == {GTIN}


@pytest.mark.parametrize("cards", [ONE_LABEL, (170, 170)], ids=["one label", "one pack"])
def test_stripes_beat_an_advert_beside_them(cards):
    advert = zint("QRCODE", "https://example.com/win", module=4)
    assert Stages().show(view(advert, ean(BEANS), cards), seconds=0.8).texts == {BEANS}


@pytest.mark.parametrize(("cards", "wins"), [(ONE_LABEL, BEANS), ((170, 60), "LOT 77")])
def test_a_gtin_beats_a_batch_number_on_its_own_label_only(cards, wins):
    stages = Stages().show(view(zint("CODE128", "LOT 77"), ean(BEANS), cards), seconds=1.3)
    assert stages.texts == {wins}


@pytest.mark.parametrize("degrees", [0, 90, 35])
def test_a_strip_of_bars_at_the_edge_of_a_jar_is_read(degrees):
    picture = np.full((432, 768), 90, np.uint8)
    stick(picture, np.vstack([ean(BEANS)[40:49], small_print(40)[200:300, :234]]), MIDDLE)
    turning = cv2.getRotationMatrix2D(MIDDLE, degrees, 1.2)
    picture = cv2.warpAffine(picture, turning, (768, 432), borderValue=90)
    assert Stages().show(picture, seconds=0.5).texts == {BEANS}


def test_a_strip_beside_the_aimed_code_is_another_packs():
    picture = view(ean(MISPRINT)[30:70])
    stick(picture, ean(BEANS)[40:48], SIDE)
    assert Stages().show(picture, seconds=1.3).codes == []


def test_a_data_matrix_of_the_smallest_usual_modules_gets_the_tone(monkeypatch):
    monkeypatch.setitem(squares.MODULE_M, "Data Matrix", (0.3e-3, 0.32e-3))
    randoms = [np.random.default_rng(seed) for seed in range(8)]
    holds = [squares.Hold(squares.square_pack("Data Matrix", r), 0.2, r) for r in randoms]
    assert sum(map(squares.is_found, holds)) >= 7
