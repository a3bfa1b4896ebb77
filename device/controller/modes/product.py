"""Product mode: name the pack in the hand, tell its details, and let the user label it."""

from dataclasses import dataclass, field, replace
from typing import Self

from device.controller.answer import current, headlines, ocr_follow_up, telling, voice_label
from device.controller.answer.headlines import Headlines
from device.controller.answer.ocr_follow_up import OcrFollowUp
from device.controller.coaching import instructing, observations
from device.controller.coaching.memory import Coaching
from device.controller.effects import (
    Action,
    CancelSpeech,
    RequestSpeech,
    SaveName,
    StartCamera,
    WatchPrint,
)
from device.controller.events import Event, LookedUp, Named, PrintRead
from device.controller.scan import accepting
from device.controller.state import Mode, Scan, State, Step
from device.data.faults import Fault
from device.data.printed import OcrRequest, OcrResult, Wanted
from device.data.settings import Settings
from device.speech.prompts import lessons, print_words, scan_words
from device.speech.text import timing
from device.speech.text.formats import joined
from device.speech.text.utterances import written
from hw.buttons import Button

HINT_EVERY = 5  # How to label is explained for the first unknown product, and each fifth.
OVERRUN_S = 0.6  # that a first headline may delay an instruction, for each turn made so far


@dataclass(frozen=True)
class ProductMode(Mode):
    name = "product"

    heard: Headlines = field(default_factory=Headlines)
    coach: Coaching = field(default_factory=Coaching)
    follow_up: OcrFollowUp | None = None

    def spoken_name(self) -> str:
        return scan_words.product_mode()

    def help(self, settings: Settings) -> str:
        return lessons.product_help(settings)

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera(), WatchPrint(OcrRequest(Wanted.HEADLINE))]

    def at_new_scan(self) -> Self:
        return type(self)()

    def press_info(self, state: State, held: bool) -> Step:
        if held:
            return voice_label.begin(replace(state, mode=self._without_an_offer()))
        return telling.tell_more(state)

    def press(self, state: State, button: Button, held: bool) -> Step | None:
        """While a name is on offer, a tap of Mode keeps it."""
        if button is not Button.MODE or held:
            return None
        if not (
            self.follow_up
            and self.follow_up.offered
            and current.is_about(state, self.follow_up.code)
        ):
            return None
        saving = SaveName(self.follow_up.code, self.follow_up.offered)
        return replace(state, mode=replace(self, follow_up=None)), [saving]

    def react(self, state: State, event: Event) -> Step:
        match event:
            case LookedUp():
                return self._answer(state, event)
            case Named(found):
                state = telling.remember(state, found)
                assert state.answer
                return state, [RequestSpeech(print_words.kept(written(state.answer.naming)))]
            case PrintRead(OcrResult(Wanted.HEADLINE, headline, face=face)) if state.scan:
                heard = headlines.see(self.heard, face, state.now)
                mode = replace(self, heard=headlines.hear(heard, headline, state.now))
                if face and _wants_coaching(state, state.scan):
                    mode = replace(
                        mode, coach=observations.see(self.coach, face, state, state.scan)
                    )
                return mode.pass_time(state)
            case PrintRead(OcrResult(Wanted.BESIDE_CODE) as result):
                return self._follow_answer(state, result)
        return state, []

    def is_waiting(self) -> bool:
        return self.follow_up is not None and bool(
            self.follow_up.headline or self.follow_up.offered
        )

    def expects_a_pack(self) -> bool:
        return not self.coach.visits

    def is_directing(self, now: float) -> bool:
        return self.coach.is_speaking(now)

    def pass_time(self, state: State) -> Step:
        if state.scan and _wants_coaching(state, state.scan):
            coach, coached = instructing.pass_time(self.coach, state, state.scan)
        else:
            coach, coached = Coaching(), []
        state, actions = replace(self, coach=coach)._quote(state)
        return state, coached + actions

    def _quote(self, state: State) -> Step:
        if state.scan and headlines.is_due(self.heard, state, state.scan) and self._has_time(state):
            return self._say_headline(state)
        if state.scan and headlines.is_in_the_way(self.heard, state, state.scan):
            return replace(state, mode=self), [CancelSpeech()]
        follow_up = self.follow_up
        actions: list[Action] = []
        if follow_up and self.is_waiting() and not current.is_about(state, follow_up.code):
            follow_up = None
        elif follow_up and follow_up.headline and not state.is_speaking:
            follow_up, (state, actions) = ocr_follow_up.offer(state, follow_up)
        elif follow_up and follow_up.offered and state.silence_s > ocr_follow_up.OFFER_S:
            follow_up = None
        return replace(state, mode=replace(self, follow_up=follow_up)), actions

    def end_of_footage(self, state: State, scan: Scan) -> Step:
        quoting: list[Action] = []
        if self.heard.waiting and not (scan.steering.framing or scan.pending_read):
            state, quoting = self._say_headline(state)
        state, ending = accepting.end_of_footage(state, scan)
        return state, quoting + ending

    def _has_time(self, state: State) -> bool:
        """Whether the headline fits before the next instruction. Only the first may delay it."""
        if self.coach.is_speaking(state.now):
            return False
        if not self.coach.visits or not (self.heard.said or self.coach.turns):
            return True
        words = print_words.quoted_headline(self.heard.waiting)
        seconds = timing.usual_seconds(words, state.settings.speech_rate)
        overrun_s = 0 if self.heard.said else OVERRUN_S * self.coach.turns
        return self.coach.can_spare(seconds - overrun_s, state.now)

    def _without_an_offer(self) -> Self:
        """Drop the offer of a name, but not a follow-up that still waits for its OCR result."""
        return replace(self, follow_up=None) if self.is_waiting() else self

    def _say_headline(self, state: State) -> Step:
        heard, (state, actions) = headlines.say(self.heard, state)
        return replace(state, mode=replace(self, heard=heard)), actions

    def _answer(self, state: State, found: LookedUp) -> Step:
        hint = ""
        if telling.lacks_a_name(found) and not found.entry.is_sticker:
            hint = _hint(found) if state.unknown_answers % HINT_EVERY == 0 else ""
            state = replace(state, unknown_answers=state.unknown_answers + 1)
        state, announcing = telling.announce(state, found, remark=hint)
        if not found.code.ends_search:
            return state, announcing
        assert state.answer
        follow_up, asking = ocr_follow_up.begin(state, found, self.heard.only_one(state.now))
        heard = Headlines(last_answer=written(state.answer.naming))
        return replace(
            state, mode=replace(self, heard=heard, follow_up=follow_up)
        ), announcing + asking

    def _follow_answer(self, state: State, result: OcrResult) -> Step:
        follow_up = self.follow_up
        if not (follow_up and current.is_about(state, follow_up.code)):
            return state, []
        if state.now - follow_up.answered_at > ocr_follow_up.MAX_DELAY_S:
            return state, []
        if headlines.is_among(follow_up.earlier_headline, result.off_pack):
            follow_up = replace(follow_up, earlier_headline="")
        follow_up = replace(follow_up, headline=follow_up.best_name(result.headline))
        state = replace(state, mode=replace(self, follow_up=follow_up))
        return ocr_follow_up.tell(state, follow_up, result)


def _wants_coaching(state: State, scan: Scan) -> bool:
    is_wanted = state.settings.coaching and Fault.PRINT not in state.faults
    return is_wanted and not current.may_still_be_held(state, scan)


def _hint(found: LookedUp) -> str:
    """What can be done about a product with no name."""
    cause = scan_words.empty_catalog() if found.catalog_is_empty else ""
    return joined(scan_words.how_to_label(), cause)
