"""The interface between the decoders and the acceptance rule."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from blade_core.decode.scanlines.spans import Span
from blade_core.image.arrays import Doubles, Ints
from blade_core.layouts import Layout


@dataclass(frozen=True)
class Proposal:
    """A decoder's number. It becomes a read only if the acceptance rule agrees."""

    span: Span
    layout: Layout
    symbols: Ints
    knots: Doubles  # where the layout's knots lie on the scanline, in samples


# For each of some parallel scanlines, its spans, best first.
Lines = Iterable[Sequence[Span]]
# Proposals come lazily, so no work is done after one is accepted.
Decoder = Callable[[Lines, Sequence[Layout]], Iterable[Proposal]]
