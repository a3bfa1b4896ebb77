"""Symbols as zxing-cpp finds them. It is never asked for the EAN and UPC that BLaDE reads."""

from dataclasses import dataclass

import numpy as np
import zxingcpp
from zxingcpp import BarcodeFormat as Format

from blade_core import Region
from blade_core.image.arrays import Gray
from device.pipeline.zxing import completeness

MIN_SIDE = 16  # pixels; zxing-cpp has nothing to find in less
MATRIX = {Format.QRCode: "QR Code", Format.DataMatrix: "DataMatrix", Format.Aztec: "Aztec"}
LINEAR = {
    Format.DataBar: "DataBar",
    Format.Code128: "Code 128",
    Format.Code39: "Code 39",
    Format.Code93: "Code 93",
    Format.Codabar: "Codabar",
    Format.ITF: "ITF",
    Format.UPCE: "UPC-E",
}
_STACKED = (Format.DataBarStk, Format.DataBarStkOmni)
_IN_HALVES = (Format.DataBar, Format.DataBarOmni, *_STACKED)
_VARIANTS = {Format.Code32: "Code 32", Format.UPCE: "UPC-E"}


@dataclass(frozen=True)
class Symbol:
    symbology: str
    content: str  # exactly, with any control characters
    text: str  # as it would be printed for people
    is_gs1: bool
    region: Region

    @property
    def is_matrix(self) -> bool:
        return self.symbology in MATRIX.values()


def find(gray: Gray, formats: dict[Format, str], try_rotate: bool = True) -> list[Symbol]:
    if min(gray.shape) < MIN_SIDE:
        return []
    symbols = []
    for found in zxingcpp.read_barcodes(gray, tuple(formats), try_rotate=try_rotate):
        name = _VARIANTS.get(found.format) or formats.get(found.symbology)
        if name is None or found.format == Format.AztecRune:  # Aztec runes are often false reads.
            continue
        if found.format in _IN_HALVES and not _is_one_label(gray, found):
            continue
        is_gs1 = found.content_type == zxingcpp.ContentType.GS1
        content = _content(found)
        text = found.text if is_gs1 and found.text else content
        symbols.append(Symbol(name, content, text, is_gs1, _across(found)))
    return symbols


def _is_one_label(gray: Gray, found: zxingcpp.Barcode) -> bool:
    at = found.position
    corners = [
        (each.x, each.y) for each in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
    ]
    return completeness.is_one_label(gray, np.array(corners, np.float32), found.format in _STACKED)


def _content(found: zxingcpp.Barcode) -> str:
    if found.format == Format.UPCE:
        return str(found.extra["UPCE"])
    try:
        return bytes(found.bytes).decode()
    except UnicodeDecodeError:
        return bytes(found.bytes).decode("latin-1")


def _across(found: zxingcpp.Barcode) -> Region:
    at = found.position
    sides = (at.top_left, at.bottom_left), (at.top_right, at.bottom_right)
    start, end = (((upper.x + lower.x) / 2, (upper.y + lower.y) / 2) for upper, lower in sides)
    return Region(start, end, score=1.0)
