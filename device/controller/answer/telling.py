"""Speak the answer to a scan, and step through its details on Info."""

from dataclasses import replace

from device.controller.answer import current
from device.controller.effects import Action, Alert, NoteUnknown, RequestSpeech
from device.controller.events import LookedUp, ShelfRead
from device.controller.state import State, Step
from device.speech.product import codes, recalls
from device.speech.product.answers import Answer, answer
from device.speech.prompts import scan_words
from device.speech.text.utterances import Words, chain

DOUBLE_TAP_S = 0.6  # Two taps of Info within this time are a double tap.


def announce(state: State, found: LookedUp, lead: str = "", remark: Words = "") -> Step:
    """Say and keep the answer, with `lead` before the product's name and `remark` after it."""
    state = remember(state, found, lead, remark)
    assert state.answer
    actions: list[Action] = [RequestSpeech(state.answer.words, alert=_alert(state))]
    if lacks_a_name(found):
        actions.append(NoteUnknown(found.entry.gtin))
    return state, actions


def lacks_a_name(found: LookedUp) -> bool:
    """Whether the product is unknown. A coupon or a link needs no name."""
    return found.code.ends_search and not (found.entry.named or found.entry.faults)


def remember(state: State, found: LookedUp, lead: str = "", remark: Words = "") -> State:
    code = found.code
    if code.has_bad_date:
        remark = chain(codes.bad_date(), remark)
    told = answer(found.entry, code.digits, code.date, found.today, lead, remark, code.lot)
    return current.keep(state, told, code)


def conclude(state: State, words: Words) -> Step:
    """Say and keep an answer that is not about a code."""
    return current.keep(state, Answer(chain(words)), None), [RequestSpeech(words)]


def conclude_at_label(state: State, words: Words, event: ShelfRead) -> Step:
    """As `conclude`, for a shelf label. Any recall of its product is said first."""
    entry = event.shelved.entry if event.shelved else None
    today = event.found.today if event.found else None
    if not (entry and (recalled := recalls.still_open(entry.recalls, today))):
        return conclude(state, words)
    words = chain(recalls.warning(recalled), words)
    told = Answer(words, tuple(recalls.details(recalled)))
    return current.keep(state, told, None), [
        RequestSpeech(words, alert=Alert(entry.gtin, words, about_a_pack=True))
    ]


def tell_more(state: State) -> Step:
    """Handle a tap of Info: first the answer again, then each detail, and round again."""
    if state.answer is None:
        return state, [RequestSpeech(scan_words.nothing_yet())]
    step = state.times_told % (1 + len(state.answer.details))
    state = replace(state, times_told=state.times_told + 1)
    assert state.answer
    # An old answer must not pass for the pack now in the hand.
    opening = "" if state.answer_is_current else scan_words.earlier()
    if step == 0:
        return state, [RequestSpeech(chain(opening, state.answer.words), alert=_alert(state))]
    return state, [RequestSpeech(chain(opening, state.answer.details[step - 1]), long=True)]


def passes_over_a_detail(state: State) -> bool:
    """Whether this tap of Info ends a double tap, which skips a detail and not a sentence."""
    is_quick = state.now - state.speech.asked_at < DOUBLE_TAP_S
    return is_quick and state.times_told > 0


def _alert(state: State) -> Alert | None:
    if not (state.answer and state.answer.warning and state.code):
        return None
    # What is said of one lot must not take the place of another lot's warning.
    topic = (state.code.key, state.code.lot) if state.code.lot else state.code.key
    return Alert(topic, state.answer.warning, about_a_pack=True)
