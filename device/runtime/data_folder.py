"""Checks on the data folder: whether it is writable, intact, and new to its owner."""

import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from device.controller.events import Faulted
from device.data.faults import Fault
from device.data.settings import personal_settings
from device.data.storage.flag_files import FlagFile, has_flag, set_flag
from device.errors import BladeError
from device.storage_effects import StorageEffectHandler

MIN_FREE_MB = 5
# Settings that the first release did not have, so they are no sign of an upgrade.
_SINCE_THE_FIRST_RELEASE = {"language", "country", "date_order", "weekly_update"}


def why_unwritable(folder: Path) -> str | None:
    if not os.access(folder, os.W_OK):
        return f"{folder} is read-only"
    if shutil.disk_usage(folder).free < MIN_FREE_MB * 2**20:
        return f"the disk that holds {folder} is full"
    return None


def faults(folder: Path, storage: StorageEffectHandler) -> Iterator[Faulted]:
    """The faults that quick checks find. Deeper damage is announced when a look-up meets it."""
    if cause := why_unwritable(folder):
        yield Faulted(Fault.DISK, cause)
    checks = (
        (
            Fault.CATALOG,
            lambda: (storage.catalog.own.avoided(), storage.catalog.imported.sources()),
        ),
        (Fault.CATALOG, storage.catalog.recalls.import_times),
        (Fault.STORE_MAP, storage.shopping.stores),
    )
    for fault, check in checks:
        try:
            check()
        except BladeError as error:
            yield Faulted(fault, str(error))


def wants_set_up(folder: Path, storage: StorageEffectHandler) -> bool:
    """Whether to offer the first-time set-up.

    It is decided once, at the first start, because later writes erase the signs of an upgrade.
    """
    if has_flag(folder, FlagFile.STARTED):
        return has_flag(folder, FlagFile.SET_UP_WANTED)
    is_wanted = has_flag(folder, FlagFile.SET_UP_WANTED) or not _has_been_used(folder, storage)
    set_flag(folder, FlagFile.SET_UP_WANTED, is_wanted)
    if has_flag(folder, FlagFile.SET_UP_WANTED) == is_wanted:
        set_flag(folder, FlagFile.STARTED)
    return is_wanted


def _has_been_used(folder: Path, storage: StorageEffectHandler) -> bool:
    """Whether the owner has used it. Pin settings or a preloaded catalog do not count."""
    if has_flag(folder, FlagFile.LESSON_GIVEN):
        return True
    with suppress(BladeError):
        if personal_settings(folder).keys() - _SINCE_THE_FIRST_RELEASE:
            return True
    for database in storage.catalog.own.database, storage.catalog.imported.database:
        with suppress(BladeError):
            if database.rows("PRAGMA user_version") == [(1,)]:  # as the first release wrote it
                return True
    return False
