"""Find the USB drives that nothing else is using, and mount their volumes."""

import errno
import json
import logging
import os
import pwd
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from device.errors import BladeError

# Mount options: no setuid, device nodes, executables or symlinks, and no access times.
SAFE = "nosuid,nodev,noexec,nosymfollow,noatime"
_OWNED = "uid={uid},gid={gid},dmask=0077,fmask=0177"
# The kernel's driver and its options, by what lsblk calls the format.
_DRIVERS = {
    "vfat": ("vfat", f"{_OWNED},utf8"),
    "exfat": ("exfat", f"{_OWNED},iocharset=utf8"),
    "ntfs": ("ntfs3", f"{_OWNED},iocharset=utf8"),
    "hfsplus": ("hfsplus", "uid={uid},gid={gid},umask=0077"),
    **dict.fromkeys(("ext2", "ext3", "ext4"), ("ext4", "errors=remount-ro")),
}
_EFI_PARTITIONS = ("0xef", "c12a7328-f81f-11d2-ba4b-00a0c93ec93b")  # A Mac puts one on a stick.
_COLUMNS = "NAME,PATH,TYPE,TRAN,SIZE,RO,FSTYPE,PARTTYPE,MOUNTPOINTS"
MAX_VOLUMES = 8

log = logging.getLogger(__name__)


class MountError(BladeError):
    pass


@dataclass(frozen=True)
class Volume:
    device: str
    format: str
    size: int
    read_only: bool


class Drives:
    def __init__(self, user: str) -> None:
        """`user` will own the files of a format that has no owners."""
        self._owner = pwd.getpwnam(user)

    def volumes(self) -> list[Volume] | None:
        """The usable volumes, largest first. None with no stick; empty if none can be read."""
        listing = json.loads(_run("lsblk", "--json", "--bytes", "--output", _COLUMNS))
        sticks = [disk for disk in listing["blockdevices"] if _is_a_free_stick(disk)]
        if not sticks:
            return None
        volumes = [
            Volume(part["path"], part["fstype"], part["size"], part["ro"])
            for disk in sticks
            for part in disk.get("children", [disk])
            if part["fstype"] in _DRIVERS and part["parttype"] not in _EFI_PARTITIONS
        ]
        return sorted(volumes, key=lambda each: -each.size)[:MAX_VOLUMES]

    def is_still_in(self, volume: Volume) -> bool:
        return Path(volume.device).exists()

    @contextmanager
    def mounted(self, volume: Volume, writable: bool) -> Iterator[Path]:
        """Yields the mount point. If the block ends without error, all writes are on the stick."""
        driver, options = _DRIVERS[volume.format]
        options = options.format(uid=self._owner.pw_uid, gid=self._owner.pw_gid)
        # Not a TemporaryDirectory, which would empty a stick that had failed to unmount.
        folder = Path(tempfile.mkdtemp(prefix="stick-"))
        try:
            access = "--read-write" if writable else "--read-only"
            plainly = "--no-mtab", "--internal-only"
            how = "--types", driver, "--options", f"{SAFE},{options}"
            _run("mount", *plainly, access, *how, volume.device, str(folder))
            try:
                yield folder
            finally:
                _unmount(folder, writable)
        finally:
            with suppress(OSError):
                folder.rmdir()


def _unmount(folder: Path, was_writable: bool) -> None:
    try:
        _run("umount", "--no-mtab", "--internal-only", str(folder))
    except MountError as error:
        if was_writable:
            raise
        log.warning("%s", error)  # The mount is this job's own, and ends with it.


def _is_a_free_stick(disk: dict[str, Any]) -> bool:
    """Whether it is a USB disk that is not in use. That excludes a USB boot disk."""
    is_stick = disk["type"] == "disk" and disk["tran"] == "usb" and disk["size"]
    return bool(is_stick) and not _is_mounted(disk) and not _is_claimed(disk["path"])


def _is_mounted(part: dict[str, Any]) -> bool:
    return any(part["mountpoints"]) or any(map(_is_mounted, part.get("children", ())))


def _is_claimed(device: str) -> bool:
    """Whether an exclusive open fails, which reveals mounts that this job's sandbox hides."""
    try:
        os.close(os.open(device, os.O_RDONLY | os.O_EXCL))
    except OSError as error:
        return error.errno == errno.EBUSY
    return False


def _run(*command: str) -> str:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if result.returncode:
        raise MountError(f"{command[0]} failed: {result.stderr.decode(errors='replace').strip()}")
    return result.stdout.decode(errors="replace")
