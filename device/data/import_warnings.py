"""What an import warns of. The command line prints these values, and the scanner speaks them.

A reader calls `warn`, and whoever started the import gathers the warnings with `collected`.
"""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum, auto

import msgspec

MAX_NAMES = 8  # of columns or worksheets in one warning. Nobody takes in a longer spoken list.
MAX_NAME_LENGTH = 40  # characters, so that a long heading does not hold up the rest

log = logging.getLogger(__name__)


class Concern(StrEnum):
    """In the order in which they are spoken. They are stored in recordings, so never rename one."""

    CATALOG_DAMAGED = auto()
    BACKUP_INCOMPLETE = auto()
    ROWS_LEFT_OUT = auto()
    COLUMNS_LEFT_OUT = auto()
    TOO_MANY_COLUMNS = auto()
    WORKSHEETS_LEFT_OUT = auto()
    COMMENTS_LEFT_OUT = auto()
    FORMULAS_LEFT_OUT = auto()
    NO_HEADER = auto()
    ENCODING_GUESSED = auto()
    SETTINGS_LEFT_OUT = auto()
    OWN_KEPT = auto()  # where a backup differs from what the scanner has
    CHECK_DIGITS_ADDED = auto()
    MAP_ODDITIES = auto()  # gaps, shared places and labels with no product
    WORDS_NOT_COUNTED = auto()
    FAULTY_RECORDS = auto()
    UNNAMED_MEDICINES = auto()
    RECORDS_WITHOUT_CODE = auto()
    UNNEEDED_RECORDS = auto()


class FileWarning(msgspec.Struct, frozen=True, omit_defaults=True):
    concern: Concern
    text: str = ""  # for the command line, which is in English and gives every detail
    count: int = 1
    names: tuple[str, ...] = ()  # of the columns, the worksheets or the code page


_collecting: ContextVar[list[FileWarning] | None] = ContextVar("collecting", default=None)


def warn(concern: Concern, text: str, count: int = 1, name: str = "") -> None:
    pass_on([FileWarning(concern, text, count, (name[:MAX_NAME_LENGTH],) if name else ())])


def pass_on(warnings: Iterable[FileWarning]) -> None:
    """Adds the warnings to the innermost `collected` block, or logs them if there is none."""
    for warning in warnings:
        if (collection := _collecting.get()) is None:
            log.warning("%s", warning.text)
        else:
            collection.append(warning)


@contextmanager
def collected() -> Iterator[list[FileWarning]]:
    """Collects the warnings given inside the block. If it raises, they are passed on."""
    warnings: list[FileWarning] = []
    token = _collecting.set(warnings)
    try:
        try:
            yield warnings
        finally:
            _collecting.reset(token)
    except Exception:
        pass_on(warnings)
        raise


def summarised(warnings: Iterable[FileWarning]) -> tuple[FileWarning, ...]:
    """One warning for each concern, without the texts: short enough to be sent and spoken."""
    groups: dict[Concern, list[FileWarning]] = {concern: [] for concern in Concern}
    for warning in warnings:
        groups[warning.concern].append(warning)
    return tuple(
        FileWarning(
            concern,
            count=sum(each.count for each in group),
            names=tuple(name for each in group for name in each.names)[:MAX_NAMES],
        )
        for concern, group in groups.items()
        if group
    )
