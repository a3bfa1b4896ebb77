"""The localize stage: find codes, confirm them, and choose the one to steer to."""

from collections.abc import Sequence
from functools import partial

from blade_core.guidance.aiming import AimChoice, Aimer
from blade_core.guidance.feedback import BarcodeFraming
from blade_core.guidance.same_label import on_one_label, on_one_pack
from blade_core.guidance.sighting import Sighting, judge_light, off_aim, sight
from blade_core.guidance.tracking import Track, Tracker
from blade_core.image.arrays import Gray
from blade_core.image.images import as_gray
from blade_core.locate.candidates import Candidate
from blade_core.placement import is_aimed_at
from device.controller.events import Sighted
from device.pipeline.messages import DecodeResult, Located, TrackRead
from device.pipeline.slots import FrameRef, FrameSlots
from device.pipeline.stage import Stage


class LocalizeStage:
    def __init__(self, slots: FrameSlots, locator: str = "default") -> None:
        from device.pipeline.stages.finder import CandidateFinder  # It loads numba.

        self._slots, self._finder = slots, CandidateFinder(locator)
        self._begin(scan=-1)

    def work(self, job: FrameRef, *reads: TrackRead) -> Located:
        if job.scan != self._scan:
            self._begin(job.scan)
        self._note_reads(reads)
        full, reduced = as_gray(self._slots.full(job)), as_gray(self._slots.reduced(job))
        candidates = self._find(full, reduced, job)
        seen = self._tracker.update(candidates, job.taken_at)
        on_shelves = job.goal.shelf_labels is not None
        self._finder.weigh(full, seen, on_shelves)
        self._frames += 1
        scale = max(job.reduced_shape) / max(job.full_shape)
        are_together = partial(_are_together, reduced, scale, on_shelves)
        known = self._tracker.tracks
        choice = self._aimer.choose(seen, known, job.full_shape, are_together, job.taken_at)
        return Located(
            job,
            candidates,
            judge_light(reduced, job.lux, job.gain),
            aim=self._aimer.target(choice.aim) if choice.aim else None,
            beside=tuple(map(self._aimer.target, choice.beside)),
            known=tuple(self._aimer.target(track) for track in known if track.may_be_a_code),
            followed=choice.followed.region if choice.followed else None,
            sighting=self._sight(reduced, choice, job),
        )

    def close(self) -> None:
        pass

    def _begin(self, scan: int) -> None:
        self._scan, self._tracker, self._aimer = scan, Tracker(), Aimer()
        self._framing: BarcodeFraming | None = None
        self._frames = 0  # before this one

    def _note_reads(self, reads: Sequence[TrackRead]) -> None:
        for read in reads:
            for track in self._tracker.tracks:
                if track.number == read.track:
                    track.note_read()
                    track.dismissed |= read.dismissed

    def _find(self, full: Gray, reduced: Gray, job: FrameRef) -> tuple[Candidate, ...]:
        if job.goal.matrix_only:
            return tuple(self._finder.matrix(full, reduced, self._tracker.tracks, self._frames))
        linear = self._finder.linear(full, reduced, on_shelves=job.goal.shelf_labels is not None)
        followed = self._aimer.followed
        # Skip the search for 2D codes when none could displace the followed barcode: it is in the
        # middle of the view, or it may be a shelf label.
        is_settled = (
            followed
            and not followed.candidate.square
            and (job.goal.shelf_labels or is_aimed_at(followed.region, job.full_shape))
        )
        if is_settled:
            return tuple(linear)
        return (*self._finder.matrix(full, reduced, self._tracker.tracks, self._frames), *linear)

    def _sight(self, reduced: Gray, choice: AimChoice, job: FrameRef) -> Sighting | None:
        """The followed code's position and framing, which drive the tone and the directions."""
        if choice.followed is None:
            self._framing = None
            return None
        sighting = sight(reduced, choice.followed, job.full_shape, job.lens, self._framing)
        self._framing = sighting.framing
        return sighting if choice.aim else off_aim(sighting)


def _are_together(
    reduced: Gray, scale: float, on_shelves: bool, central: Track, other: Track
) -> bool:
    """Whether `other` may be decoded in place of `central`, being on the same label or pack."""
    is_linear = not (central.candidate.square or central.dismissed)
    if on_shelves and is_linear and not other.candidate.square:
        return False  # Shelf labels stand side by side on one strip, and each is another place.
    # A dismissed code, such as a coupon, often has its own label, so the same pack is enough.
    test = on_one_pack if central.dismissed else on_one_label
    return test(reduced, central.region.scaled(scale), other.region.scaled(scale))


def _note(answer: object) -> TrackRead | None:
    if isinstance(answer, DecodeResult) and answer.track and (answer.read or answer.dismissed):
        return TrackRead(answer.track, answer.dismissed)
    return None


LOCALIZE = Stage(
    name="localize",
    takes=FrameRef,
    answers=Located,
    maker=lambda setup: partial(LocalizeStage, setup.slots, setup.locator),
    event=lambda located: Sighted(located.sighting, located.light),
    note=_note,
    latency="frame_to_tone",
)
