"""Saves what a release stores, for `test_releases.py` to open ever after.

    python -m tests.releases.write CHECKOUT_OF_THE_RELEASE tests/releases/ITS_COMMIT

It drives the release through its commands alone, so every file is the release's own work.
Extend it whenever a release stores something new.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path

import cv2
import numpy as np

from blade_core import Symbology
from device.data.label_audio import wav_of
from device.simulator.printing import PAPER, print_label
from hw.speaker import RATE
from tests.support.hearing import hum
from tests.support.pictures import BEANS, SOUP, with_check

JAM, UNKNOWN, STICKER = (
    with_check("952111100003"),
    with_check("952999900001"),
    with_check("0041234567890"),
)
RECALLED, MEDICINE = with_check("95212345007"), with_check("39990012301")
SERIAL_NUMBER, PRINTED = "text:SN-4471-B", "Keep in a cool dry place"
FOOD = {
    "code": with_check("952555500002"),
    "lang": "en",
    "product_name": "Pancakes",
    "product_name_fr": "Crêpes",
    "ingredients_text": "water, sugar, salt",
    "ingredients_tags": ["en:water", "en:mustard"],
}
RECALL = {
    "recall_number": "F-0001-2026",
    "status": "Ongoing",
    "product_description": f"Demo Farm oat bars, UPC {RECALLED}",
    "reason_for_recall": "May contain pieces of metal.",
    "code_info": "Lot 4471",
    "recall_initiation_date": "20261101",
}
FILES = {
    ".asoundrc": "pcm.!default { type null }",
    "data/settings.toml": '# wired by hand\nversion = 1\nvoice = "en-us"\n[pins]\nscan = 5\n',
    "export.csv": "code\tproduct_name\tbrands\tquantity\tingredients_text\tallergens\t"
    "last_modified_t\tcountries_tags\tfat_100g\n"
    f"{BEANS}\tBaked beans\tDemo Farm\t400 g\tbeans, mustard\ten:celery\t"
    "1700000000\ten:france\t3\n",
    "export.jsonl": json.dumps(FOOD),
    "recalls.json": json.dumps({"results": [RECALL]}),
    "product.txt": "PRODUCTID\tPROPRIETARYNAME\tNONPROPRIETARYNAME\tDOSAGEFORMNAME\t"
    "SUBSTANCENAME\tACTIVE_NUMERATOR_STRENGTH\tACTIVE_INGRED_UNIT\n"
    "1\tDemorin\tdemoline\tTABLET\tDEMOLINE\t20\tmg/1\n",
    "package.txt": "PRODUCTID\tNDCPACKAGECODE\tPACKAGEDESCRIPTION\n"
    "1\t99900-123-01\t30 TABLET in 1 BOTTLE\n",
    "own.csv": f"barcode,name,allergens\n{JAM},Gran's jam,sulphites\n{SERIAL_NUMBER},Radio,\n",
    "Corner shop.csv": "label,aisle,side,section,shelf,position,product code\n"
    f"4100038,2,left,3,1,1,{BEANS}\n4100046,1,right,1,2,1,{JAM}\n",
}


def main(release, destination):
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        (home / "data").mkdir()
        for file, text in FILES.items():
            (home / file).write_text(text)
        _write_label_backup(home / "label.zip")
        _write_frames(home / "frames", BEANS)
        _write_frames(home / "recalled", "0" + RECALLED)
        _write_print(home / "print")
        paths = {"PYTHONPATH": str(release), "HOME": name, "BLADE_DATA_DIR": f"{name}/data"}

        def start(*arguments, **options):
            command = [sys.executable, "-m", "device", *arguments]
            return subprocess.Popen(command, cwd=home, env=os.environ | paths, **options)

        def blade(*arguments):
            assert start(*arguments).wait() == 0, arguments

        exports = "export.csv", "export.jsonl", "recalls.json", "product.txt"
        for file in (*exports, "own.csv", "label.zip"):
            blade("products", "import", file)
        blade("products", "allergens", "add", "mustard", "sulphites")
        blade("store", "import", "Corner shop.csv")
        blade("list", "add", "baked beans", JAM)
        blade("products", "export", "backup.zip")
        _record_a_scan(start, blade)
        _record_a_recall(start, blade)
        _record_print(start, blade)
        destination.mkdir()
        stored = [*home.glob("data/*.sqlite3"), home / "data/settings.toml"]
        for file in (*stored, home / "backup.zip", *home.glob("*.blade")):
            shutil.copyfile(file, destination / file.name)


def _record_a_scan(start, blade):
    with _scanner(start, "frames") as hear:
        blade("press", "mode", "--hold")
        blade("press", "info")  # saves a setting
        blade("press", "scan")
        with _running(start("record", "scan.blade")):
            hear("Recording.")
            blade("press", "scan")
            hear("Baked beans")


def _record_a_recall(start, blade):
    with _scanner(start, "recalled") as hear, _running(start("record", "recall.blade")):
        hear("Recording.")
        blade("press", "scan")
        hear("ecall")


def _record_print(start, blade):
    with _scanner(start, "print") as hear:
        blade("press", "mode")
        blade("press", "mode")
        with _running(start("record", "print.blade")):
            hear("Recording.")
            blade("press", "scan")
            hear(PRINTED)


@contextmanager
def _scanner(start, frames):
    """Runs the scanner, and gives a function that waits until it has said some words."""
    scanner = start("run", "--camera", frames, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)

    def hear(words):
        assert any(words.encode() in line for line in scanner.stdout)

    with _running(scanner):
        hear("Ready.")
        yield hear


@contextmanager
def _running(process):
    try:
        yield
        time.sleep(0.5)
    finally:
        process.terminate()
        process.wait()


def _write_label_backup(path):
    """The way to store a voice label with no microphone."""
    manifest = {
        "version": 1,
        "products": [],
        "labels": ["0" + SOUP],
        "stickers": [STICKER],
        "allergens": [],
        "unknown": [{"gtin": "0" + UNKNOWN, "scans": 2, "seen": 1700000000}],
    }
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("blade-backup.json", json.dumps(manifest))
        archive.writestr(f"labels/0{SOUP}.wav", wav_of(hum(300), RATE))


def _write_frames(folder, code):
    """With no noise, so that the recording is small."""
    folder.mkdir()
    label = print_label(Symbology.EAN_13, code, module=2)
    frame = np.full((270, 480), PAPER, np.uint8)
    top, left = (np.subtract(frame.shape, label.shape) // 2).tolist()
    frame[top : top + label.shape[0], left : left + label.shape[1]] = label
    cv2.imwrite(str(folder / "1.png"), frame)


def _write_print(folder):
    folder.mkdir()
    frame = np.full((270, 480), PAPER, np.uint8)
    cv2.putText(frame, PRINTED, (75, 145), cv2.FONT_HERSHEY_DUPLEX, 0.8, 0, 1, cv2.LINE_AA)
    cv2.imwrite(str(folder / "1.png"), frame)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
