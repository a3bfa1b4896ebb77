"""What each release stored still opens whole. Add a folder with `write.py`; never change one."""

import shutil
from pathlib import Path

import pytest

from device.data.catalog.lookup import Catalog
from device.data.label_audio import samples_of
from device.data.settings import Style, load_settings, save_setting
from device.data.shop.shopping import Shopping
from tests.releases.write import (
    FOOD,
    JAM,
    MEDICINE,
    PRINTED,
    RECALLED,
    SERIAL_NUMBER,
    STICKER,
    UNKNOWN,
)
from tests.support.commands import blade, blade_here, events_of
from tests.support.exports import open_facts_jsonl
from tests.support.hearing import pitch_of
from tests.support.pictures import BEANS, SOUP
from tests.support.registers import fda_json, fda_report, imported

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/scan.blade"))
FIRST = "080c7a3"
# The first release had no recalls, medicines, print, other kinds of code or household.json.
after_the_first = pytest.mark.parametrize(
    "release", [each for each in RELEASES if each.name != FIRST], ids=lambda folder: folder.name
)


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def upgraded(release, data_dir):
    return shutil.copytree(release, data_dir)


def printed(*arguments):
    return blade_here(*arguments).stdout


def assert_has_the_users_own_data(folder):
    assert printed("products", "show", JAM).startswith("Warning: sulphites. Gran's jam.")
    assert f"{UNKNOWN}, scans: 2" in printed("products", "unknown")
    catalog = Catalog(folder)
    assert catalog.own.avoided() == ("mustard", "sulphites")
    assert catalog.look_up(STICKER).is_sticker
    assert pitch_of(samples_of(catalog.look_up("0" + SOUP).label.wav)) == 300


def assert_has_the_public_record():
    answer, allergens, *others = printed("products", "show", BEANS, "--details").splitlines()
    assert answer == "Warning: mustard. Demo Farm, Baked beans, 400 grams."
    assert "celery" in allergens
    assert "fat 3 grams" in " ".join(others)


def assert_warns_of_a_recall(words):
    assert "Warning" in words
    assert "recall" in words.lower()


def said_in(recording):
    result = blade("replay", recording, "--json")
    assert result.returncode == 0
    return [event["text"] for event in events_of(result) if event["event"] == "speech"]


def test_every_release_is_among_them():
    assert {FIRST, "bb4ebb4"} <= {folder.name for folder in RELEASES}


def test_the_catalog_opens(upgraded):
    assert_has_the_users_own_data(upgraded)
    assert_has_the_public_record()


def test_the_catalog_is_whole_after_it_has_been_written_to(upgraded, tmp_path):
    export = tmp_path / "export.jsonl"
    export.write_text(f'{{"code": "{SOUP}", "product_name": "Soup"}}\n')
    assert blade_here("products", "import", export).returncode == 0
    assert blade_here("products", "name", "95212340", "Gum").returncode == 0
    assert_has_the_users_own_data(upgraded)
    assert_has_the_public_record()
    assert Catalog(upgraded).look_up("0" + SOUP).records[0].name == "Soup"


def test_the_map_and_the_list_open(upgraded):
    assert printed("list", "show").splitlines() == [
        "Gran's jam: aisle 1, right side, section 1, shelf 2.",
        "Demo Farm, Baked beans, 400 grams: aisle 2, left side, section 3, shelf 1.",
        "Items to get: 2. Ticked off: 0.",
    ]


def test_the_settings_open_and_can_be_changed(upgraded):
    save_setting(upgraded, "volume", 40)
    settings = load_settings(upgraded)
    assert (settings.style, settings.voice_name, settings.pins.scan) == (
        Style.VIBRATION,
        "en-us",
        5,
    )
    assert (settings.language, settings.volume) == ("en", 40)


def test_the_backup_imports(release, data_dir):
    assert blade_here("products", "import", release / "backup.zip").returncode == 0
    assert_has_the_users_own_data(data_dir)


def test_the_recording_plays(release):
    said = said_in(release / "scan.blade")
    assert said[-1] == "Warning: mustard. Demo Farm, Baked beans, 400 grams."


@after_the_first
@pytest.mark.parametrize("is_written_to", [False, True])
def test_recalls_medicines_tags_and_other_codes_open(upgraded, tmp_path, is_written_to):
    if is_written_to:
        imported(
            tmp_path / "export.jsonl",
            open_facts_jsonl({"code": SOUP, "product_name": "Soup"}).decode(),
        )
        imported(
            tmp_path / "recalls.json",
            fda_json(fda_report(f"Soup, UPC {SOUP}", recall_number="F-2")),
        )
        assert blade_here("products", "name", "95212340", "Gum").returncode == 0
    assert printed("products", "show", SERIAL_NUMBER).startswith("Radio.")
    assert printed("products", "show", MEDICINE).startswith("Demorin, demoline 20 milligrams")
    assert printed("products", "show", FOOD["code"]).startswith("Warning: mustard. Pancakes.")
    (record,) = Catalog(upgraded).look_up("0" + FOOD["code"]).records
    assert record.names() == {"en": "Pancakes", "fr": "Crêpes"}
    assert_warns_of_a_recall(printed("products", "show", RECALLED))


@after_the_first
def test_the_backup_brings_the_settings_the_map_and_the_list(release, data_dir, tmp_path):
    assert blade_here("products", "import", release / "backup.zip").returncode == 0
    assert printed("products", "show", SERIAL_NUMBER).startswith("Radio.")
    assert load_settings(data_dir).voice_name == "en-us"
    old, new = Shopping(shutil.copytree(release, tmp_path / "old")), Shopping(data_dir)
    assert new.items() == old.items() != []
    assert new.all_spots(new.current_store()) == old.all_spots(old.current_store()) != []


@after_the_first
def test_a_recorded_recall_is_warned_of(release):
    assert_warns_of_a_recall(" ".join(said_in(release / "recall.blade")))


@after_the_first
def test_recorded_print_is_read(release):
    assert PRINTED in " ".join(said_in(release / "print.blade"))
