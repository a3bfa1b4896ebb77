"""Quote the pack's headline while no barcode is in view, and only if it adds something."""

import difflib
from dataclasses import dataclass, replace

from device.controller.answer import telling
from device.controller.effects import ReportPrint, RequestSpeech
from device.controller.state import Scan, State, Step
from device.data.printed import Face
from device.data.text import words_of
from device.speech.prompts import print_words

FIRST_LOOK_S = 0.25  # from the scan's start. By then any barcode in view has been located.
FRESH_S = 2.5  # about one turn. A headline that has waited longer may be of another pack.
MIN_SAID_S = 2.0  # of a headline are said before a direction may cut it off
MAX_FOR_A_PACK = 3
MIN_WORD_LETTERS = 4  # letters. Shorter words are not compared.
SAME_WORD = 0.75  # difflib's ratio. Two OCR readings of one word differ by a letter or two.
MIN_NEW_WORDS = 0.25  # the share of a headline's words that must be new for it to be said
SAME_PACK_S = 15.0  # An older headline is not offered as the name of a pack.
MAX_AWAY_S = 1.5  # A pack that leaves the view for longer may have been swapped for another.


@dataclass(frozen=True)
class Headlines:
    """The headlines of one scan. Item after item, only those since the last answer."""

    said: tuple[str, ...] = ()
    said_at: float = 0.0
    waiting: str = ""
    waiting_since: float = 0.0
    last_answer: str = ""  # Its pack is still in the hand for a while, and needs no second name.
    is_in_doubt: bool = False  # Another headline was seen, even unsaid, or the pack left the view.
    pack_seen_at: float | None = None

    def only_one(self, now: float) -> str:
        """Returns the headline from another face, or "" if it may have been another pack's."""
        is_sure = len(self.said) == 1 and not self.is_in_doubt and now - self.said_at < SAME_PACK_S
        return self.said[0] if is_sure else ""


def hear(headlines: Headlines, headline: str, now: float) -> Headlines:
    known = " ".join([*headlines.said, headlines.last_answer])
    if len(headlines.said) < MAX_FOR_A_PACK and _adds_something(headline, known):
        is_a_rival = _adds_something(headline, " ".join([*headlines.said, headlines.waiting]))
        if is_a_rival and (headlines.said or headlines.waiting):
            headlines = replace(headlines, is_in_doubt=True)
        return replace(headlines, waiting=headline, waiting_since=now)
    return headlines


def see(headlines: Headlines, face: Face | None, now: float) -> Headlines:
    """Notes whether the pack has stayed in view since its headline."""
    if face is None or face.is_read:  # OCR is slow, so a face that was read is from an old frame.
        return headlines
    if face.is_clear or face.overfills or face.off_to:
        return replace(headlines, pack_seen_at=now)
    has_gone = headlines.pack_seen_at is not None and now - headlines.pack_seen_at > MAX_AWAY_S
    return replace(headlines, is_in_doubt=True) if has_gone and headlines.said else headlines


def is_among(headline: str, text: str) -> bool:
    """Whether any long word of the headline is in `text`."""
    words = (word for word in words_of(headline) if len(word) >= MIN_WORD_LETTERS)
    return any(difflib.get_close_matches(word, words_of(text), 1, SAME_WORD) for word in words)


def is_due(headlines: Headlines, state: State, scan: Scan) -> bool:
    is_fresh = bool(headlines.waiting) and state.now - headlines.waiting_since < FRESH_S
    has_a_barcode = scan.steering.framing or (state.answer_is_current and state.code)
    is_quiet = not state.is_speaking and state.now >= scan.began_at + FIRST_LOOK_S
    return is_fresh and is_quiet and not has_a_barcode


def is_in_the_way(headlines: Headlines, state: State, scan: Scan) -> bool:
    """Whether the headline being said is holding up a direction. Info can repeat it later."""
    has_named_it = state.now - headlines.said_at >= MIN_SAID_S
    has_a_word = state.settings.style.speaks and scan.steering.wanted is not None
    if not (headlines.said and has_named_it and has_a_word):
        return False
    return state.speech.is_saying_only(print_words.quoted_headline(headlines.said[-1]))


def say(headlines: Headlines, state: State) -> tuple[Headlines, Step]:
    headline = headlines.waiting
    state, _ = telling.conclude(state, words := print_words.quoted_headline(headline))
    headlines = replace(headlines, said=(*headlines.said, headline), said_at=state.now, waiting="")
    return headlines, (state, [ReportPrint(headline), RequestSpeech(words, urgent=False)])


def _adds_something(headline: str, known: str) -> bool:
    if not known.strip():
        return bool(headline)
    words = [word for word in words_of(headline) if len(word) >= MIN_WORD_LETTERS]
    known_words = words_of(known)
    run_together = "".join(known_words)
    new = [
        word
        for word in words
        if word not in run_together
        and not difflib.get_close_matches(word, known_words, 1, SAME_WORD)
    ]
    return bool(new) and len(new) >= MIN_NEW_WORDS * len(words)
