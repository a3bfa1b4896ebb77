"""Every MSI label in one image."""

import math
from dataclasses import replace

import numpy as np

from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate import find_candidates, for_shelves, working_sides
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.msi.reading import LabelReader
from blade_core.msi.symbol import Rules
from blade_core.results import Read, Region, Segment

MAX_REGIONS = 8
BLACK, WHITE = 50, 235  # grey levels that no photograph keeps to
PURE_SHARE = 0.8  # of the pixels must be beyond those, for an image to be artwork
EVEN_MARGINS = 0.01  # of the width


class LabelSearch:
    """Reads MSI labels, nearest the centre first. Keeps candidates and scanlines for overlays."""

    def __init__(self, gray: Gray, rules: Rules, decoder: str, locator: str) -> None:
        self.reads: list[Read] = []
        self.candidates: list[Candidate] = []
        self.scanlines: list[Segment] = []
        self._reader = LabelReader(rules, decoder)
        self._search(gray, for_shelves(locator))
        if not self.reads:
            self._read_as_artwork(gray)
        centre = gray.shape[1] / 2, gray.shape[0] / 2
        self.reads.sort(key=lambda read: math.dist(read.region.centre, centre))

    def _search(self, gray: Gray, locator: str) -> None:
        for side in working_sides(gray):
            candidates = find_candidates(gray, locator, side)[:MAX_REGIONS]
            self.candidates += candidates
            for region in (each.region for each in candidates if each.verdict >= Verdict.DOUBTFUL):
                if not any(each.region.covers(region.centre) for each in self.reads):
                    self._keep(self._reader.read(gray, region))
                    self.scanlines += self._reader.scanlines

    def _read_as_artwork(self, gray: Gray) -> None:
        """Reads a barcode generator's file, which often lacks quiet zones.

        Equal margins show that the symbol is whole.
        """
        if min(gray.shape) < 8 or np.mean((gray < BLACK) | (gray > WHITE)) < PURE_SHARE:
            return
        crossings = np.count_nonzero(np.diff(gray < 128), axis=1)
        rows = np.flatnonzero(crossings == crossings[len(gray) // 3])
        ink = np.flatnonzero(gray[len(gray) // 3] < 128)
        width = gray.shape[1]
        if len(ink) < 8 or abs(ink[0] - (width - 1 - ink[-1])) > EVEN_MARGINS * width:
            return
        margin, middle = width // 4, float(np.median(rows))
        padded = as_gray(np.pad(gray, ((0, 0), (margin, margin)), constant_values=255))
        ends = ((float(x + margin), middle) for x in ink[[0, -1]])
        if read := self._reader.read(padded, Region(next(ends), next(ends), 1.0, len(rows) / 2)):
            (x0, y0), (x1, y1) = read.region.start, read.region.end
            moved = replace(read.region, start=(x0 - margin, y0), end=(x1 - margin, y1))
            self._keep(replace(read, region=moved))

    def _keep(self, read: Read | None) -> None:
        if read and all(read.text != each.text for each in self.reads):
            self.reads.append(read)
