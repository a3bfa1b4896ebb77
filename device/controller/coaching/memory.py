"""What the coach remembers of one scan. Times are on the controller's clock."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

from device.controller.coaching.pose_belief import Visit
from device.data.turns import Turn
from device.speech.prompts.directions import Direction

USUAL_TURN_S = 2.0  # from the end of a phrase until the next face is at rest
WORD_S = 0.55  # to say one direction
MAX_VISITS = 12


@dataclass(frozen=True)
class Instruction:
    turn: Turn
    given_at: float
    said_until: float | None = None  # None while its phrase waits for quiet
    reminders: int = 0


@dataclass(frozen=True)
class ToneMemory:
    """The tone has been on, with only short gaps, and nothing has been read."""

    since: float | None = None
    last_at: float = -math.inf
    fingers_at: float = -math.inf  # when they were last mentioned


@dataclass(frozen=True)
class Coaching:
    visits: tuple[Visit, ...] = ()
    turns: int = 0  # so far; unlike the visits, never forgotten
    arrived_at: float = 0.0  # on the last visit's face
    gone_since: float | None = None  # when that face left the view
    instruction: Instruction | None = None  # that has not yet been followed
    next_roll: int = 0  # the number of turns from which a roll may be asked for
    way_to_face: Direction | None = None  # to move the scanner, if much of the face is out of view
    pointed_at: float = -math.inf  # when such a word was last said
    tone: ToneMemory = field(default_factory=ToneMemory)

    @property
    def is_rolling(self) -> bool:
        return self.instruction is not None and self.instruction.turn is Turn.ROLL

    def has_phrase(self, now: float) -> bool:
        """Whether an instruction's phrase is being said, or waits to be."""
        if self.instruction is None:
            return False
        return self.instruction.said_until is None or now < self.instruction.said_until

    def is_speaking(self, now: float) -> bool:
        return self.has_phrase(now) or now < self.pointed_at + WORD_S

    def can_spare(self, seconds: float, now: float) -> bool:
        """Whether no new instruction will be due for so long."""
        if self.instruction is None or self.instruction.said_until is None:
            return False
        if self.is_rolling or self.instruction.reminders:
            return True
        turned_at = self.instruction.said_until + USUAL_TURN_S
        if now > turned_at:
            return self.gone_since is None  # The user is not turning, and so is listening.
        return now + seconds <= turned_at

    def noting(self, **facts: Any) -> Self:
        """Returns a copy with these facts added to the present visit."""
        *earlier, current = self.visits
        return replace(self, visits=(*earlier, replace(current, **facts)))

    def arriving(self, seen: Visit, now: float) -> Self:
        asked = self.instruction.turn if self.instruction and not self.is_rolling else None
        visits = (*self.visits, replace(seen, asked=asked))
        if len(visits) > MAX_VISITS:  # Something was missed or mistaken, so start again.
            visits = (seen,)
        arrived = replace(self, visits=visits, turns=self.turns + 1, arrived_at=now)
        return replace(arrived, gone_since=None, instruction=None)
