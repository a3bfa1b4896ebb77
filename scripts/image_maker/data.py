"""Fills a new image's data folder. It does so on the host, which is quicker than emulation."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from device.data.catalog.lookup import Catalog
from device.data.catalog.spelling import refresh_words
from device.data.settings import save_setting
from device.errors import BladeError
from image_maker.image import Image
from image_maker.tools import ImageError

READY_MADE = "imported.sqlite3"
_SQLITE = b"SQLite format 3\0"
# Copies the files, and gives them the owner of the data folder: the scanner's user.
_HAND_OVER = 'cp -R "$1/." "$2" && chown -R --reference="$2" "$2" && chmod -R u+rwX,g+rwX,o= "$2"'


def add_catalog(files: Sequence[Path], folder: Path) -> None:
    """Fill a data folder from at most one ready-made catalog, and files to import."""
    ready_made = [file for file in files if _is_database(file)]
    if len(ready_made) > 1:
        raise ImageError(f"only one --catalog can be an {READY_MADE}")
    for file in ready_made:
        _copy_in(file, folder)
    for file in files:
        if file not in ready_made:
            _import(file, folder)
    for lock in folder.glob("*.lock"):
        lock.unlink()


def choose_usb_speaker(folder: Path) -> None:
    """Selects the USB speaker. ALSA's default is the board's socket, and nobody can log in."""
    save_setting(folder, "speaker", "USB")  # ALSA has that in every USB card's name.


def put_on(image: Image, folder: Path) -> None:
    for file in sorted(folder.iterdir()):
        if image.has(f"/var/lib/blade/{file.name}"):
            raise ImageError(f"the image has its own {file.name}, which must not be replaced")
    target = image.root / "var/lib/blade"
    image.run("sh", "-c", _HAND_OVER, "sh", folder, target, failure="cannot fill the data folder")


def _is_database(file: Path) -> bool:
    if file.is_dir():
        return False
    with file.open("rb") as opened:
        return opened.read(len(_SQLITE)) == _SQLITE


def _copy_in(file: Path, folder: Path) -> None:
    shutil.copyfile(file, folder / READY_MADE)
    try:
        has_products = bool(Catalog(folder).imported.sources())
        refresh_words(folder)
    except BladeError:
        has_products = False
    if not has_products:
        raise ImageError(f"cannot use {file}: it is not an {READY_MADE} with products in it")


def _import(file: Path, folder: Path) -> None:
    command = [sys.executable, "-B", "-m", "device", "products", "import", str(file.resolve())]
    if subprocess.run(command, env=os.environ | {"BLADE_DATA_DIR": str(folder)}).returncode:
        raise ImageError(f"cannot import {file}")
