"""A file's refusal, with a cause for the command line and a reason that can be spoken."""

import zipfile
import zlib

from device.data.jobs import Trouble
from device.errors import BladeError


class UnusableError(BladeError, ValueError):
    """A refused file. It is a ValueError too, so that `lines.explained` adds the file's name."""

    def __init__(self, trouble: Trouble, cause: str) -> None:
        super().__init__(cause)
        self.trouble = trouble


def too_large(cause: str) -> UnusableError:
    return UnusableError(Trouble.LARGE_FILE, cause)


def damaged(cause: str) -> UnusableError:
    return UnusableError(Trouble.DAMAGED_FILE, cause)


def trouble_with_file(error: BaseException | None) -> Trouble | None:
    """The reason that the error gives, or else the one that its cause gives."""
    while error:
        if isinstance(error, UnusableError):
            return error.trouble
        if isinstance(error, zipfile.BadZipFile | zlib.error | EOFError):
            return Trouble.DAMAGED_FILE
        error = error.__cause__
    return None
