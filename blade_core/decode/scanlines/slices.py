"""Parallel scanlines through one region, sampled only when a decoder asks for them."""

from collections.abc import Iterator

from blade_core.decode.scanlines.scanline import Scanline, sample_scanline
from blade_core.decode.scanlines.spans import Span, find_spans
from blade_core.image.arrays import Gray
from blade_core.results import Region, Segment

# Offset and thickness, as shares of the bars' height. Thick bands beat noise; thin ones slip
# between creases and glare.
# fmt: off
BANDS = (
    (0.0, 0.3), (-0.28, 0.2), (0.28, 0.2), (0.0, 0.7), (-0.42, 0.08), (0.42, 0.08), (0.0, 0.06),
    (-0.14, 0.08), (0.14, 0.08), (-0.55, 0.08), (0.55, 0.08), (-0.33, 0.06), (0.33, 0.06),
    (-0.22, 0.06), (0.22, 0.06),
)
# fmt: on
SPANS_PER_LINE = 4
UNMEASURED_HEIGHT = 0.35  # of the region's length
MAX_HEIGHT = 0.7  # Taller bars are sampled as if they were this share of the length.


class Slices:
    """Iterating gives each scanline's spans, best first. Lines with none are skipped."""

    def __init__(self, gray: Gray, region: Region, turn: int = 0, again: bool = False) -> None:
        """Each `turn` orders the bands after the first differently, as a frame tries only a few.

        When an ROI is tried `again`, the first band has already failed, and comes last.

        When a region is tried `again`, that first band has had its chance, and comes last.
        """
        shift = 1 + 2 * turn % (len(BANDS) - 1)
        self._gray, self._region = gray, region
        self._bands = BANDS[:1] + BANDS[shift:] + BANDS[1:shift]
        if again:
            self._bands = self._bands[1:] + self._bands[:1]
        self._lines: list[Scanline] = []
        self._spans: list[list[Span]] = []

    @property
    def sampled(self) -> list[Segment]:
        return [line.extent for line in self._lines]

    def __iter__(self) -> Iterator[list[Span]]:
        height = self._region.height or UNMEASURED_HEIGHT * self._region.length
        thickest = min(height, MAX_HEIGHT * self._region.length)
        for index, (offset, thickness) in enumerate(self._bands):
            if index == len(self._lines):
                line = sample_scanline(
                    self._gray, self._region, offset * height, thickness * thickest
                )
                self._lines.append(line)
                self._spans.append(find_spans(line, SPANS_PER_LINE))
            if self._spans[index]:
                yield self._spans[index]
