"""Open a zip file without trusting its directory, which has no checksum and may misstate sizes."""

import copy
import zipfile
from pathlib import Path

from device.data.jobs import Trouble
from device.sources.limits.refusal import UnusableError, damaged

# Python unpacks bzip2 and LZMA with no bound: a hundred bytes can become a gigabyte in one step.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_END_MARK, _MAX_END_BYTES = b"PK\x05\x06", 22 + 2**16  # the directory's last record, and a comment
_TOO_MANY_TO_COUNT = 0xFFFF
_PIECE_BYTES = 2**18


def open_zip(path: Path) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(path)
    if any(member.compress_type not in _BOUNDED_METHODS for member in archive.infolist()):
        archive.close()
        cause = "it is damaged, or zipped by an unusual method; unpack it, or zip it with Deflate"
        raise UnusableError(Trouble.PACKED_FILE, cause)
    return archive


def check_whole(archive: zipfile.ZipFile) -> None:
    """Check that no member has gone missing, and that each has its stated name, size and checksum.

    After that, a member can be read whole at the cost of its stated size. Limit those sizes first.
    """
    members = archive.infolist()
    if _stated_count(Path(archive.filename or "")) not in (len(members), _TOO_MANY_TO_COUNT):
        raise damaged("its list of files is damaged")
    for member in members:
        longer = copy.copy(member)
        longer.file_size += 1  # zipfile stops at the stated size, and would not see what follows.
        size = 0
        try:
            with archive.open(longer) as stream:
                while piece := stream.read(_PIECE_BYTES):
                    size += len(piece)
        except MemoryError:
            raise
        except Exception as error:  # Damaged headers and streams have many ways to fail.
            raise damaged(f"its file {member.filename[:80]!r} is damaged or locked") from error
        if size != member.file_size:
            raise damaged(f"its file {member.filename[:80]!r} is damaged: it has the wrong size")


def _stated_count(path: Path) -> int:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _MAX_END_BYTES))
        after_the_mark = file.read().rpartition(_END_MARK)[2]
    return int.from_bytes(after_the_mark[6:8], "little")
