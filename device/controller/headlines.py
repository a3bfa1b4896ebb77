"""Quote the pack's headline while no barcode is in view, and only if it adds something."""

import difflib
from dataclasses import dataclass, replace

from device.controller import telling
from device.controller.actions import Report, Say
from device.controller.state import Scan, State, Step
from device.data.text import words_of
from device.speech import print_words, timing

FIRST_LOOK_S = 0.25  # By then a barcode that is in view has its tone.
FRESH_S = 2.5  # about one turn. A headline that has waited longer may be of another pack.
ENOUGH_OF_IT_S = 2.0
MOST_FOR_A_PACK = 3
SHORTEST_WORD, SAME_WORD = 4, 0.75  # Two readings of one word differ by a letter or two.
LEAST_NEWS = 0.25  # of a headline's words
SAME_PACK_S = 15.0


@dataclass(frozen=True)
class Headlines:
    """Those of one scan, or item after item, those since the last answer."""

    said: tuple[str, ...] = ()
    said_at: float = 0.0
    said_until: float = 0.0
    waiting: str = ""
    waiting_since: float = 0.0
    last_answer: str = ""  # Its pack is still in the hand for a while, and needs no second name.
    has_a_rival: bool = False  # Another headline was seen, even if there was no time to say it.

    def only_one(self, now: float) -> str:
        """What the pack just scanned said on another face, unless several packs may have."""
        is_sure = len(self.said) == 1 and not self.has_a_rival and now - self.said_at < SAME_PACK_S
        return self.said[0] if is_sure else ""


def hear(headlines: Headlines, headline: str, now: float) -> Headlines:
    known = " ".join([*headlines.said, headlines.last_answer])
    if len(headlines.said) < MOST_FOR_A_PACK and _adds_something(headline, known):
        is_a_rival = _adds_something(headline, " ".join([*headlines.said, headlines.waiting]))
        if is_a_rival and (headlines.said or headlines.waiting):
            headlines = replace(headlines, has_a_rival=True)
        return replace(headlines, waiting=headline, waiting_since=now)
    return headlines


def is_due(headlines: Headlines, state: State, scan: Scan) -> bool:
    is_fresh = bool(headlines.waiting) and state.now - headlines.waiting_since < FRESH_S
    has_a_barcode = scan.steering.framing or (state.answer_is_current and state.code)
    is_quiet = state.now >= max(state.quiet_at, scan.began_at + FIRST_LOOK_S)
    return is_fresh and is_quiet and not has_a_barcode


def is_in_the_way(headlines: Headlines, state: State, scan: Scan) -> bool:
    """Whether it keeps back a word that would bring a barcode into view. Info can repeat it."""
    is_being_said = state.now < state.quiet_at <= headlines.said_until
    has_named_it = state.now - headlines.said_at >= ENOUGH_OF_IT_S
    has_a_word = state.settings.style.speaks and scan.steering.wanted is not None
    return is_being_said and has_named_it and has_a_word


def say(headlines: Headlines, state: State) -> tuple[Headlines, Step]:
    headline = headlines.waiting
    state, _ = telling.conclude(state, words := print_words.quoted_headline(headline))
    said_until = state.now + timing.longest_seconds(words, state.settings.speech_rate)
    headlines = replace(headlines, said=(*headlines.said, headline), waiting="")
    headlines = replace(headlines, said_at=state.now, said_until=said_until)
    return headlines, (state, [Report(headline), Say(words, urgent=False)])


def _adds_something(headline: str, known: str) -> bool:
    if not known.strip():
        return bool(headline)
    words = [word for word in words_of(headline) if len(word) >= SHORTEST_WORD]
    known_words = words_of(known)
    run_together = "".join(known_words)
    new = [
        word
        for word in words
        if word not in run_together
        and not difflib.get_close_matches(word, known_words, 1, SAME_WORD)
    ]
    return bool(new) and len(new) >= LEAST_NEWS * len(words)
