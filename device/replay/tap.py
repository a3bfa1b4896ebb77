"""The daemon's side of a recording. It only copies and queues: `blade record` packs and writes."""

import datetime
import queue
import threading
from collections.abc import Generator, Sequence

import msgspec

from device.controller.events import Event
from device.controller.state import State
from device.data.catalog.product import Product
from device.data.recalls.recall import Recall
from device.errors import BladeError
from device.output.transcript import LoggedEvent
from device.pipeline.messages import DecodeResult, Located, OcrReply
from device.pipeline.slots import FrameSlots
from device.replay import records, translate
from hw.errors import HardwareError
from hw.microphone import AudioClip, Recorder

MAX_FRAMES_WAITING = 12  # Beyond this, pictures are dropped rather than guidance slowed.
MAX_RECORDS_WAITING = 20_000  # Beyond this, the client has stopped reading.
_FRAME_CHUNKS = 3  # its line and two streams


class _Session:
    def __init__(self) -> None:
        self.waiting: queue.SimpleQueue[Sequence[bytes] | None] = queue.SimpleQueue()
        self.room_for_frames = threading.Semaphore(MAX_FRAMES_WAITING)
        self.begun = self.over = False
        self.last_scan = -1

    def chunks(self) -> Generator[bytes, None, None]:
        try:
            yield records.HEADER
            while (chunks := self.waiting.get()) is not None:
                yield from chunks
                if len(chunks) == _FRAME_CHUNKS:
                    self.room_for_frames.release()
        finally:
            self.over = True


class Tap:
    """Copies the daemon's inputs while a client records. Only `open` is for other threads."""

    def __init__(self) -> None:
        self._session: _Session | None = None
        self._opening = threading.Lock()

    @property
    def active(self) -> bool:
        return self._session is not None and self._session.begun

    def open(self) -> Generator[bytes, None, None]:
        with self._opening:
            if self._session:
                raise BladeError("another recording is running")
            self._session = _Session()
            return self._session.chunks()

    def is_wanted(self) -> bool:
        return self._session is not None and not self._session.begun

    def has_ended(self) -> bool:
        """True once, when the client has gone."""
        session = self._session
        if (
            session
            and session.begun
            and (session.over or session.waiting.qsize() > MAX_RECORDS_WAITING)
        ):
            session.waiting.put(None)
            self._session = None
            return True
        return False

    def begin(
        self, state: State, locator: str, today: datetime.date | None, catalog_is_empty: bool
    ) -> None:
        assert self._session
        self._session.begun = True
        settings, faults = (
            msgspec.to_builtins(state.settings),
            [f.name.lower() for f in state.faults],
        )
        day = today.isoformat() if today else None
        self.put(
            records.StartRecord(
                state.now, settings, state.mode.name, faults, locator, day, catalog_is_empty
            )
        )

    def tick(self, now: float) -> None:
        if self.active:
            self.put(records.TickRecord(now))

    def input(self, event: Event, state: State) -> None:
        if self.active and (record := translate.record_of(event, state)):
            self.put(record)

    def event(self, entry: LoggedEvent) -> None:
        if self.active:
            self.put(records.EventRecord(entry))

    def products(self, found: Sequence[Product | Recall]) -> None:
        if not self.active:
            return
        if products := [each for each in found if isinstance(each, Product)]:
            self.put(translate.products_record(products))
        for recall in found:
            if isinstance(recall, Recall):
                self.put(translate.recall_record(recall))

    def reply(self, reply: object, outcome: Event | None, slots: FrameSlots) -> None:
        """Call it after the reply has been acted on, and before its slot is lent out again."""
        if not (self._session and self._session.begun):
            return
        if isinstance(reply, Located) and outcome:
            frame_ref, record = reply.frame_ref, translate.frame_record(reply)
            self._session.last_scan = frame_ref.scan
            may_show_a_password = frame_ref.goal.matrix_only
            if not may_show_a_password and self._session.room_for_frames.acquire(blocking=False):
                self.put(
                    record, slots.full(frame_ref).tobytes(), slots.reduced(frame_ref).tobytes()
                )
            else:
                self.put(record)
        elif isinstance(reply, OcrReply) and outcome:
            self.put(translate.print_record(reply))
        elif isinstance(reply, DecodeResult):
            came_too_late = reply.read and not outcome
            if reply.frame_ref.scan == self._session.last_scan and not came_too_late:
                self.put(translate.decode_record(reply))

    def put(self, record: records.Record, *payload: bytes) -> None:
        if self._session and self._session.begun:
            self._session.waiting.put([records.line_of(record, sum(map(len, payload))), *payload])

    def listening_to(self, microphone: Recorder) -> Recorder:
        return _TappedMicrophone(microphone, self)


class _TappedMicrophone:
    def __init__(self, microphone: Recorder, tap: Tap) -> None:
        self._microphone, self._tap = microphone, tap

    def start(self) -> None:
        try:
            self._microphone.start()
        except HardwareError:
            self._tap.put(records.MicrophoneRecord(failed=True))
            raise
        self._tap.put(records.MicrophoneRecord())

    def stop(self) -> AudioClip:
        try:
            samples, rate = self._microphone.stop()
        except HardwareError:
            self._tap.put(records.MicrophoneRecord(failed=True))
            raise
        self._tap.put(records.MicrophoneRecord(rate=rate), samples.astype("<f4").tobytes())
        return samples, rate
