"""Run the installer in an image, which may be for another kind of processor."""

import re
from collections.abc import Sequence
from pathlib import Path

from image_maker.image import Image
from image_maker.tools import ImageError

PROJECT = Path(__file__).parents[2]
ROOM_NEEDED = 1500 * 2**20  # for the packages and the environment, with some to spare
# Any program that both the image and the host have, to compare processors.
_PROGRAM = "/usr/bin/env"
_ELF_64 = b"\x7fELF\x02"
_PROCESSOR = slice(18, 20)  # in an ELF header


def check_the_system(image: Image) -> None:
    if not (image.boot / "config.txt").exists():
        raise ImageError("the image has no config.txt, so it is not Raspberry Pi OS")
    release = image.read("/usr/lib/os-release")
    if not re.search(rb'(?m)^VERSION_CODENAME="?(bookworm|trixie)', release):
        raise ImageError("the image is not Raspberry Pi OS Bookworm or Trixie")
    if not image.read(_PROGRAM).startswith(_ELF_64):
        raise ImageError("the image is not the 64-bit Raspberry Pi OS")


def install(image: Image, options: Sequence[str], checkout: Path = PROJECT) -> None:
    if image.read(_PROGRAM)[_PROCESSOR] != Path(_PROGRAM).read_bytes()[_PROCESSOR]:
        no_emulator = "the image's programs do not run here; run: apt install qemu-user-static"
        image.run("chroot", image.root, "true", failure=no_emulator)
        # Code compiled for the emulator's processor would be of no use to the Pi.
        options = [*options, "--compile-later"]
    installer = checkout / "systemd/install"
    image.run(installer, "--root", image.root, *options, failure="the installer failed")
    # If the image lacks a locale or a time zone, systemd-firstboot waits for a key before any
    # service starts.
    questions = image.root / "etc/systemd/system/systemd-firstboot.service"
    image.run("ln", "-sfn", "/dev/null", questions, failure="cannot mask systemd-firstboot")
    image.run("chroot", image.root, "apt-get", "clean", failure="cannot tidy the image")
