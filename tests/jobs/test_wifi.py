"""Joining, against python-dbusmock's NetworkManager."""

import pytest

from device.data.jobs import Join, Joined, Trouble
from device.data.wifi import network_of
from device.jobs import network_manager as nm
from device.jobs import wifi
from device.jobs.serving import JobError
from tests.support.commands import blade_here
from tests.support.fakes.network_manager import ENTERPRISE, PSK, SAE


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    for name in ("RADIO_S", "SEARCH_S", "POLL_S"):
        monkeypatch.setattr(wifi, name, 0)


def join(text):
    try:
        return wifi.join(Join(network_of(text)), lambda progress: None)
    except JobError as error:
        assert "hunter" not in f"{error!r} {error.__cause__!r}"
        return error.trouble


@pytest.mark.parametrize(
    ("code", "router"),
    [
        (r"T:WPA;S:Zoë\'s \"a\;b\" \\;P:hunter\;22", ('Zoë\'s "a;b" \\', "hunter;22")),
        ('T:WPA;S:"Home";P:"hunter22"', ('"Home"', '"hunter22"')),
        ("T:WPA;S:4869;P:" + "ab" * 32, ("Hi", "ab" * 32)),
        ("T:WPA;S:a%3Bb;P:hunter%3B22", ("a;b", "hunter;22")),
        ("T:WPA;S:Home;P:hunter22", ("Home", "hunter22", "sae", SAE)),
        ("T:SAE;S:Home;P:hunter22", ("Home", "hunter22", "wpa-psk", SAE | PSK)),
        ("T:WEP;S:Old;P:hunte", ("Old", "hunte", "none", 0)),
        ("T:nopass;S:Cafe", ("Cafe", "", "", 0)),
    ],
)
def test_it_joins_and_keeps_one_profile(manager, code, router):
    manager.add_router(*router)
    assert join(f"WIFI:{code};;") == Joined(router[0])
    [profile] = manager.profiles()
    assert (profile["ssid"], profile["autoconnect"]) == (router[0].encode(), True)
    assert not profile["hidden"]


@pytest.mark.parametrize("field", ["H:true;", ""])
def test_a_hidden_network_whether_or_not_the_code_says_so(manager, field):
    manager.add_router("Home", "hunter22", hidden=True)
    assert join(f"WIFI:T:WPA;S:Home;P:hunter22;{field};") == Joined("Home")
    assert manager.profiles()[0]["hidden"]


@pytest.mark.parametrize(
    ("code", "trouble"),
    [
        ("T:WPA;S:Home;P:hunter23", Trouble.WRONG_PASSWORD),
        ("T:WPA;S:Home;P:hunter", Trouble.WRONG_PASSWORD),
        ("T:WPA;S:Next door;P:hunter22", Trouble.NETWORK_NOT_FOUND),
        ("T:WPA;S:Work;P:hunter22", Trouble.ENTERPRISE),
    ],
)
def test_a_failure_leaves_the_good_profile_alone_and_goes_back_to_it(manager, code, trouble):
    manager.add_router("Home", "hunter22")
    manager.add_router("Work", flags=ENTERPRISE)
    join("WIFI:T:WPA;S:Home;P:hunter22;;")
    before = manager.profiles()
    assert join(f"WIFI:{code};;") is trouble
    assert manager.profiles() == before
    activations = manager.calls("ActivateConnection")
    assert activations[-1] == activations[0]


def test_a_new_password_replaces_our_old_profile_and_nobody_elses(manager):
    manager.add_router("Home", "hunter22")
    manager.add_profile("Home")
    join("WIFI:T:WPA;S:Home;P:hunter22;;")
    manager.add_router("Home", "hunter23", hidden=True)  # the same access point
    join("WIFI:T:WPA;S:Home;P:hunter23;;")
    kept = [(each["id"], each.get("psk")) for each in manager.profiles()]
    assert kept == [("Home", None), ("BLaDE Home", "hunter23")]


def test_a_blocked_radio_is_switched_on_and_a_login_page_is_noticed(manager):
    manager.add_router("Hotel", flags=0)
    manager.set("WirelessEnabled", "b", False)
    manager.set("Connectivity", "u", 2)
    assert join("WIFI:S:Hotel;;") == Joined("Hotel", wants_login=True)
    assert manager.get("WirelessEnabled")


def test_a_radio_that_stays_unavailable(manager):
    manager.set("State", "u", 20, manager.device, nm.DEVICE)
    assert join("WIFI:S:Cafe;;") is Trouble.NO_RADIO


def test_no_network_manager():
    assert join("WIFI:S:Cafe;;") is Trouble.NO_RADIO


def test_the_country_in_the_settings_is_given_to_the_radio(tmp_path, data_dir, monkeypatch):
    (tmp_path / "iw").write_text(f'#!/bin/sh\necho "$@" >>{tmp_path}/asked\n')
    (tmp_path / "iw").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert blade_here("job", "wifi-country").returncode == 0
    data_dir.mkdir()
    (data_dir / "settings.toml").write_text('country = "France"')
    assert blade_here("job", "wifi-country").returncode == 0
    assert (tmp_path / "asked").read_text() == "reg set FR\n"
