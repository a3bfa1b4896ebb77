"""From one frame, or several, to a date that two tries agree on."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.text.dates.choice import DateChoice
from blade_core.text.dates.coarse_pass import SearchBudget, survey
from blade_core.text.dates.ocr_lines import CLEAR_PROMISE, DATE_PROMISE, MIN_PROMISE, OcrLine, gaps
from blade_core.text.dates.reread_roi import LOOKS, look_closer, surroundings
from blade_core.text.dates.results import DateKind, PrintedDate, check_date_order
from blade_core.text.frame_size import SMALLEST_SIDE, checked_frame
from blade_core.text.ocr.boxes import Box
from blade_core.text.ocr.recognition import Reading

TRIES_TO_AGREE = 2
# The second survey is coarse, so that large dots run together, and sideways, because the detector
# misses upright rows of dots.
THOROUGH = (
    SearchBudget(pixels=400_000, length=350),
    SearchBudget(pixels=150_000, length=90, sideways=True),
)
QUICK = (SearchBudget(pixels=250_000, length=140),)
MAX_PLACES = 3  # for each survey
SAME_PLACE_SPACE, SAME_PLACE_STEP = 1.0, 2.5  # heights; one closer look takes in both lines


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

    `quick` reads only the most prominent lines, and looks closer only at what is like a date.
    Lines that fail `is_wanted`, such as those on another pack, are passed over.
    """
    return DateSearch(checked_frame(gray), date_order, quick, is_wanted=is_wanted).date(
        TRIES_TO_AGREE
    )


def date_among(
    gray: Gray, lines: Iterable[tuple[Box, Reading]], date_order: str
) -> PrintedDate | None:
    """As `read_date`, with some lines read already. Small print among them can lead to a date."""
    known = [OcrLine(box, reading) for box, reading in lines]
    return DateSearch(gray, date_order, known=known).date(TRIES_TO_AGREE)


class DateStream:
    """For frames of one pack: two frames may agree, where two tries on one frame do not."""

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
        if found := search.date(TRIES_TO_AGREE):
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
    """Surveys a frame, and looks closer at its most promising places until two tries agree."""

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
        self._tries: list[list[OcrLine]] = [[] for _ in range(1 + len(LOOKS))]
        self._examined: list[Box] = []
        if min(gray.shape) < SMALLEST_SIDE:
            return
        # A page is read in one direction, so only its words, not its digits, are surely upright.
        worded = [scrap for scrap in known if scrap.is_worded]
        self._tries[0] += worded
        waiting = list(known)
        for effort in QUICK if quick else THOROUGH:
            scraps = survey(gray, effort, self._tries[0], is_wanted)
            self._tries[0] += scraps
            leads, waiting = scraps + waiting, []
            if self._follow(_strong_leads(leads) if quick else leads):
                return

    def date(self, needed: int) -> PrintedDate | None:
        return DateChoice(self._tries, self._gray.shape, self._date_order, needed).date

    def _follow(self, scraps: list[OcrLine]) -> bool:
        """Whether the best of these lines lead to a last day."""
        most = len(self._examined) + MAX_PLACES
        for lead in sorted(scraps, key=lambda scrap: scrap.promise, reverse=True):
            if lead.promise < MIN_PROMISE or len(self._examined) == most:
                break
            if not any(_takes_in(place, lead) for place in self._examined):
                self._examined.append(lead.box)
                if self._examine(lead):
                    return True
        return False

    def _examine(self, lead: OcrLine) -> bool:
        for count, look in enumerate(LOOKS, start=1):
            seen = look_closer(self._gray, lead.box, look)
            scraps = [scrap for scrap in seen if self._is_wanted(scrap.box)]
            self._tries[count] += scraps
            found = self.date(TRIES_TO_AGREE)
            if found and found.kind != DateKind.MADE:
                return True
            # A caption, or a garbled block, leads to the date: centre on that.
            lead = max((lead, *scraps), key=lambda scrap: int(scrap.promise))
            if lead.promise < DATE_PROMISE or (count > 1 and not _shows_date(lead)):
                break
        return False


def _strong_leads(scraps: list[OcrLine]) -> list[OcrLine]:
    """With no caption in view, six digits are most likely half of a barcode's number."""
    if any(scrap.captions for scrap in scraps):
        return [scrap for scrap in scraps if scrap.promise >= DATE_PROMISE]
    return [scrap for scrap in scraps if scrap.promise >= CLEAR_PROMISE or scrap.has_date_shape]


def _shows_date(scrap: OcrLine) -> bool:
    return bool(scrap.mentions) or scrap.has_date_shape


def _takes_in(place: Box, line: OcrLine) -> bool:
    """Whether the closer look at `place` saw this line, and the whole of each date in it."""
    space, step = gaps(place, line.box)
    seen = replace(line, view=surroundings(place))
    is_cut = any(seen.runs_out_of_view(line.part(each.start, each.end)) for each in line.mentions)
    return space < SAME_PLACE_SPACE and step < SAME_PLACE_STEP and not is_cut
