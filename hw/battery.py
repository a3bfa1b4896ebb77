"""The battery's charge, from a MAX17048 on I2C or from the kernel's power supply class."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import smbus2

from hw.errors import HardwareError

ADDRESS = 0x36
STATE_OF_CHARGE, VERSION, CHARGE_RATE = 0x04, 0x08, 0x16  # registers
PERCENT_AN_HOUR = 0.208  # for each count of CHARGE_RATE
CHARGING_ABOVE = 2.0  # percent an hour; a battery at rest recovers a little
SUPPLIES = Path("/sys/class/power_supply")


@dataclass(frozen=True)
class Charge:
    percent: int
    charging: bool


class Battery(Protocol):
    def read(self) -> Charge: ...

    def close(self) -> None: ...


class Max17048:
    def __init__(self, bus: int = 1) -> None:
        try:
            self._bus = smbus2.SMBus(bus)
        except OSError as error:
            raise HardwareError(f"no battery gauge: {error.strerror}") from error
        try:
            if self._word(VERSION) & 0xFFF0 != 0x0010:
                raise HardwareError("no battery gauge: the chip at 0x36 is no MAX17048")
        except HardwareError:
            self._bus.close()
            raise

    def read(self) -> Charge:
        percent = min(round(self._word(STATE_OF_CHARGE) / 256), 100)
        return Charge(percent, self._word(CHARGE_RATE, True) * PERCENT_AN_HOUR > CHARGING_ABOVE)

    def close(self) -> None:
        self._bus.close()

    def _word(self, register: int, signed: bool = False) -> int:
        """Read a 16-bit register. It is big-endian, so SMBus's own word read would swap it."""
        try:
            block = self._bus.read_i2c_block_data(ADDRESS, register, 2)
        except OSError as error:
            raise HardwareError(f"the battery gauge does not answer: {error.strerror}") from error
        return int.from_bytes(bytes(block), "big", signed=signed)


class KernelBattery:
    def __init__(self, supplies: Path = SUPPLIES) -> None:
        for self._folder in sorted(supplies.glob("*")):
            # A Bluetooth headset's battery has the scope "Device".
            ours = self._text("type") == "Battery" and self._text("scope") != "Device"
            if ours and self._text("capacity"):
                return
        raise HardwareError("no battery gauge: the kernel lists no battery")

    def read(self) -> Charge:
        if not (capacity := self._text("capacity")).isdecimal():
            raise HardwareError(f"the battery gauge {self._folder.name} does not answer")
        charging = self._text("status") in ("Charging", "Full", "Not charging")  # on the mains
        return Charge(min(int(capacity), 100), charging)

    def close(self) -> None:
        pass

    def _text(self, name: str) -> str:
        try:
            return (self._folder / name).read_text().strip()
        except OSError:
            return ""


def open_battery() -> Battery:
    """Open the gauge. The kernel's driver comes first, as it would hold the I2C address."""
    try:
        return KernelBattery()
    except HardwareError:
        return Max17048()
