"""What the print adds after an answer: the date, a recalled lot, and a name for a pack with none.

It is read from the very frame that gave the barcode, so the hand is free to move on.
"""

import datetime
from dataclasses import dataclass, replace

from device.controller.answer import telling, voice_label
from device.controller.effects import Action, Alert, ReadPrint, ReportPrint, RequestSpeech
from device.controller.events import LookedUp
from device.controller.state import State, Step
from device.data.printed import DateInPrint, OcrRequest, OcrResult, Wanted
from device.data.reads import Code
from device.data.recalls import matching
from device.data.recalls.matching import RecallVerdict
from device.data.recalls.recall import Recall
from device.speech.product import dates, recalls
from device.speech.prompts import print_words
from device.speech.text.formats import joined
from device.speech.text.utterances import chain

MAX_DELAY_S = 12.0  # after the answer. OCR results that come later are dropped.
OFFER_S = 6.0  # of silence after the offer, in which a tap of Mode keeps the name


@dataclass(frozen=True)
class OcrFollowUp:
    code: Code
    answered_at: float
    today: datetime.date | None
    earlier_headline: str  # from another face, for a product with no name
    headline: str = ""  # waits for the answer to end
    offered: str = ""  # A tap of Mode keeps it as the code's name.
    recalls: tuple[Recall, ...] = ()  # open ones, if the barcode did not show that it is in one

    def best_name(self, beside_code: str) -> str:
        """Prefers the print beside the code, which is surely this pack's, unless a fragment."""
        first_word = next(iter(beside_code.split()), "")
        is_a_fragment = not first_word or first_word.islower()
        return (self.earlier_headline or beside_code) if is_a_fragment else beside_code


def begin(
    state: State, found: LookedUp, earlier_headline: str
) -> tuple[OcrFollowUp | None, list[Action]]:
    code = found.code
    needs_a_name = telling.lacks_a_name(found) and not found.entry.is_sticker
    needs_a_date = code.date is None and code.ends_search
    unsettled = _unsettled_recalls(found)
    needs_a_lot = code.ends_search and not code.lot and any(map(matching.names_lots, unsettled))
    if not (needs_a_name or needs_a_date or needs_a_lot):
        return None, []
    (x0, y0), (x1, y1) = code.region.start, code.region.end
    ends = (float(x0), float(y0)), (float(x1), float(y1))
    order = state.settings.local_date_order
    request = OcrRequest(
        Wanted.BESIDE_CODE, order, needs_a_name, needs_a_date, ends, with_lot=needs_a_lot
    )
    headline = earlier_headline if needs_a_name else ""
    return OcrFollowUp(code, state.now, found.today, headline, recalls=unsettled), [
        ReadPrint(request)
    ]


def tell(state: State, follow_up: OcrFollowUp, result: OcrResult) -> Step:
    """Say what the printed date and lot add to the answer, with any warning first."""
    assert state.answer
    date = result.date
    recalled, unsettled = _of_recalls(follow_up, result.lot, date)
    warning = joined(recalled, dates.overdue_in_print(date, follow_up.today) if date else "")
    words = joined(warning, dates.in_print(date, follow_up.today) if date else "", unsettled)
    if not words:
        return state, []
    answer = replace(state.answer, words=chain(state.answer.words, words))
    state = replace(state, answer=answer)
    reports: list[Action] = [ReportPrint(date=date)] if date else []
    if warning:
        alert = Alert(
            (follow_up.code.key, "date"), chain(warning, answer.naming), about_a_pack=True
        )
        return voice_label.interrupt(state, [*reports, RequestSpeech(words, False, alert)])
    if state.labelling or state.menu:  # Info still has it.
        return state, []
    return state, [*reports, RequestSpeech(words, urgent=False)]


def offer(state: State, follow_up: OcrFollowUp) -> tuple[OcrFollowUp, Step]:
    """Offer the headline as a name. Call it after the answer, or a tap could keep it unheard."""
    assert state.answer
    headline = follow_up.headline
    if headline == follow_up.earlier_headline:
        quote = print_words.quoted_earlier(headline)
    else:
        quote = print_words.quoted(headline)
    answer = replace(state.answer, words=chain(state.answer.words, quote))
    follow_up = replace(follow_up, headline="", offered=headline)
    saying = RequestSpeech(joined(quote, print_words.offer_to_keep()), urgent=False)
    return follow_up, (replace(state, answer=answer), [ReportPrint(headline), saying])


def _unsettled_recalls(found: LookedUp) -> tuple[Recall, ...]:
    """The open recalls, or none if the answer has said that this very pack is recalled."""
    code, recalled = found.code, recalls.still_open(found.entry.recalls, found.today)
    if recalled and matching.best_fit(recalled, code.lot, code.date)[1] >= RecallVerdict.LOT:
        return ()
    return recalled


def _of_recalls(follow_up: OcrFollowUp, lot: str, date: DateInPrint | None) -> tuple[str, str]:
    """Returns a warning if a recall lists the print, or else a remark that it proves nothing."""
    code = follow_up.code
    if not (follow_up.recalls and (lot or date)):
        return "", ""
    announced, _ = matching.best_fit(follow_up.recalls, code.lot, code.date)
    if warning := recalls.from_print(follow_up.recalls, lot, date, announced):
        return warning, ""
    had_a_verdict = code.lot or code.date
    return "", "" if had_a_verdict else recalls.print_settles_nothing(lot)
