"""The menu, the battery and faults, as the user meets them."""

import json
import os
import shutil
from contextlib import closing

import pytest

from device.controller.effects import Cue
from device.controller.events import Booted, Charged, FaultCleared, Faulted, Starting
from device.data.faults import Fault
from device.data.settings import Pins, Settings, Style, load_settings, salvage_settings
from device.output.mixer import Mixer
from device.output.players import LivePlayer
from device.runtime import control_socket, data_folder
from device.speech.prompts import health_words, lessons, menu_words
from device.storage_effects import StorageEffectHandler
from hw.battery import Charge
from hw.buttons import Button
from hw.errors import HardwareError
from hw.voice import Voice
from tests.support.commands import blade_here, wait_until
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, MISPRINT, picture_of, save_frames

SCAN, INFO, MODE = Button


@pytest.fixture
def scanner(data_dir):
    return Handheld(data_dir)


def tap(scanner, *buttons):
    for button in buttons:
        scanner.press(button)
    return scanner.said[-1]


def test_the_menu_speaks_each_setting_and_keeps_changes_across_a_restart(scanner, data_dir):
    (data_dir / "settings.toml").write_text("# wired by Sam\n[pins]\nscan = 5\n")
    scanner.hold(MODE)
    assert scanner.said == [f"{menu_words.opened()} Guidance style: tone and voice."]
    assert tap(scanner, INFO) == "Guidance style: vibration alone."
    assert tap(scanner, MODE, INFO) == "Speech rate: 210 words a minute."
    assert tap(scanner, MODE, INFO) == f"Volume: 100 percent. {menu_words.loudest()}"
    assert tap(scanner, INFO) == "Volume: 20 percent."
    assert scanner.ears.mixer.volume_percent == 20
    scanner.handle(Charged(Charge(64, charging=True)))
    assert tap(scanner, MODE) == "Battery level: 64 percent, charging."
    assert lessons.product_help(Settings()).startswith(tap(scanner, MODE, INFO))
    assert tap(scanner, SCAN) == menu_words.closed()
    kept = load_settings(data_dir)
    assert (kept.style, kept.speech_rate, kept.volume, kept.pins.scan) == (
        Style.VIBRATION,
        210,
        20,
        5,
    )
    assert "# wired by Sam" in (data_dir / "settings.toml").read_text()


def test_the_menu_closes_by_itself(scanner):
    scanner.hold(MODE)
    scanner.wait(35)
    assert scanner.said[-1] == menu_words.closed()


def test_a_setting_that_cannot_be_saved_says_so_and_still_applies(scanner, data_dir):
    (data_dir / "settings.toml").write_text("version = 2")
    scanner.hold(MODE)
    assert tap(scanner, INFO).startswith(menu_words.not_saved())
    assert scanner.state.settings.style is Style.VIBRATION
    assert (data_dir / "settings.toml").read_text() == "version = 2"


def test_a_broken_settings_file_is_set_aside_when_a_setting_is_saved(scanner, data_dir):
    (data_dir / "settings.toml").write_text("volume = = 3")
    scanner.hold(MODE)
    scanner.press(INFO)
    assert load_settings(data_dir).style is Style.VIBRATION
    assert (data_dir / "settings.broken").read_text() == "volume = = 3"


def test_one_mistake_does_not_unwire_the_buttons(scanner, data_dir):
    (data_dir / "settings.toml").write_text("volume = 0\n[pins]\nscan = 5\n")
    settings, mistake = salvage_settings(data_dir)
    assert (settings.volume, settings.pins.scan) == (80, 5)
    assert "$.volume" in mistake


def test_switching_off_takes_a_second_tap(scanner):
    scanner.hold(MODE)
    assert tap(scanner, *[MODE] * 5, INFO) == menu_words.confirm_power_off()
    assert not scanner.state.switching_off
    assert tap(scanner, INFO) == health_words.switching_off()
    assert scanner.state.switching_off


def test_a_draining_battery_warns_twice_and_then_switches_off(scanner):
    scanner.press(SCAN)
    scanner.show(picture_of(MISPRINT))
    for percent in (50, 21, 20, 21, 19, 10, 9, 2, 8, 3):
        scanner.handle(Charged(Charge(percent, charging=False)))
    assert [text[:15] for text in scanner.answers] == ["Battery low, 20", "Battery low, 10"]
    scanner.handle(Charged(Charge(3, charging=False)))
    scanner.wait(1)
    assert scanner.answers[-1] == health_words.battery_empty()
    assert scanner.state.switching_off
    assert (scanner.parts.power, scanner.scanning) == (0, False)


