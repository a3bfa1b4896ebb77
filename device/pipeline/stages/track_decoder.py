"""Decodes one tracked code, over as many frames as it takes."""

from blade_core import Region
from blade_core.decode.caution import Caution
from blade_core.decode.scanlines.region_growing import strip_through
from blade_core.decode.temporal.stream import StreamReader
from blade_core.guidance.aiming import Target
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.image.sampling import grid_on
from blade_core.locate.thin.row_scan import find_ean13_in_rows
from blade_core.locate.thin.slivers import slivers
from blade_core.msi.stream import LabelStream
from blade_core.msi.symbol import Rules
from blade_core.results import Segment
from blade_core.warm_up import region_of, warm_up_pictures
from device.data.reads import Code
from device.pipeline.zxing.stream import ZxingStreamReader


class TrackDecoder:
    """Keeps a track's evidence, even through frames in which the locator misses the code."""

    def __init__(self, caution: Caution, msi: Rules | None, now: float) -> None:
        self.zxing = ZxingStreamReader()
        self.scanlines: tuple[Segment, ...] = ()  # of the last frame
        self.waiting_since = now  # since it began, or last gave a GTIN
        self.last_code: Code | None = None
        self._retail = StreamReader(caution)
        self._labels = LabelStream(msi, caution) if msi else None

    def read_linear(self, gray: Gray, target: Target) -> Code | None:
        """Try BLaDE's own decoders: MSI if shelf labels are wanted, and then EAN and UPC."""
        if target.square:
            return None
        if self._labels and (read := self._labels.add(gray, target.region)):
            self.scanlines = tuple(self._labels.reader.scanlines)
            return Code.of(read)
        read = self._retail.add(gray, target.region)
        self.scanlines = tuple(self._retail.scanlines)
        return self.zxing.with_date(gray, read) if read else None


def find_strips(gray: Gray, frame_number: int) -> list[Region]:
    """Find barcodes that are too thin or foreshortened to show at reduced resolution."""
    if level := find_ean13_in_rows(gray, frame_number):
        return level
    grown = (strip_through(gray, fragment) for fragment in slivers(gray))
    return [strip for strip in grown if strip]


def warm_up(caution: Caution) -> None:
    """Run each of the decode stage's numba kernels once, so that it is compiled."""
    reader = StreamReader(caution)
    for image in warm_up_pictures():
        reader.add(as_gray(image), region_of(image))
        grid_on(as_gray(image), region_of(image), 1, 1, 1)
        find_strips(as_gray(image), frame_number=0)
        slivers(as_gray(image))
        strip_through(as_gray(image), region_of(image))
