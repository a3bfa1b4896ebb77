"""The records of a JSON file of any size, one at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any

from device.sources.limits.refusal import damaged, too_large

MAX_RECORD_LENGTH = 4 * 2**20  # characters
_NOT_SPACE = re.compile(r"[^\s\x1a]")
_LIST_KEYS = ("results", "records")
_DECODER = json.JSONDecoder(strict=False)


def records_in(pieces: Iterator[str]) -> Iterator[Any]:
    """Yields the records of a JSON array, of an object's `results` or `records`, or of JSONL.

    Raises EOFError if the text is cut short, and ValueError if it is damaged.
    """
    text = _Text(pieces)
    while mark := text.peek():
        if mark == "[":
            yield from _items(text)
        else:
            yield from _object(text)


def _items(text: "_Text") -> Iterator[Any]:
    text.take("[")
    if text.peek() == "]":
        text.take("]")
        return
    yield text.value()
    while text.take(",]") == ",":
        yield text.value()


def _object(text: "_Text") -> Iterator[Any]:
    """Yields the records in the object's list or, if it has none, the object itself."""
    fields, has_list, length = {}, False, 0
    text.take("{")
    while text.peek() != "}":
        start = text.place()
        key = str(text.value())
        text.take(":")
        if key in _LIST_KEYS and text.peek() == "[":
            has_list = True
            yield from _items(text)
        else:
            fields[key] = text.value()
            if (length := length + text.place() - start) > MAX_RECORD_LENGTH:
                raise too_large(
                    f"a record is longer than the limit of {MAX_RECORD_LENGTH // 2**20} MB"
                )
        if len(fields) > 1000:
            raise ValueError("it is JSON, but not a list of records")
        if text.peek() != "}":
            text.take(",")
    text.take("}")
    if not has_list:
        yield fields


class _Text:
    def __init__(self, pieces: Iterator[str]) -> None:
        self._pieces, self._text, self._at, self._lines_dropped = pieces, "", 0, 0
        self._characters_dropped = 0

    def place(self) -> int:
        """How many characters have been taken."""
        return self._characters_dropped + self._at

    def peek(self) -> str:
        """The next character that is no space, or nothing at the end."""
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._read_more():
                return ""
        self._at = found.start()
        return found[0]

    def take(self, marks: str) -> str:
        if not (mark := self.peek()):
            raise EOFError
        if mark not in marks:
            raise damaged(f"its JSON is damaged on line {self._line_of(self._at)}")
        self._at += 1
        return mark

    def value(self) -> Any:
        if not self.peek():
            raise EOFError
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                self._read_more_or_fail(error)
                continue
            # A number at the very end may go on in the next piece.
            may_go_on = isinstance(value, int | float) and len(self._text) - end < 3
            if not (may_go_on and self._read_more()):
                self._at = end
                return value

    def _read_more_or_fail(self, error: json.JSONDecodeError) -> None:
        line = self._line_of(error.pos)
        is_at_the_end = error.msg.startswith("Unterminated") or len(self._text) - error.pos < 16
        if not is_at_the_end or self._text.startswith(("]", "}"), error.pos):
            raise damaged(f"its JSON is damaged on line {line}") from error
        if len(self._text) - self._at > MAX_RECORD_LENGTH:
            limit = MAX_RECORD_LENGTH // 2**20
            raise too_large(f"a record on line {line} is longer than the limit of {limit} MB")
        if not self._read_more():
            raise EOFError from error

    def _read_more(self) -> bool:
        piece = next(filter(None, self._pieces), "")
        if piece:
            self._lines_dropped += self._text.count("\n", 0, self._at)
            self._characters_dropped += self._at
            self._text, self._at = self._text[self._at :] + piece, 0
        return bool(piece)

    def _line_of(self, place: int) -> int:
        return 1 + self._lines_dropped + self._text.count("\n", 0, place)
