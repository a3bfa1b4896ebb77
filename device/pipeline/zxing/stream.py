"""Runs zxing-cpp on some frames of a stream, leaving most of the time to the EAN decoder."""

import itertools
import math
from dataclasses import replace

from blade_core import Read, Region
from blade_core.image.arrays import Gray
from blade_core.pack_view.pack_area import PackArea
from device.data.catalog.keys import CodeKind
from device.data.reads import Code
from device.pipeline.zxing import reader, roi
from device.pipeline.zxing.filters import FILTERS, Filter

TRY_EVERY = 6  # frames. Counting frames, not seconds, keeps the share of time the same on any CPU.
FIRST_WAITS = (1, 2, 3)  # frames skipped after each of the first misses on a region
MAX_MISSES = 3  # in a row, after which earlier reads no longer count towards agreement
MAX_BARCODE_PIXELS = 380  # Scale an EAN-13 down to this. A 2D code beside it has larger modules.
ON_AIM = 0.75  # region lengths. A region may be part of a long code, or one row of a stacked one.
MATRIX_RADIUS = 0.4  # barcode lengths, added so that a 2D code at that distance is seen whole
SAME_PACK = 1.6  # barcode lengths. GS1 puts a pack's 2D code within 50 mm of its barcode.


class ZxingStreamReader:
    def __init__(self) -> None:
        self._filters = itertools.cycle(FILTERS)
        self._filter_that_worked: Filter | None = None
        self.reset()

    def reset(self) -> None:
        self._frames_to_wait = 0
        self._waits = itertools.chain(FIRST_WAITS, itertools.repeat(TRY_EVERY - 1))
        self._last: tuple[str, str] | None = None
        self._agreeing = self._misses = 0
        self._trusts_aim = True
        self._dated: Code | None = None

    def look(self, gray: Gray, aim: Region | None) -> Code | None:
        """Try this frame if it is due. Return a code once enough reads in a row agree on it."""
        if self._frames_to_wait:
            self._frames_to_wait -= 1
            return None
        code, is_matrix = self._find(gray, aim)
        if code is None:
            self._frames_to_wait = next(self._waits)
            self._misses += 1
            self._trusts_aim = not self._trusts_aim
            if self._misses >= MAX_MISSES:
                self._last = None
            return None
        if self._last != (code.key, code.text):
            self._last, self._agreeing = (code.key, code.text), 0
        self._agreeing, self._misses = self._agreeing + 1, 0
        if self._agreeing < _reads_needed(code, is_matrix):
            return None
        if not code.ends_search:  # The pack's own barcode is still wanted, and needs the time.
            self._frames_to_wait = TRY_EVERY - 1
        return code

    def with_date(self, gray: Gray, read: Read) -> Code:
        """`read`, with the date and lot from a 2D code of the same product beside it."""
        code = Code.of(read)
        if self._dated is None or self._dated.gtin != code.gtin:
            near = _matrix_beside(gray, read.region, SAME_PACK)
            beside = _on_its_pack(gray, read.region, [one for one in near if one.key == code.key])
            same = {(each.date, each.has_bad_date): each for each in beside}
            # Two packs side by side may differ, and then neither date is sure.
            self._dated = same.popitem()[1] if len(same) == 1 else code
            if len({each.lot for each in beside}) > 1:
                self._dated = replace(self._dated, lot="")
        dated = self._dated
        return replace(code, date=dated.date, has_bad_date=dated.has_bad_date, lot=dated.lot)

    def _find(self, gray: Gray, aim: Region | None) -> tuple[Code | None, bool]:
        """The best code in view, and whether it is a 2D one."""
        patch = self._patch_to_try(gray, aim)
        if patch is None:  # The view is blank.
            return None, False
        linear = reader.read_along(gray, patch)
        if aim is None:
            linear += reader.read_linear(gray)
        else:
            linear = [each for each in linear if _is_on(each, aim)]
        best = _best(linear, gray, aim)
        if best and best.kind is CodeKind.PRODUCT:
            return best, False
        matrix = []
        if aim is None:
            matrix = reader.read_matrix(gray)
        elif best or self._trusts_aim:  # This is slow, so after a miss it runs every other time.
            matrix = _matrix_beside(gray, aim, SAME_PACK + MATRIX_RADIUS)
        if not (best or _best(matrix, gray, aim)):
            matrix = self._read_filtered(gray, patch)
        best = _best(linear + matrix, gray, aim)
        return best, best in matrix

    def _patch_to_try(self, gray: Gray, aim: Region | None) -> Region | None:
        """The ROI. The locator may have only part of a code, so misses alternate two estimates."""
        if aim is None:
            return roi.densest_edges(gray)
        return aim if self._trusts_aim else roi.densest_edges_near(gray, aim)

    def _read_filtered(self, gray: Gray, patch: Region) -> list[Code]:
        """Try one filter: the one that last worked, or else the next."""
        image_filter = self._filter_that_worked or next(self._filters)
        codes = reader.read_filtered(gray, patch, image_filter)
        self._filter_that_worked = image_filter if codes else None
        return codes


def _matrix_beside(gray: Gray, region: Region, lengths: float) -> list[Code]:
    """Decode the 2D codes within `lengths` barcode lengths, scaled down for speed."""
    length = max(region.length, 1.0)
    zoom = min(MAX_BARCODE_PIXELS / length, 1)
    return reader.read_matrix_near(gray, region.centre, lengths * length, zoom)


def _on_its_pack(gray: Gray, barcode: Region, matrix_codes: list[Code]) -> list[Code]:
    """Keep those on the barcode's pack. The next may be the same product, with another date."""
    if not matrix_codes:
        return []
    pack = PackArea(gray, barcode)
    return [each for each in matrix_codes if pack.holds(each.region.centre)]


def _is_on(code: Code, aim: Region) -> bool:
    reach = ON_AIM * max(aim.length, code.region.length)
    return math.dist(code.region.centre, aim.centre) < reach


def _reads_needed(code: Code, is_matrix: bool) -> int:
    if is_matrix:  # It corrects its own errors.
        return 1
    return 2 if code.symbology.startswith("GS1") else 3


def _best(codes: list[Code], gray: Gray, aim: Region | None) -> Code | None:
    """The nearest code, products first. One that is far from `aim` is on another pack."""
    middle = aim.centre if aim else (gray.shape[1] / 2, gray.shape[0] / 2)
    reach = SAME_PACK * aim.length if aim else math.inf

    def distance(code: Code) -> float:
        return math.dist(code.region.centre, middle)

    def rank(code: Code) -> tuple[bool, float]:
        """A link or a batch number must not hide the code that says what the pack is."""
        return code.kind not in (CodeKind.PRODUCT, CodeKind.PZN, CodeKind.AIC), distance(code)

    near = [code for code in codes if distance(code) < reach or (aim and _is_on(code, aim))]
    return min(near, key=rank, default=None)
