"""Whether the board stops drawing current when it is shut down."""

import re
import subprocess
from pathlib import Path

from hw.errors import HardwareError

DEVICE_TREE = Path("/proc/device-tree")


def how_power_is_cut() -> str:
    """Describe how power is cut at shutdown. Raises if only the user's own switch does it."""
    if (DEVICE_TREE / "power_ctrl").is_dir():  # the gpio-poweroff overlay's node
        return "it signals a latch to cut the power"
    eeprom = _eeprom_settings()
    # A Pi 4 stays awake enough to watch GPIO 3, unless it is told not to.
    may_sleep = _is_pi_5() or eeprom.get("WAKE_ON_GPIO") == "0"
    if eeprom.get("POWER_OFF_ON_HALT") == "1" and may_sleep:
        return "the board switches itself off"
    raise HardwareError("a board that is shut down goes on draining the cell")


def _is_pi_5() -> bool:
    model = DEVICE_TREE / "model"
    return model.is_file() and model.read_bytes().startswith(b"Raspberry Pi 5")


def _eeprom_settings() -> dict[str, str]:
    """The bootloader's settings, from vcgencmd, which needs no root. A Zero 2 W has none."""
    command = ["vcgencmd", "bootloader_config"]
    try:
        text = subprocess.run(command, capture_output=True, text=True, timeout=5).stdout
    except (OSError, subprocess.TimeoutExpired):
        return {}
    return dict(re.findall(r"(?m)^(\w+)=(\w+)", text))
