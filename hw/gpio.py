"""Claiming GPIO pins."""

import importlib
import os
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hw.errors import HardwareError

DEVICES = Path("/dev")
# The header's chip on a Pi 5, a Pi 4 and a Zero 2 W. Its number changes from kernel to kernel.
HEADER_LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
IN_MEMORY = Path("/dev/shm")  # writable even when the card is full or read-only


@contextmanager
def claiming(part: str) -> Iterator[None]:
    """Choose gpiozero's back end, and turn whatever that raises into one clear error."""
    try:
        with warnings.catch_warnings(action="ignore"):  # one for each back end that it tries
            _choose_back_end()
            yield
    except Exception as error:  # The back ends' errors share no base class.
        cause = str(error) or type(error).__name__
        raise HardwareError(f"no GPIO for the {part}: {cause}") from error


def _choose_back_end() -> None:
    import gpiozero

    named = os.environ.get("GPIOZERO_PIN_FACTORY", "lgpio").lower()
    if gpiozero.Device.pin_factory is not None or named != "lgpio":
        return
    try:
        with _in_a_scratch_folder():  # The import makes a pipe in the working directory.
            lgpio = importlib.import_module("lgpio")
    except ModuleNotFoundError:
        return  # gpiozero says so, or tries its other back ends if none was named.
    gpiozero.Device.pin_factory = _factory_on(*_open_header_chip(lgpio))


@contextmanager
def _in_a_scratch_folder() -> Iterator[None]:
    before = Path.cwd()
    parent = IN_MEMORY if os.access(IN_MEMORY, os.W_OK) else None
    with tempfile.TemporaryDirectory(dir=parent) as scratch:
        os.chdir(scratch)
        try:
            yield
        finally:
            try:
                os.chdir(before)
            except OSError:  # The old directory is another user's, and cannot be entered.
                os.chdir("/")


def _open_header_chip(lgpio: Any) -> tuple[int, int]:
    """Find the GPIO chip of the 40-pin header, and return its number and lgpio's handle."""
    others = []
    for device in sorted(DEVICES.glob("gpiochip[0-9]*")):
        number = int(device.name.removeprefix("gpiochip"))
        try:
            handle = lgpio.gpiochip_open(number)
        except lgpio.error:
            others.append(f"{device.name} cannot be opened")
            continue
        _status, _lines, _name, label = lgpio.gpio_get_chip_info(handle)
        if label in HEADER_LABELS:
            return number, handle
        lgpio.gpiochip_close(handle)
        others.append(f"{device.name} is {label}")
    raise HardwareError(f"the header's chip was not found ({', '.join(others) or 'there is none'})")


def _factory_on(chip: int, handle: int) -> Any:
    """Make an LGPIOFactory without its constructor, which ignores `chip` in gpiozero 2.0.1."""
    from gpiozero.pins.lgpio import LGPIOFactory, LGPIOPin
    from gpiozero.pins.local import LocalPiFactory

    factory = LGPIOFactory.__new__(LGPIOFactory)
    LocalPiFactory.__init__(factory)
    factory._chip, factory._handle, factory.pin_class = chip, handle, LGPIOPin
    return factory
