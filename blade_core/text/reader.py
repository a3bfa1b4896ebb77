"""From one image to its print."""

from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from blade_core.image.arrays import Gray
from blade_core.text.dates.results import check_date_order
from blade_core.text.frame_size import SMALLEST_SIDE, checked_frame
from blade_core.text.marks import UNREAD_PRINT
from blade_core.text.page import Line, Page
from blade_core.text.vocabulary import Vocabulary

if TYPE_CHECKING:
    from blade_core.text.ocr.coarse_pass import CoarsePass


def read_print(
    gray: NDArray[Any],
    date_order: str = "DMY",
    headline_only: bool = False,
    *,
    vocabulary: Vocabulary | None = None,
) -> Page:
    """The print on the pack or page that the camera is aimed at, any way up.

    With `headline_only` just the large lines are read, and no date, which is several times quicker.
    `vocabulary` mends the headline's spelling. Raises PrintUnavailableError without the model.
    """
    check_date_order(date_order)
    image = checked_frame(gray)
    if min(image.shape) < SMALLEST_SIDE:
        return Page()
    from blade_core.text.ocr.coarse_pass import (
        run_coarse_pass,  # It loads OpenCV, as those below do.
    )

    return read_after_coarse_pass(
        image, run_coarse_pass(image), date_order, headline_only, vocabulary
    )


def read_after_coarse_pass(
    gray: Gray,
    found: "CoarsePass",
    date_order: str,
    headline_only: bool,
    vocabulary: Vocabulary | None,
) -> Page:
    """The second half of `read_print`, for a caller who could not wait for the whole."""
    # These load OpenCV, which importing blade_core must not.
    from blade_core.text.dates.reading import date_among
    from blade_core.text.full_text.proofreading import proofread
    from blade_core.text.full_text.quotable import quotable_lines
    from blade_core.text.full_text.small_print import every_line, is_text
    from blade_core.text.headline.large_text import read_large_text
    from blade_core.text.headline.mentions import names_mentioned
    from blade_core.text.headline.phrases import phrases_of, without_unclear_numbers
    from blade_core.text.headline.ranking import headline_of, shows_a_name
    from blade_core.text.headline.skimming import skim
    from blade_core.text.layout.paragraphs import lines_of, paragraphs_of
    from blade_core.text.layout.text_line import TextLine
    from blade_core.text.layout.xy_cut import blocks_in

    if (angle := found.angle) is None:
        return Page(date=None if headline_only else date_among(gray, [], date_order))
    display = read_large_text(gray, found, angle)
    if headline_only:
        read = [(line.box, line.reading) for line in display.lines if is_text(line.reading)]
        large = [TextLine(box, proofread(each.text), each.confidence) for box, each in read]
        blocks = blocks_in(large, angle)
    else:
        seen = every_line(gray, found.focus, angle)
        read = [(box, reading) for box, reading in seen if is_text(reading)]
        blocks = blocks_in(quotable_lines(gray, seen), angle, gray) if read else []
    phrases = phrases_of(display.lines, display.prose, gray.shape, vocabulary)
    if not shows_a_name(phrases, angle, gray.shape):
        skimmed = skim(gray, display, angle)
        phrases += names_mentioned(gray, skimmed if headline_only else read + skimmed)
    headline = headline_of(without_unclear_numbers(gray, phrases), angle, gray.shape)
    legible = [line for line in lines_of(blocks) if line.text != UNREAD_PRINT]
    lines = tuple(Line(line.text, line.box.corners, line.confidence) for line in legible)
    up = angle if lines or headline else None
    date = None if headline_only else date_among(gray, read, date_order)
    return Page(headline, lines, tuple(paragraphs_of(blocks)), up, date)
