"""The plain text of a list, whichever program saved it. Tabs part the cells of a table."""

import re
import zipfile
from html.parser import HTMLParser
from pathlib import Path

from device.data.jobs import Trouble
from device.sources.limits.refusal import UnusableError, damaged, too_large
from device.sources.lists.word_processors import MAX_DOCUMENT_MB, document_text, on_one_line
from device.sources.sheets.text_file import read_text
from device.sources.sheets.workbook import read_workbook

_HTML = re.compile(r"<(!doctype html|html|body|meta|[uo]l|li|p|div|table|br|h\d)\b[^<>]*>", re.I)
_FOR_PROGRAMS = re.compile(
    r"""\s*(<\?xml|<\w+[^<>]*>\s*<|\{\s*["']|\[\s*["'{]|BEGIN:V|%!PS)"""
    r"|(.*\n){0,60}?(MIME-Version|Content-Type): "
)
_FRONT_MATTER = re.compile(r"\A---\s*\n(\w+:.*\n([ -] .*\n)*)+---")


def texts_of(path: Path, encoding: str | None) -> dict[str, str]:
    """The file's plain text by worksheet, or under "" if it is no workbook."""
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return {"": _without_markup(path, read_text(path, encoding))}
    if (text := document_text(path)) is not None:
        return {"": text}
    texts = {
        name: "\n".join("\t".join(on_one_line(cell) for cell in row) for row in grid)
        for name, grid in read_workbook(path).items()
    }
    _check_size(path, sum(len(text.strip()) for text in texts.values()))
    return texts


def _without_markup(path: Path, text: str) -> str:
    _check_size(path, len(text))
    if text.lstrip().startswith("{\\rtf"):
        return _rtf_text(path, text)
    if _HTML.search(text) and not re.match(r"(.*\n){0,60}?MIME-Version: ", text):
        page = _Page()
        page.feed(text)
        page.close()
        return "".join(page.pieces)
    if _FOR_PROGRAMS.match(text):
        cause = "it is mail or a program's data; save it as text"
        raise UnusableError(Trouble.OTHER_DOCUMENT, f"cannot import {path}: {cause}")
    return _FRONT_MATTER.sub(lambda found: "\n" * found[0].count("\n"), text)


def _rtf_text(path: Path, rtf: str) -> str:
    from striprtf.striprtf import rtf_to_text

    try:
        return str(rtf_to_text(rtf))  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, TypeError) as error:
        raise damaged(f"cannot import {path}: the RTF is damaged ({error})") from error


class _Page(HTMLParser):
    """Writes a web page as Markdown would: # before a heading, and [x] for a ticked box."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._unseen = self._in_cell = self._keeps_lines = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._note(tag, opens=True)
        if re.fullmatch("h[1-6]", tag):
            self.pieces.append("# ")
        elif tag == "input" and "checked" in dict(attrs):
            self.pieces.append("[x] ")

    def handle_endtag(self, tag: str) -> None:
        self._note(tag, opens=False)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.pieces.append(data if self._keeps_lines else re.sub(r"\s+", " ", data))

    def _note(self, tag: str, opens: bool) -> None:
        if tag in ("script", "style", "title"):
            self._unseen = opens
        elif tag in ("td", "th"):
            self.pieces.append("\t" if opens else "")
            self._in_cell = opens
        elif tag in ("tr", "table"):
            self.pieces.append("\n" if opens or tag == "table" else "")
            self._in_cell = False
        elif re.fullmatch("p|div|li|br|pre|[uod]l|d[td]|h[1-6]", tag):
            self.pieces.append(" " if self._in_cell else "\n")
            self._keeps_lines = opens and tag == "pre"


def _check_size(path: Path, size: int) -> None:
    if size > MAX_DOCUMENT_MB * 2**20:
        raise too_large(f"cannot import {path}: it is over the limit of {MAX_DOCUMENT_MB} MB")
