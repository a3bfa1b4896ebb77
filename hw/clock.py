"""Today's date, if it can be trusted. A Pi has no clock of its own, and boots with a stale time."""

import ctypes
import datetime
import time
from pathlib import Path

TIMESYNC_MARK = "run/systemd/timesync/synchronized"
RTC = "sys/class/rtc/rtc0"
RTC_AGREES_S = 300
EARLIEST_YEAR = 2026  # A clock whose battery died starts again from 1970 or 2000.
_TIME_ERROR = 5  # adjtimex(2): the clock is not synchronised
_TIMEX_BYTES = 256  # more than struct timex needs; all zero asks without setting anything


def trusted_today(root: Path = Path("/")) -> datetime.date | None:
    """Today's date, or None unless the network or a real-time clock has set it since boot."""
    today = datetime.date.today()
    set_since_boot = (root / TIMESYNC_MARK).exists() or _kernel_is_synchronised()
    return today if today.year >= EARLIEST_YEAR and (set_since_boot or _rtc_agrees(root)) else None


def _kernel_is_synchronised() -> bool:
    adjtimex = getattr(ctypes.CDLL(None), "adjtimex", None)
    return bool(adjtimex and 0 <= adjtimex(ctypes.create_string_buffer(_TIMEX_BYTES)) < _TIME_ERROR)


def _rtc_agrees(root: Path) -> bool:
    """Whether a battery-backed clock set the time at boot, and still agrees with it."""
    try:
        set_by_it = int((root / RTC / "hctosys").read_text())
        seconds = int((root / RTC / "since_epoch").read_text())
    except (OSError, ValueError):
        return False
    return bool(set_by_it) and abs(seconds - time.time()) < RTC_AGREES_S
