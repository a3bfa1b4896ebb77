"""The files of an export that comes as a zip or a folder."""

import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from device.sources.formats import lines
from device.sources.formats.lines import Progress
from device.sources.limits.zips import open_zip


class Member(NamedTuple):
    size: int  # the bytes that progress will count up to
    read: Callable[[Progress, bool], Iterator[bytes]]

    def lines(self, progress: Progress) -> Iterator[bytes]:
        return self.read(progress, False)

    def pieces(self, progress: Progress) -> Iterator[bytes]:
        return self.read(progress, True)


def paths_inside(path: Path) -> frozenset[str]:
    """The paths in a zip, or in a folder and one level below it, where unzipping puts them."""
    with lines.explained(path):
        if path.is_dir():
            found = (*path.glob("*"), *path.glob("*/*"))
            return frozenset(file.relative_to(path).as_posix() for file in found)
        with open_zip(path) as archive:
            return frozenset(archive.namelist())


def members_of(path: Path, names: Sequence[str], stack: ExitStack) -> dict[str, Member]:
    """Those of `names` that are there. A zip stays open until `stack` closes."""
    with lines.explained(path):
        if path.is_dir():
            return _in_folder(path, names)
        return _in_zip(stack.enter_context(open_zip(path)), names)


def _in_folder(folder: Path, names: Sequence[str]) -> dict[str, Member]:
    """All from one folder, the last by name, so that two editions are never mixed."""
    found = sorted(folder.glob(names[0])) or sorted(folder.glob(f"*/{names[0]}"))
    home = found[-1].parent if found else folder
    files = (home / name for name in names if (home / name).exists())
    return {
        file.name: Member(file.stat().st_size, partial(lines.file_lines, file)) for file in files
    }


def _in_zip(archive: zipfile.ZipFile, names: Sequence[str]) -> dict[str, Member]:
    members = {}
    for entry in archive.infolist():
        if (name := PurePosixPath(entry.filename).name) in names:
            lines.check_size(entry.file_size, entry.compress_size)
            read = partial(lines.member_lines, archive, entry.filename)
            members[name] = Member(entry.file_size, read)
    return members
