"""python-dbusmock's NetworkManager on a bus of its own, with routers that check the password."""

import contextlib
import subprocess

from jeepney import DBusAddress, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from device.jobs import network_manager as nm
from tests.support.commands import wait_until

SYSTEM_PYTHON = "/usr/bin/python3"  # scripts/setup installs python3-dbusmock for it.
MOCK = "org.freedesktop.DBus.Mock"
PSK, ENTERPRISE, SAE = 0x100, 0x200, 0x400
BUS = """<busconfig><listen>unix:path={socket}</listen><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""
# The template accepts anything. NetworkManager returns at once, and fails later with a reason.
ACTIVATE = """
settings = objects[args[0]].settings
security = settings.get("802-11-wireless-security", dict())
given = str(security.get("key-mgmt", "")), str(security.get("psk", security.get("wep-key0", "")))
wanted = {routers!r}.get(bytes(settings["802-11-wireless"]["ssid"]))
if given == wanted:
    ret = self.activate_connection(self, *args)
else:
    reason = 53 if wanted is None else 7
    for state in (120, 50, reason), (30, 120, 0):
        objects[args[1]].EmitSignal("{device}", "StateChanged", "uuu", state)
    ret = "/org/freedesktop/NetworkManager/ActiveConnection/gone"
"""


class MockManager:
    def __init__(self, address):
        self.address, self._bus = address, open_dbus_connection(address)
        wait_until(self._has_started)

    def reset(self):
        self._mock("/org/freedesktop", "Reset")
        self.device = self._mock("/org/freedesktop", "AddWiFiDevice", "ssi", "w", "wlan0", 30)
        self._routers = {}
        self._check_passwords()

    def add_router(self, name, password="", management="wpa-psk", flags=PSK, hidden=False):
        self._routers[name.encode()] = (management if password else "", password)
        self._check_passwords()
        if not hidden:
            about = f"ap{len(self._routers)}", name, "00:23:F8:7E:12:BB", 2, 2425, 5400, 80, flags
            self._mock("/org/freedesktop", "AddAccessPoint", "ssssuuuyu", self.device, *about)

    def add_profile(self, name):
        self._mock("/org/freedesktop", "AddWiFiConnection", "ssss", self.device, "own", name, "")

    def add_property(self, name, kind, value):
        self._mock(nm.ROOT, "AddProperty", "ssv", nm.MANAGER, name, (kind, value))

    def set(self, name, kind, value, path=nm.ROOT, interface=nm.MANAGER):
        self.call(
            path, "org.freedesktop.DBus.Properties", "Set", "ssv", interface, name, (kind, value)
        )

    def get(self, name):
        return self.call(nm.ROOT, "org.freedesktop.DBus.Properties", "Get", "ss", nm.MANAGER, name)[
            1
        ]

    def calls(self, method):
        calls = self._mock(nm.ROOT, "GetMethodCalls", "s", method)
        return [[value for _, value in arguments] for _, arguments in calls]

    def profiles(self):
        """Each as one flat dict."""
        paths = self.call(nm.SETTINGS_PATH, nm.SETTINGS, "ListConnections")
        groups = (self.call(path, nm.PROFILE, "GetSettings").values() for path in paths)
        return [{key: v for group in each for key, (_, v) in group.items()} for each in groups]

    def call(self, path, interface, method, signature=None, *body):
        message = new_method_call(DBusAddress(path, nm.MANAGER, interface), method, signature, body)
        return next(iter(unwrap_msg(self._bus.send_and_get_reply(message, timeout=20))), None)

    def close(self):
        self._bus.close()

    def _check_passwords(self):
        code = ACTIVATE.format(routers=self._routers, device=nm.DEVICE)
        self._mock(
            nm.ROOT, "AddMethod", "sssss", nm.MANAGER, "ActivateConnection", "ooo", "o", code
        )

    def _mock(self, path, method, *arguments):
        return self.call(path, MOCK, method, *arguments)

    def _has_started(self):
        with contextlib.suppress(Exception):
            return self.get("Version")


@contextlib.contextmanager
def mock_manager(folder):
    (folder / "bus.conf").write_text(BUS.format(socket=folder / "bus"))
    command = ["dbus-daemon", "--nofork", "--print-address", f"--config-file={folder}/bus.conf"]
    with contextlib.ExitStack() as stack:
        bus = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        stack.callback(bus.terminate)
        address = bus.stdout.readline().strip()
        assert address.startswith(f"unix:path={folder}")
        command = [
            SYSTEM_PYTHON,
            "-I",
            "-m",
            "dbusmock",
            "--system",
            "--template",
            "networkmanager",
        ]
        environment = {"DBUS_SYSTEM_BUS_ADDRESS": address}
        mock = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
        stack.enter_context(mock)
        stack.callback(mock.terminate)
        yield stack.enter_context(contextlib.closing(MockManager(address)))
