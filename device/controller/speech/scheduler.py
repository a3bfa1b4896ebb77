"""The speech scheduler: the one owner of the queue, the priorities and saying things again.

From the highest priority to the lowest:

1. An urgent request cancels everything that is being said.
2. Other requests follow in order. So does a warning that has to be said again.
3. A long text goes to the player a sentence at a time, so that 2 can come in between.
4. A job's news waits until the scanner is idle and silent.
5. Directions are not queued. Callers give one only while `State.is_speaking` is false.

The player reports when each phrase starts and ends. An `Alert` counts as heard only when its end
is reported, or when the user cuts off a warning that has started. Otherwise it is said again.
A phrase whose end is never reported times out, so the queue cannot hang.

Every text is normalised here, whole, before it is cut up. There is no other way to the voice.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from device.controller.effects import (
    Action,
    Alert,
    CancelSpeech,
    Cue,
    Effect,
    Play,
    QueueSpeech,
    RequestSpeech,
    Signal,
    SkipSentence,
    SpeakDirection,
)
from device.controller.events import SpeechReport, SpeechStarted
from device.controller.speech.queue import QueuedPhrase, SpeechQueue
from device.controller.state import State
from device.data.catalog.product import VoiceLabel
from device.data.faults import Fault
from device.data.label_audio import seconds_of
from device.data.languages import languages
from device.speech.normaliser.text import normalised
from device.speech.prompts import scan_words
from device.speech.text import timing
from device.speech.text.language import current_language, speaking
from device.speech.text.sentences import sentences_of
from device.speech.text.utterances import Utterance, Words, chain

GRACE_S = 3.0  # added to a phrase's longest likely length, for a slow synthesiser
MAX_TIMEOUTS = 2  # in a row. Then alerts wait until the player finishes a phrase again.
MAX_PACK_WARNINGS = 5  # kept while there is no sound. Older ones are of packs long put down.
MAX_NEWS = 10  # reports kept waiting
NEWS_PAUSE_S = 3.0  # after an answer, in which the user may want to tap Info


def note_report(state: State, report: SpeechReport) -> State:
    step = _Step(state, by_user=False)
    step.note_report(report)
    return replace(state, speech=step.queue)


def arrange(state: State, actions: list[Action], by_user: bool) -> tuple[State, list[Effect]]:
    """Turn one step's speech requests into effects, and add any speech that has become due."""
    step = _Step(state, by_user)
    step.check_timeout()
    for action in actions:
        if isinstance(action, RequestSpeech):
            step.say(action)
        elif isinstance(action, CancelSpeech):
            step.cancel()
        elif isinstance(action, SkipSentence):
            step.skip_sentence()
        elif isinstance(action, SpeakDirection):
            step.effects.append(replace(action, text=normalised(action.text)))
        else:
            step.effects.append(action)
    if not _has_sound(state, step.queue):
        step.hold_alerts()
    elif not state.labelling:  # The microphone would record them.
        step.repeat_warnings()
    step.continue_long_text()
    return state if step.queue is state.speech else replace(state, speech=step.queue), step.effects


def add_news(state: State, news: Alert) -> State:
    """Keep `news` until `due_news` returns it. The same news does not wait twice."""
    unheard = state.speech.unheard
    if any(each.topic == news.topic for each in unheard):
        return state
    unheard = _newest((*unheard, news), MAX_NEWS, lambda alert: alert.is_news)
    return replace(state, speech=replace(state.speech, unheard=unheard))


def due_news(state: State) -> Alert | None:
    """Returns the oldest news that waits, if this is a moment to say it."""
    is_in_use = state.scan or state.labelling or state.starting or state.mode.is_waiting()
    if is_in_use or state.is_speaking or not _has_sound(state, state.speech):
        return None
    if state.menu and (state.menu.confirming or state.menu.page.asks_a_question):
        return None
    if not state.menu and state.answer_is_current and state.silence_s < NEWS_PAUSE_S:
        return None
    return next((each for each in state.speech.unheard if each.is_news), None)


