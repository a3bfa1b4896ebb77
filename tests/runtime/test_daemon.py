import json
import os
import pty
import signal
import socket
import stat
import time
from pathlib import Path

import numpy as np
import pytest

from bench.live.running import RunningScanner
from device.data.settings import Settings
from device.runtime import control_socket
from device.runtime.systemd import POWER_OFF_STATUS
from device.speech.prompts import health_words, label_words, lessons
from device.speech.text.sentences import sentences_of
from tests.support.commands import assert_refused, blade, blade_here, wait_until
from tests.support.hearing import seconds_of_speech, seconds_of_tone
from tests.support.pictures import BEANS, SOUP, picture_of, save_frames

ALSA_FILE = 'pcm.!default {{ type file; format raw; file "{}"; slave.pcm {{ type null }} }}'


@pytest.fixture
def footage(tmp_path):
    misprint = picture_of(SOUP[:-1] + "0")  # A misprint of the beans would cast doubt on them.
    return save_frames(tmp_path / "frames", [misprint] * 30 + [picture_of(BEANS)] * 10)


def status():
    return json.loads(blade_here("status", "--json").stdout)


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and ") Z " not in stat.read_text()


def test_a_press_is_heard_as_tone_then_product_through_alsa(footage, tmp_path, data_dir):
    sound = tmp_path / "alsa.raw"
    (tmp_path / ".asoundrc").write_text(ALSA_FILE.format(sound))
    data_dir.mkdir()
    (data_dir / "lesson-given").touch()

    def heard():
        return np.fromfile(sound, np.int16) / 32768

    with RunningScanner(footage) as scanner:
        workers = scanner.ready().status()["workers"]
        assert list(workers) == ["capture", "localize", "decode", "print"]
        assert len({scanner.process.pid, *workers.values()}) == 5
        assert stat.S_IMODE((data_dir / "control.sock").stat().st_mode) == 0o660
        blade_here("products", "name", BEANS, "Lemon marmalade in a round jar")
        assert blade_here("press", "scan").returncode == 0
        assert scanner.next("guide")["alignment"] == 5
        spoken_before = seconds_of_speech(heard())
        assert scanner.hear("Lemon") == "Lemon marmalade in a round jar."
        report = status()
        assert (report["state"], report["faults"]) == ("idle", [])
        assert report["rates"]["localize"] > 0
        assert report["latency_ms"]["frame_to_tone"]["p95"] > 0
        assert "restarts: 0" in blade_here("status").stdout
        wait_until(lambda: seconds_of_speech(heard()) > spoken_before + 0.6)
        assert seconds_of_tone(heard()) > 0.3
        # Only now, because the doctor's test of the microphone overwrites ALSA's file.
        assert "Camera: OK, the running scanner" in blade_here("doctor").stdout
        assert_refused(blade("run", "--camera", footage), "already running")
    assert scanner.process.returncode == 0
    assert not any(map(is_running, workers.values()))
    assert_refused(blade_here("status"), "no scanner is running")


def test_keys_a_deep_folder_nonsense_on_the_socket_and_a_kill(footage, tmp_path, monkeypatch):
    folder = tmp_path / ("deep" * 40)
    monkeypatch.setenv("BLADE_DATA_DIR", str(folder))
    typist, terminal = pty.openpty()
    with RunningScanner(footage, stdin=terminal) as scanner:
        scanner.ready().hear("Which language?")
        for _ in range(3):
            scanner.press("info")
        scanner.hear(sentences_of(lessons.lesson(Settings()))[0])
        assert not (folder / "lesson-given").exists()
        monkeypatch.chdir(folder)
        with socket.socket(socket.AF_UNIX) as client:
            client.connect("control.sock")
            client.sendall(b"[1, \xff\n")
            assert b"bad request" in client.recv(999)
        os.write(typist, b"S")
        assert scanner.next("read")["text"] == BEANS
        assert status()["state"] == "scanning"
        workers = status()["workers"].values()
        scanner.process.kill()
    wait_until(lambda: not any(map(is_running, workers)))
    assert_refused(blade_here("press", "scan"), "no scanner is running")
    assert (folder / "lesson-given").exists()


def test_an_appliance_outlives_its_faults_and_talks_to_systemd(
    footage, data_dir, tmp_path, monkeypatch
):
    data_dir.mkdir()
    (data_dir / "settings.toml").write_text('volume = 0\nvoice = "klingon?"')
    (data_dir / "imported.sqlite3").write_bytes(b"garbage" * 999)
    systemd = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
    systemd.bind(f"\0blade-test-{os.getpid()}")
    systemd.settimeout(240)
    monkeypatch.setenv("NOTIFY_SOCKET", f"@blade-test-{os.getpid()}")
    with systemd, RunningScanner(camera := tmp_path / "later", "--appliance") as scanner:
        for words in ("settings file has a mistake", "catalog is damaged", "camera is not working"):
            scanner.hear(words)
        while systemd.recv(99) != b"READY=1":
            pass
        assert systemd.recv(99) == b"WATCHDOG=1"
        scanner.press("scan")
        scanner.hear("camera is not working")
        footage.rename(camera)
        scanner.hear("camera is working again")
        scanner.press("scan", hold=True)
        scanner.next("guide")
        os.kill(status()["workers"]["localize"], signal.SIGKILL)
        scanner.hear("9 5 2 1")  # The same scan went on.
        assert status()["restarts"]["localize"] == 1
        for button in ["mode"] * 6 + ["info"] * 2:
            scanner.press(button, hold=status()["state"] != "menu")
        scanner.hear("Switching off")
        assert scanner.process.wait(60) == POWER_OFF_STATUS
    assert "$.volume" in "".join(scanner.log)
    assert not (data_dir / "lesson-given").exists()  # With no camera, it was not spoken.


def test_a_recording_waits_for_a_label_and_a_shutdown_is_spoken(footage, data_dir):
    with RunningScanner(footage, "--appliance") as scanner:
        scanner.ready().press("scan")
        scanner.hear("Unknown product")
        scanner.press("info", hold=True)
        scanner.hear(label_words.record())
        with control_socket.streaming(data_dir, {"command": "record"}):
            time.sleep(0.3)  # many turns of its loop
            assert not status()["recording"]
            scanner.press("scan")
            assert scanner.next("speech")["text"] == label_words.unchanged()
            assert scanner.next("speech")["text"] == health_words.recording()
        scanner.hear(health_words.recording_stopped())
        scanner.process.terminate()
        scanner.hear(health_words.stopping())
        assert scanner.process.wait(60) == 0


@pytest.mark.parametrize(("camera", "cause"), [("pi", "no Pi camera"), ("63", "webcam 63")])
def test_no_camera_is_one_line(camera, cause):
    assert_refused(blade("run", "--camera", camera), cause)
