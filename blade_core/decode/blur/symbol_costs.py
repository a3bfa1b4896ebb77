"""The cost of replacing each digit with each other symbol, with the geometry fixed.

Changing one digit adds a small bump to the model. The squared error then splits into a unary term
for each digit and a pairwise one for neighbours, whose bumps overlap, so Viterbi can minimise it.
"""

import math

import numpy as np

from blade_core.decode.blur import model
from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import WIDTHS, Layout

INNER_EDGES: Ints = np.ascontiguousarray(np.cumsum(WIDTHS, axis=1)[:, :3])


def symbol_costs(
    layout: Layout,
    blur_offsets: Doubles,
    theta: Doubles,
    symbols: Ints,
    residual: Floats,
    gain: Floats,
    weights: Floats,
) -> tuple[Floats, Floats]:
    """Costs [digit, symbol] and [digit, symbol, next symbol], in nats above `symbols`."""
    spill = 2.5 * math.exp(theta[model.BLUR] + blur_offsets.max()) - 2
    starts = theta[model.KNOTS + layout.digit_parts]
    ends = theta[model.KNOTS + layout.digit_parts + 1]
    size = min(int((ends - starts).max() + 2 * spill + 2), len(residual))
    lows = np.minimum(np.maximum((starts - spill).astype(np.int64), 0), len(residual) - size)
    steps = model.edge_steps(
        theta, layout.knots, blur_offsets, layout.digit_parts, layout.first_edges, lows, size
    )
    return _costs(steps, lows, INNER_EDGES, symbols, residual, gain, weights)


@kernel
def _costs(
    steps: Floats,
    lows: Ints,
    inner_edges: Ints,
    symbols: Ints,
    residual: Floats,
    gain: Floats,
    weights: Floats,
) -> tuple[Floats, Floats]:
    """The unary and pairwise changes in half the weighted squared error, in nats."""
    digits, size, choices = len(symbols), steps.shape[3], len(inner_edges)
    bumps = np.empty((digits, size, choices), np.float32)
    costs = np.zeros((digits, choices), np.float32)
    for digit in range(digits):
        for point in range(size):
            at = lows[digit] + point
            bump, root = bumps[digit, point], np.sqrt(weights[at])
            for symbol in range(choices):
                bump[symbol] = (
                    steps[digit, 1, inner_edges[symbol, 0], point]
                    + steps[digit, 0, inner_edges[symbol, 1], point]
                    + steps[digit, 1, inner_edges[symbol, 2], point]
                )
            present, error = bump[symbols[digit]], residual[at] * root
            for symbol in range(choices):
                bump[symbol] = (bump[symbol] - present) * gain[at] * root
                costs[digit, symbol] += bump[symbol] * (np.float32(0.5) * bump[symbol] - error)
    pairs = np.zeros((digits - 1, choices, choices), np.float32)
    for digit in range(digits - 1):
        offset = lows[digit + 1] - lows[digit]
        for point in range(max(offset, 0), min(size, size + offset)):
            left, right = bumps[digit, point], bumps[digit + 1, point - offset]
            for symbol in range(choices):
                for following in range(choices):
                    pairs[digit, symbol, following] += left[symbol] * right[following]
    return costs, pairs


@kernel
def best_unchecked(costs: Floats, pairs: Floats) -> Ints:
    """Viterbi: the cheapest symbols, whether or not they form a valid number."""
    digits, choices = costs.shape
    total = costs.copy()
    previous = np.zeros((digits, choices), np.int64)
    for digit in range(1, digits):
        for symbol in range(choices):
            least = np.inf
            for before in range(choices):
                trial = total[digit - 1, before] + pairs[digit - 1, before, symbol]
                if trial < least:
                    least, previous[digit, symbol] = trial, before
            total[digit, symbol] += least
    symbols = np.zeros(digits, np.int64)
    for symbol in range(choices):
        if total[-1, symbol] < total[-1, symbols[-1]]:
            symbols[-1] = symbol
    for digit in range(digits - 1, 0, -1):
        symbols[digit - 1] = previous[digit, symbols[digit]]
    return symbols
