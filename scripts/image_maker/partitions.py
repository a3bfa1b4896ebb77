"""The partition table of Raspberry Pi OS: a FAT boot partition, and then an ext4 root."""

import struct
from typing import NamedTuple

from image_maker.tools import ImageError

SECTOR = 512
_TABLE_AT = 446
_ENTRY = struct.Struct("<4xB3xII")  # the kind, the first sector and the number of sectors
_FAT_KINDS, _LINUX_KIND = (0x06, 0x0B, 0x0C, 0x0E), 0x83
_SIGNATURE = b"\x55\xaa"


class Partition(NamedTuple):
    start: int  # bytes
    size: int


def partitions_in(first_sector: bytes) -> tuple[Partition, Partition]:
    """Returns the boot and root partitions from a master boot record."""
    if len(first_sector) < SECTOR or first_sector[SECTOR - 2 : SECTOR] != _SIGNATURE:
        raise ImageError("it has no partition table, so it is not a disk image")
    entries = list(_ENTRY.iter_unpack(first_sector[_TABLE_AT : SECTOR - 2]))
    kinds = [kind for kind, _, _ in entries]
    boot, root = (Partition(first * SECTOR, count * SECTOR) for _, first, count in entries[:2])
    is_in_order = boot.start > 0 and boot.start + boot.size <= root.start
    if kinds[0] not in _FAT_KINDS or kinds[1:] != [_LINUX_KIND, 0, 0] or not is_in_order:
        raise ImageError("it does not have Raspberry Pi OS's two partitions, FAT and then Linux")
    return boot, root


def with_root_size(first_sector: bytes, size: int) -> bytes:
    """Returns the master boot record with only the root partition's size changed.

    The disk's identifier must stay, because cmdline.txt and fstab name the partitions by it.
    """
    sector = bytearray(first_sector)
    end_of_entry = _TABLE_AT + 2 * _ENTRY.size
    struct.pack_into("<I", sector, end_of_entry - 4, size // SECTOR)
    return bytes(sector)
