from dataclasses import replace

import numpy as np
import pytest

import blade_core
from bench.barcodes import cans
from bench.scenes.cylinders import Can
from blade_core import Symbology
from blade_core.decode.caution import Caution
from tests.support.pictures import BEANS, MISPRINT, SOUP, with_check

SISTER = with_check(BEANS[:-2] + "7")
SHINY = Can(Symbology.EAN_13, BEANS, 66, blur=0.7, noise=2, lean=4, glare=cans.BURNT_OUT)
BEGINNING, ENDING = (-20, -17), (17, 20)  # degrees at which the highlight leaves each in view


def heard(*stretches):
    """What is read in the last of some (can, angles)."""
    read, random = cans.stream_reader(Caution.QUICK), np.random.default_rng(0)
    gtins = [[read(can.shoot(each, random)) for each in angles] for can, angles in stretches]
    return {gtin[1:] for gtin in set().union(*gtins[-1])}


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("diameter_mm", "degrees"), cans.TURNED)
def test_a_turned_can_is_read_in_a_still_and_in_the_stream(diameter_mm, degrees, side):
    can = replace(SHINY, diameter_mm=diameter_mm, glare=0)
    frame = can.shoot(side * degrees, np.random.default_rng(0))
    assert [read.text for read in blade_core.read(frame)] == [BEANS]
    assert heard((can, [side * degrees])) == {BEANS}


def test_a_read_on_a_can_runs_from_its_first_bar_to_its_last():
    can = replace(SHINY, diameter_mm=52, glare=0, lean=0, noise=0)
    frame = can.shoot(25, np.random.default_rng(0))
    dark = np.flatnonzero(frame[240, :720] < 60)
    (read,) = blade_core.read(frame)
    (turned,) = blade_core.read(frame[::-1, ::-1])
    assert read.region.start[0] == pytest.approx(dark[dark > 400][0], abs=3)
    assert read.region.end[0] > read.region.start[0] + 250
    assert turned.region.start[0] == pytest.approx(959 - read.region.start[0], abs=3)


def test_a_misprint_on_a_can_is_not_read():
    misprinted = replace(SHINY, text=MISPRINT)
    assert heard((replace(misprinted, glare=0), [30, -30])) == set()
    assert heard((misprinted, BEGINNING + ENDING)) == set()


def test_the_ends_of_a_rolled_can_are_joined():
    assert heard((SHINY, BEGINNING)) == heard((SHINY, ENDING)) == set()
    assert heard((SHINY, BEGINNING), (SHINY, ENDING)) == {BEANS}


@pytest.mark.parametrize("other", [SOUP, SISTER])
@pytest.mark.parametrize(("first", "then"), [(BEGINNING, ENDING), (ENDING, BEGINNING)])
def test_a_swap_in_mid_roll_never_gives_a_number_that_is_not_in_view(other, first, then):
    assert heard((SHINY, first), (replace(SHINY, text=other), then)) <= {other}


def test_ends_that_pass_the_check_together_are_not_joined_if_their_overlap_differs():
    ending = with_check(BEANS[:7] + "88888")[7:]
    numbers = (f"952987{digit}{ending}" for digit in range(10))
    other = next(each for each in numbers if with_check(each[:-1]) == each)
    assert heard((SHINY, BEGINNING), (replace(SHINY, text=other), ENDING)) == set()
