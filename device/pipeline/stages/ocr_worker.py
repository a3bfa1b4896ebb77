"""The OCR stage's work: one branch of `OcrWorker._read` for each kind of request."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import cv2
import numpy as np

from blade_core import Page, PrintUnavailableError, Region, read_print
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.pack_view.pack_area import PackArea
from blade_core.placement import overlap
from blade_core.results import Point
from blade_core.text import engine
from blade_core.text.dates.lots import read_lot
from blade_core.text.dates.reading import anywhere, read_date
from blade_core.text.dates.results import PrintedDate, SettledBy
from blade_core.text.framing import check_framing
from blade_core.text.ocr.boxes import Box
from blade_core.text.page import Line
from device.data.catalog.spelling import CatalogWords, refresh_words
from device.data.printed import DateInPrint, OcrRequest, OcrResult, Placing, Wanted
from device.data.reads import Code
from device.data.text import words_of
from device.errors import BladeError
from device.pipeline.messages import Located, OcrReply, OcrWorkKind
from device.pipeline.process.trim_heap import trim_heap
from device.pipeline.slots import FrameRef, FrameSlots
from device.pipeline.stages.ocr_pace import OcrPace
from device.pipeline.stages.pack_reader import PackReader, glance

if TYPE_CHECKING:
    from blade_core.text.digits.reading import DigitStream

MIN_CONTRAST = 8  # grey levels. A frame with a smaller range cannot show print.


class OcrWorker:
    def __init__(self, slots: FrameSlots, catalog: Path | None, live: bool = False) -> None:
        self._slots = slots
        self._begin(scan=-1)
        self._catalog_words = CatalogWords(catalog) if catalog else None
        cv2.setNumThreads(1)
        try:  # Load now, not under the user's first press.
            engine.load_engine()
        except PrintUnavailableError as error:
            raise BladeError(str(error)) from error
        if catalog and live:  # A catalog that an earlier release imported has no word list yet.
            threading.Thread(target=refresh_words, args=[catalog], daemon=True).start()

    def work(
        self, job: Located | FrameRef, request: OcrRequest, words: Mapping[str, int] | None = None
    ) -> OcrReply:
        """Answer one request. A replay passes the `words` that the catalog had at the time."""
        frame_ref = job.frame_ref if isinstance(job, Located) else job
        if frame_ref.scan != self._scan:
            self._begin(frame_ref.scan)
        if np.ptp(self._slots.reduced(frame_ref)) < MIN_CONTRAST:
            return OcrReply(
                frame_ref, request, OcrResult(request.wanted), effort=OcrWorkKind.NOTHING
            )
        try:
            answer = self._read(
                job, frame_ref, request, _LoggedVocabulary(self._catalog_words, words)
            )
        except PrintUnavailableError as error:
            raise BladeError(str(error)) from error
        if answer.effort not in (OcrWorkKind.NOTHING, OcrWorkKind.GLANCE, OcrWorkKind.LOOK):
            trim_heap()
        return answer

    def close(self) -> None:
        pass

    def _begin(self, scan: int) -> None:
        self._scan, self._pace = scan, OcrPace()
        self._pack_reader = PackReader(self._pace)
        self._digits: DigitStream | None = None

    def _read(
        self,
        job: Located | FrameRef,
        frame_ref: FrameRef,
        request: OcrRequest,
        words: "_LoggedVocabulary",
    ) -> OcrReply:
        gray, page = as_gray(self._slots.full(frame_ref)), Page()
        match request.wanted:
            case Wanted.HEADLINE:
                assert isinstance(job, Located)
                if job.followed:
                    return self._read_digits(gray, job, request)
                return self._read_pack(gray, job, request, words)
            case Wanted.BESIDE_CODE:
                result = _beside_code(gray, job, request, words)
            case Wanted.PLACING if not self._pace.take_framing_turn(frame_ref.taken_at):
                return OcrReply(
                    frame_ref, request, OcrResult(request.wanted), effort=OcrWorkKind.NOTHING
                )
            case Wanted.PLACING:
                result = OcrResult(request.wanted, placing=_placing(gray))
            case Wanted.PAGE:
                page = read_print(gray, request.date_order)
                result = OcrResult(
                    request.wanted, date=_date(page.date), paragraphs=page.paragraphs
                )
        return OcrReply(frame_ref, request, result, lines=page.lines, words=words.found)

    def _read_pack(
        self, gray: Gray, job: Located, request: OcrRequest, words: "_LoggedVocabulary"
    ) -> OcrReply:
        found = self._pack_reader.work(gray, job, words)
        page = found.page or Page()
        result = OcrResult(request.wanted, page.headline, face=found.face)
        answer = OcrReply(job.frame_ref, request, result, lines=page.lines, words=words.found)
        return replace(answer, effort=found.effort, window=found.window)

    def _read_digits(self, gray: Gray, job: Located, request: OcrRequest) -> OcrReply:
        """Read the digits under the followed barcode, once the decoder has had its chance."""
        result = OcrResult(request.wanted, face=glance(gray, job))
        aim, now = job.aim, job.frame_ref.taken_at
        if aim is None or aim.square or not self._pace.take_digits_turn(aim.track, now):
            return OcrReply(job.frame_ref, request, result, effort=OcrWorkKind.GLANCE)
        if self._digits is None or self._pace.digit_reads == 1:
            # Imported late because it loads numba, which most scans never need in this process.
            from blade_core.text.digits.reading import DigitStream

            self._digits = DigitStream()
        read = self._digits.add(gray, aim.region)
        code = Code.of(read) if read and overlap(aim.region, read.region) else None
        return OcrReply(job.frame_ref, request, result, code, aim.track, effort=OcrWorkKind.DIGITS)


class _LoggedVocabulary:
    """The catalog's word counts. It logs those that were found, so a recording can keep them."""

    def __init__(self, catalog: CatalogWords | None, recorded: Mapping[str, int] | None) -> None:
        self._catalog, self.found = catalog, dict(recorded or {})

    def count(self, key: str) -> int:
        if self._catalog and (count := self._catalog.count(key)):
            self.found[key] = count
        return self.found.get(key, 0)


