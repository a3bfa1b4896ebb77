import numpy as np
import pytest

import blade_core
from bench.scenes import inkjet
from blade_core.text.dates import reading
from blade_core.text.dates.reading import DateStream, read_date


def frame(lines, degrees=0, seed=0, shift=0.0):
    random = np.random.default_rng(seed)
    return inkjet.photograph(inkjet.stamp(lines, random, 3.5, 9), random, degrees, shift)


@pytest.mark.parametrize("degrees", [0, 100, 200])
def test_tight_rows_of_ink_jet_are_read_any_way_up(degrees):
    found = read_date(frame(["MFG 14.09.2025", "EXP 13.03.2027"], degrees))
    assert (found.date, found.kind, found.printed) == ("2027-03-13", "use by", "13.03.2027")


def test_a_page_has_its_date_unless_only_the_headline_is_wanted():
    gray = frame(["BEST BY 03/04/27"])
    assert blade_core.read_print(gray, "MDY").date.date == "2027-03-04"
    assert blade_core.read_print(gray, "MDY", headline_only=True).date is None


def test_the_quick_search_finds_a_date_and_passes_over_a_lot_number():
    assert read_date(frame(["THT 12 MEI 2027"]), quick=True).date == "2027-05-12"
    assert read_date(frame(["LOT 120527"]), quick=True) is None


def test_a_year_that_the_frame_cuts_is_not_another_year():
    ink = inkjet.stamp(["EXP 12.03.2027"], np.random.default_rng(0), 3.5)
    shift = (inkjet.SIZE[0] - ink.shape[1]) / 2 + 2 * ink.shape[1] / 14
    assert read_date(inkjet.photograph(ink, np.random.default_rng(0), 0, shift)) is None


def test_two_different_frames_stand_in_for_two_passes(monkeypatch):
    monkeypatch.setattr(reading, "REREAD_SETTINGS", ())  # so that each frame has one pass
    first, second = (frame(["EXP 13.03.2027"], seed=seed) for seed in (0, 1))
    stream = DateStream(quick=True)
    assert stream.add(first) is None
    assert stream.add(first) is None
    assert stream.add(second).date == "2027-03-13"
    stream.reset()
    assert stream.add(first) is None


@pytest.mark.parametrize("shape", [(0, 0), (1, 500), (20, 20), (16, 3000)])
def test_a_blank_frame_has_no_date(shape):
    assert read_date(np.zeros(shape, np.uint8)) is None


def test_an_unknown_order_is_refused():
    with pytest.raises(ValueError, match="DYM"):
        read_date(np.zeros((50, 50), np.uint8), "DYM")
