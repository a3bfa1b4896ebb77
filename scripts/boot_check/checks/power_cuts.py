"""Ten power cuts on one card. After each, it must boot and still have all that it confirmed."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np

from boot_check import goods, publisher
from boot_check.checks.jobs import JOB_S
from boot_check.checks.scanning import SCAN_S
from boot_check.machine import expect
from boot_check.rig import Rig
from boot_check.user import User
from device.controller.effects import Cue
from device.controller.menu.pages.main import VOLUMES
from device.data.catalog.lookup import Catalog
from device.data.jobs import Updated
from device.data.label_audio import samples_of
from device.data.settings import Settings, load_settings
from device.speech.prompts import label_words, menu_words, update_words
from hw.speaker import RATE

IMPORTED = 4000  # products, so that an import lasts about one of the guest's seconds
PITCH_STEP = 50  # hertz between one label and the next
DRAFT = "/var/lib/blade/imported.sqlite3.draft"
DRAFTS_FIRST_BYTES = 250_000  # more than the download, and less than the draft
# It waits for a draft that is newer than the download, as an earlier cut may have left one.
_WAIT_FOR_A_DRAFT = (
    f"timeout {JOB_S} sh -c 'until [ {DRAFT} -nt {publisher.FOLDER} ]; do sleep 0.2; done'"
)

Kept = TypeVar("Kept")


@dataclass
class Ledger:
    """The values that the card may hold. After an interrupted change, the old or the new."""

    counts: set[int]  # of products
    volumes: set[int] = field(default_factory=lambda: {Settings().volume})
    labels: set[int | None] = field(default_factory=lambda: {None})  # by their pitch
    cuts: int = 0

    def __str__(self) -> str:
        (volume,), (label,), (count,) = self.volumes, self.labels, self.counts
        hum = f"a label of {label} Hz" if label else "no label"
        return f"volume {volume}, {hum} and products: {count}"

    def settle(self, folder: Path) -> None:
        """Checks that the card holds allowed values. Those are then the only ones allowed."""
        for file in folder.glob("*.sqlite3"):
            expect(_is_sound(file), f"after cut {self.cuts}, {file.name} is damaged")
        settings, catalog = load_settings(folder), Catalog(folder)
        expect(settings.country == goods.COUNTRY, f"cut {self.cuts} lost the country")
        self.volumes = self._one_of(self.volumes, settings.volume, "volume")
        self.counts = self._one_of(self.counts, catalog.imported.count(), "number of products")
        self.labels = self._one_of(self.labels, _pitch_of_the_label(catalog), "label")

    def _one_of(self, choices: set[Kept], found: Kept, name: str) -> set[Kept]:
        expect(found in choices, f"after cut {self.cuts} the {name} is {found}, not in {choices}")
        return {found}


def loses_nothing_confirmed(rig: Rig) -> str:
    user = rig.scanner()
    ledger = Ledger(counts={Catalog(rig.data_of(user.machine)).imported.count()})
    for work_until_the_cut in ROUNDS:
        work_until_the_cut(user, ledger)
        rig.cut_power()
        user = rig.switch_on(rig.card, small=True)
        ledger.cuts += 1
        user.hear_ready()
        expect(not user.status()["faults"], f"after cut {ledger.cuts} it has a fault")
        ledger.settle(rig.data_of(user.machine))
        moment = work_until_the_cut.__name__.strip("_").replace("_", " ")
        print(f"       cut {ledger.cuts}, {moment}: it booted with {ledger}", flush=True)
    rig.share(user)
    return f"{ledger.cuts} cuts, and nothing that was confirmed was lost"


def _after_a_setting(user: User, ledger: Ledger) -> None:
    (volume,) = ledger.volumes
    user.open_the_menu_at(menu_words.volume(volume))
    user.press("info")
    user.hear(menu_words.volume(_next(volume)))
    ledger.volumes = {_next(volume)}


def _during_a_setting(user: User, ledger: Ledger) -> None:
    _after_a_setting(user, ledger)
    (volume,) = ledger.volumes
    if _is_confirmed_before_the_cut(user, ledger, menu_words.volume(_next(volume))):
        ledger.volumes.clear()
    ledger.volumes.add(_next(volume))


def _after_a_label(user: User, ledger: Ledger) -> None:
    pitch = _record_a_label(user, ledger)
    user.press("info")
    user.hear(label_words.saved())
    ledger.labels = {pitch}


def _during_a_label(user: User, ledger: Ledger) -> None:
    pitch = _record_a_label(user, ledger)
    if _is_confirmed_before_the_cut(user, ledger, label_words.saved()):
        ledger.labels.clear()
    ledger.labels.add(pitch)


def _after_an_import(user: User, ledger: Ledger) -> None:
    count = _start_an_import(user, ledger)
    user.hear(update_words.outcome(Updated(count)), JOB_S)
    ledger.counts = {count}


def _early_in_an_import(user: User, ledger: Ledger) -> None:
    ledger.counts.add(_start_an_import(user, ledger))
    user.machine.run(f"{_WAIT_FOR_A_DRAFT} && sync && test -e {DRAFT}")  # It is on the card.


def _as_an_import_is_written(user: User, ledger: Ledger) -> None:
    ledger.counts.add(_start_an_import(user, ledger))
    user.machine.run(_WAIT_FOR_A_DRAFT)
    user.machine.cut_power_while_writing(lambda: None, after_bytes=DRAFTS_FIRST_BYTES)


def _is_confirmed_before_the_cut(user: User, ledger: Ledger, confirmation: str) -> bool:
    """Taps Info to save, and cuts the power: each time, a little further into the save."""
    user.machine.cut_power_while_writing(lambda: user.press("info"), 4096 * ledger.cuts)
    return user.hears(confirmation, within_s=0)


def _is_sound(file: Path) -> bool:
    with closing(sqlite3.connect(file)) as connection:
        try:
            return connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        except sqlite3.DatabaseError:
            return False


def _next(volume: int) -> int:
    return VOLUMES[(VOLUMES.index(volume) + 1) % len(VOLUMES)]


def _record_a_label(user: User, ledger: Ledger) -> int:
    """Records a voice label that is a tone at a new pitch, and returns the pitch. Info saves it."""
    pitch = 300 + PITCH_STEP * ledger.cuts
    (old,) = ledger.labels
    user.press("scan")
    user.hear("", SCAN_S, after=Cue.READ)
    user.press("info", hold=True)
    user.hear(label_words.replace() if old else label_words.record())
    user.hear("", after=Cue.RECORD)
    user.machine.wait(0.7)
    hum = np.sin(2 * np.pi * pitch * np.arange(RATE) / RATE)
    stereo = np.repeat(hum * 15_000, 2).astype("<i2")
    user.machine.run("aplay -q -D plughw:MAX98357A,1 -t raw -f dat", given=stereo.tobytes())
    return pitch


def _pitch_of_the_label(catalog: Catalog) -> int | None:
    if not (label := catalog.look_up(goods.BEANS.gtin).label):
        return None
    samples = samples_of(label.wav)
    expect(len(samples) > 0.9 * RATE, "the label is shorter than the second that was hummed")
    hertz = np.abs(np.fft.rfft(samples)).argmax() * RATE / len(samples)
    return PITCH_STEP * round(float(hertz) / PITCH_STEP)


def _start_an_import(user: User, ledger: Ledger) -> int:
    """Starts an update, and returns how many products there will be after it."""
    (count,) = ledger.counts
    publisher.publish(user.machine, goods.made_up(series=10 + ledger.cuts, count=IMPORTED))
    publisher.start_an_update(user)
    return count + IMPORTED


ROUNDS: tuple[Callable[[User, Ledger], None], ...] = (
    _after_a_setting,
    _during_a_setting,
    _after_a_label,
    _during_a_label,
    _early_in_an_import,
    _after_an_import,
    _as_an_import_is_written,
    _during_a_setting,
    _during_a_label,
    _after_a_setting,
)
