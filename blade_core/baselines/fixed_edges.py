"""Pick the edges that do not depend on the digits, by Viterbi (BLaDE 3.2, CRV 2.3, WACV 5)."""

from dataclasses import dataclass

import numpy as np

from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.image.kernel import kernel
from blade_core.layouts import Layout


@dataclass(frozen=True)
class Edges:
    """Edges in order along a signal. Strength is negative where a bar begins."""

    position: Doubles
    strength: Doubles


def find_edges(slope: Floats, weakest: float) -> Edges:
    """The extrema of an edge filter's output, to a fraction of a sample."""
    return Edges(*_extrema(slope, weakest))


def fit_fixed_edges(
    edges: Edges, costs: Doubles, layout: Layout, module: float, stiffness: float
) -> tuple[Ints, float] | None:
    """Which of `edges` are the layout's fixed ones, and the energy of that choice.

    `costs` is indexed [fixed edge, edge]. A spacing that is off by one `module` costs `stiffness`.
    """
    if len(edges.position) < layout.edge_count:
        return None
    indices, modules = layout.fixed_edges
    chosen, energy = _viterbi(
        edges.position / module, edges.strength, costs, indices, modules, stiffness
    )
    return (chosen, energy) if np.isfinite(energy) else None


def knots_of(layout: Layout, fixed_positions: Doubles) -> Doubles:
    knots: Doubles = np.interp(layout.knots, layout.fixed_edges[1], fixed_positions)
    return knots


@kernel
def _extrema(slope: Floats, weakest: float) -> tuple[Doubles, Doubles]:
    """The gradient's extrema: sub-sample positions (by parabolic interpolation) and values."""
    position, strength = np.empty(len(slope)), np.empty(len(slope))
    count = 0
    for at in range(1, len(slope) - 1):
        sign = 1.0 if slope[at] > 0 else -1.0
        before, here, after = sign * slope[at - 1], sign * slope[at], sign * slope[at + 1]
        if here > weakest and here > before and here >= after:
            position[count] = at + (after - before) / (2 * (2 * here - before - after))
            strength[count] = slope[at]
            count += 1
    return position[:count], strength[:count]


@kernel
def _viterbi(
    position: Doubles,
    strength: Doubles,
    costs: Doubles,
    indices: Ints,
    modules: Ints,
    stiffness: float,
) -> tuple[Ints, float]:
    """Viterbi on BLaDE equation 15: the chosen edges and their energy. Positions are in modules."""
    fixed, seen = len(indices), len(position)
    spare = seen - (indices[-1] + 1)
    energy = np.full((fixed, seen), np.inf)
    previous = np.zeros((fixed, seen), np.int64)
    for step in range(fixed):
        # Each fixed edge needs room for the edges before and after it.
        for edge in range(indices[step], indices[step] + spare + 1):
            if (strength[edge] < 0) != (indices[step] % 2 == 0):
                continue
            if step == 0:
                energy[0, edge] = costs[0, edge]
                continue
            for before in range(indices[step - 1], edge - (indices[step] - indices[step - 1]) + 1):
                error = position[edge] - position[before] - (modules[step] - modules[step - 1])
                total = energy[step - 1, before] + stiffness * error * error + costs[step, edge]
                if total < energy[step, edge]:
                    energy[step, edge], previous[step, edge] = total, before
    chosen = np.zeros(fixed, np.int64)
    for edge in range(seen):
        if energy[-1, edge] < energy[-1, chosen[-1]]:
            chosen[-1] = edge
    for step in range(fixed - 1, 0, -1):
        chosen[step - 1] = previous[step, chosen[step]]
    return chosen, energy[-1, chosen[-1]]
