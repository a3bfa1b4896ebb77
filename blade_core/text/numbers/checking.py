"""Checks each number in a page's lines, and corrects it or replaces it by `[?]`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from blade_core.image.arrays import Floats, Gray
from blade_core.text.engine import Model, number_step_probabilities
from blade_core.text.lexicon import lexicon
from blade_core.text.marks import UNCLEAR_NUMBER
from blade_core.text.numbers import alphabet
from blade_core.text.numbers.acceptance import accepted, is_likeliest_no_number
from blade_core.text.numbers.correction import PlacedText, corrected
from blade_core.text.numbers.ctc_output import CtcOutput
from blade_core.text.numbers.forms import NO_NUMBER, LineSpan, numbers_in
from blade_core.text.ocr.boxes import Box, frame_box
from blade_core.text.ocr.direction import with_end_margins
from blade_core.text.ocr.recognition import ALPHABET, Reading, cut_strip, read_box
from blade_core.text.vocabulary import key_of

# These are in line heights.
END_MARGIN = 0.6  # The detector's box can leave out a first "1" or "½", or the point of ".5".
MAX_DRIFT, SLACK = 0.7, 0.2  # between two recognisers' places, before and after they are aligned
CONTEXT, CROP_MARGIN = 0.8, 2.5  # to each side of a number: what is decoded, and what is read again
EDGE_ROOM = 0.7  # With less room before the frame's edge, a number may go on beyond it.
# The number recogniser's later crops: the margin above and below, and how much each is widened.
OTHER_CROPS = (-0.06, 1.15), (0.08, 1.1)
MIN_WORD = 3  # letters. What looks like a digit in an ordinary word this long is a letter.
# Where two things look alike, the recognisers can agree and both be wrong. These are "1,21 d'eau"
# for 1.2 litres, "l scoop" or "lO min" for a number, and "13/4" for 1 3/4 with a narrow space.
TWO_WAYS = re.compile(
    r"\d[\d.,]* ?1(?= (?:d['\u2019]|(?:de|di|of|water|Wasser|Milch|melk)\b))"
    r"|(?<![\d/¼-¾⅐-⅞\]] )(?<!\S)lO?(?= \w{2})"
    r"|(?<![\d/.,])\d{1,2}(?:1/2|[12]/3|[13]/4|[1357]/8)(?![\d/])"
)
MAX_SECOND_LOOKS = 150  # on a page, for the sake of time. Any further doubtful number is unclear.


class NumberChecker:
    """Checks the lines of one picture. `boxes` are those of all its lines."""

    def __init__(self, gray: Gray, boxes: Sequence[Box]) -> None:
        self._gray, self._boxes = gray, boxes
        self._second_looks_left = MAX_SECOND_LOOKS

    def checked(self, box: Box, reading: Reading) -> str:
        """Returns the line's text. `reading` is PP-OCR's, of `with_end_margins(box)`."""
        reach = with_end_margins(box).length / 2
        ink = self._read_ink(box, self._whole_line(box))
        ocr = _ocr_output(reading.steps, LineSpan(-reach, reach), ink, box)
        ink = ink.with_zero_and_o_settled(ocr, SLACK * box.height)
        read, seen = PlacedText(*ocr.best), PlacedText(*ink.best)
        verdicts = []
        for site in _sites(read, seen, box.height):
            number = self._number_at(site, box, ink, ocr)
            is_cut = number != NO_NUMBER and self._may_be_cut(site, box, read)
            verdicts.append((site, None if is_cut else number))
        return TWO_WAYS.sub(UNCLEAR_NUMBER, corrected(read, seen, verdicts, box.height))

    def _number_at(self, site: LineSpan, box: Box, ink: CtcOutput, ocr: CtcOutput) -> str | None:
        near, context = site.grown(SLACK * box.height), CONTEXT * box.height
        by_ink, by_ocr = [ink.odds(near, context)], [ocr.odds(near, context)]
        number = accepted(by_ink, by_ocr)
        if number is None and self._second_looks_left:
            self._second_looks_left -= 1
            wide, whole = site.grown(CROP_MARGIN * box.height), self._whole_line(box)
            crop = LineSpan(max(wide.start, whole.start), min(wide.end, whole.end))
            for margin, stretch in OTHER_CROPS:
                again = self._read_ink(box, crop, margin, stretch)
                again = again.with_zero_and_o_settled(ocr, SLACK * box.height)
                by_ink.append(again.odds(near, context))
            steps = read_box(self._gray, box.part(*crop), Model.SMALL).steps
            by_ocr.append(_ocr_output(steps, crop, ink, box).odds(near, context))
            number = accepted(by_ink, by_ocr)
        is_a_word = _is_in_a_word(site, PlacedText(*ocr.best), SLACK * box.height, letters=2)
        is_none = number is None and is_likeliest_no_number(by_ink, by_ocr, is_a_word)
        return NO_NUMBER if is_none else number

    def _read_ink(
        self, box: Box, crop: LineSpan, margin: float = 0, stretch: float = 1
    ) -> CtcOutput:
        strip = cut_strip(self._gray, box.part(*crop).grown(0, margin * box.height), stretch)
        steps = number_step_probabilities(alphabet.normalised(strip))
        return CtcOutput.of(steps, alphabet.ALPHABET, crop)

    def _whole_line(self, box: Box) -> LineSpan:
        """The box with a margin at each end, unless another line's box is there."""

        def reach(side: int) -> float:
            far = box.length / 2 + END_MARGIN * box.height
            end = box.part(side * far, side * far).centre
            is_taken = any(other.covers(end) for other in self._boxes)
            return with_end_margins(box).length / 2 if is_taken else far

        return LineSpan(-reach(-1), reach(1))

    def _may_be_cut(self, site: LineSpan, box: Box, read: PlacedText) -> bool:
        """Whether the frame's edge may hide part of the number. A letter beside it shows not."""
        wide, near = site.grown(EDGE_ROOM * box.height), site.grown(SLACK * box.height)
        letters = [at for each, at in zip(*read, strict=True) if each.isalpha() or each in "%()"]
        start = near.start if any(at < near.start for at in letters) else wide.start
        end = near.end if any(at > site.end for at in letters) else wide.end
        room = box.part(start, end).grown(0, -0.25 * box.height)
        return not all(map(frame_box(self._gray.shape).covers, room.corners))


