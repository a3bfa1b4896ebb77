"""From the stamps and captions in view to the one date to give. Any doubt means none."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher

from blade_core.text.dates.candidates import DateCandidate, same_place, stamps_in
from blade_core.text.dates.captions import find_legend
from blade_core.text.dates.forms import Plainness
from blade_core.text.dates.ocr_lines import OcrLine, gaps
from blade_core.text.dates.orders import MIN_RIVAL_YEAR, orders_in_turn, settle
from blade_core.text.dates.results import DateKind, PrintedDate
from blade_core.text.dates.surroundings import Surroundings

LAST_DAYS = (
    DateKind.USE_BY,
    DateKind.BEST_BEFORE,
    DateKind.SELL_BY,
)  # the one that matters most first
PAIR_SPACE, PAIR_STEP = 8.0, 4.5  # heights between the dates of one pack: along, and down
ALIKE = 0.7  # the share of its characters that a misread date has in common with its partner


class DateChoice:
    """`date` is the pack's last day, or failing that its production date, or None."""

    def __init__(
        self, tries: list[list[OcrLine]], shape: tuple[int, ...], date_order: str, needed: int
    ) -> None:
        """`needed` is how many tries must agree, and `shape` is the frame's."""
        self._scraps = [scrap for scraps in tries for scrap in scraps]
        self._date_order, self._needed = date_order, needed
        seen = _each_date_once(stamps_in(tries))
        self._around = Surroundings(self._scraps, seen, shape)
        self._stamps = self._with_headings([each for each in seen if self._is_date(each, seen)])
        self.date = self._choose()

    def _is_date(self, stamp: DateCandidate, seen: list[DateCandidate]) -> bool:
        if stamp.mention.plainness == Plainness.PLAIN or stamp.kind != DateKind.DATE:
            return True
        has_caption_near = bool(self._around.kinds_near(stamp))
        partners = [other for other in seen if _is_pair(stamp, other)]
        if stamp.mention.plainness == Plainness.LIKELY:
            return has_caption_near or bool(partners)
        partners = [other for other in partners if _is_alike(stamp, other)]
        if partners and (has_caption_near or partners[0].kind != DateKind.DATE):
            return True
        rivals = (
            each for each in seen if each.kind != DateKind.MADE or stamp.kind_above == DateKind.DATE
        )
        is_outdone = any(other.mention.plainness > Plainness.DOUBTFUL for other in rivals)
        return not is_outdone and self._around.kind_beside(stamp) is not None

    def _with_headings(self, stamps: list[DateCandidate]) -> list[DateCandidate]:
        """If every bare date stands under a caption of its own, those are their captions."""
        bare = [stamp for stamp in stamps if stamp.kind == DateKind.DATE]
        if any(
            each.kind_above == DateKind.DATE or self._has_garbled_partner(each) for each in bare
        ):
            return stamps
        return [replace(each, kind=each.kind_above) if each in bare else each for each in stamps]

    def _choose(self) -> PrintedDate | None:
        made = [stamp for stamp in self._stamps if stamp.kind == DateKind.MADE]
        bare = [stamp for stamp in self._stamps if stamp.kind == DateKind.DATE]
        for kind in LAST_DAYS:
            if captioned := [stamp for stamp in self._stamps if stamp.kind == kind]:
                return self._unless_outlasted(self._last_day(_the_one(captioned), made), made)
        if not bare:
            return self._give(_the_one(made))
        if made:
            return self._last_day(self._with_caption(_the_one(bare)), made)
        if len(bare) == 2 and _is_pair(*bare):
            return self._later_of(*bare)
        return self._lone(_the_one(bare))

    def _unless_outlasted(
        self, found: PrintedDate | None, made: list[DateCandidate]
    ) -> PrintedDate | None:
        """Packs seldom have both, so an expiry after the best-before date may be a coupon's."""
        if found is None or found.kind != DateKind.USE_BY:
            return found
        for stamp in self._stamps:
            own = stamp.kind if stamp.kind != DateKind.DATE else self._around.kind_beside(stamp)
            if own == DateKind.BEST_BEFORE:
                best = self._last_day(replace(stamp, kind=own), made)
                if best is None or best.date < found.date:
                    return best
        return found

    def _last_day(
        self, stamp: DateCandidate | None, made: list[DateCandidate]
    ) -> PrintedDate | None:
        if stamp is None:
            return None
        for other in made:
            if self._is_sure(other) and stamp.mention.ways.keys() & other.mention.ways.keys():
                return self._give(stamp, orders_in_turn(other.mention, stamp.mention))
        if any(other.mention.ways == stamp.mention.ways for other in made):
            return None
        return self._give(stamp)

    def _later_of(self, one: DateCandidate, other: DateCandidate) -> PrintedDate | None:
        if not (self._is_sure(one) and self._is_sure(other)):
            return None
        if self._around.has_strange_caption_near(one):
            return None
        forwards = orders_in_turn(one.mention, other.mention)
        backwards = orders_in_turn(other.mention, one.mention)
        # Which is the later may itself depend on the order.
        settled = settle(other.mention, forwards + backwards, self._legends(), self._date_order)
        if settled is None:
            return None
        later = other if settled.order in forwards else one
        return self._give(self._with_caption(later), forwards + backwards)

    def _lone(self, stamp: DateCandidate | None) -> PrintedDate | None:
        """With no caption on its line, it may be a production date whose partner was missed."""
        if stamp is None:
            return None
        kinds, beside = self._around.kinds_near(stamp), self._around.kind_beside(stamp)
        if DateKind.MADE in kinds:
            is_plainly_made = kinds == {DateKind.MADE} and beside == DateKind.MADE
            return self._give(replace(stamp, kind=DateKind.MADE)) if is_plainly_made else None
        if self._has_unread_partner(stamp, is_captioned=beside is not None):
            return None
        if beside is None and self._around.may_hide_partner(stamp):
            return None
        return self._give(self._with_caption(stamp))

    def _with_caption(self, stamp: DateCandidate | None) -> DateCandidate | None:
        """A last day takes its kind from a caption that is printed apart from it."""
        if stamp is None:
            return None
        beside = self._around.kind_beside(stamp)
        near = self._around.kinds_near(stamp) - {DateKind.MADE}
        if beside in LAST_DAYS:
            return replace(stamp, kind=beside)
        return replace(stamp, kind=near.pop()) if len(near) == 1 else stamp

    def _has_unread_partner(self, stamp: DateCandidate, is_captioned: bool) -> bool:
        return any(
            scrap.has_date_shape
            or (not is_captioned and _resembles(stamp.mention.printed, scrap.text))
            for scrap in self._lines_round(stamp)
        )

    def _has_garbled_partner(self, stamp: DateCandidate) -> bool:
        """Whether a line near it has the shape of a date, and no try made one of it."""
        lines = self._lines_round(stamp)
        read = [scrap.box for scrap in self._scraps if scrap.mentions]
        return any(
            line.has_date_shape and not any(same_place(line.box, box) for box in read)
            for line in lines
        )

    def _lines_round(self, stamp: DateCandidate) -> Iterator[OcrLine]:
        """Those that could hold the other date of a pair."""
        for scrap in self._scraps:
            space, step = gaps(stamp.box, scrap.box)
            is_own_line = space < 0 and step < 0.6
            is_a_repeat = any(mention.ways == stamp.mention.ways for mention in scrap.mentions)
            if not (is_own_line or is_a_repeat or space > PAIR_SPACE or step > PAIR_STEP):
                yield scrap

    def _give(
        self, stamp: DateCandidate | None, orders: list[str] | None = None
    ) -> PrintedDate | None:
        if stamp is None or orders == [] or not self._is_sure(stamp):
            return None
        if self._around.may_end_an_offer(stamp) or self._around.has_year_apart(stamp):
            return None
        mention = stamp.mention
        # Days are stamped after "end" too, so there the second field must be a likely year.
        has_a_year = "MY" in mention.ways and mention.ways["MY"].year >= MIN_RIVAL_YEAR
        follows_end = has_a_year and self._around.follows_end(stamp)
        possible, is_month = orders or mention.ways, follows_end or self._around.follows_exp(stamp)
        settled = settle(mention, possible, self._legends(), self._date_order, is_month)
        if settled is None:
            return None
        date, others = str(mention.ways[settled.order]), tuple(map(str, settled.others))
        return PrintedDate(date, stamp.kind, mention.printed, settled.order, settled.by, others)

    def _is_sure(self, stamp: DateCandidate) -> bool:
        return stamp.support >= self._needed and not self._around.is_cut_off(stamp)

    def _legends(self) -> set[str]:
        return {legend for scrap in self._scraps if (legend := find_legend(scrap.text))}


