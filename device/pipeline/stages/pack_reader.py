"""What the OCR stage does with each frame of a pack that shows no barcode.

OCR takes a Pi about a second, and the user is waiting to hear which way to turn. So most jobs only
find the pack's outline. A face that has come to rest then gets the coarse pass, which tells which
way is up, and its headline is read from that same frame while the user listens and turns.
`ocr_pace.py` decides when.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from blade_core import Page, Vocabulary, read_print
from blade_core.image.arrays import Gray
from blade_core.pack_view.barcode_hints import has_nutrition_table, side_with_bars
from blade_core.pack_view.outline import PackMask, find_outline, without_background
from blade_core.pack_view.roundness import is_a_disc, is_curved
from blade_core.pack_view.watching import FaceObservation, FaceWatcher
from blade_core.text.ocr.coarse_pass import CoarsePass, run_coarse_pass
from blade_core.text.reader import read_after_coarse_pass
from device.data.printed import Face
from device.pipeline.messages import Located, OcrWorkKind
from device.pipeline.stages.ocr_pace import OcrPace
from hw.camera import Window

MIN_WINDOW = 0.25  # the smallest autofocus window, as a share of the frame's height
OFF_CENTRE, MOSTLY_OUT_OF_VIEW = 0.25, 0.65  # of the way to the frame's edge


@dataclass(frozen=True)
class PackObservation:
    effort: OcrWorkKind
    face: Face
    page: Page | None = None
    window: Window | None = None  # to focus on


@dataclass(frozen=True)
class _PendingFrame:
    """A copy of a frame, kept for OCR in a later job."""

    gray: Gray
    shift: tuple[int, int]  # pixels by which the pack was moved to centre it
    face: Face
    may_quote: bool  # whether its print is surely the pack's own, and so may be spoken
    found: CoarsePass | None = None


class PackReader:
    """Follows a pack's faces through one scan, and reads their headlines."""

    def __init__(self, pace: OcrPace) -> None:
        self._pace, self._watcher = pace, FaceWatcher()
        self._for_coarse_pass: _PendingFrame | None = None
        self._for_headline: _PendingFrame | None = None

    def work(self, gray: Gray, job: Located, words: Vocabulary) -> PackObservation:
        now = job.frame_ref.taken_at
        if self._pace.is_pending_frame_stale(now):
            self._for_coarse_pass = self._for_headline = None  # A barcode was followed meanwhile.
        if self._for_coarse_pass:
            return self._coarse_pass(self._for_coarse_pass)
        if self._for_headline:
            self._pace.note_face_read(now)
            return self._read_headline(self._for_headline, words)
        look = self._watcher.look(gray)
        return replace(self._after_look(look, gray, job, words), window=window_on(look.outline))

    def _after_look(
        self, look: FaceObservation, gray: Gray, job: Located, words: Vocabulary
    ) -> PackObservation:
        """Describe the face in view, and start OCR on it if that is due."""
        now = job.frame_ref.taken_at
        face = replace(_face_of(look.outline, job), number=look.number, is_at_rest=look.is_at_rest)
        # The Pi camera focuses on the pack, so if no sharp pack stands out, the print may be the
        # shelf's. Footage may be soft all over, so it is exempt.
        is_footage = job.frame_ref.lens is None
        may_quote = face.is_clear or is_footage
        if not self._pace.take_face_turn(face, may_quote, now):
            return PackObservation(OcrWorkKind.LOOK, face)
        is_mostly_seen = not face.off_to or max(map(abs, face.off_to)) < MOSTLY_OUT_OF_VIEW
        if look.outline and face.is_clear and is_mostly_seen:
            face = replace(
                face, is_round=is_curved(look.outline), is_a_disc=is_a_disc(look.outline)
            )
        face = replace(face, is_clear=may_quote and is_mostly_seen)
        if look.outline and look.outline.has_legible_background and not is_footage:
            gray = without_background(gray, look.outline)
        pending = _PendingFrame(*_centred(gray, look.outline), face, may_quote)
        is_known = self._pace.was_last_read(face)
        self._pace.note_face_read(now, face.number if may_quote else 0)
        # Do both passes in one job if the footage may be a single picture, or the face is known.
        if (is_footage and self._pace.looks == 1) or (is_known and self._pace.knows_up):
            return self._read_headline(pending, words)
        if not self._pace.knows_up:
            return self._coarse_pass(pending)
        self._for_coarse_pass = pending  # The next instruction to turn need not wait for it.
        return PackObservation(OcrWorkKind.LOOK, face)

    def _coarse_pass(self, pending: _PendingFrame) -> PackObservation:
        found = run_coarse_pass(pending.gray)
        up, pending = found.angle, replace(pending, found=found)
        is_legible = up is not None and pending.may_quote
        self._pace.knows_up |= up is not None and pending.face.is_clear
        self._for_coarse_pass, self._for_headline = None, pending if is_legible else None
        return PackObservation(OcrWorkKind.SURVEY, replace(pending.face, is_read=True, up=up))

    def _read_headline(self, pending: _PendingFrame, words: Vocabulary) -> PackObservation:
        self._for_headline = None
        if pending.found:
            page = read_after_coarse_pass(
                pending.gray, pending.found, "DMY", headline_only=True, vocabulary=words
            )
        else:
            page = read_print(pending.gray, headline_only=True, vocabulary=words)
        self._pace.knows_up |= page.up is not None and pending.face.is_clear
        self._pace.note_headline(page.headline)
        has_table = has_nutrition_table(line.text for line in page.lines)
        face = replace(pending.face, is_read=True, up=page.up, has_table=has_table)
        effort = OcrWorkKind.HEADLINE if pending.found else OcrWorkKind.SURVEY_AND_HEADLINE
        return PackObservation(effort, face, _shifted_back(page, pending.shift))


