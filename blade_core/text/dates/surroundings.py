"""What lies round a date candidate: captions printed apart from it, and the frame's edge."""

import re
from dataclasses import dataclass

from blade_core.text.dates.candidates import DateCandidate
from blade_core.text.dates.captions import is_refused_caption, open_captions
from blade_core.text.dates.ocr_lines import ABOVE_STEP, OcrLine, gaps, is_above, is_left_of
from blade_core.text.dates.phrases import END_OF_MONTH, EXP, OFFER
from blade_core.text.dates.results import DateKind
from blade_core.text.dates.spelling import fold
from blade_core.text.ocr.boxes import Box

# All in heights of the candidate's line.
NEAR_SPACE, NEAR_STEP = 12.0, 7.0
CUT_MARGIN = 0.9  # A space and part of a digit, or else the date may run on beyond the frame.
PARTNER_MARGIN = 1.0  # room for a second date on the next row

_YEAR = re.compile(r"(?:19|20)\d\d")


@dataclass(frozen=True)
class LooseCaption:
    kind: DateKind
    box: Box


class Surroundings:
    def __init__(
        self, lines: list[OcrLine], candidates: list[DateCandidate], shape: tuple[int, ...]
    ) -> None:
        self._lines, self._shape = lines, shape
        captions = [
            LooseCaption(caption.kind, line.part(caption.start, caption.end))
            for line in lines
            for caption in line.open_captions
        ]
        # A caption that stands before both dates, as "MFG/EXP" does, is neither's own.
        captions += [
            LooseCaption(caption.kind, line.part(caption.start, caption.end))
            for line in lines
            if line.mentions and len({each.kind == DateKind.MADE for each in line.captions}) > 1
            for caption in open_captions(line.text[: line.mentions[0].start])
        ]
        self._captions = [
            caption
            for caption in captions
            if not any(
                s.kind == caption.kind and is_left_of(caption.box, s.box) for s in candidates
            )
        ]

    def kinds_near(self, candidate: DateCandidate) -> set[DateKind]:
        return {caption.kind for caption in self._captions if _is_near(caption.box, candidate)}

    def has_refused_caption_near(self, candidate: DateCandidate) -> bool:
        """Whether a caption such as "Offer ends" may be this date's."""
        lines = (each for each in self._lines_near(candidate) if not each.mentions)
        return any(line.is_legible and is_refused_caption(line.text) for line in lines)

    def follows_exp(self, candidate: DateCandidate) -> bool:
        return candidate.kind == DateKind.USE_BY and self._has_phrase(candidate, EXP)

    def follows_end(self, candidate: DateCandidate) -> bool:
        """Whether its caption is like "Best before end", which a month and a year follow."""
        return candidate.kind == DateKind.BEST_BEFORE and self._has_phrase(candidate, END_OF_MONTH)

    def has_year_apart(self, candidate: DateCandidate) -> bool:
        """Whether it has two short fields, and a year stands alone beside it or on the next row."""
        if candidate.mention.fields > 2 or _YEAR.search(candidate.mention.printed):
            return False
        lines = self._lines_near(candidate)
        years = (each.box for each in lines if _YEAR.fullmatch(each.text.strip(" .,")))
        return any(gaps(candidate.box, box)[1] < ABOVE_STEP for box in years)

    def may_end_an_offer(self, candidate: DateCandidate) -> bool:
        """Whether it follows "expires", near an offer that has no date or caption of its own."""
        lines = (each for each in self._lines_near(candidate) if not each.mentions)
        return self.follows_exp(candidate) and any(
            OFFER.search(fold(line.text)) and not (line.is_cut or is_refused_caption(line.text))
            for line in lines
        )

    def kind_beside(self, candidate: DateCandidate) -> DateKind | None:
        """The kind of the caption to its left, or else of the one straight above it."""
        for is_placed in (is_left_of, is_above):
            kinds = {each.kind for each in self._captions if is_placed(each.box, candidate.box)}
            if len(kinds) == 1:
                return kinds.pop()
        return None

    def is_cut_off(self, candidate: DateCandidate) -> bool:
        height = candidate.box.height
        return self._leaves_frame(candidate.box.grown(CUT_MARGIN * height, -0.1 * height))

    def may_hide_partner(self, candidate: DateCandidate) -> bool:
        """Whether its caption, or a second date on the next row, could be out of the frame."""
        margin = PARTNER_MARGIN * candidate.box.height
        return self._leaves_frame(candidate.box.grown(1.5 * margin, margin))

    def _lines_near(self, candidate: DateCandidate) -> list[OcrLine]:
        return [line for line in self._lines if _is_near(line.box, candidate)]

    def _has_phrase(self, candidate: DateCandidate, phrase: re.Pattern[str]) -> bool:
        return any(phrase.search(fold(line.text)) for line in self._lines_near(candidate))

    def _leaves_frame(self, box: Box) -> bool:
        rows, columns = self._shape
        return not all(0 <= x < columns and 0 <= y < rows for x, y in box.corners)


def _is_near(box: Box, candidate: DateCandidate) -> bool:
    space, step = gaps(candidate.box, box)
    return space < NEAR_SPACE and step < NEAR_STEP
