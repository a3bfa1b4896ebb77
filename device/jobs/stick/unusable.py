"""Which of the files that cannot be imported the user is told of, and for what reason.

Photos, music and programs are ignored. A file that may be a list, a sheet or a backup is reported.
"""

from contextlib import suppress
from pathlib import Path, PurePosixPath

from device.data.jobs import Trouble
from device.errors import BladeError
from device.jobs.stick.contents import DOCUMENTS, TABLES, is_named_as_a_list, is_never_a_list
from device.jobs.stick.saving import STICKERS, UNKNOWN_SCANS
from device.sources.formats.members import paths_inside
from device.sources.limits.refusal import trouble_with_file

DATA = (*TABLES, ".gz", ".jsonl", ".ndjson")
_REPORTED_IF_FAULTY = (*DATA, ".json", ".zip", ".docx", ".odt", ".rtf", ".txt")
_UNREAD_FORMATS = {
    ".pdf": Trouble.PDF_FILE,
    **dict.fromkeys(
        (
            *(".doc", ".docm", ".dot", ".pages", ".wps", ".wpd", ".xps", ".oxps", ".gdoc"),
            *(".one", ".enex", ".eml", ".msg", ".mht", ".mhtml", ".webarchive", ".brf"),
        ),
        Trouble.OTHER_DOCUMENT,
    ),
    **dict.fromkeys(
        (".xls", ".xlsb", ".xlsm", ".ods", ".numbers", ".gsheet"), Trouble.OTHER_SPREADSHEET
    ),
    **dict.fromkeys((".7z", ".rar", ".tar", ".tgz", ".bz2", ".xz", ".zst"), Trouble.PACKED_FILE),
}
_PICTURES = (".jpg", ".jpeg", ".png", ".heic", ".webp", ".gif", ".bmp", ".tif", ".tiff")


def trouble_with(file: Path, error: Exception | None) -> Trouble | None:
    """The reason to report, or None to ignore the file. `error` is what reading it raised."""
    suffix = file.suffix.lower()
    if file.name.startswith(STICKERS) or is_never_a_list(file):
        return None
    if file.name.startswith(UNKNOWN_SCANS) and suffix in TABLES:
        reason = trouble_with_file(error)
        return None if reason is Trouble.NO_USABLE_ROW else reason  # Nobody has filled it in yet.
    if suffix in _UNREAD_FORMATS:
        return _UNREAD_FORMATS[suffix]
    is_named = is_named_as_a_list(file) or "backup" in file.name.lower()
    if suffix in _PICTURES:
        return Trouble.PICTURE_FILE if is_named else None
    if error and (is_named or suffix in _REPORTED_IF_FAULTY):
        return trouble_with_file(error) or Trouble.BAD_FILE
    if suffix == ".gz" or (suffix == ".zip" and _holds_data(file)):
        return Trouble.PACKED_FILE
    if suffix == ".zip" and "backup" in file.name.lower():
        return Trouble.DAMAGED_FILE
    if suffix in DATA:
        return Trouble.UNKNOWN_CONTENT
    if is_named:
        return Trouble.UNKNOWN_CONTENT if suffix in DOCUMENTS else Trouble.OTHER_DOCUMENT
    return None


def _holds_data(file: Path) -> bool:
    with suppress(BladeError):
        suffixes = {PurePosixPath(name).suffix.lower() for name in paths_inside(file)}
        return not suffixes.isdisjoint((*DATA, *DOCUMENTS, ".zip", ".json"))
    return False
