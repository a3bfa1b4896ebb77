"""Searches a stick breadth-first for files to import, within limits of depth, count and time."""

import itertools
import logging
import os
import re
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from device.data.import_warnings import collected
from device.data.jobs import Content, Find, Surveyed, Trouble, Unusable
from device.data.settings import salvage_settings
from device.errors import BladeError
from device.jobs.serving import JobError
from device.jobs.stick.contents import DOCUMENTS, content_of, is_named_as_a_list
from device.jobs.stick.unusable import DATA, trouble_with
from device.sources import all_exports
from device.sources.food import open_facts_jsonl
from device.sources.formats.lines import opening_of
from device.sources.household import own_backup
from device.sources.importing import recognise
from device.sources.kinds import Export, Topic, UnknownFile

MAX_DEPTH = 3  # folders down
MAX_ENTRIES, MAX_FINDS = 5000, 20
MAX_TABLES = 40  # in one folder, that are tried as parts of an export
MAX_SEARCH_S = 30.0
MAX_REASONS = 3  # unusable files that are named. Each takes about six seconds to say.
_WORTH_OPENING = (*DATA, *DOCUMENTS, ".zip", ".json", "")
_BESIDE_AN_EXPORT = (*DATA, ".txt", ".json", ".xls", ".pdf")  # its other tables, and its manual
_SYSTEM_FOLDERS = ("system volume information", "__macosx", "lost+found", "lost.dir", "recycler")

log = logging.getLogger(__name__)


def survey(tops: Mapping[str, Path], folder: Path) -> Surveyed:
    """Lists the importable and the unusable files. `tops` maps volumes to their mount points."""
    looking = _Survey(folder)
    waiting = deque((volume, top, top) for volume, top in tops.items())
    while waiting and looking.is_within_limits():
        volume, top, here = waiting.popleft()
        with collected():  # A file's warnings are given when it is imported.
            below = looking.look_in(volume, top, here)
        if len(here.relative_to(top).parts) < MAX_DEPTH:
            waiting.extend((volume, top, each) for each in below)
        elif below:
            looking.is_whole = False
    if not looking.has_read_a_folder:
        raise JobError(Trouble.STICK_UNREADABLE)
    finds = sorted(looking.finds, key=lambda find: list(Content).index(find.content))
    unusable = sorted(looking.unusable.items(), key=lambda each: not is_named_as_a_list(each[0]))
    reasons = [Unusable(_name_of(file), trouble) for file, trouble in unusable[:MAX_REASONS]]
    return Surveyed(tuple(finds), len(unusable), looking.is_whole, tuple(reasons))


class _Survey:
    def __init__(self, folder: Path) -> None:
        self.finds: list[Find] = []
        self.unusable: dict[Path, Trouble] = {}
        self.is_whole, self.has_read_a_folder = True, False
        self._check = salvage_settings(folder)[0].msi_check
        self._entries_left, self._deadline = MAX_ENTRIES, time.monotonic() + MAX_SEARCH_S

    def is_within_limits(self) -> bool:
        """Whether the limits allow more. If not, it marks the search as incomplete."""
        is_within_limits = len(self.finds) < MAX_FINDS and time.monotonic() < self._deadline
        self.is_whole &= is_within_limits
        return is_within_limits

    def look_in(self, volume: str, top: Path, here: Path) -> list[Path]:
        """Examines the files in the folder `here`, and returns its subfolders."""

        def add(content: Content, path: Path, export: Export | None = None) -> None:
            name = export.spoken_name if export and path == top else _name_of(path)
            within = os.fsencode(path.relative_to(top))
            source = int(export.source) if export else None
            is_recalls = export is not None and export.topic is Topic.RECALLS
            self.finds.append(Find(content, name, volume, within, source, is_recalls))

        files, folders = self._listing(here)
        exports = _exports_made_of(here, files)
        for export in exports:
            add(Content.EXPORT, here, export)
        for file in files:
            kind = None
            if file.suffix.lower() in _WORTH_OPENING:
                if not self.is_within_limits():
                    continue
                kind = self._kind_of(file, is_beside_an_export=bool(exports))
            if isinstance(kind, Content):
                add(kind, file)
            elif isinstance(kind, Export):
                if kind not in exports or file.suffix.lower() == ".zip":
                    add(Content.EXPORT, file, kind)
            elif (
                exports
                and file.suffix.lower() in _BESIDE_AN_EXPORT
                and not is_named_as_a_list(file)
            ):
                continue
            elif trouble := trouble_with(file, kind):
                self.unusable[file] = trouble
        return folders

    def _listing(self, folder: Path) -> tuple[list[Path], list[Path]]:
        """Its plain files, the newest first, and its folders. Links are never followed."""
        try:
            with os.scandir(folder) as listing:
                entries = list(itertools.islice(listing, self._entries_left + 1))
            if len(entries) > self._entries_left:
                self.is_whole = False
                entries.pop()
            self._entries_left -= len(entries)
            shown = sorted(filter(_is_shown, entries), key=lambda entry: entry.name)
            files = [each for each in shown if each.is_file(follow_symlinks=False)]
            files.sort(key=lambda entry: -entry.stat(follow_symlinks=False).st_mtime)
            folders = [each for each in shown if each.is_dir(follow_symlinks=False)]
        except OSError as error:
            log.warning("A folder on the stick cannot be read: %s.", error.strerror)
            return [], []
        self.has_read_a_folder = True
        return [Path(each) for each in files], [Path(each) for each in folders]

    def _kind_of(
        self, file: Path, is_beside_an_export: bool
    ) -> Content | Export | Exception | None:
        """What the file holds, or the exception that reading it raised."""
        try:
            kind = recognise(file)
            if isinstance(kind, Export) and not _only_opens_with_a_brace(file, kind):
                return kind
            if kind is own_backup.KIND:
                return Content.BACKUP
            return content_of(file, self._check, is_beside_an_export)
        except Exception as error:  # Whatever is wrong with one file, the others still count.
            log.info("%r", error)
            return error


def _exports_made_of(folder: Path, files: list[Path]) -> list[Export]:
    """The exports of several files that have been unzipped into this folder."""
    tables = [file for file in files if file.suffix.lower() in (".txt", ".csv")]
    openings = []
    for file in tables[:MAX_TABLES]:
        with suppress(BladeError):
            openings.append(opening_of(file))
    names = frozenset(file.name for file in tables)
    candidate = UnknownFile(folder, members=names, inner_openings=tuple(openings))
    return [export for export in all_exports() if tables and export.recognises(candidate)]


def _only_opens_with_a_brace(file: Path, export: Export) -> bool:
    """Whether it passed for Open Food Facts' JSONL only by its "{", as RTF and any JSON do."""
    return export is open_facts_jsonl.KIND and not re.search(rb'"(code|_id)"', opening_of(file))


def _is_shown(entry: os.DirEntry[str]) -> bool:
    """False for hidden and system entries: macOS `._` files, Office `~$` locks, recycle bins."""
    return not entry.name.startswith((".", "~$", "$")) and entry.name.lower() not in _SYSTEM_FOLDERS


def _name_of(path: Path) -> str:
    name = path.name if path.is_dir() else Path(path.name.removesuffix(".gz")).stem
    return os.fsencode(name).decode(errors="ignore")
