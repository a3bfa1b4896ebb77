"""Read an export that was saved again in another encoding, or with other line ends."""

import codecs
import io
from typing import IO, Any, cast

# The name of an error handler. A byte that is not UTF-8 is read as Windows-1252.
OR_WINDOWS = "blade-or-windows-1252"
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LOOK_AT = 2**16


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(OR_WINDOWS, _as_windows)


def decoded(line: bytes) -> str:
    return line.decode("utf-8", OR_WINDOWS)


def wide_encoding_of(opening: bytes) -> str | None:
    """The codec's name if the bytes are UTF-16, or UTF-32 with a byte order mark."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if opening.startswith(mark):
            return encoding
    low, high = opening[:200:2], opening[1:200:2]
    if high.count(0) > len(high) / 2 and 0 not in low:
        return "utf-16-le"
    if low.count(0) > len(low) / 2 and 0 not in high:
        return "utf-16-be"
    return None


def with_plain_lines(stream: IO[bytes]) -> IO[bytes]:
    """The stream, with UTF-16 or UTF-32 recoded to UTF-8, and bare CR line ends made LF."""
    opening = cast(io.BufferedReader, stream).peek(_LOOK_AT)[:_LOOK_AT]
    if encoding := wide_encoding_of(opening):
        return io.BufferedReader(_Recoded(stream, encoding, "utf-8"), 2**18)
    if opening.count(b"\r") > 2 * opening.count(b"\n"):
        return io.BufferedReader(_Recoded(stream, "latin-1", "latin-1"), 2**18)
    return stream


class _Recoded(io.RawIOBase):
    def __init__(self, stream: IO[bytes], encoding: str, new_encoding: str) -> None:
        letters = codecs.getincrementaldecoder(encoding)()
        self._decoder = io.IncrementalNewlineDecoder(letters, translate=True)
        self._stream, self._new_encoding, self._waiting = stream, new_encoding, b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._waiting:
            block = self._stream.read(_LOOK_AT)
            try:
                text = self._decoder.decode(block, final=not block)
            except UnicodeError as error:
                raise ValueError("it starts as UTF-16 text, but is damaged or cut short") from error
            self._waiting = text.encode(self._new_encoding)
            if not block:
                break
        given, self._waiting = self._waiting[: len(buffer)], self._waiting[len(buffer) :]
        buffer[: len(given)] = given
        return len(given)
