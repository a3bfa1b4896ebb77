"""Codes that are no GTIN, in the catalog, its commands and its backup."""

import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from device.data.catalog.keys import OTHER_KEY, CodeKind, key_of, kind_of
from device.data.catalog.lookup import Catalog
from device.data.catalog.own_formats import FORMATS
from device.data.catalog.product import Product, Source, VoiceLabel
from device.data.label_audio import wav_of
from device.data.storage.database import Database
from device.sources.household import backup
from device.speech.product import codes
from tests.support.commands import assert_refused, blade_here
from tests.support.hearing import hum
from tests.support.pictures import BEANS, MISPRINT, SOUP, with_check

WAV = wav_of(hum(300), 48_000)
AWKWARD = ["a", "a ", "a\n", "a\0", "A", "0" + BEANS, "=1+1", "../x", "y" * 500, "y" * 501, ""]


def products(*arguments):
    return blade_here("products", *arguments)


def test_keys_are_short_and_never_collide():
    keys = [key_of(CodeKind.TEXT, text) for text in AWKWARD]
    keys += [key_of(CodeKind.TEXT, key) for key in keys] + [key_of(CodeKind.LINK, "a")]
    assert len(set(keys)) == len(keys)
    assert all(OTHER_KEY.fullmatch(key) and key.isprintable() and len(key) <= 200 for key in keys)


@pytest.mark.parametrize(
    ("start", "kind"),
    [
        ("0980", CodeKind.RECEIPT),
        ("0981", CodeKind.COUPON),
        ("0984", CodeKind.COUPON),
        ("0991", CodeKind.COUPON),
        ("0979", CodeKind.PRODUCT),
        ("9952", CodeKind.PRODUCT),
        ("00000099", CodeKind.PRODUCT),
    ],
)
def test_prefixes(start, kind):
    assert kind_of(with_check(start.ljust(13, "1"))) is kind


def test_a_coupon_is_called_that_whatever_a_public_record_says(data_dir):
    coupon = with_check("991234500001")
    Catalog(data_dir).imported.import_records([Product("0" + coupon, "Wrong")], Source.USDA, "")
    assert products("show", coupon).stdout == "A coupon, not a product.\n"
    assert products("show", with_check("980123450001")).stdout.startswith("A refund receipt")


@pytest.mark.parametrize(
    ("typed", "again", "unnamed"),
    [
        ("PZN - 12345678", "12345678", "German medicine number, PZN. It says: 1 2 3 4, 5 6 7 8."),
        ("A012345676", "aic:012345676", "Italian medicine number."),
        ("X001AB2CD3", "warehouse:X001AB2CD3", "A warehouse sticker."),
        ("https://example.com/a", "link:https://example.com/a", "Only a web link."),
        ("LIB-42", "text:LIB-42", "A code, but no product number. It says: L I B 4 2."),
        ("text:12345", "12345", "A code, but no product number."),
    ],
)
def test_naming_and_forgetting(typed, again, unnamed):
    assert products("show", typed).stdout.startswith(unnamed)
    assert products("name", typed, "My drops").stdout == "My drops.\n"
    assert products("show", again).stdout == "My drops.\n"
    assert [products("forget", typed).returncode for _ in "12"] == [0, 1]


@pytest.mark.parametrize("typed", [MISPRINT, "PZN12345679", "A012345677", "95212341"])
def test_a_mistyped_number_is_not_taken_for_text(typed):
    assert_refused(products("name", typed, "Drops"), "check digit")


def test_unknown_codes_are_named_through_a_sheet(data_dir, tmp_path):
    for key in ["pzn:12345678", *(key_of(CodeKind.TEXT, text) for text in AWKWARD)]:
        Catalog(data_dir).own.note_unknown(key)
    assert "pzn:12345678, scans: 1" in products("unknown", "--sheet", tmp_path / "a.csv").stdout
    header, *rows = (tmp_path / "a.csv").read_text().splitlines()
    assert all(row[0].isalpha() for row in rows)
    (tmp_path / "a.csv").write_text("\n".join([header, *(f"{row},Thing" for row in rows)]))
    products("import", tmp_path / "a.csv")
    assert products("unknown").stdout == "No unknown scans.\n"


def test_a_pzn_and_its_gtin_share_what_is_stored(data_dir):
    catalog, gtin = Catalog(data_dir), with_check("0415012345678")
    catalog.add([Product(gtin, "Drops")])
    catalog.own.save_label(VoiceLabel("pzn:03752864", WAV))
    assert catalog.look_up("pzn:12345678").own.name == "Drops"
    assert codes.introduction(catalog.look_up("pzn:12345678")) == "German medicine number, PZN."
    assert catalog.look_up(with_check("0415003752864")).label.wav == WAV


def test_twelve_digits_of_text_are_a_product_only_if_the_catalog_has_it(data_dir):
    catalog, listed, serial = Catalog(data_dir), with_check("07123450981"), with_check("1" * 11)
    catalog.add([Product("00" + listed, "Cola")])
    assert codes.introduction(catalog.look_up(f"text:{listed}")) == "Going by its number:"
    assert not catalog.look_up(f"text:{serial}").known


@pytest.fixture
def released(data_dir):
    """A catalog of format 1."""
    path = data_dir / "catalog.sqlite3"
    with Database(path, "catalog", FORMATS[:1]).writing() as connection:
        connection.execute(
            "INSERT INTO own_products VALUES (?, 'Beans', 'a', 'b', 'c', 'd')", ["0" + BEANS]
        )
        connection.execute("INSERT INTO labels VALUES (?, ?)", ["0" + SOUP, WAV])
        connection.execute("INSERT INTO avoided VALUES ('kiwi')")
    return path


def test_format_1_answers_without_being_written_to(released, data_dir):
    before = released.read_bytes()
    assert Catalog(data_dir).look_up("0" + BEANS).own.name == "Beans"
    assert not Catalog(data_dir).look_up("pzn:12345678").faults
    assert released.read_bytes() == before


def test_the_first_write_upgrades_format_1_whole(released, data_dir):
    own = Catalog(data_dir).own
    before = own.belongings()
    own.save_label(label := VoiceLabel("pzn:12345678", WAV))
    before.labels.append(label)
    assert own.belongings() == before
    with closing(sqlite3.connect(released)) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (3,)


@pytest.mark.parametrize(("key", "version"), [("0" + BEANS, 1), ("text:../../a", 2)])
def test_a_backup_has_the_oldest_format_that_holds_it(data_dir, tmp_path, key, version):
    own = Catalog(data_dir).own
    own.add([Product(key, "Thing")])
    own.save_label(VoiceLabel(key, WAV))
    own.note_unknown(key)
    before = own.belongings()
    products("export", saved := tmp_path / "a.zip")
    with zipfile.ZipFile(saved) as archive:
        assert json.loads(archive.read(backup.MANIFEST))["version"] == version
        assert not any(".." in name for name in archive.namelist())
    shutil.rmtree(data_dir)
    assert products("import", saved).returncode == 0
    assert Catalog(data_dir).own.belongings() == before
