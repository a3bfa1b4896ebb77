"""A network as NetworkManager's settings for it. Each value goes with its D-Bus type."""

import re
import uuid
from dataclasses import dataclass, field
from typing import Any

from device.data.catalog.keys import printable
from device.data.wifi import Security, name_as_text

OWN_PREFIX = "BLaDE "  # of a profile's id. No other profile is ever changed.
_PSK, _802_1X, _SAE = 0x100, 0x200, 0x400  # NM80211ApSecurityFlags
_WEP_KEY, _WEP_PHRASE = 1, 2

Settings = dict[str, dict[str, tuple[str, Any]]]


@dataclass(frozen=True)
class WifiProfile:
    name: bytes
    security: Security
    password: str = field(repr=False)
    hidden: bool
    identity: str = field(default_factory=lambda: str(uuid.uuid4()))

    @property
    def could_work(self) -> bool:
        if self.security is not Security.WPA:
            return True
        is_raw_key = re.fullmatch("[0-9a-fA-F]{64}", self.password) is not None
        return is_raw_key or 8 <= len(self.password.encode()) <= 63

    def settings(self, autoconnect: bool) -> Settings:
        settings: Settings = {
            "connection": {
                "id": ("s", OWN_PREFIX + printable(name_as_text(self.name))),
                "uuid": ("s", self.identity),
                "type": ("s", "802-11-wireless"),
                "autoconnect": ("b", autoconnect),
            },
            "802-11-wireless": {
                "ssid": ("ay", self.name),
                "mode": ("s", "infrastructure"),
                "hidden": ("b", self.hidden),
            },
            "ipv4": {"method": ("s", "auto")},
            "ipv6": {"method": ("s", "auto")},
        }
        if self.security is Security.WEP:
            is_key = re.fullmatch(
                r"[ -~]{5}|[ -~]{13}|[0-9a-fA-F]{10}|[0-9a-fA-F]{26}", self.password
            )
            settings["802-11-wireless-security"] = {
                "key-mgmt": ("s", "none"),
                "wep-key0": ("s", self.password),
                "wep-key-type": ("u", _WEP_KEY if is_key else _WEP_PHRASE),
            }
        elif self.security is not Security.OPEN:
            settings["802-11-wireless-security"] = {
                "key-mgmt": ("s", "sae" if self.security is Security.SAE else "wpa-psk"),
                "psk": ("s", self.password),
            }
        return settings


def security_for(coded: Security, offered: int) -> Security:
    """The security to use, given the QR code's and the access point's flags.

    Codes say "WPA" for every kind, so the flags decide. It is never downgraded to open.
    """
    if offered & _802_1X and not offered & (_PSK | _SAE):
        return Security.ENTERPRISE
    if coded not in (Security.WPA, Security.SAE):
        return coded
    if offered & _PSK:  # Where both are offered, every Pi's radio can do this one.
        return Security.WPA
    return Security.SAE if offered & _SAE else coded
