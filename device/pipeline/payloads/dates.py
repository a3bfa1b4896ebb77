"""The six-digit dates in GS1 and PPN codes."""

import calendar
import datetime
import re

from device.data.reads import PackDate
from hw.clock import EARLIEST_YEAR

MAX_YEARS_PAST = 49  # GS1 General Specifications 7.12: from 49 years ago to 50 years ahead


def pack_date(digits: str, is_use_by: bool, is_sell_by: bool = False) -> PackDate | None:
    """Parse YYMMDD, where day 00 means the whole month. None if there is no such date."""
    if not re.fullmatch("[0-9]{6}", digits):
        return None
    this_year = max(datetime.date.today().year, EARLIEST_YEAR)  # A Pi may think it is 1970.
    year, month, day = full_year(int(digits[:2]), this_year), int(digits[2:4]), int(digits[4:])
    try:
        last_day = datetime.date(year, month, day or calendar.monthrange(year, month)[1])
    except ValueError:
        return None
    return PackDate(last_day, is_use_by, whole_month=day == 0, is_sell_by=is_sell_by)


def full_year(two_digits: int, this_year: int) -> int:
    earliest = this_year - MAX_YEARS_PAST
    return earliest + (two_digits - earliest) % 100
