import csv
import json

import cv2
import numpy as np
import pytest

import blade_core
from bench.barcodes import shelf_labels
from bench.photos import SHARED_PHOTOS
from blade_core.msi.symbol import Check, encode
from device.simulator.printing import QUIET_MODULES, print_bars
from hw.camera.stills import load_image
from tests.support.commands import blade_here

TEXT = "80523"


def label(text=TEXT):
    return cv2.GaussianBlur(print_bars(encode(text), module=3, height=30), (0, 0), 1)


def texts(gray, **options):
    return [read.text for read in blade_core.read(gray, {"MSI"}, **options)]


@pytest.mark.parametrize("check", shelf_labels.ZINT_SCHEMES)
def test_the_encoder_and_the_checks_agree_with_zint(check):
    for body, modules in shelf_labels.zint_symbols(check)[:200]:
        widths = np.diff(encode(text := check.completed(body)))
        assert "".join("10"[at % 2] * width for at, width in enumerate(widths)) == modules
        assert check.passes(text)


@pytest.mark.parametrize("decoder", shelf_labels.DECODERS)
def test_either_way_up_with_its_region_from_start_to_stop(decoder):
    for picture, forwards in (label(), True), (np.rot90(label(), 2), False):
        [read] = blade_core.read(picture, {"MSI", "EAN-13"}, decoder=decoder)
        assert (read.symbology, read.text, read.gtin) == ("MSI", TEXT, None)
        assert (read.region.start < read.region.end) == forwards


def test_only_when_asked_for_and_only_under_its_own_rules(tmp_path):
    assert blade_core.read(label()) == []
    assert texts(label("80524")) == texts(label(), msi_check="mod-11") == []
    assert texts(label(), msi_length=6) == []
    assert texts(label("80524"), msi_check="none") == ["80524"]
    with pytest.raises(ValueError, match="no MSI check 'mod-12'"):
        texts(label(), msi_check="mod-12")
    cv2.imwrite(str(tmp_path / "a.png"), label())
    [read] = json.loads(blade_here("scan", tmp_path / "a.png", "--msi", "--json").stdout)["reads"]
    assert (read["text"], read["gtin"]) == (TEXT, None)


def test_a_cut_that_leaves_a_perfect_shorter_symbol_is_refused():
    whole = label(Check.MOD_10.completed(TEXT + "12"))
    stop = 3 * (QUIET_MODULES + int(encode(TEXT)[-1]))
    for cut in range(stop, stop + 7):
        assert texts(whole[:, :cut]) == []
    whole[:, stop + 3 :] = whole.max()
    assert texts(whole) == [TEXT]  # With white paper over the rest, only the length can tell.
    assert texts(whole, msi_length=8) == []


def test_a_slice_of_the_benchmark():
    outcomes = [shelf_labels.attempt(shelf_labels.whole, seed) for seed in range(60)]
    assert sum(right for right, _, _ in outcomes) >= 59
    outcomes += [shelf_labels.attempt(kind, n) for kind in shelf_labels.HAZARDS for n in range(20)]
    assert [line for _, wrong, _ in outcomes for line in wrong] == []


def test_the_reference_symbols():
    if not (folder := SHARED_PHOTOS.with_name("msi")).is_dir():
        pytest.skip("the reference symbols are not in ../shared/msi")
    rows = list(csv.DictReader((folder / "truth.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        check = next(each for each in Check if each.passes(row["text"]))
        assert texts(load_image(folder / row["file"]), msi_check=check) == [row["text"]]


def test_no_msi_in_other_symbologies_photos(photos):
    for photo in photos["other-codes"] + photos["no-barcode"] + photos["phone"][::3]:
        assert texts(photo.load(), msi_check="none") == [], photo.name