def _beside_code(
    gray: Gray, job: Located | FrameRef, request: OcrRequest, words: _LoggedVocabulary
) -> OcrResult:
    """Read the date, lot or headline, but only from the pack that carries the decoded code."""
    pack = None
    if request.code_ends:
        code = Region(*request.code_ends, score=1.0)
        pack = PackArea(gray, code, _other_barcodes(job, code))
        gray = as_gray(pack.window)
    is_wanted = partial(_lies_on, pack) if pack else anywhere
    date = _confirmed_date(gray, request.date_order, is_wanted) if request.with_date else None
    headline, off_pack = _own_headline(gray, pack, words) if request.with_headline else ("", "")
    lot = read_lot(gray, is_wanted) if request.with_lot else ""
    return OcrResult(request.wanted, headline, date, lot=lot, off_pack=off_pack)


def _own_headline(gray: Gray, pack: PackArea | None, words: _LoggedVocabulary) -> tuple[str, str]:
    """The headline on the pack, and the large print that is off it."""
    page = read_print(gray, headline_only=True, vocabulary=words)
    if pack is None:
        return page.headline, ""
    own = [line.text for line in page.lines if pack.holds_line(*_ends_of(line))]
    off_pack = " ".join(line.text for line in page.lines if line.text not in own)
    # Masking the background upsets the focus measure, so do it only if other print got in.
    if not _is_made_of(page.headline, own):
        page = read_print(pack.alone(), headline_only=True, vocabulary=words)
    return page.headline, off_pack


def _is_made_of(headline: str, lines: list[str]) -> bool:
    """Whether every word of `headline` occurs in `lines`."""
    run_together = "".join(words_of(" ".join(lines)))
    return all(word in run_together for word in words_of(headline))


def _ends_of(line: Line) -> tuple[Point, Point]:
    top_left, top_right, bottom_right, bottom_left = np.array(line.corners)
    return tuple((top_left + bottom_left) / 2), tuple((top_right + bottom_right) / 2)


def _other_barcodes(job: Located | FrameRef, code: Region) -> list[Region]:
    """The barcodes in view that are not known to be on the same label as `code`."""
    if not isinstance(job, Located):
        return []
    on_its_label = {target.track for target in (job.aim, *job.beside) if target}
    others = (each for each in job.known if not each.square and each.track not in on_its_label)
    return [each.region for each in others if not overlap(each.region, code)]


def _lies_on(pack: PackArea, line: Box) -> bool:
    """Whether a line is on the pack. Dates and lots are not masked: that could hide a digit."""
    return pack.holds_line(line.point_at(0), line.point_at(1))


def _confirmed_date(gray: Gray, order: str, is_wanted: Callable[[Box], bool]) -> DateInPrint | None:
    """The date, if a quick and a full search agree.

    The quick one saves time on the many frames with no date, but it can misread a digit.
    """
    if (quick := read_date(gray, order, quick=True, is_wanted=is_wanted)) is None:
        return None
    searched = read_date(gray, order, is_wanted=is_wanted)
    return _date(searched) if searched and searched.date == quick.date else None


def _placing(gray: Gray) -> Placing:
    framing = check_framing(gray)
    edges = tuple(sorted(framing.cut_off))
    return Placing(framing.has_print, framing.sharp, framing.too_small, edges, framing.legible)


def _date(printed: PrintedDate | None) -> DateInPrint | None:
    if printed is None:
        return None
    is_a_choice = printed.ambiguous and printed.settled_by != SettledBy.CAPTION
    taken_as = printed.order if is_a_choice else ""
    return DateInPrint(printed.date, str(printed.kind), taken_as, printed.other_dates)
