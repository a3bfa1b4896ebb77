"""What the date reader returns."""

from dataclasses import dataclass
from enum import StrEnum

DATE_ORDERS = ("DMY", "MDY", "YMD")


class DateKind(StrEnum):
    USE_BY = "use by"
    BEST_BEFORE = "best before"
    SELL_BY = "sell by"
    MADE = "made"
    DATE = "date"  # The pack does not say, so it may be any of the others.


class SettledBy(StrEnum):
    """What decided the field order of a date such as 03/04/27."""

    LEGEND = "legend"  # such as DD/MM/YY, printed on the pack
    OTHER_DATE = "other date"  # Only one order suits the production date as well.
    CAPTION = "caption"  # After EXP, two fields are a month and a year.
    DATE_ORDER = "date order"
    CUSTOM = "custom"  # The local order does not fit, so the commonest that does was taken.


@dataclass(frozen=True)
class PrintedDate:
    date: str  # 2027-03-01, 2027-03, or --03-01 with no year
    kind: DateKind
    printed: str
    order: str  # of the printed fields, as taken: DMY, MDY, YMD, DM, MD, MY or YM
    settled_by: SettledBy | None = None  # None if the order is unambiguous
    other_dates: tuple[str, ...] = ()  # what the other orders give, unless the pack rules them out

    @property
    def ambiguous(self) -> bool:
        return self.settled_by is not None


def check_date_order(date_order: str) -> None:
    if date_order not in DATE_ORDERS:
        choices = ", ".join(DATE_ORDERS)
        raise ValueError(f"there is no date order {date_order!r}; choose from {choices}")
