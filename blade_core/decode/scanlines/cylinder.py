"""Cylindrical unwarping: unroll a code from its can, so that the blur model sees it nearly flat.

Module `u` of a label on a cylinder is seen at `centre + p sin(turn u) + q cos(turn u)`, where
`turn` is the angle that one module takes up. A partial symbol and a guess at the last bar fix all
four unknowns. A very small turn stands for a flat label, at any slant.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from blade_core.decode.blur import dp_alignment, search
from blade_core.decode.blur.fit import Fit
from blade_core.decode.blur.profile import profile_of
from blade_core.decode.budget import Budget
from blade_core.decode.scanlines.partial_symbol import PartialSymbol
from blade_core.decode.scanlines.scanline import Scanline
from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles
from blade_core.layouts import Layout
from blade_core.results import Point

TURNS = np.linspace(0.002, 0.03, 15)  # radians a module: the last is a tube 22 mm across
SAMPLES = 4  # to a module, once unrolled
BESIDE = 10  # modules that are unrolled beyond each end
MIN_SCALE = 0.1  # of the widest module. Past this, the label has turned out of sight.
MAX_RESIDUAL = 0.45  # modules, root mean square, between the knots and the cylinder
MIN_END_GAP, MIN_SHORT_END_GAP = 1.3, 3.5  # modules of paper beside the bars
ENDS_TRIED = 2  # guesses at the last bar
EXTRA_EDGES = 2  # Noise may add a bar to the squeezed end, though blur more often takes some.


@dataclass(frozen=True)
class Unrolled(Scanline):
    """A scanline at even steps round the can."""

    samples: Doubles  # where each lies on the straight line

    def point(self, sample: float) -> Point:
        return super().point(float(np.interp(sample, np.arange(len(self.samples)), self.samples)))


@dataclass(frozen=True)
class _Guess:
    places: Doubles  # of the unrolled samples, in the part's light
    blur_offsets: Doubles
    residual: float
    bars: int
    quiet: float  # modules


def fits(part: PartialSymbol, budget: Budget) -> Iterator[tuple[Span, Fit]]:
    """Converged fits to the whole code that `part` belongs to."""
    guesses = [guess for last in _last_edges(part) if (guess := _guess(part, last))]
    for guess in sorted(guesses, key=lambda each: each.residual)[:ENDS_TRIED]:
        if not budget.spend(1):
            return
        span = _unroll(part, guess)
        trace = replace(profile_of(span, part.layout), blur_offsets=guess.blur_offsets)
        if fit := search.attempt(trace, part.layout, dp_alignment.SHARP, budget, guess.quiet):
            yield span, fit


def _last_edges(part: PartialSymbol) -> range:
    """The indices of the edges that might end the last bar."""
    final = part.layout.edge_count - 1
    if part.is_whole:
        return range(final, final + 1)
    reached = int(part.layout.first_edges[part.length])
    first = (reached + (final - reached) // 4) | 1
    return range(first, min(final + EXTRA_EDGES + 1, len(part.edges)), 2)


def _guess(part: PartialSymbol, last: int) -> _Guess | None:
    """The cylinder that best fits `part` if edge `last` ends the code, if any is plausible."""
    layout = part.layout
    known = np.append(part.knots, part.edges[last])
    to_residuals, to_places = _projections(layout, part.length)
    residuals = np.square(to_residuals @ known).mean(axis=1)
    turn = int(residuals.argmin())
    places = to_places[turn] @ known
    scales = SAMPLES * np.diff(places)
    start, end = BESIDE * SAMPLES, (BESIDE + layout.modules) * SAMPLES
    widest = scales[start:end].max()
    residual = float(np.sqrt(residuals[turn]) / widest)
    if residual > MAX_RESIDUAL or scales[start:end].min() < MIN_SCALE * widest:
        return None
    after = part.edges[last + 1] - part.edges[last] if last + 1 < len(part.edges) else np.inf
    quiet = min(part.gap / scales[start], after / scales[end - 1])
    if quiet < (MIN_SHORT_END_GAP if layout.is_short else MIN_END_GAP):
        return None
    # Beyond the bars the cylinder may turn back on itself, so keep the ends' own scales.
    beside = np.arange(1, start + 1) / SAMPLES
    places[:start] = places[start] - scales[start] * beside[::-1]
    places[end + 1 :] = places[end] + scales[end - 1] * beside
    blur_offsets = -np.log(scales[start + SAMPLES * layout.knots].clip(min=MIN_SCALE * widest))
    return _Guess(
        places, blur_offsets - blur_offsets.mean(), residual, (last + 1) // 2, float(quiet)
    )


@cache
def _projections(layout: Layout, length: int) -> tuple[Doubles, Doubles]:
    """For each turn, least-squares matrices that act on the known knots and the code's end.

    The first gives their residuals, and the second the positions of the unrolled samples.
    """
    known = np.append(layout.knots[: length + 1], layout.modules)
    every = np.arange(-BESIDE * SAMPLES, (layout.modules + BESIDE) * SAMPLES + 1) / SAMPLES

    def terms(modules: Doubles) -> Doubles:
        angles = TURNS[:, None] * modules
        return np.stack([np.ones_like(angles), np.sin(angles), np.cos(angles)], axis=-1)

    solve = np.linalg.pinv(terms(known))
    return terms(known) @ solve - np.eye(len(known)), terms(every) @ solve


def _unroll(part: PartialSymbol, guess: _Guess) -> Span:
    last = len(part.light) - 1
    start = float(BESIDE * SAMPLES - np.count_nonzero(guess.places < 0))
    places = guess.places[(guess.places >= 0) & (guess.places <= last)]
    light = np.interp(places, np.arange(last + 1), part.light).astype(np.float32)
    straight = part.line
    samples = last - places if part.backwards else places
    line = Unrolled(light, straight.origin, straight.step, straight.region_start, samples)
    end = start + SAMPLES * part.layout.modules
    return Span(line, light, start, end, guess.bars, 1.0, part.inverted)