def forget(state: State, is_obsolete: Callable[[Alert], bool]) -> State:
    """Drop the alerts that are no longer true. One that is sounding is not cut off."""
    return replace(state, speech=_without(state.speech, is_obsolete))


def after_reset(queue: SpeechQueue) -> SpeechQueue:
    """Returns the queue without its warnings and its long text. News is still owed."""
    return replace(_without(queue, lambda alert: not alert.is_news), sentences=(), timeouts=0)


class _Step:
    """The queue and the effects of one step, while they are worked out."""

    def __init__(self, state: State, by_user: bool) -> None:
        self._state, self._now, self._by_user = state, state.now, by_user
        self.queue = state.speech
        self.effects: list[Effect] = []

    def note_report(self, report: SpeechReport) -> None:
        numbers = [each.number for each in self.queue.playing]
        if report.number not in numbers:  # It was cancelled while the report was on its way.
            return
        self._abandon(numbers.index(report.number))  # The ends of those before it were lost.
        first, *rest = self.queue.playing
        if isinstance(report, SpeechStarted):
            self._update(playing=(replace(first, has_started=True), *rest), changed_at=self._now)
        else:
            self._update(playing=tuple(rest), changed_at=self._now, timeouts=0)

    def check_timeout(self) -> None:
        queue = self.queue
        if not queue.playing or self._now < queue.changed_at + queue.playing[0].timeout_s:
            return
        self._abandon(1)
        if Fault.SOUND not in self._state.faults:  # A known fault has been signalled already.
            self._update(timeouts=queue.timeouts + 1)
            if self.queue.timeouts == MAX_TIMEOUTS:
                self.effects.append(Signal(Cue.NO_SOUND))

    def say(self, request: RequestSpeech) -> None:
        if request.urgent:
            self.cancel()
        if request.long and not request.alert:
            sentences = self.queue.sentences + _sentences(self._normalised(request.words))
            self._update(sentences=sentences, asked_at=self._now)
        else:
            self._send(self._normalised(request.words), request.words, request.alert)

    def cancel(self) -> None:
        """The user may cut a warning short, but cannot mean one that has not started."""
        first = self.queue.playing[0] if self.queue.playing else None
        if self._by_user and first and first.has_started and first.alert:
            self.queue = _without(self.queue, lambda each: each is first.alert and not each.is_news)
        self._abandon(len(self.queue.playing))
        self._update(sentences=())
        self.effects.append(CancelSpeech())

    def skip_sentence(self) -> None:
        rest = self.queue.sentences
        self.cancel()
        self._update(sentences=rest, asked_at=self._now)

    def hold_alerts(self) -> None:
        """With no sound, whatever the player has is not being heard."""
        self._requeue_alerts(self.queue.playing)
        unheard = _newest(self.queue.unheard, MAX_PACK_WARNINGS, lambda alert: alert.about_a_pack)
        self._update(unheard=unheard)

    def repeat_warnings(self) -> None:
        for alert in self.queue.unheard:
            if not alert.is_news:
                # By now another pack may be in the hand, and may have been named.
                words = chain(scan_words.earlier() if alert.about_a_pack else "", alert.words)
                self._send(self._normalised(words), words, alert)

    def continue_long_text(self) -> None:
        if self.queue.sentences and not self.queue.playing:
            sentence, *rest = self.queue.sentences
            self._update(sentences=tuple(rest))
            self._send(sentence, sentence)

    def _send(self, words: Utterance, request: Words, alert: Alert | None = None) -> None:
        """Give the player normalised `words`, cut where the alert ends so that it reports that."""
        parts: list[tuple[str, ...] | VoiceLabel]
        parts = [(part,) if isinstance(part, str) else part for part in words]
        alert_phrases = 0
        if alert:
            self.queue = _without(self.queue, lambda each: each.topic == alert.topic)
            alert_phrases = len(words)
            opening = self._normalised(alert.words)
            if (rest := _rest_of_part(words, opening)) is not None:
                alert_phrases = len(opening)
                if rest:
                    parts[alert_phrases - 1] = str(opening[-1]), rest
        last_of_alert = self.queue.last_number + alert_phrases
        for part in parts:
            number = self.queue.last_number + 1
            effect = QueueSpeech(part, number) if isinstance(part, tuple) else Play(part, number)
            self.effects.append(effect)
            for each in part if isinstance(part, tuple) else (part,):
                is_of_alert = self.queue.last_number < last_of_alert
                self._append(each, request, alert if is_of_alert else None)

    def _append(self, sound: str | VoiceLabel, request: Words, alert: Alert | None) -> None:
        queue = self.queue
        phrase = QueuedPhrase(queue.last_number + 1, request, self._timeout_s(sound), alert)
        changed_at = queue.changed_at if queue.playing else self._now
        playing = (*queue.playing, phrase)
        self._update(playing=playing, last_number=phrase.number, changed_at=changed_at)

    def _timeout_s(self, sound: str | VoiceLabel) -> float:
        """With a sound fault no report is expected, so speech takes about its usual time."""
        rate = self._state.settings.speech_rate
        if isinstance(sound, VoiceLabel):
            return seconds_of(sound.wav) + GRACE_S
        if Fault.SOUND in self._state.faults:
            return timing.seconds_as_written(sound, rate)
        return timing.longest_seconds(sound, rate) + GRACE_S

    def _abandon(self, count: int) -> None:
        """Stop waiting for the first `count` phrases. Their alerts have not been heard."""
        if count:
            self._requeue_alerts(self.queue.playing[:count])
            self._update(playing=self.queue.playing[count:], changed_at=self._now)

    def _requeue_alerts(self, phrases: tuple[QueuedPhrase, ...]) -> None:
        alerts = list(dict.fromkeys(each.alert for each in phrases if each.alert))
        topics = [each.topic for each in alerts]
        self.queue = _without(self.queue, lambda each: each.topic in topics)
        for alert in alerts:
            again, waiting = replace(alert, was_cut_off=True), self.queue.unheard
            # News that was being said is older than any that waits.
            self._update(unheard=(again, *waiting) if alert.is_news else (*waiting, again))

    def _normalised(self, words: Words) -> Utterance:
        """For the voice that the settings choose, which need not be the language's own."""
        voice = re.split("[-+]", self._state.settings.voice_name)[0]  # as in "fr-be" and "de+f3"
        with speaking(voice if voice in languages() else current_language()):
            return tuple(
                normalised(each) if isinstance(each, str) else each for each in chain(words)
            )

    def _update(self, **changes: Any) -> None:
        self.queue = replace(self.queue, **changes)


