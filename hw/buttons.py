"""The three push buttons, each between its pin and ground."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from enum import StrEnum
from typing import Any

from hw.gpio import claiming

HOLD_S = 0.7
BOUNCE_S = 0.02  # lgpio delays every edge by this much, and drops shorter presses.


class Button(StrEnum):
    SCAN = "scan"
    INFO = "info"
    MODE = "mode"


# Called with the button and whether it was held, on a driver's thread. It must only enqueue:
# under lgpio, one exception there ends all button events.
OnPress = Callable[[Button, bool], None]


class GpioButtons:
    def __init__(self, pins: Mapping[Button, int], on_press: OnPress) -> None:
        import gpiozero

        with ExitStack() as switches, claiming("buttons"):
            for button, pin in pins.items():
                switch = gpiozero.Button(pin, bounce_time=BOUNCE_S, hold_time=HOLD_S)
                _report_presses(switches.enter_context(switch), button, on_press)
            self._switches = switches.pop_all()

    def close(self) -> None:
        self._switches.close()


def _report_presses(switch: Any, button: Button, on_press: OnPress) -> None:
    """A hold is reported while the button is down; a tap only on release, if it was no hold."""
    was_held = False

    def held() -> None:
        nonlocal was_held
        was_held = True
        on_press(button, True)

    def released() -> None:
        nonlocal was_held
        if not was_held:
            on_press(button, False)
        was_held = False

    switch.when_held, switch.when_released = held, released
