"""Talking to systemd: readiness, the watchdog and the journal."""

import contextlib
import logging
import math
import os
import socket
import sys
import time

POWER_OFF_STATUS = 64  # The unit switches the machine off when the daemon exits with this.
_PRIORITIES = {logging.INFO: 6, logging.WARNING: 4, logging.ERROR: 3}


class Notifier:
    """Sends sd_notify messages. It does nothing outside systemd."""

    def __init__(self) -> None:
        address = os.environ.pop("NOTIFY_SOCKET", "")  # Workers must not inherit it.
        self._address = "\0" + address[1:] if address.startswith("@") else address
        self._every_s = min(int(os.environ.get("WATCHDOG_USEC", 4e6)) / 1e6 / 4, 1.0)
        self._fed_at = -math.inf

    def send(self, message: str) -> None:
        if self._address:
            kind = socket.SOCK_DGRAM | socket.SOCK_NONBLOCK
            with socket.socket(socket.AF_UNIX, kind) as sender, contextlib.suppress(OSError):
                sender.sendto(message.encode(), self._address)

    def feed_watchdog(self) -> None:
        if time.monotonic() - self._fed_at >= self._every_s:
            self._fed_at = time.monotonic()
            self.send("WATCHDOG=1")


class _JournalFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        prefix = f"<{_PRIORITIES.get(record.levelno, 3)}>"
        return "\n".join(prefix + line for line in super().format(record).splitlines())


def log_with_priorities() -> None:
    """Prefix log lines with their priority if they go to the journal, for `journalctl -p`."""
    about = os.fstat(sys.stderr.fileno())
    if os.environ.get("JOURNAL_STREAM") == f"{about.st_dev}:{about.st_ino}":
        for handler in logging.getLogger().handlers:
            handler.setFormatter(_JournalFormatter())