def _has_sound(state: State, queue: SpeechQueue) -> bool:
    return Fault.SOUND not in state.faults and queue.timeouts < MAX_TIMEOUTS


def _rest_of_part(words: Utterance, opening: Utterance) -> str | None:
    """Returns what follows `opening` in the same part, or None if `words` open otherwise."""
    last = len(opening) - 1
    if not 0 <= last < len(words) or words[:last] != opening[:last]:
        return None
    part, start = words[last], opening[last]
    if isinstance(part, str) and isinstance(start, str) and part.startswith(f"{start} "):
        return part[len(start) + 1 :]
    return "" if part == start else None


def _sentences(words: Utterance) -> tuple[Utterance, ...]:
    sentences: list[Utterance] = []
    for part in words:
        if isinstance(part, VoiceLabel):
            sentences.append((part,))
        else:
            sentences += [(sentence,) for sentence in sentences_of(part)]
    return tuple(sentences)


def _without(queue: SpeechQueue, is_dropped: Callable[[Alert], bool]) -> SpeechQueue:
    playing = tuple(
        replace(each, alert=None) if each.alert and is_dropped(each.alert) else each
        for each in queue.playing
    )
    unheard = tuple(each for each in queue.unheard if not is_dropped(each))
    return replace(queue, playing=playing, unheard=unheard)


def _newest(
    alerts: tuple[Alert, ...], limit: int, is_limited: Callable[[Alert], bool]
) -> tuple[Alert, ...]:
    """Returns `alerts` with only the last `limit` of those that are limited."""
    too_old = [each for each in alerts if is_limited(each)][:-limit]
    return tuple(each for each in alerts if each not in too_old)
