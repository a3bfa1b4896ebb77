"""Only the code that the user aims at may name the pack."""

import cv2
import numpy as np
import pytest

from blade_core.decode.caution import Caution
from device.controller.scan import directions
from device.simulator.printing import PAPER
from tests.support.pictures import BEANS, MISPRINT, SOUP
from tests.support.shelves import FPS, Stages, ean, view, zint

ONE_LABEL = PAPER, PAPER
ADVERT = "https://example.com/win"
COUPON = "9912345678909"


def torn():
    label = ean(SOUP)
    label[:, 80:105] = PAPER
    return label


def square_of_beans():
    return zint("DATAMATRIX", f"[01]0{BEANS}[17]270314", module=4)


@pytest.mark.parametrize("aimed", [ean(MISPRINT), torn()], ids=["misprint", "torn"])
@pytest.mark.parametrize(
    ("cards", "seam"),
    [((170, 60), None), ((170, 170), 120), (ONE_LABEL, 200), ((PAPER, 210), None)],
    ids=["unlike", "alike", "white with a faint seam", "two whites"],
)
def test_the_pack_beside_an_unreadable_code_is_never_named(aimed, cards, seam):
    stages = Stages().show(view(aimed, ean(BEANS), cards, seam), seconds=1.5)
    assert stages.codes == []
    assert abs(stages.sightings[-1].offset[0]) < 0.3


def test_nor_is_it_named_by_its_square_code():
    assert Stages().show(view(ean(MISPRINT), square_of_beans()), seconds=1.5).codes == []


@pytest.mark.parametrize("beside", [lambda: ean(BEANS), square_of_beans], ids=["ean", "square"])
def test_a_code_on_the_same_label_is_named(beside):
    stages = Stages().show(view(ean(MISPRINT), beside(), ONE_LABEL), seconds=1.6)
    assert {code.gtin for code in stages.codes} == {"0" + BEANS}


def test_when_the_aimed_code_drops_out_its_neighbour_must_be_aimed_at_first():
    stages = Stages().show(view(ean(MISPRINT), ean(BEANS)), seconds=0.4)
    stages.show(view(None, ean(BEANS)), seconds=1.2)
    assert stages.sightings[-1] is None
    stages.show(view(None, ean(BEANS)), seconds=2.5)
    assert stages.codes == []
    assert directions.placing(stages.sightings[-1], 0, None) == "right"
    for shift in (-60, -120, -180, -240):
        stages.show(view(None, ean(BEANS)), seconds=0.15, shift=shift)
    assert stages.texts == {BEANS}


def test_a_neighbour_that_comes_into_view_during_a_dropout_is_not_named():
    stages = Stages().show(view(ean(MISPRINT)), seconds=0.4)
    assert stages.show(view(None, ean(BEANS)), seconds=1.5).codes == []


def test_a_blurred_code_in_the_middle_still_comes_before_a_sharp_neighbour():
    smeared = cv2.GaussianBlur(ean(MISPRINT), (0, 0), 2.6)
    assert Stages().show(view(smeared, ean(BEANS)), seconds=1.5).codes == []


def test_a_code_alone_is_read_wherever_it_is():
    assert Stages().show(view(None, ean(BEANS)), seconds=0.3).texts == {BEANS}


def test_at_careful_a_code_that_drops_out_is_read_and_no_distant_square_one():
    stages = Stages(Caution.CAREFUL)
    for _ in range(5):
        stages.show(view(ean(SOUP), square_of_beans()), seconds=2 / FPS)
        stages.show(view(None, square_of_beans()), seconds=1 / FPS)
    assert stages.texts == {SOUP}


def test_a_coupon_is_reported_and_then_dropped():
    stages = Stages().show(view(ean(COUPON)), seconds=1)
    reports = len(stages.codes)
    assert stages.texts == {COUPON}
    assert 0.4 * FPS < reports < 0.8 * FPS
    stages.show(view(ean(COUPON)), seconds=1)
    assert len(stages.codes) == reports
    assert not any(stages.sightings[-FPS:])


@pytest.mark.parametrize(("cards", "texts"), [((170, 170), {COUPON, BEANS}), ((170, 60), {COUPON})])
def test_after_a_coupon_the_search_goes_on_but_only_on_its_pack(cards, texts):
    small_coupon = np.ascontiguousarray(np.rot90(ean(COUPON)))
    assert Stages().show(view(small_coupon, ean(BEANS), cards), seconds=2).texts == texts
