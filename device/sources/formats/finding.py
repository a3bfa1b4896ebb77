"""Find an export's files by their content, in a zip, in a folder, or beside one of them."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path, PurePosixPath

from device.sources.common.tally import ExportError
from device.sources.formats import lines
from device.sources.formats.members import Member
from device.sources.limits.zips import open_zip

MAX_LOOKED_AT = 200  # files, so that a folder of something else is refused quickly
_TEXT_SUFFIXES = ("", ".txt", ".tsv", ".csv", ".json", ".jsonl", ".gz")

Recogniser = Callable[[bytes], bool]  # recognises a format from a file's first bytes


def openings_inside(path: Path) -> tuple[bytes, ...]:
    with ExitStack() as stack:
        members = list(_text_files(path, stack).values())
        return tuple(map(opening_of, members[:MAX_LOOKED_AT]))


def opening_of(member: Member) -> bytes:
    """The member's first bytes, or b"" if it cannot be read: it may not be needed."""
    try:
        return next(member.pieces(lambda size: None), b"")
    except ExportError:
        return b""


def one_file(path: Path, is_it: Recogniser, stack: ExitStack) -> Member:
    """The file itself or, in a zip, the one member that `is_it` recognises."""
    if not is_zip(path):
        return _on_disk(path)
    members = list(_text_files(path, stack).values())[:MAX_LOOKED_AT]
    found = [member for member in members if is_it(opening_of(member))]
    if len(found) != 1:
        raise ExportError(f"cannot import {path}: it holds {len(found)} exports; unpack it")
    return found[0]


def files_like(path: Path, wanted: Mapping[str, Recogniser], stack: ExitStack) -> dict[str, Member]:
    """The wanted files by their published names, all from one folder so editions never mix."""
    if path.is_dir() or is_zip(path):
        folders: dict[PurePosixPath, dict[str, Member]] = defaultdict(dict)
        for inside, member in _text_files(path, stack).items():
            folders[inside.parent][inside.name] = member
        # The top folder comes first, and then the last by name.
        order = sorted(folders, key=lambda each: (not each.parts, each), reverse=True)
        found = (_chosen(folders[folder], wanted) for folder in order)
        return max(found, key=len, default={})
    with lines.explained(path):
        beside = {file.name: _on_disk(file) for file in path.parent.iterdir() if _is_text(file)}
    given = _chosen({path.name: _on_disk(path)}, wanted)
    beside.pop(path.name, None)
    return _chosen(beside, wanted) | given


def is_zip(path: Path) -> bool:
    with lines.explained(path), path.open("rb") as file:
        return file.read(4).startswith(lines.ZIP_MARKS)


def _chosen(files: Mapping[str, Member], wanted: Mapping[str, Recogniser]) -> dict[str, Member]:
    """Finds each wanted file by name, or else by content if exactly one file fits."""
    chosen = {}
    for name, is_it in wanted.items():
        alike = [member for each, member in files.items() if each.casefold() == name.casefold()]
        if not alike:
            members = list(files.values())[:MAX_LOOKED_AT]
            alike = [member for member in members if is_it(opening_of(member))]
        if len(alike) == 1:
            chosen[name] = alike[0]
    return chosen


def _text_files(path: Path, stack: ExitStack) -> dict[PurePosixPath, Member]:
    with lines.explained(path):
        if path.is_dir():
            files = filter(_is_text, (*sorted(path.glob("*")), *sorted(path.glob("*/*"))))
            return {PurePosixPath(file.relative_to(path)): _on_disk(file) for file in files}
        archive = stack.enter_context(open_zip(path))
        return {
            PurePosixPath(entry.filename): Member(
                entry.file_size, partial(lines.member_lines, archive, entry.filename)
            )
            for entry in archive.infolist()
            if not entry.is_dir() and PurePosixPath(entry.filename).suffix.lower() in _TEXT_SUFFIXES
        }


def _on_disk(file: Path) -> Member:
    return Member(file.stat().st_size, partial(lines.file_lines, file))


def _is_text(file: Path) -> bool:
    return file.suffix.lower() in _TEXT_SUFFIXES and file.is_file()
