import json
import shutil
import zipfile

import numpy as np
import pytest

import blade_core
from device.data.catalog import own
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source, VoiceLabel
from device.data.catalog.store_codes import is_store_code, item_number
from device.data.label_audio import wav_of
from device.data.storage.database import Database
from device.sources.household import backup
from hw.camera.stills import load_image
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import save_zip
from tests.support.hearing import hum
from tests.support.pictures import BEANS, SOUP, with_check

LABEL = VoiceLabel("0" + SOUP, wav_of(hum(300), 48_000))
SMALL_CHEESE, BIG_CHEESE = with_check("211234500199"), with_check("211234500850")


def products(*arguments):
    return blade_here("products", *arguments)


def test_a_store_code_never_matches_the_global_catalog(data_dir):
    catalog = Catalog(data_dir)
    codes = ["0" + SMALL_CHEESE, with_check("0041234500001"), "00000020123451"]
    catalog.imported.import_records([Product(code, "Wrong") for code in codes], Source.USDA, "")
    assert not any(catalog.look_up(code).known for code in codes)


def test_a_name_holds_for_other_weights_but_its_size_does_not():
    products("name", SMALL_CHEESE, "Cheddar", "--size", "199 g")
    assert products("show", SMALL_CHEESE).stdout == "Cheddar, 199 grams.\n"
    assert (
        products("show", BIG_CHEESE).stdout == "Weighed item, going by its item number: Cheddar.\n"
    )
    assert products("show", with_check("211234600199")).returncode == 1


def test_two_names_under_one_item_number_are_never_guessed_between():
    products("name", SMALL_CHEESE, "Cheddar")
    products("name", BIG_CHEESE, "Peanuts")
    assert products("show", BIG_CHEESE).stdout == "Peanuts.\n"
    assert products("show", with_check("211234500500")).stdout.startswith("Unknown")


def test_unknown_scans_are_listed_and_named_through_a_sheet(data_dir, tmp_path):
    catalog = Catalog(data_dir)
    for gtin in ("0" + BEANS, "00000001234565", "00012300000451", "00000095212340", "0" + BEANS):
        catalog.own.note_unknown(gtin)
    sheet = tmp_path / "to-name.csv"
    assert products("unknown", "--sheet", sheet).stdout.startswith(f"{BEANS}, scans: 2")
    assert_refused(products("unknown", "--sheet", sheet), "File exists")
    header, *rows = sheet.read_text().splitlines()
    sheet.write_text("\n".join([header, *(f"{row},Item {n}" for n, row in enumerate(rows))]))
    products("import", sheet)
    assert products("unknown").stdout == "No unknown scans.\n"


def test_the_list_of_unknown_scans_is_capped(data_dir, monkeypatch):
    monkeypatch.setattr(own, "MAX_UNKNOWN", 2)
    for gtin in "1213":
        Catalog(data_dir).own.note_unknown(gtin)
    assert [scan.gtin for scan in Catalog(data_dir).own.unknown()] == ["3", "1"]


def test_forgetting(data_dir):
    Catalog(data_dir).own.save_label(LABEL)
    assert products("show", SOUP).stdout == "(Your voice label.)\n"
    assert [products("forget", SOUP).returncode for _ in "12"] == [0, 1]
    assert products("show", SOUP).returncode == 1


def test_the_list_of_allergens():
    listing = products("allergens", "add", "Dairy, almonds", "kiwi").stdout
    assert listing.splitlines() == [
        "dairy: warns of milk.",
        "almonds: warns of tree nuts.",
        "kiwi: warns only of that very word.",
    ]
    assert_refused(products("allergens", "remove", "milk"), "not on the list")
    assert "dairy" not in products("allergens", "remove", "dairy").stdout


@pytest.mark.parametrize(("paper", "columns", "rows"), [("a4", 3, 7), ("letter", 3, 10)])
def test_every_sticker_reads_and_none_repeats(tmp_path, data_dir, paper, columns, rows):
    products("stickers", tmp_path / "a.png", "--paper", paper)
    page, gtins = load_image(tmp_path / "a.png"), set()
    for strip in np.array_split(page, columns, axis=1):
        for top in range(0, len(strip), 200):
            gtins |= {read.gtin for read in blade_core.read(strip[top : top + 400])}
    assert gtins == set(Catalog(data_dir).own.belongings().stickers)
    assert len(gtins) == columns * rows
    assert all(is_store_code(gtin) and not item_number(gtin) for gtin in gtins)
    assert "sticker with no label yet" in products("show", gtins.pop()).stdout


def test_stickers_as_a_pdf_of_several_pages(tmp_path, data_dir):
    products("stickers", tmp_path / "a.pdf", "--count", 43)
    assert b"/Count 3" in (tmp_path / "a.pdf").read_bytes()
    assert_refused(products("stickers", tmp_path / "gone" / "a.pdf"), "No such file")
    assert len(Catalog(data_dir).own.belongings().stickers) == 43


@pytest.fixture
def saved(tmp_path, data_dir):
    catalog = Catalog(data_dir)
    catalog.add([Product("0" + BEANS, "=Crème", "Acme", "1 g", "milk", "milk")])
    catalog.own.merge(own.Belongings([], [LABEL], ["00412345000010"], ["kiwi"]))
    catalog.own.note_unknown("00000095212340")
    assert "Voice labels: 1" in products("export", tmp_path / "backup.zip").stdout
    return tmp_path / "backup.zip"


def test_a_backup_restores_everything(saved, data_dir):
    before = Catalog(data_dir).own.belongings()
    shutil.rmtree(data_dir)
    assert products("import", saved).returncode == 0
    assert Catalog(data_dir).own.belongings() == before


def test_an_old_backup_replaces_newer_work_only_when_told_to(saved):
    products("name", BEANS, "Newer")
    assert "unlike the backup: 1" in products("import", saved).stdout
    assert "Newer" in products("show", BEANS).stdout
    products("import", saved, "--overwrite")
    assert "=Crème" in products("show", BEANS).stdout


@pytest.mark.parametrize(
    ("member", "content", "cause"),
    [
        (backup.MANIFEST, json.dumps({"version": 3}), "format 3; upgrade"),
        (backup.MANIFEST, "{", "manifest is damaged"),
        (f"labels/0{SOUP}.wav", "noise", "missing or damaged"),
    ],
)
def test_a_bad_backup_restores_nothing(saved, data_dir, member, content, cause):
    with zipfile.ZipFile(saved) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    shutil.rmtree(data_dir)
    assert_refused(products("import", save_zip(saved, files | {member: content})), cause)
    assert Catalog(data_dir).own.belongings() == own.Belongings()


def test_an_older_database_is_upgraded_with_its_rows(tmp_path):
    steps = [["CREATE TABLE things (a)"], ["ALTER TABLE things ADD COLUMN b DEFAULT 2"]]
    with Database(tmp_path / "a", "test", steps[:1]).writing() as connection:
        connection.execute("INSERT INTO things VALUES (1)")
    assert Database(tmp_path / "a", "test", steps).rows("SELECT * FROM things") == [(1, 2)]
