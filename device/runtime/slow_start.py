"""A start that takes long is never silent: it ticks, and now and then says why."""

import logging

from device.controller.events import Starting

FIRST_TICK_S, TICK_EVERY_S = 4.0, 1.0
# A small board can take this long with nothing to compile, and the words would delay "Ready".
FIRST_WORDS_S, WORDS_EVERY_S = 15.0, 60.0

log = logging.getLogger(__name__)


class SlowStart:
    def __init__(self) -> None:
        self._tick_at, self._words_at = FIRST_TICK_S, FIRST_WORDS_S

    def sign_due(self, seconds: float) -> Starting | None:
        """Returns the tick or words that are due, `seconds` into the start."""
        if seconds >= self._words_at:
            if self._words_at == FIRST_WORDS_S:
                log.info("Compiling the vision code, just once.")
            self._tick_at, self._words_at = seconds + TICK_EVERY_S, seconds + WORDS_EVERY_S
            return Starting()
        if seconds >= self._tick_at:
            self._tick_at = seconds + TICK_EVERY_S
            return Starting(in_words=False)
        return None
