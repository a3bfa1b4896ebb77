"""What `read_print` returns."""

from dataclasses import dataclass

from blade_core.text.dates.results import PrintedDate
from blade_core.text.ocr.boxes import Corners


@dataclass(frozen=True)
class Line:
    text: str
    corners: Corners  # in pixels, clockwise from the top left of the text
    confidence: float  # from 0 to 1


@dataclass(frozen=True)
class Page:
    """The print in one frame. None of it identifies a product, and some may have been missed."""

    headline: str = ""  # the brand and name in at most twelve words; "" if nothing is sure enough
    lines: tuple[Line, ...] = ()  # in reading order
    paragraphs: tuple[str, ...] = ()  # the same text, with broken words mended
    # Where the top of the print points, in degrees clockwise from the top of the frame.
    up: float | None = None
    date: PrintedDate | None = None  # the last day, or failing that the production date

    @property
    def text(self) -> str:
        return "\n".join(self.paragraphs)
