"""Printable barcodes for things that have none."""

import secrets
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from blade_core.layouts import encode
from blade_core.symbology import Symbology, check_digit
from device.data.catalog.own import Belongings, OwnData
from device.data.catalog.store_codes import STICKER_PREFIX
from device.data.storage.files import replacing
from device.errors import BladeError

DPI = 300
MODULE_PX = 5  # 0.42 mm: a whole number of printer dots, and larger than usual for shaky hands
BAR_SHARE = 0.62  # of a label's height


@dataclass(frozen=True)
class Paper:
    """A common sheet of sticky labels, centred on the page. Lengths are in millimetres."""

    page: tuple[float, float]
    pitch: tuple[float, float]
    columns: int
    rows: int

    @property
    def labels(self) -> int:
        return self.columns * self.rows


PAPERS = {
    "a4": Paper((210, 297), (66.04, 38.1), 3, 7),
    "letter": Paper((215.9, 279.4), (69.85, 25.4), 3, 10),
}


def make_stickers(path: Path, count: int, paper: Paper, own: OwnData) -> list[str]:
    """Save a PDF, or one page as PNG, of codes that were never used. Returns their GTINs."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("pdf", "png"):
        raise BladeError(f"cannot write {path}: its name must end in .pdf or .png")
    if kind == "png" and count > paper.labels:
        raise BladeError(f"a PNG holds one page of {paper.labels} stickers; use a .pdf")
    gtins = _unused(count, own)
    starts = range(0, count, paper.labels)
    first, *rest = (_page(gtins[start : start + paper.labels], paper) for start in starts)
    with replacing(path) as draft:
        first.save(draft, kind, dpi=(DPI, DPI), save_all=bool(rest), append_images=rest)
        own.merge(Belongings(stickers=gtins))
    return gtins


def _unused(count: int, own: OwnData) -> list[str]:
    """New random GTINs. Random, so that two scanners' sheets, or old ones, do not clash."""
    gtins: set[str] = set()
    while len(gtins) < count:
        body = f"{STICKER_PREFIX}{secrets.randbelow(10**10):010}"
        entry = own.look_up(body + check_digit(body))
        if not (entry.known or entry.is_sticker):
            gtins.add(entry.gtin)
    return sorted(gtins)


def _page(gtins: list[str], paper: Paper) -> Image.Image:
    width, height, across, down = (mm * DPI / 25.4 for mm in (*paper.page, *paper.pitch))
    page = Image.new("1", (round(width), round(height)), 1)
    pen, font = ImageDraw.Draw(page), ImageFont.load_default(40)
    for place, gtin in enumerate(gtins):
        row, column = divmod(place, paper.columns)
        middle = round(width / 2 + (column - (paper.columns - 1) / 2) * across)
        top = round(height / 2 + (row - paper.rows / 2 + 0.12) * down)
        bottom = top + round(BAR_SHARE * down)
        edges = encode(Symbology.UPC_A, gtin[2:]) * MODULE_PX
        for left, right in (edges + middle - edges[-1] // 2).reshape(-1, 2).tolist():
            pen.rectangle((left, top, right - 1, bottom), 0)
        pen.text((middle, bottom + 12), gtin[2:], 0, font, anchor="mt")
    return page
