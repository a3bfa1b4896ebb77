"""The text of a small file, in whichever encoding it was saved."""

import re
from pathlib import Path

from device.data.import_warnings import Concern, warn
from device.data.jobs import Trouble
from device.errors import BladeError
from device.sources.formats.encoding import BYTE_ORDER_MARKS
from device.sources.limits.refusal import UnusableError, damaged, too_large
from device.sources.sheets.code_pages import CODE_PAGES, likeliest_code_page

MAX_MEGABYTES = 20
_CONTROLS = re.compile("[\x01-\x08\x0e-\x19]")
_MAX_CONTROLS = 0.02  # of the characters; random bytes have four times as many
_NOT_TEXT = {
    b"PK\x03\x04": (
        Trouble.DAMAGED_FILE,
        "a zip file or a document that is cut short; copy it again",
    ),
    b"\xd0\xcf\x11\xe0": (
        Trouble.OTHER_DOCUMENT,
        "an old or locked Office file; save it as CSV or xlsx, or as plain text",
    ),
    b"%PDF-": (Trouble.PDF_FILE, "a PDF file; save it as plain text or CSV"),
    b"\x89PNG": (Trouble.PICTURE_FILE, "a picture, not text"),
    b"\xff\xd8\xff": (Trouble.PICTURE_FILE, "a picture, not text"),
    b"bplist0": (Trouble.OTHER_DOCUMENT, "a web archive or a property list; save it as plain text"),
    b"\x1f\x8b": (Trouble.PACKED_FILE, "a gzip file, but no product export; unpack it"),
}


def read_text(path: Path, encoding: str | None = None) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_MEGABYTES * 2**20 + 1)
        if len(data) > MAX_MEGABYTES * 2**20:
            raise too_large(f"it is larger than the limit of {MAX_MEGABYTES} MB")
        for mark, (trouble, kind) in _NOT_TEXT.items():
            if data.startswith(mark):
                raise UnusableError(trouble, f"it is {kind}")
        text = data.decode(encoding or _guess_encoding(path, data))
        if "\0" in text:
            raise damaged("it holds a NUL byte, so it is damaged or not a text file")
        if len(_CONTROLS.findall(opening := text[:4096])) > 1 + len(opening) * _MAX_CONTROLS:
            raise damaged("it is not a text file")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        cause = f"line {line} is not {error.encoding} text; name its encoding with --encoding"
        raise UnusableError(Trouble.UNKNOWN_ENCODING, f"cannot import {path}: {cause}") from error
    except (OSError, ValueError, LookupError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise BladeError(f"cannot import {path}: {cause}") from error
    return text.lstrip("\ufeff").rstrip("\x1a")


def _guess_encoding(path: Path, data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    # One damaged byte in UTF-8, or a script that is not Latin, must fail rather than be garbled.
    as_utf8 = data.decode(errors="replace")
    unsound = as_utf8.count("\ufffd")
    sound = len(re.findall("[^\x00-\x7f\ufffd]", as_utf8))
    if sound >= unsound or b"\0" in data or _is_not_latin(data):
        return "utf-8"
    code_page = likeliest_code_page(data)
    guess = f"{path} is not UTF-8: read as {CODE_PAGES[code_page]}"
    warn(Concern.ENCODING_GUESSED, f"{guess}. If that is wrong, use --encoding.", name=code_page)
    return code_page


def _is_not_latin(data: bytes) -> bool:
    """Whether most non-ASCII bytes come in runs of four or more, as in Greek or Cyrillic."""
    in_runs = sum(map(len, re.findall(b"[\x80-\xff]{4,}", data)))
    return in_runs > len(re.findall(b"[\x80-\xff]", data)) / 2
