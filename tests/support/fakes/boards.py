"""Each board's GPIO chips, as its kernels number them, behind the strict fake of lgpio."""

import sys
from importlib.machinery import ModuleSpec

import gpiozero
import gpiozero.pins.local

from tests.support.fakes import lgpio
from tests.support.fakes.lgpio import Chip

PI_5, PI_4, ZERO_2_W = 0xD04170, 0xC03114, 0x902120  # revision codes
_INNER = [("gpio-brcmstb@107d508500", 32), ("gpio-brcmstb@107d508520", 4)]
_RP1 = "pinctrl-rp1", 54
# The revision, the number of the header's chip, and every chip's label and count of lines.
BOARDS = {
    "Pi 5, first kernels": (PI_5, 4, {0: _INNER[0], 1: _INNER[1], 4: _RP1}),
    "Pi 5, kernel 6.6.47": (PI_5, 0, {0: _RP1, 10: _INNER[0], 11: _INNER[1]}),
    "Pi 5, recent kernels": (PI_5, 15, {11: _INNER[0], 12: _INNER[1], 15: _RP1}),
    "Pi 4": (PI_4, 0, {0: ("pinctrl-bcm2711", 58), 1: ("raspberrypi-exp-gpio", 8)}),
    "Pi 4, with a USB adapter": (PI_4, 1, {0: ("cp210x", 4), 1: ("pinctrl-bcm2711", 58)}),
    "Zero 2 W": (ZERO_2_W, 0, {0: ("pinctrl-bcm2835", 54)}),
}
_BACK_END = "gpiozero.pins.lgpio"


class _Importer:
    """Makes `import lgpio` give the fake, with the real one's side effect."""

    def find_spec(self, name, path=None, target=None):
        return ModuleSpec(name, self) if name == "lgpio" else None

    def create_module(self, spec):
        return lgpio

    def exec_module(self, module):
        module.on_import()


class Board:
    def __init__(self, monkeypatch, devices):
        self._patch, self._devices = monkeypatch, devices
        devices.mkdir()
        monkeypatch.setattr("hw.gpio.DEVICES", devices)
        monkeypatch.setattr(sys, "meta_path", [_Importer(), *sys.meta_path])
        monkeypatch.setattr(gpiozero.Device, "pin_factory", None)
        monkeypatch.setenv("GPIOZERO_PIN_FACTORY", "lgpio")
        for name, empty in ("chips", {}), ("handles", {}), ("callbacks", []):
            monkeypatch.setattr(lgpio, name, empty)

    def be(self, name):
        """Returns the chip that is wired to the header."""
        revision, header, chips = BOARDS[name]
        self._patch.setattr(gpiozero.pins.local, "get_pi_revision", lambda: revision)
        for number, about in chips.items():
            lgpio.chips[number] = Chip(*about)
            (self._devices / f"gpiochip{number}").touch()
        return lgpio.chips[header]

    def take_bookworms_gpiozero(self):
        """Version 2.0.1 ignores the chip that it is given, and takes 4 on a Pi 5."""
        sys.modules["lgpio"] = lgpio
        from gpiozero.pins.lgpio import LGPIOFactory

        newer = LGPIOFactory.__init__

        def older(factory, chip=None):
            newer(factory, 4 if gpiozero.pins.local.get_pi_revision() == PI_5 else 0)

        self._patch.setattr(LGPIOFactory, "__init__", older)

    def close(self):
        if gpiozero.Device.pin_factory:
            gpiozero.Device.pin_factory.close()
        for name in "lgpio", _BACK_END:
            sys.modules.pop(name, None)
