"""What is said when.

A warning that is cut off by anything but the user is said again. A long text goes a sentence at
a time, so that a warning can come between two and the user can skip one. Directions come last of
all: `steering` gives one only while nothing else is being said.

Every text is normalised here, whole, before it is cut up. There is no other way to the voice.
"""

import math
import re
from dataclasses import replace

from device.controller.effects import (
    Action,
    Alert,
    CancelSpeech,
    Effect,
    Play,
    QueueSpeech,
    RequestSpeech,
    SkipSentence,
    SpeakDirection,
)
from device.controller.state import Speech, State, Unheard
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

MAX_MISSED = 5  # warnings kept for when the sound comes back
BREATH_S = 0.2  # between the sentences of a long text


def arrange(state: State, actions: list[Action], by_user: bool) -> tuple[State, list[Effect]]:
    """Turn each `RequestSpeech` into effects, and add the speech that is due."""
    arranging = _Arranging(state, by_user)
    for action in actions:
        if isinstance(action, RequestSpeech):
            arranging.say(action)
        elif isinstance(action, CancelSpeech):
            arranging.hush()
        elif isinstance(action, SkipSentence):
            arranging.skip_sentence()
        elif isinstance(action, SpeakDirection):
            arranging.effects.append(replace(action, text=normalised(action.text)))
        else:
            arranging.effects.append(action)
    if not state.labelling:  # The microphone would record them.
        arranging.repeat_warnings()
    arranging.go_on_with_long_text()
    if arranging.speech != state.speech:
        state = replace(state, speech=arranging.speech)
    return state, arranging.effects


def is_warning(state: State) -> bool:
    return any(each.ends_at > state.now for each in state.speech.unheard)


def forget_warning(state: State, topic: object) -> State:
    return replace(state, speech=_without(state.speech, topic))


class _Arranging:
    """One step's speech, while it is worked out."""

    def __init__(self, state: State, by_user: bool) -> None:
        self._now, self._rate, self._by_user = state.now, state.settings.speech_rate, by_user
        self._voice = re.split("[-+]", state.settings.voice_name)[0]  # as in "fr-be" and "de+f3"
        self._sound_works = Fault.SOUND not in state.faults
        self.effects: list[Effect] = []
        unheard = tuple(each for each in state.speech.unheard if each.ends_at > state.now)
        self.speech = replace(state.speech, unheard=unheard)

    def hush(self) -> None:
        """The user may cut a warning short, but cannot mean one that has not begun."""
        waiting = [
            Unheard(each.alert)
            for each in self.speech.unheard
            if not self._by_user or each.starts_at > self._now
        ]
        quiet_at = min(self.speech.quiet_at, self._now)
        self.speech = replace(
            self.speech,
            quiet_at=quiet_at,
            unheard=tuple(waiting),
            sentences=(),
            next_sentence_at=quiet_at,
        )
        self.effects.append(CancelSpeech())

    def skip_sentence(self) -> None:
        rest = self.speech.sentences
        self.hush()
        self.speech = replace(self.speech, sentences=rest, asked_at=self._now)

    def say(self, say: RequestSpeech) -> None:
        if say.urgent:
            self.hush()
        if say.warning:
            self._expect(say.warning, chain(say.warning.words))
        if say.long:
            sentences = self.speech.sentences + _sentences(self._normalised(say.words))
            self.speech = replace(self.speech, sentences=sentences, asked_at=self._now)
        else:
            self._speak(self._normalised(say.words))

    def repeat_warnings(self) -> None:
        alerts = [each.alert for each in self.speech.unheard if math.isinf(each.starts_at)]
        if self._sound_works:
            alerts = [*self.speech.missed, *alerts]
        else:  # Whatever is sounding now is not being heard.
            sounding = [each.alert for each in self.speech.unheard]
            missed = tuple(dict.fromkeys([*self.speech.missed, *sounding]))
            self.speech = replace(self.speech, missed=missed[-MAX_MISSED:])
        for alert in dict.fromkeys(alerts):
            # By now another pack may be in the hand, and may have been named.
            words = chain(scan_words.earlier() if alert.about_a_pack else "", alert.words)
            self._expect(alert, words)
            self._speak(self._normalised(words))

    def go_on_with_long_text(self) -> None:
        if self.speech.sentences and self._now >= self.speech.next_sentence_at:
            sentence, *rest = self.speech.sentences
            # Each is given out as the last one ends, so the margins must not add up.
            self.speech = replace(self.speech, sentences=tuple(rest), quiet_at=self._now)
            self._speak(sentence)

    def _normalised(self, words: Words) -> Utterance:
        """For the voice that the settings choose, which need not be the language's own."""
        with speaking(self._voice if self._voice in languages() else current_language()):
            return tuple(
                normalised(each) if isinstance(each, str) else each for each in chain(words)
            )

    def _expect(self, alert: Alert, words: Utterance) -> None:
        starts_at = max(self._now, self.speech.quiet_at)
        unheard = Unheard(alert, starts_at, starts_at + self._seconds(words, surely=True))
        speech = _without(self.speech, alert.topic)
        self.speech = replace(speech, unheard=(*speech.unheard, unheard))

    def _speak(self, words: Utterance) -> None:
        for part in words:
            self.effects.append(Play(part) if isinstance(part, VoiceLabel) else QueueSpeech(part))
        quiet_at = max(self._now, self.speech.quiet_at) + self._seconds(words, surely=True)
        next_at = max(self._now, self.speech.next_sentence_at) + self._seconds(words, surely=False)
        self.speech = replace(self.speech, quiet_at=quiet_at, next_sentence_at=next_at + BREATH_S)

    def _seconds(self, words: Utterance, surely: bool) -> float:
        estimate = timing.longest_seconds if surely else timing.usual_seconds
        return sum(
            seconds_of(part.wav) if isinstance(part, VoiceLabel) else estimate(part, self._rate)
            for part in words
        )


def _sentences(words: Utterance) -> tuple[Utterance, ...]:
    sentences: list[Utterance] = []
    for part in words:
        if isinstance(part, VoiceLabel):
            sentences.append((part,))
        else:
            sentences += [(sentence,) for sentence in sentences_of(part)]
    return tuple(sentences)


def _without(speech: Speech, topic: object) -> Speech:
    return replace(
        speech,
        unheard=tuple(each for each in speech.unheard if each.alert.topic != topic),
        missed=tuple(alert for alert in speech.missed if alert.topic != topic),
    )
