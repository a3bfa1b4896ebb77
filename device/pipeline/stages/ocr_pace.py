"""When the OCR stage does each kind of work. Times are seconds on the camera's clock.

OCR takes a Pi up to a second a frame, so most frames get only a quick look at the pack's outline.
The camera's clock turns back when footage starts again, so a gap counts in either direction.
"""

import math

from device.data.printed import Face

MIN_FRAME_GAP_S = 0.12  # between any two frames that the dispatcher gives this stage
READ_EVERY_S = 0.4  # for the digits under a barcode, and for checking a page's framing
DIGITS_AFTER_S = 0.7  # The barcode decoder has this long before the digits are tried.
LOOKS_FOR_FOCUS = 7  # After so many frames, even a pack with no clear outline gets a coarse pass.
RETRY_S = 0.6  # until some print has been found, as the lens may still be focusing
READ_AGAIN_S = 1.8  # for a face that stays at rest in view
READ_MOVING_S = 3.0  # Longer than a turn, or the stage would be busy as the next face arrives.
MAX_PENDING_S = 1.5  # A frame that was kept for OCR is dropped after this long.


class OcrPace:
    """The schedule for one scan."""

    def __init__(self) -> None:
        self._framing_at = -math.inf
        self._track: int | None = None
        self._digits_due_at = 0.0
        self.digit_reads = 0  # of the present track
        self.looks = 0  # at the pack's outline
        self.knows_up = False  # whether OCR has found the orientation of the pack's print
        self._face_read_at: float | None = None
        self._face_number = 0  # of the face that was last read
        self._headline_reads, self._has_headline = 0, False

    def take_framing_turn(self, now: float) -> bool:
        """Whether to check a page's framing in this frame. If so, the wait starts again."""
        if abs(now - self._framing_at) < READ_EVERY_S:
            return False
        self._framing_at = now
        return True

    def take_digits_turn(self, track: int, now: float) -> bool:
        """Whether to read the digits under this barcode now. If so, the wait starts again."""
        if track != self._track or now < self._digits_due_at - DIGITS_AFTER_S:
            self._track, self._digits_due_at, self.digit_reads = track, now + DIGITS_AFTER_S, 0
        if now < self._digits_due_at:
            return False
        self._digits_due_at = now + READ_EVERY_S
        self.digit_reads += 1
        return True

    def take_face_turn(self, face: Face, may_quote: bool, now: float) -> bool:
        """Count a look at the pack, and return whether to run OCR on the face that it shows."""
        self.looks += 1
        if self._face_read_at is None:
            return may_quote or self.looks >= LOOKS_FOR_FOCUS
        if not may_quote:
            return False
        is_same_face = face.number == self._face_number
        if face.is_at_rest and not is_same_face:
            return True
        if is_same_face and self._headline_reads == 1 and not self._has_headline:
            return True  # The first frame is often badly aimed, so try once more before a turn.
        waited_s = abs(now - self._face_read_at)
        if not self.knows_up:
            return waited_s >= RETRY_S
        return waited_s >= (READ_AGAIN_S if face.is_at_rest else READ_MOVING_S)

    def was_last_read(self, face: Face) -> bool:
        return bool(face.number) and face.number == self._face_number

    def is_pending_frame_stale(self, now: float) -> bool:
        return self._face_read_at is not None and abs(now - self._face_read_at) > MAX_PENDING_S

    def note_face_read(self, now: float, number: int | None = None) -> None:
        """OCR starts on the face with this `number`, or else goes on with the same face."""
        self._face_read_at = now
        if number is not None:
            self._face_number = number

    def note_headline(self, headline: str) -> None:
        self._headline_reads += 1
        self._has_headline |= bool(headline)
