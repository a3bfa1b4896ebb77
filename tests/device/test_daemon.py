import json
import os
import pty
import signal
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.support.commands import RunningScanner, assert_refused, blade, wait_until
from tests.support.hearing import seconds_of_speech, seconds_of_tone
from tests.support.pictures import BEANS, MISPRINT, picture_of, save_frames

ALSA_FILE = 'pcm.!default {{ type file; format raw; file "{}"; slave.pcm {{ type null }} }}'


@pytest.fixture
def footage(tmp_path):
    misprint = picture_of(MISPRINT)
    return save_frames(tmp_path / "frames", [misprint] * 30 + [picture_of(BEANS)] * 10)


def status():
    return json.loads(blade("status", "--json").stdout)


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and ") Z " not in stat.read_text()


def test_a_press_is_heard_as_tone_then_product_through_alsa(footage, tmp_path):
    sound = tmp_path / "alsa.raw"
    (tmp_path / ".asoundrc").write_text(ALSA_FILE.format(sound))
    (tmp_path / "products.csv").write_text(
        f"barcode,name\n{BEANS},Lemon marmalade in a round jar\n"
    )

    def heard():
        return np.fromfile(sound, np.int16) / 32768

    with RunningScanner(footage) as scanner:
        workers = status()["workers"]
        assert list(workers) == ["capture", "localize", "decode"]
        assert len({scanner.process.pid, *workers.values()}) == 4
        assert blade("products", "import", tmp_path / "products.csv").returncode == 0
        assert blade("press", "scan").returncode == 0
        assert scanner.next("guide")["alignment"] == 5
        assert scanner.hear("Lemon") == "Lemon marmalade in a round jar."
        assert status()["state"] == "idle"
        wait_until(lambda: seconds_of_speech(heard()) > 1.2)
        assert seconds_of_tone(heard()) > 0.3
        assert_refused(blade("run", "--camera", footage), "already running")
    assert scanner.process.returncode == 0
    assert not any(map(is_running, workers.values()))
    assert_refused(blade("status"), "no scanner is running")


def test_keys_and_a_deep_data_folder_and_nonsense_on_the_socket(footage, tmp_path, monkeypatch):
    folder = tmp_path / ("deep" * 40)
    monkeypatch.setenv("BLADE_DATA_DIR", str(folder))
    typist, terminal = pty.openpty()
    with RunningScanner(footage, stdin=terminal) as scanner:
        monkeypatch.chdir(folder)
        with socket.socket(socket.AF_UNIX) as client:
            client.connect("control.sock")
            client.sendall(b"[1, \xff\n")
            assert b"bad request" in client.recv(999)
        os.write(typist, b"S")
        assert scanner.next("read")["text"] == BEANS
        assert status()["state"] == "scanning"


def test_a_dead_worker_is_announced_before_exiting(footage):
    with RunningScanner(footage) as scanner:
        os.kill(status()["workers"]["capture"], signal.SIGKILL)
        scanner.hear("camera is not working")
        assert scanner.process.wait(30) == 2


def test_workers_do_not_outlive_a_killed_daemon(footage):
    with RunningScanner(footage) as scanner:
        workers = status()["workers"].values()
        scanner.process.kill()
    wait_until(lambda: not any(map(is_running, workers)))
    assert_refused(blade("press", "scan"), "no scanner is running")


def test_bad_settings_are_spoken_and_scanning_still_works(footage, data_dir):
    data_dir.mkdir()
    (data_dir / "settings.toml").write_text("volume = 0")
    scanner = RunningScanner(footage)
    scanner.hear("settings file has a mistake")
    with scanner:
        blade("press", "scan")
        assert scanner.next("read")["text"] == BEANS
    assert "$.volume" in scanner.process.stderr.read()


@pytest.mark.parametrize(("camera", "cause"), [("pi", "no Pi camera"), ("63", "webcam 63")])
def test_no_camera_is_one_line(camera, cause):
    assert_refused(blade("run", "--camera", camera), cause)


def test_the_systemd_unit_verifies():
    unit = Path(__file__).parents[2] / "systemd" / "blade.service"
    result = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert result.returncode == 0
    assert unit.name not in result.stderr
