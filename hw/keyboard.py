"""Keys that stand in for the buttons in a terminal."""

import os
import select
import termios
import threading
import tty

from hw.buttons import Button, OnPress
from hw.errors import HardwareError

KEYS = {"s": Button.SCAN, " ": Button.SCAN, "i": Button.INFO, "m": Button.MODE}
HELP = "Keys: s or space for Scan, i for Info, m for Mode. A capital holds. Control-C quits."


class KeyboardButtons:
    def __init__(self, terminal: int, on_press: OnPress) -> None:
        if not os.isatty(terminal) or _in_background(terminal):
            raise HardwareError("no terminal to read keys from")
        self._terminal, self._on_press = terminal, on_press
        self._saved_mode = termios.tcgetattr(terminal)
        tty.setcbreak(terminal)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._listen, name="keyboard", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
        if os.isatty(self._terminal):  # It may have hung up.
            termios.tcsetattr(self._terminal, termios.TCSANOW, self._saved_mode)

    def _listen(self) -> None:
        while not self._closing.is_set():
            if not select.select([self._terminal], [], [], 0.2)[0]:
                continue
            try:
                key = os.read(self._terminal, 1).decode("latin-1")
            except OSError:
                return
            if not key:
                return
            if button := KEYS.get(key.lower()):
                self._on_press(button, key.isupper())


def _in_background(terminal: int) -> bool:
    """Whether this is a background job, which would be suspended if it used its terminal."""
    try:
        return os.tcgetpgrp(terminal) not in (0, os.getpgrp())
    except OSError:  # not the controlling terminal, so job control does not apply
        return False
