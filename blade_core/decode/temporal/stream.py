"""From a stream of frames to confirmed reads."""

import math
from dataclasses import replace

from blade_core.decode.acceptance import MIN_CERTAINTY
from blade_core.decode.budget import Budget
from blade_core.decode.cascade import DecodeHypothesis, hypotheses
from blade_core.decode.caution import Caution
from blade_core.decode.misprints import Misprints
from blade_core.decode.scanlines.partial_symbol import partial_symbols_on
from blade_core.decode.scanlines.region_growing import strip_through
from blade_core.decode.scanlines.slices import Slices
from blade_core.decode.temporal.frame_averaging import REGISTRATION_PENALTY, FrameAverager
from blade_core.decode.temporal.frame_stitching import FrameStitcher
from blade_core.image.arrays import Gray
from blade_core.layouts import EAN_13, LAYOUTS
from blade_core.results import Read, Region, Segment

FRAME_STEPS = 70  # the budget: small, because the next frame may well be better
STRIP_EVERY = 3  # frames between tries at region growing. Most ROIs are right as they are.
BEYOND_DOUBT = 2 * MIN_CERTAINTY
FRAMES_TO_AGREE = {Caution.QUICK: 1, Caution.NORMAL: 2, Caution.CAREFUL: 3}


class StreamReader:
    """Reads one tracked code: from single frames, then their average, then by stitching."""

    def __init__(self, caution: Caution = Caution.NORMAL) -> None:
        self.scanlines: list[Segment] = []  # of the last frame, for overlays
        self._caution = caution
        self._averager = FrameAverager()
        self._stitcher = FrameStitcher()
        self._misprints = Misprints()
        self._frames = 0
        self._followed: Region | None = None
        self._last_gtin: str | None = None
        self._agreeing = 0

    def reset(self) -> None:
        """Forget every earlier frame."""
        self._stitcher.clear()
        self._misprints = Misprints()
        self._lose_region()

    def _lose_region(self) -> None:
        """Drops the average and the count of agreeing frames.

        A locator jumps between one code's fragments, so the stitcher and the misprints are kept:
        they compare digits for themselves.
        """
        self._averager.clear()
        self._followed, self._last_gtin, self._agreeing = None, None, 0

    def add(self, gray: Gray, region: Region) -> Read | None:
        """A confirmed read of the barcode at `region`, if there is one now."""
        if self._followed and not self._followed.resembles(region):
            self._lose_region()
        self._followed = region
        lines = Slices(gray, self._stripes(gray, region), turn=self._frames)
        self._frames += 1
        found = self._read(lines, region)
        self.scanlines = lines.sampled
        return self._confirm(found) if found else None

    def _stripes(self, gray: Gray, region: Region) -> Region:
        """The ROI to decode. Now and then `region` is grown, in case it is a fragment."""
        if self._frames % STRIP_EVERY != STRIP_EVERY - 1:
            return region
        return strip_through(gray, region) or region

    def _read(self, lines: Slices, region: Region) -> Read | None:
        nearest: DecodeHypothesis | None = None
        for hypothesis in hypotheses(
            lines, LAYOUTS, "default", Budget(FRAME_STEPS), self._misprints
        ):
            if hypothesis.accepted:
                return hypothesis.as_read(region.height)
            if nearest is None or _adjusted_misfit(hypothesis) < _adjusted_misfit(nearest):
                nearest = hypothesis
        if nearest and (summed := self._averager.add(nearest.fit, self._misprints)):
            fit, certainty = summed
            if certainty >= MIN_CERTAINTY:
                return Read(*fit.layout.number(fit.symbols), replace(region, score=certainty))
        return self._stitch(lines, region)

    def _stitch(self, lines: Slices, region: Region) -> Read | None:
        spans = next(iter(lines), None)
        if joined := self._stitcher.add(
            partial_symbols_on(spans[0].line, [EAN_13]) if spans else []
        ):
            certainty = self._misprints.weigh(joined) - REGISTRATION_PENALTY
            if certainty >= MIN_CERTAINTY:
                return Read(*EAN_13.number(joined.best.symbols), replace(region, score=certainty))
        return None

    def _confirm(self, found: Read) -> Read | None:
        self._agreeing = self._agreeing + 1 if found.gtin == self._last_gtin else 1
        self._last_gtin = found.gtin
        beyond_doubt = self._caution == Caution.NORMAL and found.region.score >= BEYOND_DOUBT
        return found if beyond_doubt or self._agreeing >= FRAMES_TO_AGREE[self._caution] else None


def _adjusted_misfit(hypothesis: DecodeHypothesis) -> float:
    """Ranks failed fits: the misfit, raised for blur and short codes, which fit too easily."""
    fit = hypothesis.fit
    return fit.misfit * math.exp(1.5 * fit.blur) * (1.5 if fit.layout.is_short else 1.0)
