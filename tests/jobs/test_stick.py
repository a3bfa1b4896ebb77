"""Journeys with a USB stick, which is a folder here."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from device.controller.events import SticksChanged
from device.data.catalog.lookup import Catalog
from device.data.jobs import Content, Find, Import, Trouble
from device.data.settings import load_settings
from device.data.shop.shopping import Shopping
from device.jobs.stick import discovery, importing
from device.speech.prompts import job_words, stick_words
from tests.support.commands import blade_here
from tests.support.exports import open_facts_csv, save, usda_files
from tests.support.pictures import BEANS, SOUP
from tests.support.steps import CHOOSE, NEXT, OPEN_STICK, SCAN, back_to
from tests.support.sticks import FolderDrives, WithStick

RELEASE = Path(__file__).parents[1] / "releases/080c7a3"
SHEET = f"barcode,name\n{BEANS},Gran's beans\n123,Nothing\n"
MAP = f"label,aisle,side,section,shelf,product\n7654320,1,L,1,1,{BEANS}\n"
PULL = stick_words.can_be_pulled_out()
SAVE_BACKUP = [OPEN_STICK, back_to("Save a backup"), CHOOSE]
SAVE_UNKNOWN = [OPEN_STICK, back_to("Save the sheet of unknown scans"), CHOOSE]
SAVE_STICKERS = [OPEN_STICK, back_to("Save a page of stickers"), CHOOSE]


@pytest.fixture
def stick(tmp_path):
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


@pytest.fixture
def scanner(data_dir, stick):
    return WithStick(data_dir, FolderDrives(stick))


def files_on(stick):
    return {path: path.read_bytes() for path in stick.rglob("*") if path.is_file()}


def test_all_five_kinds_are_announced_and_each_is_imported_by_a_press(scanner, stick, data_dir):
    shutil.copy(RELEASE / "backup.zip", stick / "old.zip")
    (stick / "Saturday.txt").write_text("milk\ntwo loaves\n", "utf-16")
    (stick / "Corner_shop.csv").write_text(MAP)
    (stick / "data").mkdir()
    (stick / "data/pantry.csv").write_text(SHEET)
    save(stick / "data/off.csv.gz", open_facts_csv({"code": SOUP, "product_name": "Soup"}))
    before = files_on(stick)
    assert scanner.plug_in() == (
        "The USB stick holds 1 backup, 1 shopping list, 1 store map, 1 product sheet and "
        "1 product export. Backup: old. Info restores it. Mode goes to the next."
    )
    assert not Catalog(data_dir).own.avoided()
    heard = []
    for steps in [CHOOSE] + 4 * [[NEXT, CHOOSE]]:
        scanner.do(steps)
        heard.append(scanner.let_it_work().removesuffix(f" {PULL}"))
    assert heard == [
        "Backup restored.",
        "2 items imported.",
        "1 shelf label imported.",
        "1 product imported. 1 row was left out. Have the file checked.",
        "Imported. I know 1 product.",
    ]
    assert Catalog(data_dir).own.avoided() == ("mustard", "sulphites")
    assert Shopping(data_dir).current_store().name == "Corner shop"
    assert Catalog(data_dir).look_up("0" + SOUP).records
    assert files_on(stick) == before


def test_a_press_that_was_already_on_its_way_imports_nothing(scanner, stick):
    (stick / "pantry.csv").write_text(SHEET)
    scanner.plug_in()
    found = scanner.state.jobs.stick
    scanner.do(SCAN, SCAN)  # Scan scans, as ever.
    scanner.handle(SticksChanged(any_is_in=True))
    scanner.report(found, seconds=0.5)
    assert scanner.do(CHOOSE) == "Product sheet: pantry. Info imports it."
    assert not any(isinstance(request, Import) for request in scanner.jobs.started)


def test_clutter_links_and_programs_are_passed_over(scanner, stick, tmp_path):
    (tmp_path / "secret.csv").write_text(SHEET)
    (stick / "link.csv").symlink_to(tmp_path / "secret.csv")
    (stick / "loop").symlink_to(tmp_path)
    os.mkfifo(stick / "pipe.csv")
    for name in ("._pantry.csv", "~$pantry.csv", ".Trashes/old.csv", "$RECYCLE.BIN/old.csv"):
        (stick / name).parent.mkdir(exist_ok=True)
        (stick / name).write_text(SHEET)
    (stick / "autorun.sh").write_text(f"#!/bin/sh\ntouch {tmp_path}/ran\n")
    (stick / "autorun.sh").chmod(0o755)
    (stick / "README.txt").write_text("Thank you\nfor buying\n")
    (stick / "letter.txt").write_text("Dear Sam I do hope that you are keeping well this year\n")
    (stick / "photo.jpg").write_bytes(b"\xff\xd8\xff")
    (stick / "broken.xlsx").write_bytes(b"PK\x03\x04 cut short")
    assert scanner.plug_in() == (
        "The USB stick holds nothing to import. You can save to it in the settings. "
        f"I cannot use 1 file. broken: {job_words.trouble(Trouble.DAMAGED_FILE)}"
    )
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("path", [b"../secret.csv", b"link.csv"])
def test_nothing_off_the_stick_is_imported(stick, tmp_path, data_dir, path):
    (tmp_path / "secret.csv").write_text(SHEET)
    (stick / "link.csv").symlink_to(tmp_path / "secret.csv")
    with pytest.raises(importing.JobError, match="not on the stick"):
        importing.import_find(Find(Content.SHEET, "", "", path), stick, data_dir, print)


def test_a_name_is_only_text_and_decides_between_sheet_and_list(scanner, stick):
    (stick / os.fsdecode(b"Einkauf\xff {0}\x01\n.csv")).write_text(f"barcode,name\n{BEANS},Beans\n")
    assert "Shopping list: Einkauf {0}. Info" in scanner.plug_in()
    scanner.do(CHOOSE)
    assert scanner.let_it_work() == f"1 item imported. {PULL}"


def test_an_unzipped_export_on_a_second_partition_counts_once(scanner, tmp_path):
    (folder := tmp_path / "second/FoodData").mkdir(parents=True)
    for name, text in usda_files({"fdc_id": 1, "gtin_upc": BEANS, "description": "B"}).items():
        (folder / name).write_text(text)
    scanner.drives.folders.append(folder.parent)
    assert scanner.plug_in().startswith(
        "The USB stick holds 1 product export. Product export: Food"
    )
    scanner.do(CHOOSE)
    assert scanner.let_it_work().startswith("Imported. I know 1 product.")


def test_what_only_looks_like_another_kind(scanner, stick):
    (stick / "Saturday.rtf").write_text(r"{\rtf1\ansi milk\par eggs\par}")
    (stick / "camera.json").write_text('{"zoom": 2}')
    (stick / "faulty map.csv").write_text(MAP.replace(",L,", ",middle,"))
    assert scanner.plug_in().startswith("The USB stick holds 1 shopping list. I cannot use 1 file.")


def test_each_published_export_is_offered_once(scanner, stick, product_samples):
    for folder in ("ndc", "bdpm"):  # loose, at the top
        shutil.copytree(product_samples / folder, stick, dirs_exist_ok=True)
        stick.chmod(0o755)
    shutil.copy(product_samples / "openfda-food-recalls.json", stick)
    holds = "The USB stick holds 2 product exports and 1 list of recalls. Product export:"
    assert scanner.plug_in().startswith(holds)
    for steps in [CHOOSE] + 2 * [[NEXT, CHOOSE]]:
        scanner.do(steps)
        assert scanner.let_it_work().startswith("Imported.")


def test_a_huge_tree_is_cut_short_and_says_so(scanner, stick, monkeypatch):
    monkeypatch.setattr(discovery, "MAX_ENTRIES", 30)
    (stick / "pantry.csv").write_text(SHEET)
    for number in range(40):
        (stick / "photos" / str(number)).mkdir(parents=True)
    assert "1 product sheet. It was too much to look through." in scanner.plug_in()


def test_three_things_are_saved_beside_the_users_files(scanner, stick, data_dir):
    (stick / "blade BACKUP 7.zip").write_text("mine")
    scanner.plug_in()
    scanner.do(SAVE_UNKNOWN)
    assert scanner.let_it_work() == job_words.trouble(Trouble.NO_UNKNOWN_SCANS)
    Catalog(data_dir).own.note_unknown("0" + SOUP)
    heard = []
    for steps in (SAVE_BACKUP, SAVE_UNKNOWN, SAVE_STICKERS):
        assert scanner.do(SCAN, steps) == "Saving. Leave the stick in."
        heard.append(scanner.let_it_work())
        assert scanner.drives.mounts == []
    names = ["BLaDE backup 8", "BLaDE unknown scans 1", "BLaDE stickers 1"]
    assert heard == [f"Saved as {name}. {PULL}" for name in names]
    assert len(list(stick.iterdir())) == 4
    assert (stick / "blade BACKUP 7.zip").read_text() == "mine"
    assert (stick / "BLaDE stickers 1.pdf").read_bytes().startswith(b"%PDF")
    sheet = stick / "BLaDE unknown scans 1.csv"
    sheet.write_text(sheet.read_text().rstrip() + ",Soup\n")
    assert "1 backup and 1 product sheet" in scanner.plug_in()


def test_a_backup_moves_to_another_build_without_its_wiring(scanner, stick, data_dir, tmp_path):
    wiring = 'speaker = "Old"\nmicrophone = "Old"\ncamera_rotation = 90\n[pins]\nscan = 5\n'
    (data_dir / "settings.toml").write_text(f'language = "fr"\nvolume = 40\n{wiring}')
    (tmp_path / "Corner.csv").write_text(MAP)
    blade_here("store", "import", tmp_path / "Corner.csv")
    blade_here("list", "add", BEANS, "milk")
    scanner.plug_in()
    scanner.do(SAVE_BACKUP)
    scanner.let_it_work()
    (new := tmp_path / "new").mkdir()
    (new / "settings.toml").write_text("[pins]\nscan = 6\n")
    other = WithStick(new, FolderDrives(stick))
    other.plug_in()
    other.do(CHOOSE)
    assert other.let_it_work() == "Sauvegarde restaurée. Vous pouvez retirer la clé."
    kept = load_settings(new)
    assert (kept.pins.scan, kept.speaker, kept.microphone, kept.camera_rotation) == (
        6,
        None,
        None,
        0,
    )
    assert other.ears.mixer.volume_percent == kept.volume == 40
    old, restored = Shopping(data_dir), Shopping(new)
    assert restored.items() == old.items()
    assert restored.all_spots(restored.current_store()) == old.all_spots(old.current_store())


@pytest.mark.parametrize(
    ("fault", "trouble"),
    [
        ("read_only", Trouble.STICK_READ_ONLY),
        ("cannot_mount", Trouble.STICK_READ_ONLY),
        ("cannot_unmount", Trouble.STICK_NOT_WRITTEN),
    ],
)
def test_it_is_not_called_saved_unless_it_is(scanner, fault, trouble):
    scanner.plug_in()
    setattr(scanner.drives, fault, True)
    scanner.do(SAVE_BACKUP)
    assert scanner.let_it_work() == job_words.trouble(trouble)


@pytest.mark.parametrize(
    ("number", "trouble"), [(errno.ENOSPC, Trouble.STICK_FULL), (errno.EIO, Trouble.STICK_GONE)]
)
def test_a_stick_that_fills_up_or_comes_out_midway(scanner, stick, monkeypatch, number, trouble):
    def copy_half(source, target):
        target.write(source.read(10))
        if number == errno.EIO:
            scanner.drives.folders.clear()
        raise OSError(number, os.strerror(number))

    scanner.plug_in()
    monkeypatch.setattr(shutil, "copyfileobj", copy_half)
    scanner.do(SAVE_BACKUP)
    assert scanner.let_it_work() == job_words.trouble(trouble)
    assert list(stick.iterdir()) == []


def test_an_unreadable_stick_is_spoken_and_the_boot_disk_is_not(scanner):
    scanner.drives.cannot_mount = True
    assert scanner.plug_in() == job_words.trouble(Trouble.STICK_UNREADABLE)
    scanner.drives.folders.clear()
    assert scanner.plug_in() == ""


def test_pulling_it_out_withdraws_the_offer(scanner, stick):
    (stick / "pantry.csv").write_text(SHEET)
    scanner.plug_in()
    scanner.handle(SticksChanged(any_is_in=False))
    assert scanner.state.menu is None
    assert scanner.do(OPEN_STICK) == stick_words.plug_one_in()
