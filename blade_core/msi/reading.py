"""Read an MSI label in a located region."""

from collections.abc import Iterator
from dataclasses import replace

from blade_core.decode.scanlines.scanline import Scanline, sample_scanline
from blade_core.image.arrays import Gray
from blade_core.msi import fit as fitting
from blade_core.msi import pitch_search, widths
from blade_core.msi.runs import Run, find_run
from blade_core.msi.symbol import NARROW_BARS, Rules, text_of
from blade_core.results import Read, Region, Segment
from blade_core.symbology import Symbology

SAMPLES = 800  # across the region: three a module for the longest symbol
# Offset and thickness, as shares of the bars' height.
BANDS = ((-0.15, 0.28), (0.15, 0.28), (0.0, 0.6), (-0.35, 0.14), (0.35, 0.14), (0.0, 0.1))
LINES_TO_AGREE = 2
GIVE_UP_AFTER = 3  # lines with no read
MAX_HEIGHT = 0.4  # of the region's length
WORTH_ANOTHER_RATIO = 0.25  # misfit: above this, no other ratio of wide to narrow bars is tried


class LabelReader:
    """`decoder` may be "shopmobile" for stripe widths alone, or "blur" for the model alone."""

    def __init__(self, rules: Rules, decoder: str = "default") -> None:
        self.scanlines: list[Segment] = []  # of the last region, for overlays
        self._rules, self._decoder = rules, decoder

    def read(self, gray: Gray, region: Region) -> Read | None:
        """The label, if two scanlines agree on it, none differs, and it passes the rules."""
        height = min(region.height or MAX_HEIGHT * region.length / 2, MAX_HEIGHT * region.length)
        self.scanlines, found = [], []
        for offset, thickness in BANDS:
            line = sample_scanline(gray, region, offset * height, thickness * height, SAMPLES)
            self.scanlines.append(line.extent)
            if read := self._read_line(line, region.height):
                found.append(read)
            if len(found) == LINES_TO_AGREE:
                agreed = len({each.text for each in found}) == 1
                return found[0] if agreed and self._rules.allow(found[0].text) else None
            if not found and len(self.scanlines) == GIVE_UP_AFTER:
                break
        return None

    def _read_line(self, line: Scanline, height: float) -> Read | None:
        if run := find_run(line, SAMPLES):
            for way, fit in self._fits(run):
                if (text := text_of(fit.bits)) and (nats := fitting.certainty(fit)):
                    ends = fit.trace.to_samples(fit.knots[[0, -1]]).tolist()
                    start, end = (line.point(way.on_line(sample)) for sample in ends)
                    return Read(Symbology.MSI, text, Region(start, end, nats, height))
        return None

    def _fits(self, run: Run) -> Iterator[tuple[Run, fitting.MsiFit]]:
        if self._decoder != "blur" and (guess := widths.guess(run) or widths.guess(run.reversed())):
            yield guess.run, fitting.first_fit(guess)  # The model may veto it, but not change it.
        for guess in pitch_search.guesses(run) if self._decoder != "shopmobile" else ():
            for narrow in NARROW_BARS:
                shape = replace(guess.shape, narrow=narrow)
                fit = fitting.converge(fitting.first_fit(replace(guess, shape=shape)))
                yield guess.run, fit
                if fit.misfit > WORTH_ANOTHER_RATIO:
                    break
