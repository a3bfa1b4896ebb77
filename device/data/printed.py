"""Requests to the OCR stage, and its results. OCR text is quoted; it never identifies a product.

Recordings store these by their fields' names, so only add fields, with defaults.
"""

import calendar
import datetime
from dataclasses import dataclass
from enum import StrEnum


class Wanted(StrEnum):
    """Stored in recordings, so never rename."""

    # the largest text and the pack's side; or the digits under an unread barcode
    HEADLINE = "headline"
    BESIDE_CODE = "beside code"  # the date, and perhaps the headline, where a code was just read
    PLACING = "placing"  # only how well the text is framed
    PAGE = "page"  # all the text


@dataclass(frozen=True)
class OcrRequest:
    wanted: Wanted
    date_order: str = "DMY"
    with_headline: bool = False  # for BESIDE_CODE, like the next two
    with_date: bool = False
    code_ends: tuple[tuple[float, float], tuple[float, float]] | None = None  # in pixels
    with_lot: bool = False  # for BESIDE_CODE, where a recall names lots


@dataclass(frozen=True)
class DateInPrint:
    date: str  # 2027-03-01, 2027-03, or --03-01 with no year
    kind: str  # use by, best before, sell by, made, or date if the pack does not say
    taken_as: str = ""  # the order of its fields, such as DMY, if it could be read another way
    other_dates: tuple[str, ...] = ()  # what it would be in other orders, written like `date`

    @property
    def has_year(self) -> bool:
        return not self.date.startswith("--")

    @property
    def has_day(self) -> bool:
        return self.date.count("-") > 1

    @property
    def last_day(self) -> datetime.date:
        """The date, or its month's last day. With no year it is in 2000, so 29 February exists."""
        year, month, *day = map(int, self.date.replace("--", "2000-").split("-"))
        return datetime.date(year, month, day[0] if day else calendar.monthrange(year, month)[1])


@dataclass(frozen=True)
class Placing:
    """How well the text is framed and focused for OCR."""

    has_print: bool = False
    is_sharp: bool = False
    is_too_small: bool = False
    cut_edges: tuple[str, ...] = ()  # of left, right, top and bottom, as the frame is stored
    is_legible: bool = False  # It can be read, even if it is not sharp.

    @property
    def is_good(self) -> bool:
        return self.has_print and self.is_sharp and not (self.is_too_small or self.cut_edges)


@dataclass(frozen=True)
class Face:
    """One side of the pack. Directions are in degrees clockwise from the top of the frame."""

    number: int = 0  # the same whenever this side is seen again in a scan; 0 if it cannot be told
    is_at_rest: bool = False
    is_clear: bool = False  # The pack stands out from what is behind it.
    is_round: bool = False
    bars_at: float | None = None  # the direction of the edge at which part of a barcode shows
    off_to: tuple[float, float] | None = None  # if it is partly out of view: like a code's offset
    overfills: bool = False  # It runs out of the frame on opposite sides.
    is_read: bool = False  # OCR has run on it, so `up` and `has_table` are known.
    up: float | None = None
    has_table: bool = False  # of nutrition
    slim_towards: float | None = None  # the direction of one end, if it is long and narrow
    is_broad: bool = False
    is_a_disc: bool = False  # a can's end, or a round logo


@dataclass(frozen=True)
class OcrResult:
    wanted: Wanted
    headline: str = ""
    date: DateInPrint | None = None
    placing: Placing = Placing()
    paragraphs: tuple[str, ...] = ()
    face: Face | None = None
    lot: str = ""  # as printed after "Lot" or the like, if every character of it is sure
    off_pack: str = ""  # large print that is in view, but not on the barcode's pack
