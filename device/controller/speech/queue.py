"""The speech scheduler's state. Only `scheduler.py` changes it."""

from dataclasses import dataclass

from device.controller.effects import Alert
from device.speech.text.utterances import Utterance, Words


@dataclass(frozen=True)
class QueuedPhrase:
    """A text or a voice label that the player has been given, and has not finished."""

    number: int  # The player's reports name it by this.
    request: Words  # all the words of the request that it is part of
    timeout_s: float  # how long to wait for its end, once it is first in the queue
    alert: Alert | None = None  # It has been heard when its last phrase has ended.
    has_started: bool = False


@dataclass(frozen=True)
class SpeechQueue:
    playing: tuple[QueuedPhrase, ...] = ()  # in order; the first is sounding, or about to
    sentences: tuple[Utterance, ...] = ()  # the rest of a long text
    unheard: tuple[Alert, ...] = ()  # warnings and news that wait to be said, or said again
    last_number: int = 0
    changed_at: float = 0.0  # when the first phrase became first or started, or silence began
    timeouts: int = 0  # phrases in a row whose end was never reported
    asked_at: float = 0.0  # when the user last asked for the long text, or for its next sentence

    @property
    def is_busy(self) -> bool:
        """Whether anything is being said, or a long text has more to come. Directions aside."""
        return bool(self.playing or self.sentences)

    @property
    def is_warning(self) -> bool:
        return any(each.alert and not each.alert.is_news for each in self.playing)

    @property
    def alerts(self) -> list[Alert]:
        """The warnings and news that have not been heard to their end."""
        return [*(each.alert for each in self.playing if each.alert), *self.unheard]

    def is_saying_only(self, words: Words) -> bool:
        return bool(self.playing) and all(each.request == words for each in self.playing)
