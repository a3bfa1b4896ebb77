"""Drops an Open Food Facts "quantity" that is really the serving size, as it often is."""

import re
from collections.abc import Collection
from functools import lru_cache

_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?) ?(fl\.? ?oz|[^\W\d]*)")
# Grams and millilitres are one unit here, because the database files many servings under the other.
_METRIC, _OUNCES = "g", "oz"
_SAME_UNIT = {
    **dict.fromkeys(("gr", "grm", "gm", "gram", "grams", "gramm", "grammes", "ml", "mlt"), _METRIC),
    **dict.fromkeys(("onz", "oza", "ounce", "ounces", "floz"), _OUNCES),
}
_ROUNDING = 0.1  # Quantities were rounded from servings: by this share, and by less than one.


def pack_size(quantity: str, serving: str, sold_in: Collection[str]) -> str:
    """`quantity`, or nothing if it is the serving."""
    if quantity and serving and _is_serving(quantity, serving, "united-states" in sold_in):
        return ""
    return quantity


@lru_cache(maxsize=1024)
def _is_serving(quantity: str, serving: str, is_american: bool) -> bool:
    stated = _amounts(quantity)
    if not stated:
        return False
    amount, unit = stated[0]
    for served, served_unit in _amounts(serving):
        if unit != served_unit and served_unit:
            continue
        if not served_unit and unit != _METRIC:
            continue
        if abs(amount - served) < min(1, _ROUNDING * served):
            return True
        # An American pack states ounces. Grams alone, up to about a serving, are an older serving.
        is_bare_metric = len(stated) == 1 and unit == _METRIC
        if is_american and is_bare_metric and amount < (1 + _ROUNDING) * served:
            return True
    return False


def _amounts(text: str) -> list[tuple[float, str]]:
    amounts = []
    for number, written in _AMOUNT.findall(text[:200].lower()):
        unit = written.replace(".", "").replace(" ", "")
        amounts.append((float(number.replace(",", ".")), _SAME_UNIT.get(unit, unit)))
    return amounts
