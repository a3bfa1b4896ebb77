"""The workers of a replay, fed the very frames that each saw at the time."""

from contextlib import ExitStack
from pathlib import Path

from device.controller import events
from device.data.scan_goal import PRODUCT, ScanGoal
from device.data.settings import Settings
from device.pipeline.feedback import UpstreamFeedback
from device.pipeline.messages import DecodeResult, Located, OcrReply, StageRequest
from device.pipeline.process.worker import WorkerError
from device.pipeline.runners.lockstep import start_worker
from device.pipeline.slots import FrameRef, FrameSlots
from device.pipeline.stage import Setup, Stage
from device.pipeline.stages.decode import DECODE
from device.pipeline.stages.localize import LOCALIZE
from device.pipeline.stages.ocr import OCR
from device.replay import records, translate
from device.replay.overlay import draw_frame, save_overlay
from device.replay.recording import Recording
from hw.camera import Lens

RECORDED_STAGES = LOCALIZE, DECODE


class RecordedVision:
    def __init__(
        self,
        stack: ExitStack,
        recording: Recording,
        settings: Settings,
        locator: str,
        overlay: Path | None,
    ) -> None:
        self.trusted = 0
        self._recording, self._overlay, self._slots = recording, overlay, FrameSlots()
        self._stack = stack
        self._setup = setup = Setup(self._slots, lambda: NotImplemented, settings.caution, locator)
        self._workers = {stage.name: start_worker(stage, setup) for stage in RECORDED_STAGES}
        for worker in self._workers.values():
            stack.callback(worker.join, 0.0)
        for worker in self._workers.values():
            worker.receive()
        self._scan, self._notes = -1, UpstreamFeedback(RECORDED_STAGES)
        self._goal = PRODUCT
        self._located: dict[float, tuple[records.FrameRecord, int, Located]] = {}
        self._broken_scan = -1  # Tracking and evidence cannot be rebuilt after a missing picture.
        self._in_slot: float | None = None

    def start_scan(self, goal: ScanGoal) -> None:
        self._goal = goal

    def ask(self, name: str, request: object) -> None:
        pass

    def follow_up(self, name: str, request: object) -> None:
        pass

    def rest(self) -> None:
        pass

    def event_of(self, record: records.Record, offset: int) -> events.Event | None:
        if isinstance(record, records.FrameRecord):
            return self._see(record, offset)
        if isinstance(record, records.PrintRecord):
            return self._read_print(record)
        if not isinstance(record, records.DecodeRecord):
            return None
        if record.frame not in self._located:
            return translate.decoded(record)
        frame, offset, located = self._located[record.frame]
        self._load(frame, offset, located.frame_ref)
        examined = self._run(DECODE, located, frame.scan)
        assert isinstance(examined, DecodeResult)
        if self._overlay:
            path = self._overlay / f"{self._number_of(frame):05}.png"
            draw_frame(path, self._slots.full(located.frame_ref), located, examined)
        return DECODE.event(examined)

    def _read_print(self, record: records.PrintRecord) -> events.Event | None:
        """What it read at the time stands in for a dropped picture, or for a missing model."""
        if record.frame not in self._located:
            return translate.printed(record)
        frame, offset, located = self._located[record.frame]
        self._load(frame, offset, located.frame_ref)
        job = StageRequest(located, (translate.print_request(record), record.words))
        try:
            if OCR.name not in self._workers:
                worker = self._workers[OCR.name] = start_worker(OCR, self._setup)
                self._stack.callback(worker.join, 0.0)
                worker.receive()
            answer = self._workers[OCR.name].answer(job)
        except WorkerError:
            self.trusted += 1
            return translate.printed(record)
        assert isinstance(answer, OcrReply)
        if self._overlay:
            path = self._overlay / f"{self._number_of(frame):05}-print.png"
            save_overlay(path, self._slots.full(located.frame_ref), (), (), (), "", answer.lines)
        return OCR.event(answer)

    def _number_of(self, frame: records.FrameRecord) -> int:
        return list(self._located).index(frame.id) + 1

    def _see(self, frame: records.FrameRecord, offset: int) -> events.Event | None:
        if not frame.size or frame.scan == self._broken_scan:
            self._broken_scan = frame.scan
            self.trusted += 1
            return translate.sighted(frame)
        lens = Lens(*frame.lens) if frame.lens else None
        shapes, times = (frame.full, frame.reduced), (frame.taken_at, frame.id)
        frame_ref = FrameRef(
            0, frame.scan, *shapes, *times, lens, frame.lux, frame.gain, self._goal
        )
        self._load(frame, offset, frame_ref)
        located = self._run(LOCALIZE, frame_ref, frame.scan)
        assert isinstance(located, Located)
        self._located[frame.id] = frame, offset, located
        return LOCALIZE.event(located)

    def _run(self, stage: Stage, subject: object, scan: int) -> object:
        """Notes pass between the stages as the dispatcher passed them."""
        if scan > self._scan:
            self._scan, self._notes = scan, UpstreamFeedback(RECORDED_STAGES)
        answer = self._workers[stage.name].answer(
            StageRequest(subject, self._notes.take(stage.name))
        )
        if scan == self._scan:
            self._notes.hear(stage.name, answer)
        return answer

    def _load(self, frame: records.FrameRecord, offset: int, frame_ref: FrameRef) -> None:
        if self._in_slot != frame.id:
            full, reduced = self._recording.pictures(frame, offset)
            self._slots.full(frame_ref)[:], self._slots.reduced(frame_ref)[:] = full, reduced
            self._in_slot = frame.id
