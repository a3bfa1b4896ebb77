"""Read a date from one frame or several. Two OCR passes must agree on it."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.text.dates.choice import DateChoice
from blade_core.text.dates.coarse_pass import SearchBudget, coarse_pass
from blade_core.text.dates.ocr_lines import CLEAR_SCORE, HINT_SCORE, MIN_DATE_SCORE, OcrLine, gaps
from blade_core.text.dates.reread_roi import REREAD_SETTINGS, reread_roi, roi_around
from blade_core.text.dates.results import DateKind, PrintedDate, check_date_order
from blade_core.text.frame_size import SMALLEST_SIDE, checked_frame
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import Reading

MIN_AGREEING_PASSES = 2
# The second budget has a low resolution, so that large ink-jet dots merge, and is sideways, because
# the detector misses vertical rows of dots.
THOROUGH = (
    SearchBudget(pixels=400_000, length=350),
    SearchBudget(pixels=150_000, length=90, sideways=True),
)
QUICK = (SearchBudget(pixels=250_000, length=140),)
MAX_ROIS = 3  # reread after each coarse pass
SAME_ROI_SPACE, SAME_ROI_STEP = 1.0, 2.5  # line heights; lines this close share one ROI


def anywhere(line: Box) -> bool:
    return True


def read_date(
    gray: NDArray[Any],
    date_order: str = "DMY",
    *,
    quick: bool = False,
    is_wanted: Callable[[Box], bool] = anywhere,
) -> PrintedDate | None:
    """The pack's last day, or failing that its production date. None if there is any doubt.

    `quick` reads only the most prominent lines, and rereads only those that look like a date.
    Lines that fail `is_wanted`, such as those on another pack, are passed over.
    """
    search = DateSearch(checked_frame(gray), date_order, quick, is_wanted=is_wanted)
    return search.date(MIN_AGREEING_PASSES)


def date_among(
    gray: Gray, lines: Iterable[tuple[Box, Reading]], date_order: str
) -> PrintedDate | None:
    """As `read_date`, with some lines read already. Small print among them can lead to a date."""
    known = [OcrLine(box, reading) for box, reading in lines]
    first = DateSearch(gray, date_order, known=known)
    if (found := first.date(MIN_AGREEING_PASSES)) or not (known and first.dates_seen()):
        return found
    # The known lines may have led to poor ROIs. A search without them must come to a date that the
    # first one saw, and their words can still show it to be an offer's.
    second = DateSearch(gray, date_order)
    second.add_context(line for line in known if line.has_clear_word and not line.mentions)
    found = second.date(MIN_AGREEING_PASSES)
    return found if found and found.date in first.dates_seen() else None


class DateStream:
    """Reads frames of one pack. Two frames may agree where two passes on one frame do not."""

    def __init__(self, date_order: str = "DMY", *, quick: bool = False) -> None:
        check_date_order(date_order)
        self._date_order, self._quick = date_order, quick
        self.reset()

    def reset(self) -> None:
        """Forget every earlier frame."""
        self._unconfirmed: PrintedDate | None = None
        self._checksum = 0

    def add(self, gray: NDArray[Any]) -> PrintedDate | None:
        gray = checked_frame(gray)
        search = DateSearch(gray, self._date_order, self._quick)
        if found := search.date(MIN_AGREEING_PASSES):
            return found
        if (found := search.date(1)) is None:
            return None
        earlier, checksum = self._unconfirmed, zlib.crc32(gray.data)
        is_new_frame = checksum != self._checksum
        self._unconfirmed, self._checksum = found, checksum
        if earlier and is_new_frame and (earlier.date, earlier.kind) == (found.date, found.kind):
            return found
        return None


class DateSearch:
    """Runs the coarse pass, then rereads ROIs round its best lines until two passes agree.

    The line that an ROI is centred on is called its seed.
    """

    def __init__(
        self,
        gray: Gray,
        date_order: str,
        quick: bool = False,
        known: Sequence[OcrLine] = (),
        is_wanted: Callable[[Box], bool] = anywhere,
    ) -> None:
        check_date_order(date_order)
        self._gray, self._date_order, self._is_wanted = gray, date_order, is_wanted
        self._passes: list[list[OcrLine]] = [[] for _ in range(1 + len(REREAD_SETTINGS))]
        self._reread_boxes: list[Box] = []
        if min(gray.shape) < SMALLEST_SIDE:
            return
        # A page is read in one direction, so only its words, not its digits, are surely upright.
        upright = [line for line in known if line.has_clear_word]
        self._passes[0] += upright
        waiting = list(known)
        for budget in QUICK if quick else THOROUGH:
            lines = coarse_pass(gray, budget, self._passes[0], is_wanted)
            self._passes[0] += lines
            seeds, waiting = lines + waiting, []
            if self._reread_best(_strong_seeds(seeds) if quick else seeds):
                return

    def date(self, needed: int) -> PrintedDate | None:
        return DateChoice(self._passes, self._gray.shape, self._date_order, needed).date

    def dates_seen(self) -> set[str]:
        """Every date that any pass read, in any order of its fields."""
        mentions = (each for lines in self._passes for line in lines for each in line.mentions)
        return {str(day) for mention in mentions for day in mention.parses.values()}

    def add_context(self, lines: Iterable[OcrLine]) -> None:
        """Adds lines that bear on the choice of a date, where the search has not read one."""
        read = [line.box for line in self._passes[0]]
        self._passes[0] += [
            line for line in lines if not any(box.covers(line.box.centre) for box in read)
        ]

    def _reread_best(self, lines: list[OcrLine]) -> bool:
        """Rereads round the best-scoring lines. Returns whether a last day was found."""
        most = len(self._reread_boxes) + MAX_ROIS
        for seed in sorted(lines, key=lambda line: line.date_score, reverse=True):
            if seed.date_score < MIN_DATE_SCORE or len(self._reread_boxes) == most:
                break
            if not any(_roi_covers(place, seed) for place in self._reread_boxes):
                self._reread_boxes.append(seed.box)
                if self._reread(seed):
                    return True
        return False

    def _reread(self, seed: OcrLine) -> bool:
        for count, settings in enumerate(REREAD_SETTINGS, start=1):
            seen = reread_roi(self._gray, seed.box, settings)
            lines = [line for line in seen if self._is_wanted(line.box)]
            self._passes[count] += lines
            found = self.date(MIN_AGREEING_PASSES)
            if found and found.kind != DateKind.MADE:
                return True
            # The seed may have been a caption or a garbled block, so re-centre on the best line.
            seed = max((seed, *lines), key=lambda line: int(line.date_score))
            if seed.date_score < HINT_SCORE or (count > 1 and not _shows_date(seed)):
                break
        return False


def _strong_seeds(lines: list[OcrLine]) -> list[OcrLine]:
    """The lines worth a quick reread. With no caption, six digits are likely half a barcode's."""
    if any(line.captions for line in lines):
        return [line for line in lines if line.date_score >= HINT_SCORE]
    return [line for line in lines if line.date_score >= CLEAR_SCORE or line.has_date_shape]


def _shows_date(line: OcrLine) -> bool:
    return bool(line.mentions) or line.has_date_shape


def _roi_covers(place: Box, line: OcrLine) -> bool:
    """Whether the ROI round `place` covered this line, and the whole of each date in it."""
    space, step = gaps(place, line.box)
    seen = replace(line, view=roi_around(place))
    is_cut = any(seen.runs_out_of_view(line.part(each.start, each.end)) for each in line.mentions)
    return space < SAME_ROI_SPACE and step < SAME_ROI_STEP and not is_cut
