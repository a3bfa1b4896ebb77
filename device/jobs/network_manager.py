"""As much of NetworkManager's D-Bus interface as the jobs use."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from jeepney import DBusAddress, DBusErrorResponse, MatchRule, message_bus, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from device.errors import BladeError

MANAGER = "org.freedesktop.NetworkManager"
DEVICE, WIRELESS = f"{MANAGER}.Device", f"{MANAGER}.Device.Wireless"
ACCESS_POINT, ACTIVE = f"{MANAGER}.AccessPoint", f"{MANAGER}.Connection.Active"
SETTINGS, PROFILE = f"{MANAGER}.Settings", f"{MANAGER}.Settings.Connection"
ROOT, SETTINGS_PATH = "/org/freedesktop/NetworkManager", "/org/freedesktop/NetworkManager/Settings"
NOTHING = "/"  # the path of no object
_PROPERTIES = "org.freedesktop.DBus.Properties"
TIMEOUT_S = 20.0

CONNECTED_GLOBAL = 70  # NMState
METERED = (1, 3)  # NMMetered: yes, and guessed so, as for an Android phone's hotspot


class ManagerError(BladeError):
    """A failed D-Bus call. It omits the D-Bus message, which might quote a password."""


class NetworkManager:
    def __init__(self) -> None:
        try:
            self._bus = open_dbus_connection("SYSTEM")
        except (OSError, ValueError, DBusErrorResponse) as error:
            raise ManagerError(f"there is no system bus: {error}") from error

    def close(self) -> None:
        self._bus.close()

    def call(self, path: str, interface: str, method: str, signature: str = "", *body: Any) -> Any:
        """Calls a D-Bus method, and returns its first result, if any."""
        address = DBusAddress(path, MANAGER, interface)
        results = self._send(new_method_call(address, method, signature or None, body), method)
        return results[0] if results else None

    def properties(self, path: str, interface: str) -> dict[str, Any]:
        """An object's D-Bus properties. Empty if it has gone, as access points do."""
        try:
            variants = self.call(path, _PROPERTIES, "GetAll", "s", interface)
        except ManagerError:
            return {}
        return {name: value for name, (_, value) in variants.items()}

    def switch_wifi_on(self) -> None:
        """Enables Wi-Fi. This also lifts the rfkill soft block that Raspberry Pi OS starts with."""
        self.call(ROOT, _PROPERTIES, "Set", "ssv", MANAGER, "WirelessEnabled", ("b", True))

    @contextmanager
    def state_changes(self, device: str) -> Iterator[deque[Any]]:
        """Gathers the device's signals during other calls. Each body is (new, old, reason)."""
        rule = MatchRule(type="signal", interface=DEVICE, member="StateChanged", path=device)
        self._send(message_bus.AddMatch(rule), "AddMatch")
        with self._bus.filter(rule, queue=deque()) as signals:
            yield signals

    def _send(self, message: Any, method: str) -> Any:
        try:
            return unwrap_msg(self._bus.send_and_get_reply(message, timeout=TIMEOUT_S))
        except DBusErrorResponse as error:
            raise ManagerError(f"NetworkManager refused {method}: {error.name}") from None
        except OSError as error:
            raise ManagerError(f"NetworkManager did not answer {method}") from error


def is_on_a_free_network() -> bool:
    """Whether the internet is reached by Wi-Fi or a cable that is not known to be metered."""
    with suppress(ManagerError):
        manager = NetworkManager()
        try:
            about = manager.properties(ROOT, MANAGER)
        finally:
            manager.close()
        kind = about.get("PrimaryConnectionType")
        is_free = kind in ("802-11-wireless", "802-3-ethernet") and about["Metered"] not in METERED
        return is_free and about["State"] == CONNECTED_GLOBAL
    return False
