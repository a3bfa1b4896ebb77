"""The test rig that the checks share: its SD card images, and at most one running VM."""

import io
import shutil
import tarfile
from pathlib import Path

from boot_check import initrd
from boot_check.cards import FOR_ANY_PROCESSOR, Cards
from boot_check.machine import Machine
from boot_check.user import User
from image_maker.tools import run

USUAL_MB, SMALL_MB = 1024, 512


class Rig:
    def __init__(self, cards: Cards) -> None:
        self.cards = cards
        self.folder = cards.work / "run"
        self.machine: Machine | None = None
        self._shared: User | None = None
        self.card = Path()  # the card that was last booted
        self._made = 0
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        cards.base()
        initrd.build(cards.kernel_folder)

    def path(self, name: str) -> Path:
        """Returns a new path in the run's folder, numbered in order."""
        self._made += 1
        return self.folder / f"{self._made:02}-{name}"

    def flash(self, image: Path) -> Path:
        """Returns a copy-on-write card, backed by `image`."""
        card = self.path("card.qcow2")
        run("qemu-img", "create", "-f", "qcow2", "-F", "raw", "-b", image, card)
        return card

    def switch_on(
        self, card: Path, small: bool = False, options: str = "", voice: str = "en"
    ) -> User:
        """Boots `card`. A `small` board boots sooner: it has no Wi-Fi, and no memory for OCR."""
        self.cut_power()
        for name, value in FOR_ANY_PROCESSOR.items():
            options += f" systemd.setenv={name}={value}"
        if small:
            options += (
                " systemd.mask=NetworkManager.service systemd.mask=blade-wifi-country.service"
            )
        memory_mb = SMALL_MB if small else USUAL_MB
        kernel = self.cards.kernel_folder
        self.card, self.machine = card, Machine(card, kernel, self.path("boot"), memory_mb, options)
        return User(self.machine, voice)

    def share(self, user: User) -> User:
        """Keeps this scanner, which must be set up and idle, for later checks."""
        self._shared = user
        return user

    def scanner(self) -> User:
        """Returns the shared scanner, or boots and sets up a new one if that is off."""
        if self._shared and self._shared.machine.is_on:
            return self._shared
        user = self.switch_on(self.flash(self.cards.new()))
        user.hear_ready()
        user.set_up()
        return self.share(user)

    def data_of(self, machine: Machine) -> Path:
        """Copies the guest's databases and settings to a new folder, and returns it."""
        folder = self.path("data")
        packed = machine.run("cd /var/lib/blade && tar -c *.sqlite3* settings.toml")
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            folder.mkdir()
            for member in archive:
                if file := archive.extractfile(member):
                    (folder / Path(member.name).name).write_bytes(file.read())
        return folder

    def cut_power(self) -> None:
        if self.machine:
            self.machine.cut_power()
        self.machine = self._shared = None
