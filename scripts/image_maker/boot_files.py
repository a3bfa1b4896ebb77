"""Edits the FAT boot partition with mtools, so that it need not be mounted."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from image_maker.partitions import Partition
from image_maker.tools import run


@contextmanager
def copied_out(image: Path, partition: Partition, folder: Path) -> Iterator[None]:
    """Copies the partition's files to `folder`, and afterwards writes back only what changed."""
    drive = ("-i", f"{image}@@{partition.start}")
    folder.mkdir()
    run("mcopy", *drive, "-s", "-m", "::*", folder)
    before = _contents(folder)
    yield
    after = _contents(folder)
    for name in sorted(before.keys() - after.keys(), reverse=True):
        run("mdeltree" if before[name] is None else "mdel", *drive, f"::{name}")
    for name, digest in sorted(after.items()):
        if digest is None and name not in before:
            run("mmd", *drive, f"::{name}")
        elif digest != before.get(name):
            run("mcopy", *drive, "-o", folder / name, f"::{name}")


def _contents(folder: Path) -> dict[str, bytes | None]:
    """Each file's digest, and None for each folder."""
    return {
        str(path.relative_to(folder)): None if path.is_dir() else _digest(path)
        for path in folder.rglob("*")
    }


def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()
