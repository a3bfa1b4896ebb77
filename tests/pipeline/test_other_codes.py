import datetime
import json
from types import SimpleNamespace

import cv2
import msgspec
import numpy as np
import pytest
import zxingcpp

from bench.barcodes import other_codes
from bench.scenes import symbols
from blade_core import Region
from device.data.catalog.keys import CodeKind
from device.data.reads import Code, PackDate
from device.pipeline.zxing import reader, stills
from device.pipeline.zxing.stream import ZxingStreamReader
from device.replay import records, translate
from device.speech.product import codes
from tests.support.commands import blade_here
from tests.support.pictures import BEANS, MISPRINT, blank, picture_of, with_check
from tests.support.symbols import drawn

GTIN, CASE = "0" + BEANS, with_check("1952123450001")
PPN = r"[)>\R06\G9N110375286414\G1TA1\GD270600\GS123\R\E"
NOWHERE = Region((0, 0), (0, 0), 0)


def watched(picture, aim=None, frames=40):
    stream = ZxingStreamReader()
    for number in range(frames):
        if code := stream.look(np.roll(picture, number % 3, axis=1), aim):
            return code
    return None


@pytest.mark.parametrize("degrees", [3, 215])
@pytest.mark.parametrize(
    ("symbology", "data", "key", "ends_search"),
    [
        ("ITF14", CASE[:-1], CASE, True),
        ("UPCE", "1234567", "00123456000070", True),
        ("CODE128", BEANS, GTIN, True),
        ("CODE128", f"01{GTIN}", GTIN, True),
        ("DBAR_STK", GTIN[:-1], GTIN, True),
        ("DATAMATRIX", f"01{GTIN}17270301", GTIN, True),
        ("QRCODE", f"https://example.com/gtin/{BEANS}", GTIN, True),
        ("PZN", "1234567", "pzn:12345678", True),
        ("DATAMATRIX", PPN, "pzn:03752864", True),
        ("CODE32", "01234567", "aic:012345676", True),
        ("CODE128", "95212340", "text:95212340", True),
        ("CODE128", MISPRINT, f"text:{MISPRINT}", True),
        ("C25INTER", "12345670", "text:12345670", True),
        ("CODE39", "LIB-42", "text:LIB-42", True),
        ("GS1_128", f"[02]{GTIN}[37]12", f"text:(02){GTIN}(37)12", True),
        ("DATAMATRIX", "A7-0042", "text:A7-0042", False),
        ("CODE128", "X001AB2CD3", "warehouse:X001AB2CD3", False),
        ("CODE128", f"91{BEANS}000990", f"reduced:91{BEANS}000990", False),
        (
            "DBAR_EXPSTK",
            "[8110]10952123412345625011000",
            "coupon:811010952123412345625011000",
            False,
        ),
        ("QRCODE", "https://example.com/2025/01/31", "link:https://example.com/2025/01/31", False),
    ],
)
def test_each_kind_in_a_still_and_in_frames(symbology, data, key, ends_search, degrees):
    picture = drawn(symbology, data, degrees, module=4 if symbology == "DATAMATRIX" else 2.2)
    [still] = stills.read_all(picture, [])
    for code in still, watched(picture):
        assert (code.key, code.ends_search) == (key, ends_search)
        assert code.fields()["gtin"] == (key if key.isdecimal() else None)


@pytest.mark.parametrize("seed", range(3))
def test_a_dotted_data_matrix(seed):
    scene = other_codes.dotted_data_matrix(np.random.default_rng(seed))
    assert watched(scene.shoot()).gtin == scene.gtin


def test_a_ppn_gives_its_date_and_needs_its_check_digits():
    assert watched(drawn("DATAMATRIX", PPN, module=5)).date.last_day == datetime.date(2027, 6, 30)
    assert watched(drawn("DATAMATRIX", PPN.replace("414", "415"), module=5)).kind is CodeKind.TEXT


@pytest.mark.parametrize("seed", range(6))
def test_half_an_ean_is_no_upc_e(seed):
    picture = other_codes.half_an_ean(np.random.default_rng(seed)).shoot()
    assert stills.read_all(picture, []) == []
    assert watched(picture, frames=12) is None


def test_an_itf_needs_its_quiet_zones_inside_the_frame():
    label = symbols.zint("C25INTER", CASE)
    last_bar = np.flatnonzero(label[40] < 128)[-1]
    assert [code.gtin for code in reader.read_linear(label)] == [CASE]
    assert reader.read_linear(np.ascontiguousarray(label[:, : last_bar + 12])) == []


