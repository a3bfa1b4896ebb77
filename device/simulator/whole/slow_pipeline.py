"""The real stages, each answering as late as it would on a Pi 4."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from blade_core.decode.caution import Caution
from blade_core.pack_view.outline import find_outline
from device.controller.events import Event
from device.data.printed import OcrRequest, OcrResult
from device.pipeline.dispatcher import Dispatcher
from device.pipeline.messages import DecodeResult, Located, OcrReply, OcrWorkKind, StageRequest
from device.pipeline.stage import Setup
from device.pipeline.stages.pack_reader import window_on
from device.pipeline.stages.registry import STAGES, slots_for
from hw.camera import Camera

PI_4_SLOWNESS = 4
# Fixed, so that a seed always gives the same trial. Each is at least PI_4_SLOWNESS times the mean
# that `bench.turning` measures for that kind of job, and it fails if one is not.
SECONDS_ON_A_PI_4 = {
    "localize": 0.033,
    "decode, with nothing to read": 0.14,
    "decode": 0.2,
    "print: glance": 0.03,
    "print: look": 0.05,
    "print: survey": 0.45,
    "print: headline": 0.8,
    "print: survey and headline": 1.2,
    "print: digits": 0.7,
    "print: nothing": 0.01,
}


class SlowPipeline(Dispatcher):
    """Each stage has a core of its own, and does one job at a time."""

    def __init__(self, camera: Camera, caution: Caution, locator: str, catalog: Path) -> None:
        super().__init__(STAGES)
        self._slots = slots_for(STAGES)
        setup = Setup(self._slots, lambda: camera, caution, locator, catalog=catalog)
        self._made = {stage.name: stage.maker(setup)() for stage in STAGES}
        # A user who cannot hear needs only the focus. That spares the control every slow job.
        self.reads_faces = True
        self._answers: dict[str, tuple[float, object]] = {}  # each with when it is due
        self.cpu_seconds: dict[str, list[float]] = defaultdict(list)  # here, by kind of job

    def advance_to(self, now: float, has_frame: bool) -> Iterator[Event]:
        self._start(self.next_jobs(capture=has_frame), now)
        while due := [name for name, (due_at, _) in self._answers.items() if due_at <= now]:
            for name in due:
                if event := self.finish(name, self._answers.pop(name)[1]):
                    yield event
            self._start(self.next_jobs(capture=False), now)

    def _start(self, jobs: dict[str, StageRequest], now: float) -> None:
        for name, job in jobs.items():
            started = time.process_time()
            answer = self._work(name, job)
            if kind := _kind_of(job, answer):
                self.cpu_seconds[kind].append(time.process_time() - started)
            self._answers[name] = now + SECONDS_ON_A_PI_4.get(kind, 0.0), answer

    def _work(self, name: str, job: StageRequest) -> object:
        match job:
            case StageRequest(Located(frame_ref, followed=None), (OcrRequest() as request,)):
                if not self.reads_faces:
                    window = window_on(find_outline(self._slots.full(frame_ref)))
                    answer = OcrReply(frame_ref, request, OcrResult(request.wanted), window=window)
                    return replace(answer, effort=OcrWorkKind.LOOK)
        return self._made[name].work(job.subject, *job.notes)


def _kind_of(job: StageRequest, answer: object) -> str:
    """Returns the key in SECONDS_ON_A_PI_4, or "" for capture and for OCR after the read."""
    match answer, job.subject:
        case Located(), _:
            return "localize"
        case DecodeResult(), Located(aim=None):
            return "decode, with nothing to read"
        case DecodeResult(), _:
            return "decode"
        case OcrReply(effort=effort), _ if effort is not OcrWorkKind.OTHER:
            return f"print: {effort}"
    return ""