def _each_date_once(stamps: list[DateCandidate]) -> list[DateCandidate]:
    """A row that was boxed badly can show up twice, a little apart."""
    best_first = sorted(stamps, key=lambda stamp: stamp.support, reverse=True)
    kept: list[DateCandidate] = []
    for stamp in best_first:
        repeats = (other for other in kept if other.mention.ways == stamp.mention.ways)
        if not any(stamp.kind in (other.kind, DateKind.DATE) for other in repeats):
            kept.append(stamp)
    return kept


def _the_one(stamps: list[DateCandidate]) -> DateCandidate | None:
    """The best read of some stamps, provided that they all give the same date."""
    if any(stamp.mention.ways != stamps[0].mention.ways for stamp in stamps):
        return None
    return max(stamps, key=lambda stamp: stamp.support, default=None)


def _is_pair(one: DateCandidate, other: DateCandidate) -> bool:
    space, step = gaps(one.box, other.box)
    in_turn = orders_in_turn(one.mention, other.mention) + orders_in_turn(
        other.mention, one.mention
    )
    return space < PAIR_SPACE and step < PAIR_STEP and bool(in_turn)


def _is_alike(one: DateCandidate, other: DateCandidate) -> bool:
    """Whether they have as many digits and letters, as the dates of one coder have."""
    return len(_bare(one.mention.printed)) == len(_bare(other.mention.printed))


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _resembles(printed: str, text: str) -> bool:
    ours, theirs = _bare(printed), _bare(text)
    windows = (theirs[start : start + len(ours)] for start in range(len(theirs)))
    return any(SequenceMatcher(None, ours, window).ratio() > ALIKE for window in windows)
