"""Empty files in the data folder, each of which stands for one fact."""

import logging
from enum import StrEnum
from pathlib import Path

from device.data.storage.files import SHARED_WITH_GROUP, replacing

log = logging.getLogger(__name__)


class FlagFile(StrEnum):
    """The files' names, so never rename one."""

    STARTED = "started"  # The check for a first start has been made.
    SET_UP_WANTED = "set-up-wanted"
    LESSON_GIVEN = "lesson-given"
    UPDATE_UNFINISHED = "update-unfinished"


def has_flag(folder: Path, mark: FlagFile) -> bool:
    return (folder / mark).exists()


def set_flag(folder: Path, mark: FlagFile, present: bool = True) -> None:
    """Creates or deletes a flag file. Never raises: at worst, something is said or tried again."""
    try:
        if present:
            with replacing(folder / mark, SHARED_WITH_GROUP):
                pass
        else:
            (folder / mark).unlink(missing_ok=True)
    except OSError as error:
        log.warning("Cannot change %s: %s.", folder / mark, error.strerror)
