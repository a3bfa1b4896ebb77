"""The jobs' units, as systemd/install-jobs lays them out."""

import re
import subprocess
from pathlib import Path

import pytest

from device.cli.jobs import job as commands
from device.data.jobs import SystemJob

SYSTEMD = Path(__file__).parents[2] / "systemd"


def install(root):
    command = [SYSTEMD / "install-jobs", root]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def setting(path, name):
    return " ".join(re.findall(rf"(?m)^{name}=(.*)", path.read_text()))


@pytest.fixture
def units(tmp_path):
    (root := tmp_path / "a root").mkdir()
    assert "Wrote /etc/polkit-1/rules.d/50-blade-wifi.rules" in install(root)
    assert install(root) == ""
    return root / "etc/systemd/system"


def test_every_unit_verifies(units):
    paths = [*units.glob("blade-*"), SYSTEMD / "blade.service"]
    result = subprocess.run(["systemd-analyze", "verify", *paths], capture_output=True, text=True)
    assert (result.returncode, "blade" in result.stderr) == (0, False), result.stderr


@pytest.mark.parametrize("job", SystemJob)
def test_each_job_listens_where_the_scanner_calls_and_runs_its_command(units, job):
    folder = re.search(r"BLADE_JOBS_DIR=(\S+)", setting(SYSTEMD / "blade.service", "Environment"))[
        1
    ]
    socket = units / f"sockets.target.wants/blade-{job}.socket"
    assert setting(socket, "ListenStream") == f"{folder}/{job}.sock"
    assert setting(socket, "SocketMode") == "0660"
    assert f"blade job {job}" in setting(units / f"blade-{job}@.service", "ExecStart")
    assert job in commands.commands


def test_only_the_update_has_a_network_and_only_the_stick_is_root(units):
    services = [*units.glob("blade-*.service"), SYSTEMD / "blade.service"]
    families = {each.name: setting(each, "RestrictAddressFamilies") for each in services}
    assert all(families.values())
    assert [name for name in families if "INET" in families[name]] == ["blade-update@.service"]
    assert [each.name for each in services if not setting(each, "User")] == ["blade-stick@.service"]


def test_the_scanner_watches_the_folder_that_udev_fills():
    folder = re.search(r'SYMLINK\+="(.*)/%k"', (SYSTEMD / "jobs/blade-sticks.rules").read_text())[1]
    assert f"BLADE_STICKS_DIR=/dev/{folder}" in setting(SYSTEMD / "blade.service", "Environment")
