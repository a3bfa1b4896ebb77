import os
import pty
import termios
from contextlib import closing

import pytest

from hw.buttons import Button, GpioButtons
from hw.errors import HardwareError
from hw.keyboard import KeyboardButtons
from hw.motor import GpioMotor
from hw.torch import GpioTorch
from tests.support.commands import wait_until


def test_a_hold_is_not_also_a_tap(pins):
    presses = []
    with closing(GpioButtons({Button.SCAN: 17, Button.INFO: 27}, lambda *p: presses.append(p))):
        pins.pin(17).drive_low()
        wait_until(lambda: presses)
        pins.pin(17).drive_high()
        for pin in (17, 27):
            pins.pin(pin).drive_low()
            pins.pin(pin).drive_high()
    assert presses == [(Button.SCAN, True), (Button.SCAN, False), (Button.INFO, False)]


def test_the_motor_follows_its_power_and_ends_off(pins):
    with closing(GpioMotor(13)) as motor:
        motor.drive(0.4)
        motor.drive(1.0)
    assert [change.state for change in pins.pin(13).states] == [0, 0.4, 1.0, 0]


def test_the_torch_ends_off(pins):
    with closing(GpioTorch(12)) as torch:
        torch.shine(True)
    assert [change.state for change in pins.pin(12).states] == [0, 1, 0]


def test_a_pin_in_use_is_a_clear_error(pins):
    with closing(GpioMotor(13)), pytest.raises(HardwareError, match=r"buttons.*in use"):
        GpioButtons({Button.SCAN: 13}, print)


def test_keys_stand_in_for_buttons_and_the_terminal_is_restored():
    typist, terminal = pty.openpty()
    mode, presses = termios.tcgetattr(terminal), []
    with closing(KeyboardButtons(terminal, lambda *press: presses.append(press))):
        os.write(typist, b" xiM")
        wait_until(lambda: len(presses) == 3)
    assert presses == [(Button.SCAN, False), (Button.INFO, False), (Button.MODE, True)]
    assert termios.tcgetattr(terminal) == mode
