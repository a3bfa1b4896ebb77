"""Builds the SD card images that are booted. Each is cached until its inputs change."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from boot_check import disks, goods, initrd
from image_maker import installing
from image_maker.image import changed_copy
from image_maker.installing import PROJECT
from image_maker.tools import ImageError, run

RELEASE = "080c7a3"
RELEASES_FILES = PROJECT / "tests/releases" / RELEASE
# With this, the code that numba compiles on the host also runs on the emulated processor.
FOR_ANY_PROCESSOR = {"NUMBA_CPU_NAME": "generic"}
_SOURCES = ("blade_core", "device", "hw", "systemd", "pyproject.toml", "scripts/image_maker")
# The packages of Raspberry Pi OS Lite that matter here, then a kernel and busybox for the initrd.
_PACKAGES = (
    "systemd-sysv udev kmod dbus e2fsprogs dosfstools network-manager polkitd iw alsa-utils "
    "python3-venv python3-numpy python3-gpiozero linux-image-amd64 busybox-static"
)


class Cards:
    def __init__(self, work: Path, reuse: bool = False) -> None:
        """With `reuse`, an image is kept even though the source has changed."""
        self.work, self._reuse = work, reuse
        self.kernel_folder = work / "kernel"
        os.environ.update(FOR_ANY_PROCESSOR)

    def base(self) -> Path:
        """Returns a Debian image that stands in for Raspberry Pi OS Lite."""
        return self._kept("base", [PROJECT / "scripts/stand-in-root"], self._make_base)

    def new(self) -> Path:
        """Returns the image that `make-image` makes from the base, with a catalog."""

        def make(image: Path) -> None:
            export = self.work / "first-catalog.csv"
            export.write_bytes(goods.export([goods.BEANS]))
            self._make_image(base, image, "--catalog", export, "--power", "latch")

        base = self.base()
        return self._kept("new", [_key_of(base), *_sources()], make)

    def upgraded(self) -> Path:
        """Returns an image of the first release and its user's data, upgraded to today's source."""
        old = self._kept("release", [_key_of(self.base())], self._make_release)
        inputs = [_key_of(old), *_sources()]
        return self._kept("upgraded", inputs, lambda image: self._make_image(old, image))

    def _kept(self, name: str, inputs: Iterable[Path], make: Callable[[Path], None]) -> Path:
        """Returns the cached image. `make` rebuilds it first if `inputs` have changed."""
        image = self.work / f"{name}.img"
        digest = hashlib.sha256(_PACKAGES.encode())
        for file in inputs:
            digest.update(file.name.encode() + file.read_bytes())
        key = _key_of(image)
        if not (key.exists() and (self._reuse or key.read_text() == digest.hexdigest())):
            print(f"Building {image}.", flush=True)
            key.unlink(missing_ok=True)
            image.unlink(missing_ok=True)
            make(image)
            key.write_text(digest.hexdigest())
        return image

    def _make_base(self, image: Path) -> None:
        with tempfile.TemporaryDirectory(dir=self.work) as scratch:
            root = Path(scratch, "root")
            run(PROJECT / "scripts/stand-in-root", "bookworm", root, _PACKAGES)
            _finish_base(root, image, self.kernel_folder)

    def _make_release(self, image: Path) -> None:
        with tempfile.TemporaryDirectory(dir=self.work) as name:
            checkout = Path(name)
            run("tar", "-x", "-C", checkout, given=run("git", "-C", PROJECT, "archive", RELEASE))
            stored = [*RELEASES_FILES.glob("*.sqlite3"), RELEASES_FILES / "settings.toml"]
            stored.append(checkout / "lesson-given")
            stored[-1].touch()
            with changed_copy(self.base(), image) as card:
                card.make_room(installing.ROOM_NEEDED)
                installing.install(card, [], checkout)
                data = card.root / "var/lib/blade"
                card.run(
                    "install", "-m660", *stored, data, failure="cannot copy the release's data"
                )
                own = ("chroot", card.root, "chown", "-R", "blade:blade", "/var/lib/blade")
                card.run(*own, failure="cannot hand over the release's data")

    def _make_image(self, base: Path, image: Path, *options: str | Path) -> None:
        log = image.with_suffix(".log")
        command = [sys.executable, "-B", "-m", "image_maker", base, "--output", image, *options]
        with log.open("wb") as file:
            if subprocess.run(list(map(str, command)), stdout=file, stderr=file).returncode:
                raise ImageError(f"make-image failed; see {log}")


def _finish_base(root: Path, image: Path, kernel_folder: Path) -> None:
    """Writes the image in the state of a fresh download: never booted, waiting for a keyboard."""
    (root / "etc/machine-id").write_text("uninitialized\n")
    (root / "var/lib/dbus/machine-id").unlink(missing_ok=True)
    (root / "etc/resolv.conf").write_text("")
    (root / "etc/hostname").write_text("raspberrypi\n")
    (root / "etc/hosts").write_text("127.0.0.1 localhost raspberrypi\n")
    shutil.copy(initrd.GUEST / "userconfig.service", root / "etc/systemd/system")
    wanted = root / "etc/systemd/system/multi-user.target.wants/userconfig.service"
    wanted.symlink_to("../userconfig.service")
    initrd.take_kernel(root, kernel_folder)
    disks.write_card(root, image, root_mb=1200)


def _key_of(image: Path) -> Path:
    return image.with_suffix(".key")


def _sources() -> list[Path]:
    names = run("git", "-C", PROJECT, "ls-files", "-zco", "--exclude-standard", *_SOURCES)
    files = (PROJECT / name for name in names.decode().split("\0"))
    return sorted(file for file in files if file.is_file())