def test_an_aim_at_one_corner_of_a_stacked_databar():
    corner = Region((300, 150), (360, 150), 1)
    assert watched(drawn("DBAR_OMNSTK", GTIN[:-1], module=4), corner).gtin == GTIN


@pytest.mark.parametrize("side_by_side", [False, True])
def test_halves_of_two_stickers_are_never_joined(side_by_side):
    gtins = "09523659695331", "09526660959232"  # Their halves' checksums fit each other.
    first, second = (symbols.zint("DBAR_STK", gtin[:-1]) for gtin in gtins)
    if side_by_side:
        rows = len(first) // 3
        first = np.pad(first, ((rows, 0), (0, 0)), mode="edge")
        picture = np.hstack([first, np.pad(second, ((0, rows), (0, 0)), mode="edge")])
    else:
        picture = np.vstack([second, first])
    assert {each.text[4:] for each in zxingcpp.read_barcodes(picture)} - set(gtins)
    assert {code.gtin for code in stills.read_all(picture, [])} <= set(gtins)


def test_frames_that_disagree_give_nothing():
    pictures = [drawn("CODE128", BEANS), drawn("CODE128", CASE)]
    stream = ZxingStreamReader()
    assert not any(stream.look(pictures[number % 2], None) for number in range(8))


def test_a_link_does_not_hide_the_products_square_code():
    link = drawn("QRCODE", "https://example.com/win", module=4)
    assert watched(drawn("DATAMATRIX", f"[01]{GTIN}", at=(600, 216), onto=link)).gtin == GTIN


def test_ean_and_plain_upc_e_are_left_to_blade_core():
    assert stills.read_all(picture_of(), []) == stills.read_all(drawn("UPCE", "123456"), []) == []


@pytest.mark.parametrize("aim", [NOWHERE, Region((-900, -9), (-800, -9), 1)])
def test_an_aim_with_nothing_in_it(aim):
    assert watched(blank(), aim) is None


@pytest.mark.parametrize(
    "text",
    [
        "WIFI:T:WPA;S:Home;P:hunter2;;",
        "wifi:P:hunter2;S:Home;;",
        r"WIFI:S:Home\\;P:hunter2;;",
        r"WIFI:P:a\\;S:hunter2;S:Home;;",
        "https://me:hunter2@example.com/",
        "otpauth://totp/Home?secret=hunter2",
    ],
)
def test_a_password_goes_nowhere(text):
    code = watched(drawn("QRCODE", text, module=4))
    assert "hunter2" not in f"{code} {codes.unnamed(code.key)} {codes.detail(code.key)}"


def test_text_stays_text(tmp_path):
    text = r"<speak>[[x]]\e[2J\n {0} " + "long " * 120
    cv2.imwrite(str(path := tmp_path / "a.png"), drawn("QRCODE", text, module=4))
    assert blade_here("scan", path).stdout.removesuffix("\n").isprintable()
    [read] = json.loads(blade_here("scan", path, "--json").stdout)["reads"]
    assert (read["gtin"], read["kind"]) == (None, "text")
    assert codes.unnamed(read["key"]).startswith(
        "A code, but no product number. It begins: speak x 2J 0 long long"
    )


@pytest.mark.parametrize(
    ("field", "expected"),
    [("16270301", {"sell_by": "2027-03-01"}), ("17271301", {"date_fault": "not a date"})],
)
def test_dates_in_json(field, expected):
    code = watched(drawn("DATAMATRIX", f"01{GTIN}{field}", module=5))
    assert expected.items() <= code.fields().items()


def test_a_recording_keeps_the_whole_code():
    date = PackDate(datetime.date(2027, 3, 1), is_use_by=False, is_sell_by=True)
    code = Code("PZN", "-12345678", "", NOWHERE, date, True, "pzn:12345678")
    examined = SimpleNamespace(read=code, track=1, frame_ref=SimpleNamespace(arrived_at=0.0))
    assert translate.decoded(translate.decode_record(examined)).read == code


def test_a_read_as_the_release_recorded_it():
    line = {"symbology": "x", "text": "y", "gtin": GTIN, "date": ["2027-03-01", False, False]}
    code = translate.decoded(
        records.DecodeRecord(0, 1, msgspec.convert(line, records.ReadRecord))
    ).read
    assert (code.key, code.date.kind) == (GTIN, "best before")
