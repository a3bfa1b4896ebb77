"""What the print adds after an answer: the date, and a headline to keep as a missing name.

It is read from the very frame that gave the barcode, so the hand is free to move on.
"""

import datetime
from dataclasses import dataclass, replace

from device.controller import labelling, telling
from device.controller.actions import Action, Alert, ReadPrint, Report, Say
from device.controller.events import LookedUp
from device.controller.state import State, Step
from device.data.printed import DateInPrint, PrintRequest, Wanted
from device.data.reads import Code
from device.speech import dates, print_words
from device.speech.formats import joined
from device.speech.utterances import chain

LATEST_S = 12.0  # After that, the user may have picked up another pack.
OFFER_S = 6.0  # after it has been said


@dataclass(frozen=True)
class Sequel:
    code: Code
    answered_at: float
    today: datetime.date | None
    earlier_headline: str  # from another face, for a product with no name
    headline: str = ""  # waits for the answer to end
    offered: str = ""  # A tap of Mode keeps it as the code's name.

    def still_holds(self, state: State) -> bool:
        return state.answer_is_current and state.code == self.code

    def best_name(self, beside_code: str) -> str:
        """The print beside the code is surely this pack's, but is often a scrap of a sentence."""
        first_word = next(iter(beside_code.split()), "")
        is_a_scrap = not first_word or first_word.islower()
        return (self.earlier_headline or beside_code) if is_a_scrap else beside_code


def begin(
    state: State, found: LookedUp, earlier_headline: str
) -> tuple[Sequel | None, list[Action]]:
    code = found.code
    needs_a_name = telling.lacks_a_name(found) and not found.entry.is_sticker
    needs_a_date = code.date is None and code.ends_search
    if not (needs_a_name or needs_a_date):
        return None, []
    (x0, y0), (x1, y1) = code.region.start, code.region.end
    ends = (float(x0), float(y0)), (float(x1), float(y1))
    order = state.settings.local_date_order
    request = PrintRequest(Wanted.BESIDE_CODE, order, needs_a_name, needs_a_date, ends)
    sequel = Sequel(code, state.now, found.today, earlier_headline if needs_a_name else "")
    return sequel, [ReadPrint(request)]


def tell_date(state: State, sequel: Sequel, date: DateInPrint) -> Step:
    assert state.answer
    warning = dates.overdue_in_print(date, sequel.today)
    words = joined(warning, dates.in_print(date))
    answer = replace(state.answer, words=chain(state.answer.words, words))
    state = replace(state, answer=answer)
    if warning:
        alert = Alert((sequel.code.key, "date"), chain(warning, answer.naming), about_a_pack=True)
        return labelling.interrupt(state, [Report(date=date), Say(words, False, alert)])
    if state.labelling or state.menu:  # Info still has it.
        return state, []
    return state, [Report(date=date), Say(words, urgent=False)]


def offer(state: State, sequel: Sequel) -> tuple[Sequel, Step]:
    """Only once the answer is over: a tap must not keep a name that has not been heard."""
    assert state.answer
    headline = sequel.headline
    if headline == sequel.earlier_headline:
        quote = print_words.quoted_earlier(headline)
    else:
        quote = print_words.quoted(headline)
    answer = replace(state.answer, words=chain(state.answer.words, quote))
    sequel = replace(sequel, headline="", offered=headline)
    saying = Say(joined(quote, print_words.offer_to_keep()), urgent=False)
    return sequel, (replace(state, answer=answer), [Report(headline), saying])