def glance(gray: Gray, job: Located) -> Face:
    """Describe the face without OCR: enough to tell if the followed barcode is round an edge."""
    return _face_of(find_outline(gray), job)


def window_on(outline: PackMask | None) -> Window | None:
    """The autofocus window on the pack, so that the lens follows one that is off centre."""
    if outline is None or not outline.stands_out:
        return None
    (x, y), (rows, columns) = outline.centre, outline.picture.shape
    side = min(max(outline.width, MIN_WINDOW * rows), rows / 2)
    return Window(x / columns, y / rows, side / columns, side / rows, in_hand=True)


def _face_of(outline: PackMask | None, job: Located) -> Face:
    if outline is None:
        return Face()
    linear = [target.region for target in job.known if not target.square]
    if job.followed and not (job.aim and job.aim.square):
        linear = [job.followed]
    bars_at = side_with_bars(outline, linear, job.frame_ref.full_shape[1], bool(job.followed))
    face = Face(off_to=outline.off_to, overfills=outline.overfills, bars_at=bars_at)
    if not outline.stands_out:
        return face
    slim_towards = (outline.angle + 90) % 360 if outline.is_slim else None
    return replace(face, is_clear=True, slim_towards=slim_towards, is_broad=outline.is_broad)


def _centred(gray: Gray, outline: PackMask | None) -> tuple[Gray, tuple[int, int]]:
    """A copy of the frame with the pack centred, and the shift. Central print scores higher."""
    x, y = outline.offset if outline else (0.0, 0.0)
    if max(abs(x), abs(y)) < OFF_CENTRE:
        return gray.copy(), (0, 0)
    rows, columns = gray.shape
    shift = round(-x * columns / 2), round(-y * rows / 2)
    warp = np.column_stack([np.eye(2), shift])
    level = cv2.mean(gray[::8, ::8])
    moved = cv2.warpAffine(gray, warp, (columns, rows), flags=cv2.INTER_NEAREST, borderValue=level)
    return np.asarray(moved, np.uint8), shift


def _shifted_back(page: Page, shift: tuple[int, int]) -> Page:
    lines = []
    for line in page.lines:
        first, second, third, fourth = ((x - shift[0], y - shift[1]) for x, y in line.corners)
        lines.append(replace(line, corners=(first, second, third, fourth)))
    return replace(page, lines=tuple(lines))
