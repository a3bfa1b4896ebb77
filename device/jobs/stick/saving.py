"""Write a new file to a stick. Each has the next free number, so that nothing is overwritten."""

import errno
import os
import re
import secrets
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from device.data.catalog.lookup import Catalog
from device.data.countries import country_code
from device.data.jobs import Document, Saved, Trouble
from device.data.settings import salvage_settings
from device.errors import BladeError
from device.jobs.serving import JobError
from device.sources.household.backup import write_backup
from device.sources.household.unknown_sheet import still_unknown, write_unknown_sheet

UNKNOWN_SCANS, STICKERS = "BLaDE unknown scans", "BLaDE stickers"
_NAMES = {
    Document.BACKUP: ("BLaDE backup", ".zip"),
    Document.UNKNOWN_SCANS: (UNKNOWN_SCANS, ".csv"),
    Document.STICKERS: (STICKERS, ".pdf"),
}
_USE_LETTER_PAPER = ("US", "CA", "MX", "CL", "CO", "CR", "GT", "PA", "PH", "PR", "VE")
_TROUBLES = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), Trouble.STICK_FULL),
    **dict.fromkeys((errno.EROFS, errno.EACCES, errno.EPERM), Trouble.STICK_READ_ONLY),
}


def save(document: Document, top: Path, folder: Path) -> Saved:
    """Saves a document to the stick.

    It is built in a temporary folder first, to tell the scanner's faults from the stick's.
    """
    stem, suffix = _NAMES[document]
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, f"made{suffix}")
        try:
            is_whole = _make(document, made, folder)
        except JobError:
            raise
        except (BladeError, OSError) as error:
            raise JobError(Trouble.OWN_DATA, str(error)) from error
        try:
            target = top / f"{stem} {_next_number(top, stem)}{suffix}"
            _copy(made, target)
        except OSError as error:
            trouble = _TROUBLES.get(error.errno or 0, Trouble.STICK_NOT_WRITTEN)
            raise JobError(trouble, f"cannot write to the stick: {error.strerror}") from error
    return Saved(target.stem, is_whole)


def _make(document: Document, path: Path, folder: Path) -> bool:
    """Writes the document to `path`. Returns False if a damaged part had to be left out."""
    catalog = Catalog(folder)
    if document is Document.BACKUP:
        return write_backup(path, catalog.own.belongings(), folder)
    if document is Document.UNKNOWN_SCANS:
        if not (scans := still_unknown(catalog)):
            raise JobError(Trouble.NO_UNKNOWN_SCANS)
        write_unknown_sheet(path, scans)
        return True
    from device.data.catalog.stickers import PAPERS, make_stickers

    country = salvage_settings(folder)[0].country
    paper = PAPERS["letter" if country and country_code(country) in _USE_LETTER_PAPER else "a4"]
    make_stickers(path, paper.labels, paper, catalog.own)
    return True


def _next_number(top: Path, stem: str) -> int:
    numbered = re.compile(rf"{re.escape(stem)} ([0-9]{{1,9}})\.", re.IGNORECASE)
    found = (numbered.match(path.name) for path in top.iterdir())
    return 1 + max((int(each[1]) for each in found if each), default=0)


def _copy(source: Path, target: Path) -> None:
    """Copies under a hidden name and then renames, so half a backup never passes for one."""
    draft = target.with_name(f".blade-{secrets.token_hex(4)}.part")
    try:
        with source.open("rb") as made, draft.open("xb") as file:
            shutil.copyfileobj(made, file)
            file.flush()
            os.fsync(file.fileno())
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, "its name is taken")
        draft.rename(target)
        top = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(top)
        finally:
            os.close(top)
    finally:
        with suppress(OSError):
            draft.unlink()
