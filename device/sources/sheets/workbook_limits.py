"""Refuse an outsize workbook from its raw bytes, which is far quicker than parsing it."""

import re
import zipfile
from collections.abc import Iterator

from device.data.import_warnings import Concern, warn
from device.errors import BladeError
from device.sources.limits.growth import check_unpacked
from device.sources.limits.refusal import too_large
from device.sources.limits.zips import check_whole

MEGABYTE = 2**20
MAX_UNPACKED_MB = 100
MAX_ROWS = 200_000
MAX_TEXTS = 500_000  # different ones, which a workbook keeps in one shared table
MAX_PART_MB = 2  # for what is parsed whole: a row, a shared text, the styles
MAX_CELL_BYTES = 256 * 1024  # Excel's own limit of 32,767 characters fits, however written.
MAX_WORKSHEETS = 200  # Each takes time to open, and all may name the same large part.
_PARSED_WHOLE = re.compile(r"(styles|workbook|theme\d*|core|custom|Types\])\.xml$|\.rels$")
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
_UNSAVED_RESULTS = (b"</f></c>", b"</f><v/>", b"</f><v />", b"</f><v></v>")


def check_limits(archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    unpacked = sum(member.file_size for member in members)
    if unpacked > MAX_UNPACKED_MB * MEGABYTE:
        raise too_large(f"it unpacks to more than the limit of {MAX_UNPACKED_MB} MB")
    for member in members:
        if re.search(r"worksheets/[^/]*\.xml$", member.filename):
            _check_worksheet(archive, member)
        elif member.filename.lower().endswith("sharedstrings.xml"):
            if sum(count for _, count in _chunks(archive, member, b"si")) > MAX_TEXTS:
                raise too_large(f"it has more than the limit of {MAX_TEXTS} different texts")
        elif _PARSED_WHOLE.search(member.filename) and member.file_size > MAX_PART_MB * MEGABYTE:
            raise too_large(
                f"its {member.filename} is larger than the limit of {MAX_PART_MB} MB; "
                "save it as CSV"
            )
    check_unpacked(unpacked, sum(member.compress_size for member in members))
    check_whole(archive)
    for name in archive.namelist():
        if (
            name.endswith("/workbook.xml")
            and len(_SHEET.findall(archive.read(name))) > MAX_WORKSHEETS
        ):
            raise too_large(f"it has more than the limit of {MAX_WORKSHEETS} worksheets")


def too_many_rows() -> BladeError:
    return too_large(f"a worksheet has more than the limit of {MAX_ROWS} rows")


def _check_worksheet(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    rows, lacks_results = 0, False
    for chunk, count in _chunks(archive, member, b"row"):
        rows += count
        if rows > MAX_ROWS:
            # Rows that are only formatted do not count.
            beyond = chunk.rsplit(b"<row", rows - MAX_ROWS)[1:]
            if any(b"</v>" in row or b"</t>" in row for row in beyond):
                raise too_many_rows()
        if not lacks_results and b"</f>" in chunk:
            lacks_results = any(mark in chunk for mark in _UNSAVED_RESULTS)
    if lacks_results:
        warn(Concern.FORMULAS_LEFT_OUT, "Formulas with no saved result are read as empty cells.")


def _chunks(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, tag: bytes
) -> Iterator[tuple[bytes, int]]:
    """The XML in pieces, each with the number of `tag` elements that start in it."""
    opener, since_last, cut_tag = b"", 0, b""
    with archive.open(member) as stream:
        while fresh := stream.read(MAX_CELL_BYTES):
            if len(fresh) == MAX_CELL_BYTES and b"<" not in fresh:
                raise too_large(f"a cell is larger than the limit of {MAX_CELL_BYTES // 1024} KB")
            whole, bracket, rest = fresh.rpartition(b"<")
            chunk, cut_tag = cut_tag + whole, bracket + rest
            if not opener and (first := re.search(rb"<(\w+:)?" + tag + rb"\b", chunk)):
                opener = first[0]  # Some writers put a prefix on every tag.
            count = chunk.count(opener) if opener else 0
            since_last = 0 if count else since_last + len(fresh)
            if since_last > MAX_PART_MB * MEGABYTE:
                raise too_large(f"a row or a cell is larger than the limit of {MAX_PART_MB} MB")
            yield chunk, count
