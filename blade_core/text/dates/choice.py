"""Choose the one date to return from the candidates and captions. Any doubt means none."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher

from blade_core.text.dates.candidates import DateCandidate, find_candidates, same_place
from blade_core.text.dates.captions import find_legend
from blade_core.text.dates.forms import FormCertainty
from blade_core.text.dates.ocr_lines import OcrLine, gaps
from blade_core.text.dates.orders import MIN_RIVAL_YEAR, settle, shelf_life_orders
from blade_core.text.dates.results import DateKind, PrintedDate
from blade_core.text.dates.surroundings import Surroundings

LAST_DAYS = (DateKind.USE_BY, DateKind.BEST_BEFORE, DateKind.SELL_BY)  # in order of priority
PAIR_SPACE, PAIR_STEP = 8.0, 4.5  # most line heights between a pack's two dates: along, down
MIN_SIMILARITY = 0.7  # A line with this share of a date's characters may be its misread partner.


class DateChoice:
    """Chooses `date`: the pack's last day, or failing that its production date, or None.

    Two dates printed together, for production and the last day, are called partners.
    """

    def __init__(
        self, passes: list[list[OcrLine]], shape: tuple[int, ...], date_order: str, needed: int
    ) -> None:
        """`needed` is how many passes must agree, and `shape` is the frame's."""
        self._lines = [line for lines in passes for line in lines]
        self._date_order, self._needed = date_order, needed
        seen = _deduplicated(find_candidates(passes))
        self._around = Surroundings(self._lines, seen, shape)
        self._candidates = self._with_headings([each for each in seen if self._is_date(each, seen)])
        self.date = self._choose()

    def _is_date(self, candidate: DateCandidate, seen: list[DateCandidate]) -> bool:
        if candidate.mention.certainty == FormCertainty.CLEAR or candidate.kind != DateKind.DATE:
            return True
        has_caption_near = bool(self._around.kinds_near(candidate))
        partners = [other for other in seen if _is_pair(candidate, other)]
        if candidate.mention.certainty == FormCertainty.LIKELY:
            return has_caption_near or bool(partners)
        partners = [other for other in partners if _is_alike(candidate, other)]
        if partners and (has_caption_near or partners[0].kind != DateKind.DATE):
            return True
        has_heading = candidate.kind_above != DateKind.DATE
        rivals = (each for each in seen if each.kind != DateKind.MADE or not has_heading)
        is_outdone = any(other.mention.certainty > FormCertainty.DOUBTFUL for other in rivals)
        return not is_outdone and self._around.kind_beside(candidate) is not None

    def _with_headings(self, candidates: list[DateCandidate]) -> list[DateCandidate]:
        """Gives each uncaptioned date its heading's kind, but only if all of them have one."""
        bare = [each for each in candidates if each.kind == DateKind.DATE]
        if any(
            each.kind_above == DateKind.DATE or self._has_garbled_partner(each) for each in bare
        ):
            return candidates
        return [
            replace(each, kind=each.kind_above) if each in bare else each for each in candidates
        ]

    def _choose(self) -> PrintedDate | None:
        made = [each for each in self._candidates if each.kind == DateKind.MADE]
        bare = [each for each in self._candidates if each.kind == DateKind.DATE]
        for kind in LAST_DAYS:
            if captioned := [each for each in self._candidates if each.kind == kind]:
                found = self._last_day(_unanimous(captioned), made)
                return self._or_earlier_best_before(found, made)
        if not bare:
            return self._result(_unanimous(made))
        if made:
            return self._last_day(self._with_caption(_unanimous(bare)), made)
        if len(bare) == 2 and _is_pair(*bare):
            return self._later_of(*bare)
        return self._lone(_unanimous(bare))

    def _or_earlier_best_before(
        self, found: PrintedDate | None, made: list[DateCandidate]
    ) -> PrintedDate | None:
        """Replaces a use-by date with an earlier best-before date, or with None if that is unsure.

        Packs seldom have both, so an expiry after the best-before date may be a coupon's.
        """
        if found is None or found.kind != DateKind.USE_BY:
            return found
        for each in self._candidates:
            own = each.kind if each.kind != DateKind.DATE else self._around.kind_beside(each)
            if own == DateKind.BEST_BEFORE:
                best = self._last_day(replace(each, kind=own), made)
                if best is None or best.date < found.date:
                    return best
        return found

    def _last_day(
        self, candidate: DateCandidate | None, made: list[DateCandidate]
    ) -> PrintedDate | None:
        if candidate is None:
            return None
        for other in made:
            shared_orders = candidate.mention.parses.keys() & other.mention.parses.keys()
            if shared_orders and self._is_sure(other):
                return self._result(candidate, shelf_life_orders(other.mention, candidate.mention))
        if any(other.mention.parses == candidate.mention.parses for other in made):
            return None
        return self._result(candidate)

    def _later_of(self, one: DateCandidate, other: DateCandidate) -> PrintedDate | None:
        if not (self._is_sure(one) and self._is_sure(other)):
            return None
        if self._around.has_refused_caption_near(one):
            return None
        forwards = shelf_life_orders(one.mention, other.mention)
        backwards = shelf_life_orders(other.mention, one.mention)
        # Which is the later may itself depend on the order.
        settled = settle(other.mention, forwards + backwards, self._legends(), self._date_order)
        if settled is None:
            return None
        later = other if settled.order in forwards else one
        return self._result(self._with_caption(later), forwards + backwards)

    def _lone(self, candidate: DateCandidate | None) -> PrintedDate | None:
        """The result for one uncaptioned date. None if a later partner may have been missed."""
        if candidate is None:
            return None
        kinds, beside = self._around.kinds_near(candidate), self._around.kind_beside(candidate)
        if DateKind.MADE in kinds:
            is_plainly_made = kinds == {DateKind.MADE} and beside == DateKind.MADE
            return self._result(replace(candidate, kind=DateKind.MADE)) if is_plainly_made else None
        if self._has_unread_partner(candidate, is_captioned=beside is not None):
            return None
        if beside is None and self._around.may_hide_partner(candidate):
            return None
        return self._result(self._with_caption(candidate))

    def _with_caption(self, candidate: DateCandidate | None) -> DateCandidate | None:
        """The candidate with the kind of a last-day caption printed apart from it, if any."""
        if candidate is None:
            return None
        beside = self._around.kind_beside(candidate)
        near = self._around.kinds_near(candidate) - {DateKind.MADE}
        if beside in LAST_DAYS:
            return replace(candidate, kind=beside)
        return replace(candidate, kind=near.pop()) if len(near) == 1 else candidate

    def _has_unread_partner(self, candidate: DateCandidate, is_captioned: bool) -> bool:
        return any(
            line.has_date_shape
            or (not is_captioned and _resembles(candidate.mention.printed, line.text))
            for line in self._lines_near(candidate)
        )

    def _has_garbled_partner(self, candidate: DateCandidate) -> bool:
        """Whether a nearby line is shaped like a date, but no pass could parse one there."""
        lines = self._lines_near(candidate)
        read = [line.box for line in self._lines if line.mentions]
        return any(
            line.has_date_shape and not any(same_place(line.box, box) for box in read)
            for line in lines
        )

    def _lines_near(self, candidate: DateCandidate) -> Iterator[OcrLine]:
        """The lines that could hold the candidate's partner."""
        for line in self._lines:
            space, step = gaps(candidate.box, line.box)
            is_own_line = space < 0 and step < 0.6
            is_a_repeat = any(each.parses == candidate.mention.parses for each in line.mentions)
            if not (is_own_line or is_a_repeat or space > PAIR_SPACE or step > PAIR_STEP):
                yield line

    def _result(
        self, candidate: DateCandidate | None, orders: list[str] | None = None
    ) -> PrintedDate | None:
        if candidate is None or orders == [] or not self._is_sure(candidate):
            return None
        if self._around.may_end_an_offer(candidate) or self._around.has_year_apart(candidate):
            return None
        mention = candidate.mention
        # A day can follow "Best before end" too, so the second field must be a likely year.
        has_a_year = "MY" in mention.parses and mention.parses["MY"].year >= MIN_RIVAL_YEAR
        follows_end = has_a_year and self._around.follows_end(candidate)
        possible, is_month = (
            orders or mention.parses,
            follows_end or self._around.follows_exp(candidate),
        )
        settled = settle(mention, possible, self._legends(), self._date_order, is_month)
        if settled is None:
            return None
        date, others = str(mention.parses[settled.order]), tuple(map(str, settled.others))
        return PrintedDate(date, candidate.kind, mention.printed, settled.order, settled.by, others)

    def _is_sure(self, candidate: DateCandidate) -> bool:
        return candidate.support >= self._needed and not self._around.is_cut_off(candidate)

    def _legends(self) -> set[str]:
        return {legend for line in self._lines if (legend := find_legend(line.text))}