def _ocr_output(steps: Floats, crop: LineSpan, ink: CtcOutput, box: Box) -> CtcOutput:
    output = replace(CtcOutput.of(steps, ALPHABET, crop), loses_spaces=True)
    output = output.with_zero_and_o_settled(output, SLACK * box.height)
    return output.aligned_with(ink, MAX_DRIFT * box.height)


def _sites(read: PlacedText, seen: PlacedText, height: float) -> list[LineSpan]:
    """Where either recogniser has a number, from left to right."""
    spans, slack = [span for _, span in numbers_in(*read)], SLACK * height
    printed = [place for each, place in zip(*seen, strict=True) if each != " "]

    def are_one(left: LineSpan, right: LineSpan) -> bool:
        is_parted = any(left.end < place < right.start for place in printed)
        return right.start - left.end <= (slack if is_parted else MAX_DRIFT * height)

    spans += [
        span
        for _, span in numbers_in(*seen)
        if any(map(span.grown(slack).overlaps, spans)) or not _is_in_a_word(span, read, slack)
    ]
    sites: list[LineSpan] = []
    for span in sorted(spans):
        if sites and are_one(sites[-1], span):
            sites[-1] = LineSpan(sites[-1].start, max(sites[-1].end, span.end))
        else:
            sites.append(span)
    return sites


def _is_in_a_word(span: LineSpan, read: PlacedText, slack: float, letters: int = MIN_WORD) -> bool:
    for word in re.finditer(rf"[^\W\d]{{{letters},}}", read.text):
        first, last = read.places[word.start()], read.places[word.end() - 1]
        if first - slack <= span.start and span.end <= last + slack:
            return span.start > first + slack or key_of(word[0]) in lexicon()
    return False
