"""Taking an image apart into two files, and joining them again."""

import lzma
from pathlib import Path
from typing import BinaryIO, cast

from image_maker.partitions import SECTOR, Partition, partitions_in, with_root_size
from image_maker.tools import ImageError

CHUNK = 2**20
_XZ = b"\xfd7zXZ\0"
_OTHER_ARCHIVES = (b"PK\3\4", b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")


def split(base: Path, head: Path, root: Path) -> Partition:
    """Copies the root partition to `root`, and all before it to `head`.

    Returns where the boot partition is in `head`.
    """
    try:
        with _open(base) as source, head.open("wb") as head_file, root.open("wb") as root_file:
            first_sector = source.read(SECTOR)
            boot_partition, root_partition = partitions_in(first_sector)
            head_file.write(first_sector)
            _copy(source, head_file, root_partition.start - SECTOR)
            _copy(source, root_file, root_partition.size)
            while source.read(CHUNK):  # xz's checksum comes at the end.
                pass
    except EOFError:
        raise ImageError(f"cannot use {base}: it is cut short; download it again") from None
    except lzma.LZMAError:
        raise ImageError(f"cannot use {base}: it is damaged; download it again") from None
    except ImageError as error:
        raise ImageError(f"cannot use {base}: {error}") from None
    return boot_partition


def join(head: Path, root: Path) -> None:
    """Append the root, which may have grown, to `head`."""
    size = root.stat().st_size
    with head.open("r+b") as image, root.open("rb") as root_file:
        first_sector = with_root_size(image.read(SECTOR), size)
        image.seek(0)
        image.write(first_sector)
        image.seek(partitions_in(first_sector)[1].start)
        _copy(root_file, image, size)


def _open(base: Path) -> BinaryIO:
    with base.open("rb") as file:
        start = file.read(len(_XZ))
    if start.startswith(_OTHER_ARCHIVES):
        raise ImageError("it is an archive; unpack it, and name the .img or .img.xz inside")
    return cast(BinaryIO, lzma.open(base)) if start == _XZ else base.open("rb")


def _copy(source: BinaryIO, target: BinaryIO, size: int) -> None:
    """Copies `size` bytes. Chunks of zeros become holes in a sparse file."""
    while size:
        chunk = source.read(min(size, CHUNK))
        if not chunk:
            raise EOFError
        if chunk == bytes(len(chunk)):
            target.seek(len(chunk), 1)
        else:
            target.write(chunk)
        size -= len(chunk)
    target.truncate()