def test_an_empty_battery_on_the_charger_stays_on(scanner):
    for _ in range(3):
        scanner.handle(Charged(Charge(1, charging=True)))
    assert scanner.said == []


def test_a_slow_start_explains_itself_and_the_first_one_teaches(scanner):
    scanner.handle(Starting())
    scanner.press(SCAN)
    scanner.handle(Booted(first_time=True))
    scanner.wait(60)
    assert scanner.said[:3] == [health_words.starting(), health_words.starting(), "Ready."]
    assert " ".join(scanner.said[3:]) == lessons.lesson(Settings())
    assert scanner.ears.cues[-1] is Cue.READY


def test_without_sound_the_motor_says_so_at_every_press_and_still_guides(scanner):
    scanner.handle(Faulted(Fault.SOUND))
    scanner.press(SCAN)
    assert scanner.ears.cues == [Cue.NO_SOUND, Cue.START, Cue.NO_SOUND]
    scanner.show(picture_of(MISPRINT), seconds=2)
    assert scanner.parts.power == 1
    scanner.handle(FaultCleared(Fault.SOUND))
    scanner.press(SCAN)
    assert scanner.ears.cues[-1] is Cue.STOP


def test_a_speaker_that_is_unplugged_and_plugged_in_again(monkeypatch):
    class Plug:
        is_in, loudest = False, 0

        def open(self):
            self.write([0])
            return self

        def write(self, samples):
            if not self.is_in:
                raise HardwareError("unplugged")
            self.loudest = max(self.loudest, max(samples))

        def close(self):
            pass

    monkeypatch.setattr("device.output.players.RETRY_S", 0.01)
    plug, news = Plug(), []
    with closing(LivePlayer(Mixer(100), Voice(), plug.open, news.append)) as player:
        for plug.is_in in (True, False, True):
            wait_until(lambda: player.working == plug.is_in)
        player.say("Hello", 1)
        wait_until(lambda: plug.loudest > 1000)
    assert news == ["unplugged", None, "unplugged", None]


def test_a_full_or_read_only_disk_is_noticed_at_the_start(tmp_path, monkeypatch):
    storage = StorageEffectHandler.of(tmp_path)
    assert list(data_folder.faults(tmp_path, storage)) == []
    usage = shutil.disk_usage(tmp_path)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage._replace(free=4096))
    assert ["is full" in each.cause for each in data_folder.faults(tmp_path, storage)] == [True]
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    assert ["read-only" in each.cause for each in data_folder.faults(tmp_path, storage)] == [True]


def test_the_scanner_runs_on_if_its_socket_cannot_be_made(tmp_path, caplog):
    (tmp_path / control_socket.SOCKET_NAME).mkdir()
    with control_socket.serving(tmp_path, dict):
        assert "no control socket" in caplog.text


def test_outputs_off_drives_the_pins_low(pins):
    for number in (Pins().motor, Pins().torch):
        pins.pin(number).drive_high()
    assert blade_here("outputs-off").returncode == 0
    assert [pins.pin(number).state for number in (Pins().motor, Pins().torch)] == [0, 0]


def test_the_doctor_names_each_fault_with_its_remedy(scanner, data_dir, tmp_path, pins):
    camera = save_frames(tmp_path / "frames", [picture_of(BEANS)])
    healthy = blade_here("doctor", "--camera", camera)
    assert (healthy.returncode, healthy.stdout.splitlines()[-1]) == (0, "Parts to mend: 0.")
    (data_dir / "settings.toml").write_text("[pins]\nmotor = 17")
    (data_dir / "shopping.sqlite3").write_bytes(b"garbage" * 999)
    result = blade_here("doctor", "--json")
    findings = {each["part"]: each for each in map(json.loads, result.stdout.splitlines())}
    assert result.returncode == 1
    assert "motor and scan would share GPIO 17" in findings["settings"]["detail"]
    assert "shopping.sqlite3 away" in findings["store maps"]["remedy"]
    assert "cable" in findings["camera"]["remedy"]
    assert findings["own catalog"]["ok"]
