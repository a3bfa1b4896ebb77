"""A strict stand-in for lgpio 0.2, to lie under gpiozero's real back end.

Like the real one it makes a pipe in the working directory as it is imported, opens only chips that
exist, and lets one handle at a time claim a line. The `board` fixture makes it `import lgpio`.
"""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

SET_PULL_UP, SET_PULL_DOWN, SET_PULL_NONE = 32, 64, 128
RISING_EDGE, FALLING_EDGE, BOTH_EDGES = 1, 2, 3
OUTPUT = 2


class error(Exception):  # noqa: N801, N818 - lgpio's own name
    def __str__(self):
        return repr(self.args[0])


@dataclass
class Line:
    owner: int | None = None  # a handle
    flags: int = 0
    alerts: bool = False
    pulsing: bool = False
    grounded: bool = False
    driven: list[float] = field(default_factory=list)  # each level, or share of the time high


class Chip:
    def __init__(self, label, lines, permitted=True):
        self.label, self.permitted = label, permitted
        self.lines = [Line() for _ in range(lines)]


@dataclass
class Callback:
    line: Line
    call: object

    def cancel(self):
        callbacks.remove(self)


chips: dict[int, Chip] = {}
handles: dict[int, Chip] = {}
callbacks: list[Callback] = []


def on_import():
    if not Path.cwd().stat().st_mode & stat.S_IWUSR:  # by its mode, so that root is refused too
        raise FileNotFoundError(2, "No such file or directory", ".lgd-nfy-3")
    os.mkfifo(".lgd-nfy0")


def set_button(line, down):
    line.grounded = down
    for each in list(callbacks):
        if each.line is line and line.alerts:
            each.call(int(not down))


def gpiochip_open(gpiochip):
    if gpiochip not in chips or not chips[gpiochip].permitted:
        raise error("can not open gpiochip")
    handle = len(handles) | gpiochip << 16
    handles[handle] = chips[gpiochip]
    return handle


def gpiochip_close(handle):
    for line in handles.pop(handle).lines:
        if line.owner == handle:
            line.owner = None


def gpio_get_chip_info(handle):
    return [0, len(handles[handle].lines), f"gpiochip{handle >> 16}", handles[handle].label]


def gpio_get_mode(handle, gpio):
    return _line(handle, gpio).flags


def gpio_claim_input(handle, gpio, lFlags=0):  # noqa: N803
    _claim(handle, gpio, lFlags)


def gpio_claim_output(handle, gpio, level=0, lFlags=0):  # noqa: N803
    _claim(handle, gpio, lFlags | OUTPUT).driven.append(level)


def gpio_claim_alert(handle, gpio, eFlags, lFlags=0, notify_handle=None):  # noqa: N803
    _claim(handle, gpio, lFlags).alerts = eFlags == BOTH_EDGES


def gpio_free(handle, gpio):
    _own(handle, gpio).owner = None


def gpio_set_debounce_micros(handle, gpio, debounce_micros):
    assert 0 <= debounce_micros <= 5_000_000
    _line(handle, gpio)


def gpio_read(handle, gpio):
    line = _own(handle, gpio)
    if line.flags & OUTPUT:
        return line.driven[-1]
    return int(bool(line.flags & SET_PULL_UP) and not line.grounded)


def gpio_write(handle, gpio, level):
    line = _own(handle, gpio)
    assert line.flags & OUTPUT
    line.driven.append(int(level))


def tx_pwm(handle, gpio, pwm_frequency, pwm_duty_cycle, pulse_offset=0, pulse_cycles=0):
    line = _own(handle, gpio)
    assert line.flags & OUTPUT
    assert 0 <= pwm_frequency <= 10_000
    assert 0 <= pwm_duty_cycle <= 100
    if not pwm_frequency and not line.pulsing:
        raise error("bad PWM micros")
    line.pulsing = bool(pwm_frequency)
    line.driven.append(pwm_duty_cycle / 100)


def callback(handle, gpio, edge=RISING_EDGE, func=None):
    added = Callback(_line(handle, gpio), lambda level: func(handle >> 16, gpio, level, 0))
    callbacks.append(added)
    return added


def _line(handle, gpio):
    if gpio >= len(handles[handle].lines):
        raise error("bad GPIO number")
    return handles[handle].lines[gpio]


def _own(handle, gpio):
    line = _line(handle, gpio)
    if line.owner != handle:
        raise error("GPIO not allocated")
    return line


def _claim(handle, gpio, flags):
    line = _line(handle, gpio)
    if line.owner not in (None, handle):
        raise error("GPIO busy")
    line.owner, line.flags, line.alerts = handle, flags, False
    return line
