"""Decide the field order of a date such as 03/04/27."""

from collections.abc import Collection
from typing import NamedTuple

from blade_core.text.dates.forms import DateMention, Day
from blade_core.text.dates.results import SettledBy

# For each `date_order`, the orders that it implies for three fields and for two.
LOCAL_ORDERS = {"DMY": ("DMY", "DM", "MY"), "MDY": ("MDY", "MD", "MY"), "YMD": ("YMD", "MD", "YM")}
COMMONEST_FIRST = ("DMY", "YMD", "MDY", "MY", "DM", "MD", "YM")
MAX_SHELF_LIFE_MONTHS = 61  # of tins and medicines
# An earlier year is accepted where the local order gives it, but is not offered as an alternative.
# Otherwise nearly every date would have one: 14.03.27 could be from 2014.
MIN_RIVAL_YEAR = 2019


class Settled(NamedTuple):
    order: str
    by: SettledBy | None  # None if there was no choice
    others: tuple[Day, ...] = ()  # the dates that it could still mean


def settle(
    mention: DateMention,
    possible: Collection[str],
    legends: Collection[str],
    date_order: str,
    expects_a_month: bool = False,
) -> Settled | None:
    """The order, of those `possible`, and what chose it. None if the pack contradicts itself."""
    parses = mention.parses
    legends = [legend for legend in legends if len(legend) == mention.fields]
    if legends and len(set(parses.values())) > 1:
        if len(legends) > 1 or legends[0] not in possible:
            return None
        return Settled(
            legends[0], SettledBy.LEGEND if _rivals(parses, legends[0], parses) else None
        )
    preferred = (*LOCAL_ORDERS[date_order], *COMMONEST_FIRST)
    order = min(possible, key=preferred.index)
    if expects_a_month and "MY" in possible:
        # On milk, EXP MAR 05 is 5 March and not March 2005, so offer that too.
        others = _rivals(parses, "MY", possible) if parses["MY"].year < MIN_RIVAL_YEAR else ()
        return Settled("MY", SettledBy.CAPTION if _rivals(parses, "MY", parses) else None, others)
    if expects_a_month and not parses[order].year and not any(map(str.isalpha, mention.printed)):
        return None  # 25/08 may be a day and a month, or a year and a month.
    if not _rivals(parses, order, parses):
        return Settled(order, None)
    if not (others := _rivals(parses, order, possible)):
        return Settled(order, SettledBy.OTHER_DATE)
    is_local = order in LOCAL_ORDERS[date_order]
    return Settled(order, SettledBy.DATE_ORDER if is_local else SettledBy.CUSTOM, others)


def _rivals(parses: dict[str, Day], taken: str, orders: Collection[str]) -> tuple[Day, ...]:
    """The other dates that these orders give, but for those that are too old to be likely."""
    oldest = min(parses[taken].year or MIN_RIVAL_YEAR, MIN_RIVAL_YEAR)
    days = {parses[order] for order in orders} - {parses[taken]}
    return tuple(sorted(day for day in days if not day.year or day.year >= oldest))


def shelf_life_orders(earlier: DateMention, later: DateMention) -> list[str]:
    """The orders in which these could be one pack's production date and last day."""
    shared = (order for order in later.parses if order in earlier.parses)
    return [order for order in shared if _is_shelf_life(earlier.parses[order], later.parses[order])]


def _is_shelf_life(first: Day, last: Day) -> bool:
    months = 12 * (last.year - first.year) + last.month - first.month
    if not first.year:  # 28 DEC comes before 04 JAN.
        days = (31 * months + last.day - first.day) % (31 * 12)
        return 0 < days < 31 * 6
    return first < last and months <= MAX_SHELF_LIFE_MONTHS
