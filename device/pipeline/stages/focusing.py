"""Where the lens should focus: on the followed barcode, or else on the pack in the hand."""

from dataclasses import replace

from device.pipeline.messages import Located, OcrReply, OcrWorkKind
from hw.camera import Window

HOLD_CODE_S = 1.0  # Hunting for focus can itself hide the barcode for a moment.
HOLD_PACK_S = 1.2  # long enough for the user to turn the pack
# A pack's narrow side fills little of the view, and the lens would settle on the shelf behind it.
IN_HAND = Window(0.5, 0.5, 1 / 2, 1 / 3, in_hand=True)
# While no pack is found, alternate autofocus with fixed hand-held distances: (seconds, window).
FOCUS_SWEEP = (
    (0.3, IN_HAND),
    (0.9, replace(IN_HAND, guess_m=0.24)),
    (0.6, replace(IN_HAND, guess_m=0.18)),
    (0.4, IN_HAND),
)


class Focusing:
    """Chooses the autofocus window from the stages' answers. Times are on the camera's clock."""

    def __init__(self) -> None:
        self._code: Window | None = None
        self._pack: Window | None = None
        self._now = self._code_at = self._pack_at = 0.0
        self._searching_since: float | None = None

    def window(self, on_shelves: bool) -> Window | None:
        if self._code or on_shelves:
            return self._code
        if self._searching_since is None:
            return self._pack or IN_HAND
        left_s = (self._now - self._searching_since) % sum(seconds for seconds, _ in FOCUS_SWEEP)
        for seconds, window in FOCUS_SWEEP:
            if (left_s := left_s - seconds) < 0:
                return window
        return IN_HAND

    def hear(self, answer: object) -> None:
        if isinstance(answer, Located):
            self._follow_code(answer)
        elif isinstance(answer, OcrReply) and answer.window:
            self._pack, self._pack_at, self._searching_since = answer.window, self._now, None
        elif isinstance(answer, OcrReply) and answer.effort is OcrWorkKind.LOOK:
            if self._now - self._pack_at > HOLD_PACK_S:
                self._pack = None
            if self._pack is None and self._searching_since is None:
                self._searching_since = self._now

    def _follow_code(self, located: Located) -> None:
        self._now = located.frame_ref.taken_at
        if located.followed:
            (x, y), (rows, columns) = located.followed.centre, located.frame_ref.full_shape
            side = 0.7 * located.followed.length  # lies mostly on the label at any angle
            self._code = Window(x / columns, y / rows, side / columns, side / rows)
            self._code_at, self._pack, self._searching_since = self._now, None, None
        elif self._now - self._code_at > HOLD_CODE_S:
            self._code = None
