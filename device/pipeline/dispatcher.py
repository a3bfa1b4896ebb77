"""Decides which frame each stage works on next. No processes here, so it is easy to test.

The newest frame wins, so nothing queues up. A slot is handed to the camera only while no job
refers to it, so it is never overwritten while it is read, and no lock is needed.
"""

import math
from collections.abc import Container, Sequence
from dataclasses import replace

from device.controller.events import Event, FootageEnded
from device.data.scan_goal import PRODUCT, ScanGoal
from device.pipeline.feedback import UpstreamFeedback
from device.pipeline.messages import Capture, Ended, Ping, Rest, StageRequest, frame_ref_of
from device.pipeline.slots import FrameRef
from device.pipeline.stage import Stage
from device.pipeline.stages.capture import CAPTURE
from device.pipeline.stages.focusing import Focusing
from device.pipeline.stages.registry import STAGES


class Dispatcher:
    """A runner subclasses this, runs what `next_jobs` returns, and gives `finish` each answer."""

    def __init__(self, stages: Sequence[Stage] = STAGES) -> None:
        self.stages = {stage.name: stage for stage in stages}
        self._scan = 0  # Answers from other scans are dropped: they could name an earlier product.
        self._scanning = False
        self._goal = PRODUCT
        self._focusing = Focusing()
        self._waiting: dict[str, object] = {}  # each stage's next subject
        self._working: dict[str, object] = {}  # the subject that each stage has now
        self._notes = UpstreamFeedback(stages)
        self._requests: dict[str, object] = {}  # what each optional stage is asked for
        self._fed_at: dict[str, float] = {}  # when each stage's last frame was taken
        self._latest: FrameRef | None = None  # the frame of the last answer
        self._follow_ups: dict[str, StageRequest] = {}  # not yet started
        self._following_up: dict[str, bool] = {}  # started: whether the answer is still wanted

    @property
    def idle(self) -> bool:
        return not self._waiting and not self._working

    def start_scan(self, goal: ScanGoal = PRODUCT) -> None:
        self._scanning, self._goal = True, goal
        self._latest, self._follow_ups, self._following_up = None, {}, {}

    def ask(self, name: str, request: object) -> None:
        """Feed an optional stage until the scan ends. Each job carries `request`; None stops it."""
        self._waiting.pop(name, None)
        self._requests[name] = request

    def follow_up(self, name: str, request: object) -> None:
        """Give an optional stage the frame of the latest answer, before its slot is reused.

        The stage's answer is delivered even after the scan has ended, but never in the next scan.
        """
        if name in self._following_up:  # The earlier answer would be mistaken for this one.
            self._following_up[name] = False
        if self._latest:
            self._follow_ups[name] = StageRequest(self._latest, (request,))

    def rest(self) -> None:
        """End the scan, and tell the camera to save power."""
        self._scanning = False
        self._focusing = Focusing()
        self._requests = {}
        self._forget_frames()

    def ping(self) -> None:
        """Give each stage with no work a job, so that a hang shows even while it is idle."""
        for name in self.stages.keys() - {*self._waiting, *self._working}:
            if not (name == CAPTURE.name and self._scanning):
                self._waiting[name] = Ping()

    def drop_lost_job(self, lost: str) -> None:
        """Forget a dead worker's job. Unless it is optional, also drop every frame under way."""
        self._working.pop(lost, None)
        self._following_up.pop(lost, None)
        if not self.stages[lost].optional:
            self._forget_frames()

    def next_jobs(
        self, capture: bool, ready: Container[str] | None = None
    ) -> dict[str, StageRequest]:
        """Jobs for the `ready` stages that are free, including a new frame if `capture` is set."""
        if capture and self._scanning and CAPTURE.name not in self._waiting | self._working:
            focus = self._focusing.window(on_shelves=self._goal.shelf_labels is not None)
            self._waiting[CAPTURE.name] = Capture(self._free_slot(), self._scan, focus)
        jobs = {}
        for name, stage in self.stages.items():
            is_free = name not in self._working and (ready is None or name in ready)
            if name in self._follow_ups and is_free:
                jobs[name] = self._follow_ups.pop(name)
                self._working[name] = jobs[name].subject
                self._following_up[name] = True
                self._waiting.pop(name, None)
            elif name in self._waiting and is_free:
                jobs[name] = self._hand_over(stage)
            elif stage.optional:
                self._waiting.pop(name, None)  # It has no slot to keep a frame waiting in.
        return jobs

    def finish(self, name: str, answer: object) -> Event | None:
        """Queue an answer for the stages that take it, and return the controller's event."""
        del self._working[name]
        if name in self._following_up:
            return self.stages[name].event(answer) if self._following_up.pop(name) else None
        if isinstance(answer, Ended) and answer.scan == self._scan:
            self._scanning = False
            return FootageEnded()
        frame_ref = frame_ref_of(answer)
        if frame_ref is None or frame_ref.scan != self._scan:
            return None
        if isinstance(answer, FrameRef):
            answer = frame_ref = replace(answer, goal=self._goal)
        self._latest = frame_ref
        self._notes.hear(name, answer)
        for stage in self.stages.values():
            if isinstance(answer, stage.takes) and self._wants(stage, frame_ref):
                self._waiting[stage.name] = answer
        self._focusing.hear(answer)
        return self.stages[name].event(answer)

    def _wants(self, stage: Stage, frame_ref: FrameRef) -> bool:
        if stage.optional and self._requests.get(stage.name) is None:
            return False
        # Footage that starts again turns the camera's clock back.
        return abs(frame_ref.taken_at - self._fed_at.get(stage.name, -math.inf)) >= stage.every_s

    def _hand_over(self, stage: Stage) -> StageRequest:
        subject = self._working[stage.name] = self._waiting.pop(stage.name)
        if (frame_ref := frame_ref_of(subject)) is None:
            return StageRequest(subject)
        self._fed_at[stage.name] = frame_ref.taken_at
        request = (self._requests[stage.name],) if stage.optional else ()
        return StageRequest(subject, request + self._notes.take(stage.name))

    def _forget_frames(self) -> None:
        self._scan += 1
        self._waiting = {} if self._scanning else {CAPTURE.name: Rest()}
        self._notes = UpstreamFeedback(list(self.stages.values()))
        self._fed_at = {}

    def _free_slot(self) -> int:
        subjects = [*self._waiting.values(), *self._working.values()]
        subjects += [job.subject for job in self._follow_ups.values()]
        lent = {frame_ref.slot for frame_ref in map(frame_ref_of, subjects) if frame_ref}
        return min(set(range(len(lent) + 1)) - lent)
