"""Room on the disk for downloads and imports."""

import errno
import shutil
import sqlite3
from pathlib import Path

from device.errors import BladeError

RESERVE = 20 * 10**6  # bytes, so that the scanner can still save labels and settings


class DiskFullError(BladeError):
    """Nothing was changed, and the same job will work once there is room."""


def room_in(folder: Path) -> int:
    """The bytes that a download or an import may use."""
    return shutil.disk_usage(folder).free - RESERVE


def need_room(folder: Path, size: int, doing: str) -> None:
    if (lacking := size - room_in(folder)) > 0:
        megabytes = lacking // 10**6 + 1
        raise DiskFullError(f"cannot {doing}: the disk is full; free {megabytes} MB in {folder}")


def is_full_disk(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