def _deduplicated(candidates: list[DateCandidate]) -> list[DateCandidate]:
    """Each date once. A badly boxed row can be detected twice, a little apart."""
    best_first = sorted(candidates, key=lambda candidate: candidate.support, reverse=True)
    kept: list[DateCandidate] = []
    for candidate in best_first:
        repeats = (other for other in kept if other.mention.parses == candidate.mention.parses)
        if not any(candidate.kind in (other.kind, DateKind.DATE) for other in repeats):
            kept.append(candidate)
    return kept


def _unanimous(candidates: list[DateCandidate]) -> DateCandidate | None:
    """The best-supported candidate, or None unless they all give the same date."""
    if any(candidate.mention.parses != candidates[0].mention.parses for candidate in candidates):
        return None
    return max(candidates, key=lambda candidate: candidate.support, default=None)


def _is_pair(one: DateCandidate, other: DateCandidate) -> bool:
    space, step = gaps(one.box, other.box)
    orders = shelf_life_orders(one.mention, other.mention) + shelf_life_orders(
        other.mention, one.mention
    )
    return space < PAIR_SPACE and step < PAIR_STEP and bool(orders)


def _is_alike(one: DateCandidate, other: DateCandidate) -> bool:
    """Whether both have as many digits and letters, as two dates from one printer do."""
    return len(_alphanumeric(one.mention.printed)) == len(_alphanumeric(other.mention.printed))


def _alphanumeric(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _resembles(printed: str, text: str) -> bool:
    ours, theirs = _alphanumeric(printed), _alphanumeric(text)
    windows = (theirs[start : start + len(ours)] for start in range(len(theirs)))
    return any(SequenceMatcher(None, ours, window).ratio() > MIN_SIMILARITY for window in windows)
