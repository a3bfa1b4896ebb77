"""Kill the scanner while it writes. Whatever it had confirmed aloud must be there afterwards."""

import itertools
import os
import random
import signal
import time
import traceback
from pathlib import Path

from blade_core import Region
from device.controller.events import Decoded, Pressed, Tick
from device.data.catalog.lookup import Catalog
from device.data.label_audio import samples_of
from device.data.reads import Code
from device.data.settings import load_settings
from device.data.shop.shopping import Item, Shopping
from device.data.storage.files import replacing
from device.output.vibration import Vibration
from device.scanner import Outputs, Scanner
from device.speech.prompts import label_words
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from tests.support.handheld import Ears, Microphone, Parts
from tests.support.hearing import hum

SCAN, INFO, MODE = Button
CUTS = 200


class Blind:
    def start_scan(self, goal):
        pass

    def ask(self, name, request):
        pass

    def follow_up(self, name, request):
        pass

    def rest(self):
        pass


def save_things_for_ever(folder, gtins, voice):
    """A label, a list item and a setting in turn. Writes each confirmation as it is spoken."""

    def listen(entry):
        if entry["event"] == "speech":
            os.write(voice, f"{gtin} {entry['text']}\n".encode())

    def do(*steps):
        for step in steps:
            scanner.handle(Tick(scanner.state.now + 1))
            scanner.handle(Pressed(step) if isinstance(step, Button) else step)

    microphone, outputs = Microphone(), Outputs(Ears(), Vibration(Parts()))
    microphone.sound = hum(300)[40_000:80_000]
    storage = StorageEffectHandler.of(folder, microphone=microphone)
    scanner = Scanner(load_settings(folder), Blind(), outputs, storage, listen)
    for gtin in gtins:
        read = Decoded(Code("EAN-13", gtin[1:], gtin, Region((0, 0), (1, 0), 1)))
        do(SCAN, read, read, Pressed(INFO, held=True), INFO, INFO)
        do(MODE, SCAN, read, read, Pressed(INFO, held=True), MODE)
        do(Pressed(MODE, held=True), MODE, INFO, SCAN)


def cut_the_power(folder, gtins, sentences, delay):
    """What was said before a kill that falls `delay` seconds after the first few sentences."""
    ear, voice = os.pipe()
    if (child := os.fork()) == 0:
        try:
            save_things_for_ever(folder, gtins, voice)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(voice)
    with os.fdopen(ear) as speech:
        said = list(itertools.islice(speech, sentences))
        time.sleep(delay)
        os.kill(child, signal.SIGKILL)
        assert os.waitpid(child, 0)[1] == signal.SIGKILL
        return [line.strip().split(" ", 1) for line in [*said, *speech]]


def test_nothing_confirmed_aloud_is_lost_in_200_power_cuts(data_dir):
    chance, rate, labelled, in_mid_write = random.Random(0), 175, set(), 0
    rates = [120, 150, 175, 210, 250, 300, 370, 450]
    for cut in range(CUTS):
        Shopping(data_dir).add_items([Item("kept")], replace=True)
        gtins = (f"0952{cut:05}{number:05}" for number in itertools.count())
        said = cut_the_power(data_dir, gtins, chance.choice([2, 6, 10]), chance.uniform(0, 0.004))
        in_mid_write += any(
            path.suffix in (".draft", ".sqlite3-journal") for path in data_dir.iterdir()
        )

        listed = {item.gtin for item in Shopping(data_dir).items()}
        assert listed >= {"", *(gtin for gtin, text in said if text.startswith("Added"))}
        labelled |= {gtin for gtin, text in said if text == label_words.saved()}
        assert all(
            Catalog(data_dir).own.look_up(gtin).label for gtin, _ in said if gtin in labelled
        )
        rate = next((int(t.split()[2]) for _, t in said[::-1] if t.startswith("Speech rate")), rate)
        # One more change may have been stored, but not yet spoken.
        allowed = rate, rates[(rates.index(rate) + 1) % len(rates)]
        rate = load_settings(data_dir).speech_rate
        assert rate in allowed
    labels = Catalog(data_dir).own.belongings().labels
    assert {label.gtin for label in labels if len(samples_of(label.wav))} >= labelled
    assert len(labelled) > CUTS / 2
    assert in_mid_write > 0


def test_a_file_is_on_the_disk_before_it_is_renamed_and_the_rename_after(tmp_path, monkeypatch):
    """A kill spares the kernel's cache, and a power cut does not."""
    flushed, path = [], tmp_path / "a"

    def note(descriptor):
        flushed.append((Path(f"/proc/self/fd/{descriptor}").readlink(), path.exists()))

    monkeypatch.setattr(os, "fsync", note)
    with replacing(path) as draft:
        draft.write_text("new")
    assert flushed == [(draft, False), (tmp_path, True)]


def test_databases_flush_every_commit(data_dir):
    with Shopping(data_dir).database.writing() as connection:
        assert connection.execute("PRAGMA synchronous").fetchall() == [(3,)]
