"""Join a Wi-Fi network. Its profile reaches the disk only once it has worked."""

import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, suppress

from device.data.jobs import Join, Joined, Trouble
from device.data.wifi import Network, Security, name_as_text
from device.errors import BladeError
from device.jobs import network_manager as nm
from device.jobs.network_manager import ManagerError, NetworkManager
from device.jobs.serving import JobError, ReportProgress
from device.jobs.wifi_profile import OWN_PREFIX, WifiProfile, security_for

RADIO_S, SEARCH_S, JOIN_S = 15.0, 12.0, 90.0  # timeouts: radio ready, SSID seen, connected
POLL_S = 0.5

_WIFI_DEVICE = 2  # NMDeviceType
_DISCONNECTED, _FAILED = 30, 120  # NMDeviceState
_ACTIVATED, _DEACTIVATED = 2, 4  # NMActiveConnectionState
_PORTAL = 2  # NMConnectivityState
# By NMDeviceStateReason. After a wrong password, it asks for another, and gets "no secrets".
_TROUBLES = {7: Trouble.WRONG_PASSWORD, 8: Trouble.WRONG_PASSWORD, 53: Trouble.NETWORK_NOT_FOUND}


def join(request: Join, tell: ReportProgress) -> Joined:
    try:
        manager = NetworkManager()
    except ManagerError as error:
        raise JobError(Trouble.NO_RADIO, str(error)) from error
    with closing(manager):
        device = _ready_device(manager)
        try:
            name = _join_with(manager, device, request.network)
        except ManagerError as error:
            raise JobError(Trouble.NOT_JOINED, str(error)) from error
        wants_login = manager.properties(nm.ROOT, nm.MANAGER).get("Connectivity") == _PORTAL
    return Joined(name_as_text(name), wants_login)


def set_country(code: str) -> None:
    """Sets the Wi-Fi regulatory domain. Until then the kernel uses only worldwide channels."""
    if subprocess.run(["iw", "reg", "set", code], check=False).returncode:
        raise BladeError(f"the Wi-Fi country could not be set to {code}")


def _ready_device(manager: NetworkManager) -> str:
    try:
        devices = manager.call(nm.ROOT, nm.MANAGER, "GetDevices")
        if not manager.properties(nm.ROOT, nm.MANAGER).get("WirelessEnabled"):
            manager.switch_wifi_on()
    except ManagerError as error:
        raise JobError(Trouble.NO_RADIO, str(error)) from error
    for _ in _polling(RADIO_S):
        for device in devices:
            about = manager.properties(device, nm.DEVICE)
            if about.get("DeviceType") == _WIFI_DEVICE and about["State"] >= _DISCONNECTED:
                return str(device)
    raise JobError(Trouble.NO_RADIO, "no Wi-Fi device is ready")


def _join_with(manager: NetworkManager, device: str, network: Network) -> bytes:
    name, offered = _find_ssid(manager, device, network)
    security = security_for(network.security, offered or 0)
    if security is Security.ENTERPRISE:
        raise JobError(Trouble.ENTERPRISE)
    hidden = network.hidden or offered is None  # Many codes do not say so.
    profiles = [WifiProfile(name, security, each, hidden) for each in network.passwords or [""]]
    active = manager.properties(device, nm.DEVICE).get("ActiveConnection", nm.NOTHING)
    earlier = manager.properties(active, nm.ACTIVE).get("Connection")
    trouble: Trouble | None = Trouble.WRONG_PASSWORD
    for profile in profiles:
        if profile.could_work and trouble is Trouble.WRONG_PASSWORD:
            trouble = _try(manager, device, profile)
    if trouble is None:
        return name
    if earlier:
        with suppress(ManagerError):
            _activate(manager, earlier, device)
    raise JobError(trouble)


def _find_ssid(manager: NetworkManager, device: str, network: Network) -> tuple[bytes, int | None]:
    """Scans for the possible SSIDs. Returns the one seen and its flags, or the first and None."""
    with suppress(ManagerError):  # It is scanning already.
        manager.call(device, nm.WIRELESS, "RequestScan", "a{sv}", {})
    for _ in _polling(0 if network.hidden else SEARCH_S):
        seen: dict[bytes, int] = {}
        for path in manager.call(device, nm.WIRELESS, "GetAllAccessPoints"):
            if point := manager.properties(path, nm.ACCESS_POINT):
                name = bytes(point["Ssid"])
                seen[name] = seen.get(name, 0) | point["WpaFlags"] | point["RsnFlags"]
        for name in network.names:
            if name in seen:
                return name, seen[name]
    return network.names[0], None


def _try(manager: NetworkManager, device: str, profile: WifiProfile) -> Trouble | None:
    """Connects with the profile, and saves it if that works. Returns the trouble if not.

    Until then it is in memory with autoconnect off, so a killed job leaves nothing lasting.
    """
    trial = profile.settings(autoconnect=False)
    path = manager.call(nm.SETTINGS_PATH, nm.SETTINGS, "AddConnectionUnsaved", "a{sa{sv}}", trial)
    is_kept = False
    try:
        if trouble := _connect(manager, path, device):
            return trouble
        manager.call(path, nm.PROFILE, "Update", "a{sa{sv}}", profile.settings(autoconnect=True))
        is_kept = True
    finally:
        if not is_kept:
            with suppress(ManagerError):
                manager.call(path, nm.PROFILE, "Delete")
    with suppress(ManagerError):
        _delete_older(manager, profile)
    return None


def _connect(manager: NetworkManager, path: str, device: str) -> Trouble | None:
    with manager.state_changes(device) as signals:
        active = _activate(manager, path, device)
        for _ in _polling(JOIN_S):
            state = manager.properties(active, nm.ACTIVE).get("State", _DEACTIVATED)
            if state == _ACTIVATED:
                return None
            if state == _DEACTIVATED:
                break
        time.sleep(POLL_S)  # The device's signal may follow the connection's end.
        manager.properties(device, nm.DEVICE)  # Any call takes in the signals that have come.
        reasons = [each.body[2] for each in signals if each.body[0] == _FAILED]
    return _TROUBLES.get(reasons[-1] if reasons else 0, Trouble.NOT_JOINED)


def _activate(manager: NetworkManager, path: str, device: str) -> str:
    arguments = path, device, nm.NOTHING
    return str(manager.call(nm.ROOT, nm.MANAGER, "ActivateConnection", "ooo", *arguments))


def _delete_older(manager: NetworkManager, profile: WifiProfile) -> None:
    for path in manager.call(nm.SETTINGS_PATH, nm.SETTINGS, "ListConnections"):
        settings = manager.call(path, nm.PROFILE, "GetSettings")
        about = {key: value for key, (_, value) in settings["connection"].items()}
        _, name = settings.get("802-11-wireless", {}).get("ssid", ("ay", b""))
        is_older = about["id"].startswith(OWN_PREFIX) and about["uuid"] != profile.identity
        if is_older and bytes(name) == profile.name:
            manager.call(path, nm.PROFILE, "Delete")


def _polling(seconds: float) -> Iterator[None]:
    """Yields at once, and then every POLL_S until `seconds` have passed."""
    deadline = time.monotonic() + seconds
    yield
    while time.monotonic() < deadline:
        time.sleep(POLL_S)
        yield
