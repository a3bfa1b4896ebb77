"""The cheapest symbol strings that obey a layout's mirror patterns and check digit.

This is the running-parity Viterbi search of BLaDE 3.4 and CRV 2.5, extended to the k best
strings, to both directions, and to costs between neighbouring symbols (which blur creates).
"""

from functools import cache

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import MIRRORED, SYMBOLS, Layout


def best_valid(
    layout: Layout, costs: Floats, pair_costs: Floats | None = None, count: int = 2
) -> tuple[Ints, Doubles]:
    """The `count` cheapest valid strings and their costs, cheapest first.

    `costs` is indexed [digit, symbol] and `pair_costs` [digit, its symbol, the next symbol].
    """
    if pair_costs is None:
        pair_costs = np.zeros((layout.digits - 1, SYMBOLS, SYMBOLS), np.float32)
    return _search(costs, pair_costs, *_rule_tables(layout), True, count)


def best_misprints(
    layout: Layout, costs: Floats, pair_costs: Floats, count: int
) -> tuple[Ints, Doubles]:
    """Like `best_valid`, for strings that obey a mirror pattern but fail the check."""
    return _search(costs, pair_costs, *_rule_tables(layout), False, count)


def confident_string(layout: Layout, costs: Floats, margin: float) -> Ints | None:
    """The best valid string, or None unless it passes the two tests of BLaDE 3.4.

    It must beat the runner-up by `margin`, and correct at most one digit.
    """
    strings, totals = best_valid(layout, costs)
    corrected = np.count_nonzero(strings[0] != costs.argmin(axis=1))
    best: Ints = strings[0]
    return best if totals[1] > totals[0] + margin and corrected <= 1 else None


@cache
def _rule_tables(layout: Layout) -> tuple[Ints, Ints, Ints]:
    """For each rule and direction: [place, digit] -> symbol or -1; weights; the starting sum."""
    symbols, weights, hidden = [], [], []
    for rule in layout.rules:
        mirrors = np.array(list(map(int, rule.mirrors)))
        allowed = np.ones((layout.digits, 10), bool)
        allowed[-1] = [str(digit) in rule.last_digits for digit in range(10)]
        for backwards in layout.directions:
            order = slice(None, None, -1 if backwards else 1)
            table = np.arange(10) + MIRRORED * (mirrors ^ backwards)[:, None]
            symbols.append(np.where(allowed, table, -1)[order])
            weights.append(list(map(int, rule.weights))[order])
            hidden.append(rule.hidden)
    return np.array(symbols), np.array(weights), np.array(hidden)


@kernel
def _search(
    costs: Floats,
    pair_costs: Floats,
    symbols: Ints,
    weights: Ints,
    hidden: Ints,
    valid: bool,
    count: int,
) -> tuple[Ints, Doubles]:
    """The k best strings and their costs, by Viterbi with branch and bound.

    A cost ceiling prunes nearly every path, and is raised until `count` strings are under it.
    """
    rules, places, _ = symbols.shape
    to_go = np.empty((rules, places, 10))
    bounds = np.empty(rules)
    for rule in range(rules):
        bounds[rule] = _costs_to_go(costs, pair_costs, symbols[rule], to_go[rule])
    strings = np.zeros((count, places), np.int64)
    totals = np.empty(count)
    for headroom in (8.0, 20.0, 45.0, 100.0, 200.0, 500.0, np.inf):
        totals[:] = ceiling = bounds.min() + headroom
        for rule in range(rules):
            if bounds[rule] < totals[-1]:
                _viterbi(
                    costs,
                    pair_costs,
                    symbols[rule],
                    weights[rule],
                    hidden[rule],
                    valid,
                    to_go[rule],
                    strings,
                    totals,
                )
        if totals[-1] < ceiling:
            break
    return strings, totals


@kernel
def _costs_to_go(costs: Floats, pair_costs: Floats, symbols: Ints, to_go: Doubles) -> float:
    """Backward DP: fills in the least cost after each [place, digit], ignoring the check digit.

    Returns the least total, which is a lower bound for this rule.
    """
    places = len(symbols)
    to_go[:] = np.inf
    to_go[places - 1] = 0.0
    least = np.inf
    for place in range(places - 1, -1, -1):
        for digit in range(10):
            symbol = symbols[place, digit]
            if symbol < 0:
                continue
            onward = costs[place, symbol] + to_go[place, digit]
            if place == 0:
                least = min(least, onward)
                continue
            for before in range(10):
                pair = pair_costs[place - 1, symbols[place - 1, before], symbol]
                to_go[place - 1, before] = min(to_go[place - 1, before], onward + pair)
    return least


@kernel
def _viterbi(
    costs: Floats,
    pair_costs: Floats,
    symbols: Ints,
    weights: Ints,
    hidden: int,
    valid: bool,
    to_go: Doubles,
    strings: Ints,
    totals: Doubles,
) -> None:
    """Merge one rule's best strings into `strings` and `totals` (BLaDE equations 19-22).

    A state is the running sum and the last digit. A path is its digits, packed in decimal.
    """
    places, count = len(symbols), len(totals)
    cost = np.full((places + 1, 100, count), np.inf)
    path = np.zeros((places + 1, 100, count), np.int64)
    cost[0, hidden * 10, 0] = 0.0
    for place in range(places):
        for state in range(100):
            if cost[place, state, 0] == np.inf:
                continue
            for digit in range(10):
                symbol = symbols[place, digit]
                if symbol < 0:
                    continue
                step = costs[place, symbol]
                if place:
                    step += pair_costs[place - 1, symbols[place - 1, state % 10], symbol]
                after = (state // 10 + weights[place] * digit) % 10 * 10 + digit
                limit = totals[-1] - to_go[place, digit]
                for rank in range(count):
                    total = cost[place, state, rank] + step
                    if not total < min(cost[place + 1, after, count - 1], limit):
                        break
                    slot = count - 1
                    while slot > 0 and cost[place + 1, after, slot - 1] > total:
                        cost[place + 1, after, slot] = cost[place + 1, after, slot - 1]
                        path[place + 1, after, slot] = path[place + 1, after, slot - 1]
                        slot -= 1
                    cost[place + 1, after, slot] = total
                    path[place + 1, after, slot] = path[place, state, rank] * 10 + digit
    first, last = (0, 10) if valid else (10, 100)  # The first ten states have a sum of 0.
    for state in range(first, last):
        for rank in range(count):
            _insert(cost[places, state, rank], path[places, state, rank], symbols, strings, totals)


@kernel
def _insert(total: float, digits: int, symbols: Ints, strings: Ints, totals: Doubles) -> None:
    """Inserts a path into the sorted k-best list, if it is cheap enough."""
    if not total < totals[-1]:
        return
    slot = len(totals) - 1
    while slot > 0 and totals[slot - 1] > total:
        totals[slot] = totals[slot - 1]
        for place in range(len(symbols)):
            strings[slot, place] = strings[slot - 1, place]
        slot -= 1
    totals[slot] = total
    for place in range(len(symbols) - 1, -1, -1):
        strings[slot, place] = symbols[place, digits % 10]
        digits //= 10
