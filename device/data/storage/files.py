"""Writing files so that a crash or a power cut leaves the old one or the new one."""

import fcntl
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from device.errors import BladeError

SHARED_WITH_GROUP = 0o660  # The service and the developer's login both write.
_PRIVATE, _USUAL = 0o600, 0o666
_ACCESS_LIST = "system.posix_acl_access"


class TakenError(BladeError):
    """Another process holds the lock."""


@contextmanager
def replacing(path: Path, new_mode: int | None = None) -> Iterator[Path]:
    """Yields an empty temporary file, which atomically replaces `path` if the block succeeds.

    Links are followed, and an old file's permissions are kept. A new file gets `new_mode`, or
    else what the umask allows. A pipe or a device is written to.
    """
    try:
        old = path.stat()
    except FileNotFoundError:
        old = None
    target = path.resolve()
    if old and not target.is_file():
        with _writing_through(path) as draft:
            yield draft
        return
    draft = target.with_name(target.name + ".draft")
    draft.unlink(missing_ok=True)  # left by a writer that was killed
    try:
        draft.touch(_PRIVATE if old or new_mode else _USUAL, exist_ok=False)
        yield draft
        with suppress(PermissionError):  # A memory stick's file system has no permissions.
            if old:
                _inherit_permissions(draft, target, old)
            elif new_mode:
                draft.chmod(new_mode)
        _flush(draft)
        draft.replace(target)
        _flush(target.parent)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def locked(path: Path, when_taken: str) -> Iterator[None]:
    """Lock a file or a folder until the block or its process ends, or fail with `when_taken`."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_RDONLY | (0 if path.is_dir() else os.O_CREAT), 0o664)
    except OSError as error:
        raise BladeError(f"cannot use the data folder {path.parent}: {error.strerror}") from error
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise TakenError(when_taken) from None
        yield
    finally:
        os.close(descriptor)


@contextmanager
def _writing_through(path: Path) -> Iterator[Path]:
    """Yields a temporary file, then copies it to a pipe or device. Writers may seek, or fail."""
    with tempfile.NamedTemporaryFile() as draft:
        yield Path(draft.name)
        with path.open("wb") as stream:
            shutil.copyfileobj(draft, stream)


def _inherit_permissions(draft: Path, target: Path, old: os.stat_result) -> None:
    for owner, group in (-1, old.st_gid), (old.st_uid, -1):
        with suppress(OSError):  # Only root may give a file away.
            os.chown(draft, owner, group)
    mode = stat.S_IMODE(old.st_mode)
    if draft.stat().st_gid == old.st_gid:
        with suppress(OSError):  # Most files have no access list.
            os.setxattr(draft, _ACCESS_LIST, os.getxattr(target, _ACCESS_LIST))
    else:
        as_for_others = (mode & stat.S_IRWXO) << 3
        mode &= ~stat.S_IRWXG | as_for_others  # Another group must gain nothing.
    draft.chmod(mode)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
