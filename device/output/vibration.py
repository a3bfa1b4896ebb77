"""Haptic output: the motor carries the same guidance and cues as the speaker, for noisy shops."""

from blade_core.guidance.feedback import LEVELS, BarcodeFraming
from device.controller.effects import TURN_CUES, Cue
from hw.motor import Motor

PERIOD_S = 0.3  # A motor needs about 40 ms to spin up, so the tone's 50 ms would blur.
WEAKEST = 0.4  # of full power. Below this a coin motor may not start.

# Steps of (seconds, power). The reading beep has none: the motor is already guiding.
_SHORT, _LONG, _GAP = (0.08, 1.0), (0.28, 1.0), (0.1, 0.0)
_PURR = (0.2, WEAKEST)
PATTERNS = {
    Cue.READY: ((0.1, 0.5), (0.1, 0.75), (0.2, 1.0)),
    Cue.NO_SOUND: (_SHORT, _GAP) * 6,
    Cue.START: ((0.08, 0.8),),
    Cue.SEARCHING: ((0.04, 0.5),),
    Cue.READ: ((0.12, 0.0), (0.35, 1.0)),  # The pause sets it apart from steady guidance.
    Cue.RECORD: ((0.12, 1.0),),
    Cue.STOP: ((0.08, 0.0), (0.08, 0.8), (0.08, 0.0), (0.08, 0.8)),
    Cue.FAULT: ((0.15, 0.0), (0.5, 1.0)) * 3,
    Cue.TILTED_UP: (_SHORT, _GAP, _LONG),
    Cue.TILTED_DOWN: (_LONG, _GAP, _SHORT),
    Cue.TURNED_LEFT: (_SHORT, _GAP) * 3,
    Cue.TURNED_RIGHT: (_LONG, _GAP) * 2,
    # A turn of the pack opens with a soft purr. Its four sides then feel like the four ways above.
    Cue.SHOW_TOP: (_PURR, _GAP, _SHORT, _GAP, _LONG),
    Cue.SHOW_BOTTOM: (_PURR, _GAP, _LONG, _GAP, _SHORT),
    Cue.SHOW_LEFT: (_PURR, _GAP, _SHORT, _GAP, _SHORT, _GAP, _SHORT),
    Cue.SHOW_RIGHT: (_PURR, _GAP, _LONG, _GAP, _LONG),
    Cue.SHOW_BACK: (_PURR, _GAP, _SHORT),
    Cue.ROLL: (_PURR, (0.15, 1.0), _PURR, (0.15, 1.0), _PURR),
}


class Vibration:
    def __init__(self, motor: Motor) -> None:
        self._motor = motor
        self._power = 0.0
        self._framing: BarcodeFraming | None = None
        self._steps: list[tuple[float, float]] = []  # (until when, power)
        self._cue: Cue | None = None  # whose pattern is playing

    @property
    def busy(self) -> bool:
        return bool(self._framing or self._steps)

    def guide(self, framing: BarcodeFraming | None) -> None:
        self._framing = framing

    def signal(self, cue: Cue, now: float) -> None:
        if cue not in PATTERNS or (cue is Cue.SEARCHING and self._steps):
            return
        self._steps, self._cue = [], cue
        for seconds, power in PATTERNS[cue]:
            now += seconds
            self._steps.append((now, power))

    def withdraw_turn(self) -> None:
        if self._cue in TURN_CUES.values():
            self._steps = []

    def update(self, now: float) -> None:
        self._steps = [step for step in self._steps if step[0] > now]
        power = self._steps[0][1] if self._steps else self._guidance_power(now)
        if power != self._power:
            self._power = power
            self._motor.drive(power)

    def _guidance_power(self, now: float) -> float:
        """Returns the motor's power. Strength tells the size, and duty cycle the alignment."""
        if not self._framing or now % PERIOD_S >= PERIOD_S * self._framing.alignment / LEVELS:
            return 0.0
        return round(WEAKEST + (1 - WEAKEST) * (self._framing.size - 1) / (LEVELS - 1), 2)
