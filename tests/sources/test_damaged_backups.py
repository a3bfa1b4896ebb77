"""A damaged backup is refused, or says what it lost."""

import zipfile
from pathlib import Path

import pytest

from device.data.catalog.lookup import Catalog
from device.errors import BladeError
from device.sources.household import backup, own_backup
from device.sources.importing import recognise
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import save_zip

RELEASED = sorted(Path(__file__).parents[1].glob("releases/*/backup.zip"))
SOUND_STEP = 211  # The recording is most of the file, and one checksum covers it all.


@pytest.fixture(params=[*RELEASED, None], ids=lambda path: path.parent.name if path else "now")
def sound(request, tmp_path):
    if request.param:
        return request.param
    blade_here("products", "import", RELEASED[-1])
    blade_here("products", "export", tmp_path / "now.zip")
    return tmp_path / "now.zip"


def places_to_damage(path):
    """Every byte, but only a sample of those in the middle of a recording."""
    places = set(range(path.stat().st_size))
    with zipfile.ZipFile(path) as archive:
        for each in archive.infolist():
            if each.filename.endswith(".wav"):
                middle = range(each.header_offset + 100, each.header_offset + each.compress_size)
                places -= set(middle) - set(middle[::SOUND_STEP])
    return sorted(places)


def test_with_any_one_bit_flipped_it_is_refused_or_read_whole(sound, tmp_path):
    whole, content, damaged = backup.read_backup(sound), sound.read_bytes(), tmp_path / "a.zip"
    damaged.write_bytes(content)
    refused = 0
    with damaged.open("r+b", buffering=0) as file:
        for place in places_to_damage(sound):
            for bit in range(8):
                file.seek(place)
                file.write(bytes([content[place] ^ 1 << bit]))
                try:
                    assert backup.read_backup(damaged) == whole, (place, bit)
                except BladeError:
                    refused += 1
            file.seek(place)
            file.write(content[place : place + 1])
    assert refused > 1000


@pytest.mark.parametrize("name", [backup.MANIFEST, backup.HOUSEHOLD])
def test_a_name_that_is_damaged_in_the_directory_restores_nothing(tmp_path, data_dir, name):
    before, _, after = RELEASED[-1].read_bytes().rpartition(name.encode())
    (path := tmp_path / "a.zip").write_bytes(before + name.capitalize().encode() + after)
    assert recognise(path) is own_backup.KIND
    assert_refused(blade_here("products", "import", path), "is damaged")
    assert not Catalog(data_dir).own.avoided()


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_one_that_was_zipped_again_without_a_part_says_so(tmp_path):
    members = members_of(RELEASED[-1]) | {"__MACOSX/._labels": b"clutter"}
    assert not blade_here("products", "import", save_zip(tmp_path / "a", members)).stderr
    del members[backup.HOUSEHOLD]
    assert "lacks" in blade_here("products", "import", save_zip(tmp_path / "a", members)).stderr


def test_one_that_was_saved_from_damaged_data_says_so_when_restored(data_dir, tmp_path):
    Catalog(data_dir).own.set_avoided(["milk"])
    (data_dir / "shopping.sqlite3").write_bytes(b"garbage" * 999)
    blade_here("products", "export", tmp_path / "a.zip")
    assert "lacks" in blade_here("products", "import", tmp_path / "a.zip").stderr


def test_a_list_that_would_grow_too_long_stops_the_whole_restore(data_dir):
    blade_here("list", "add", *(f"thing{'s' * number}" for number in range(290)), *"abcdefghij")
    assert_refused(blade_here("products", "import", RELEASED[-1]), "limit of 300 items")
    assert not Catalog(data_dir).own.avoided()
