"""The live scanner on a board that has no room for print."""

import json
import subprocess

from bench.live.running import BLADE, RunningScanner
from device.controller.events import SettingChanged
from device.data.settings import Settings, save_setting
from device.data.storage.flag_files import FlagFile, set_flag
from device.speech.prompts import health_words, print_words, scan_words, shop_words
from hw.buttons import Button
from tests.support.commands import assert_refused, blade, blade_here
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, picture_of, save_frames
from tests.support.print_pictures import printed


def findings():
    lines = blade_here("doctor", "--json").stdout.splitlines()
    return {each["part"]: each for each in map(json.loads, lines)}


def test_it_scans_has_no_read_mode_and_replays_as_it_ran(data_dir, tmp_path):
    save_setting(data_dir, "print", "off")
    set_flag(data_dir, FlagFile.LESSON_GIVEN)
    camera = save_frames(tmp_path / "frames", [picture_of(BEANS)] * 4)
    heard, recording = [], tmp_path / "small.blade"
    with RunningScanner(camera) as scanner:
        scanner.overhear = heard.append
        status = scanner.ready().status()
        assert list(status["workers"]) == list(status["rates"]) == ["capture", "localize", "decode"]
        assert "Print process" not in blade_here("status").stdout
        save_setting(data_dir, "print", "on")  # The doctor tells of the scanner that is running.
        assert findings()["memory"]["detail"].startswith("print is off, because settings.toml")
        with subprocess.Popen([*BLADE, "record", recording]) as recorder:
            scanner.hear(health_words.recording())
            scanner.press("scan")
            scanner.hear("Unknown product")
            for name in shop_words.shelf_mode(), scan_words.product_mode():
                scanner.press("mode")
                assert scanner.next("speech")["text"] == name
            scanner.press("scan", hold=True)
            scanner.hear("Unknown product")
            recorder.terminate()
    assert not [event for event in heard if event["event"] == "fault"]
    assert blade("replay", recording, "--check").returncode == 0
    replayed = blade("replay", recording).stdout
    assert scan_words.product_mode() in replayed
    assert print_words.read_mode() not in replayed


def test_a_printed_front_gets_only_the_advice_to_turn_the_pack(data_dir):
    scanner = Handheld(data_dir, reads_print=True, print="off")
    scanner.press(Button.SCAN)
    front = printed("Baked Beans", size=70)
    scanner.show(front, seconds=9, fps=2)
    assert scanner.said == []
    scanner.show(front, seconds=3, fps=2)
    assert scanner.said == ["turn the pack"]


def test_restored_settings_do_not_ask_for_a_stage_that_was_never_started(data_dir):
    scanner = Handheld(data_dir, print="off")
    scanner.handle(SettingChanged(Settings(volume=40), saved=True, restored=True))
    assert (scanner.state.settings.volume, scanner.state.settings.print) == (40, "off")


def test_the_doctor_tells_the_choice_and_does_not_test_what_is_off(data_dir):
    save_setting(data_dir, "print", "off")
    found = findings()
    assert found["memory"]["ok"]
    assert found["memory"]["detail"] == "print is off, because settings.toml says so"
    assert "print" not in found


def test_footage_is_not_replayed_in_a_mode_that_is_off(data_dir, tmp_path):
    save_setting(data_dir, "print", "off")
    camera = save_frames(tmp_path / "frames", [picture_of(BEANS)])
    assert_refused(blade_here("replay", camera, "--mode", "read"), "needs print")
