"""The text of a Word (docx) or OpenDocument (odt) file. Tabs part the cells of a table."""

import zipfile
from pathlib import Path
from typing import NoReturn
from xml.etree import ElementTree

from device.errors import BladeError
from device.sources.limits.refusal import damaged, too_large
from device.sources.limits.zips import open_zip

MAX_DOCUMENT_MB = 2  # of text and markup; 300 items take far less
_WORD_BODY, _OPEN_BODY = "word/document.xml", "content.xml"
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_OPEN_TEXT_KIND = b"application/vnd.oasis.opendocument.text"
_OPEN = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


class _WithoutEntities(ElementTree.TreeBuilder):
    """Refuses a DOCTYPE, to block entity expansion. No word processor writes one."""

    def doctype(self, name: str, public_id: str | None, system: str | None) -> NoReturn:
        raise ValueError("it declares a document type")


def document_text(path: Path) -> str | None:
    """The document's text, or None if the zip is neither docx nor odt."""
    try:
        with open_zip(path) as archive:
            names = archive.namelist()
            if _WORD_BODY in names:
                return _word_text(_parsed(archive, _WORD_BODY))
            if "mimetype" in names and _read(archive, "mimetype").startswith(_OPEN_TEXT_KIND):
                return _open_text(_parsed(archive, _OPEN_BODY))
            return None
    except BladeError as error:
        raise BladeError(f"cannot import {path}: {error}") from error
    except MemoryError:
        raise
    except Exception as error:  # Unpacking and parsing each have many ways to fail.
        raise damaged(f"cannot import {path}: the document is damaged ({error})") from error


def on_one_line(cell: str) -> str:
    return " ".join(cell.split())


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        content = member.read(MAX_DOCUMENT_MB * 2**20 + 1)
    if len(content) > MAX_DOCUMENT_MB * 2**20:
        raise too_large(f"it is over the limit of {MAX_DOCUMENT_MB} MB")
    return content


def _parsed(archive: zipfile.ZipFile, name: str) -> ElementTree.Element:
    parser = ElementTree.XMLParser(target=_WithoutEntities())
    return ElementTree.fromstring(_read(archive, name), parser)


def _word_text(element: ElementTree.Element) -> str:
    inner = "".join(map(_word_text, element))
    match element.tag.removeprefix(_WORD):
        case "t":
            return element.text or ""
        case "p" | "tr" | "br":
            return inner + "\n"
        case "tc":
            return on_one_line(inner) + "\t"
        case "tab":
            return "\t"
        case "pPr":
            style = element.find(f"{_WORD}pStyle")
            name = "" if style is None else style.get(f"{_WORD}val", "")
            return "# " if name.startswith(("Heading", "Title")) else ""
    return inner


def _open_text(element: ElementTree.Element) -> str:
    inner = (element.text or "") + "".join(_open_text(each) + (each.tail or "") for each in element)
    match element.tag.rpartition("}")[2]:
        case "h":
            return f"# {inner}\n"
        case "p" if element.get(f"{_OPEN}style-name") == "Title":
            return f"# {inner}\n"
        case "p" | "table-row" | "line-break":
            return inner + "\n"
        case "table-cell":
            return on_one_line(inner) + "\t"
        case "tab":
            return "\t"
        case "s":
            return " "
        case "annotation" | "tracked-changes":  # comments, and what has been deleted
            return ""
    return inner
