"""The settings, maps and list in a backup."""

import json
import zipfile

import pytest

from device.data.catalog.lookup import Catalog
from device.data.settings import load_settings
from device.data.shop.shopping import Shopping
from device.simulator import shop
from tests.support.commands import assert_refused, blade_here


@pytest.fixture
def backup(data_dir, tmp_path, monkeypatch):
    """Of one scanner. The commands then work on another."""
    shop.set_up(data_dir)
    (data_dir / "settings.toml").write_text('volume = 40\nspeech_rate = 300\nvoice = "en-us"\n')
    Catalog(data_dir).own.set_avoided(["milk"])
    assert blade_here("products", "export", tmp_path / "backup.zip").returncode == 0
    (tmp_path / "new").mkdir()
    monkeypatch.setenv("BLADE_DATA_DIR", str(tmp_path / "new"))
    return tmp_path / "backup.zip"


def with_household(backup, **fields):
    with zipfile.ZipFile(backup) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["household.json"] = json.dumps(json.loads(members["household.json"]) | fields)
    with zipfile.ZipFile(backup, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return backup


def test_what_differs_is_kept_unless_it_is_overwritten(backup, data_dir):
    new = backup.parent / "new"
    (new / "settings.toml").write_text('language = "de"\nvolume = 100\n')
    for _ in range(2):
        assert "unlike the backup: 1." in blade_here("products", "import", backup).stdout
    kept = load_settings(new)
    assert (kept.volume, kept.speech_rate, kept.voice_name) == (100, 300, "de")
    assert Shopping(new).items() == Shopping(data_dir).items() != []
    blade_here("products", "import", backup, "--overwrite")
    assert load_settings(new).volume == 40
    assert Shopping(new).stores() == Shopping(data_dir).stores() != []


def test_wiring_and_nonsense_in_a_backup_are_left_out(backup):
    settings = {"pins": {"scan": 5}, "speaker": "Gone", "volume": 0, "future": 1, "style": "tone"}
    warned = blade_here("products", "import", with_household(backup, settings=settings)).stderr
    assert [line.split("'")[1] for line in warned.splitlines()] == ["future", "volume"]
    assert (backup.parent / "new/settings.toml").read_text() == 'version = 1\nstyle = "tone"\n'


@pytest.mark.parametrize(
    ("fields", "cause"), [({"version": 2}, "upgrade BLaDE"), ({"shopping": []}, "damaged")]
)
def test_a_later_or_damaged_one_changes_nothing(backup, fields, cause):
    assert_refused(blade_here("products", "import", with_household(backup, **fields)), cause)
    assert list((backup.parent / "new").iterdir()) == []


def test_damaged_maps_do_not_stop_the_labels_being_saved(data_dir, tmp_path, caplog):
    Catalog(data_dir).own.set_avoided(["milk"])
    (data_dir / "shopping.sqlite3").write_bytes(b"garbage" * 999)
    assert "Allergens: 1" in blade_here("products", "export", tmp_path / "backup.zip").stdout
    assert "Left out of the backup" in caplog.text
