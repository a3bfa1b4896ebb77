"""Play a recording through today's vision processes and controller, in the recorded order."""

import datetime
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import msgspec
import numpy as np

from device.controller import events
from device.controller.modes import mode_named
from device.data.catalog.product import Product, Source
from device.data.faults import Fault
from device.data.jobs import Request, SystemJob
from device.data.recalls.recall import Notice
from device.data.settings import Settings
from device.errors import BladeError
from device.output.players import OfflinePlayer
from device.output.transcript import LoggedEvent, Transcript
from device.output.vibration import Vibration
from device.replay import records, translate
from device.replay.recorded_vision import RecordedVision
from device.replay.recording import Recording
from device.scanner import Outputs, Scanner
from device.storage_effects import StorageEffectHandler
from hw.errors import HardwareError
from hw.microphone import AudioClip
from hw.motor import NoMotor

MODES_OF_FORMAT_1 = ("product", "shelf")
MAX_SILENCE_S = 5.0  # between two ticks, in the saved sound


def settings_of(recording: Recording) -> Settings:
    known = {k: v for k, v in recording.start.settings.items() if k in Settings.__struct_fields__}
    try:
        return msgspec.convert(known, Settings)
    except msgspec.ValidationError as error:
        raise BladeError(f"the recording's settings are damaged: {error}") from error


def recorded_events(recording: Recording) -> list[LoggedEvent]:
    return [each.entry for each, _ in recording.records if isinstance(each, records.EventRecord)]


def play(
    recording: Recording,
    settings: Settings,
    player: OfflinePlayer,
    transcript: Transcript,
    locator: str | None = None,
    overlay: Path | None = None,
) -> int:
    """Returns how many frames kept their recorded results. The user's data is never touched."""
    start = recording.start
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        vision = RecordedVision(stack, recording, settings, locator or start.locator, overlay)
        outputs = Outputs(player, Vibration(NoMotor()))
        scanner = Scanner(settings, vision, outputs, _restore(recording, folder), transcript)
        faults = frozenset(Fault[part.upper()] for part in start.faults)
        scanner.state = replace(
            scanner.state, now=start.t, mode=mode_named(start.mode), faults=faults
        )
        if recording.version == 1:  # Its taps of Mode must lead where they did.
            modes = tuple(map(mode_named, MODES_OF_FORMAT_1))
            scanner.state = replace(scanner.state, modes=modes, has_first_menu=True)
        player.is_reporting = recording.version < 3  # Older ones do not hold when speech ended.
        scanner.handle(events.LabelRecording(on=True))
        heard_s = 0.0
        for record, offset in recording.records:
            if isinstance(record, records.TickRecord):
                heard_s += min(max(record.t - scanner.state.now, 0), MAX_SILENCE_S)
                player.advance_to(heard_s)
                scanner.advance_to(record.t)
                continue
            event = vision.event_of(record, offset) or translate.event_of(record, scanner.state)
            if event:
                scanner.handle(event)
        player.mixer.guide(None)
        while player.mixer.busy:
            player.advance_to(heard_s := heard_s + 0.1)
    return vision.trusted


class _RecordedMicrophone:
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._calls: Iterator[tuple[records.MicrophoneRecord, int]] = (
            (each, at)
            for each, at in recording.records
            if isinstance(each, records.MicrophoneRecord)
        )

    def start(self) -> None:
        self.stop()

    def stop(self) -> AudioClip:
        call, offset = next(self._calls, (records.MicrophoneRecord(failed=True), 0))
        if call.failed:
            raise HardwareError("the recording has no sound from the microphone here")
        return np.frombuffer(self._recording.payload(call, offset), "<f4"), call.rate or 1


class _RecordedJobs:
    """No job is run: what each reported at the time is among the recorded events."""

    def start(self, request: Request) -> None:
        pass

    def stop(self, job: SystemJob) -> None:
        pass


def _restore(recording: Recording, folder: Path) -> StorageEffectHandler:
    """Rebuild in `folder` as much of the recorded scanner's data as the recording holds."""
    found: dict[Source, list[Product]] = defaultdict(list)
    notices: dict[Source, dict[Notice, None]] = defaultdict(dict)  # each once, in order
    for record, offset in recording.records:
        if isinstance(record, records.FileRecord) and record.name in records.COPIED_FILES:
            (folder / record.name).write_bytes(recording.payload(record, offset))
        if isinstance(record, records.ProductsRecord):
            for product in translate.products_of(record):
                found[product.source].append(product)
        if isinstance(record, records.RecallRecord):
            notice = translate.notice_of(record)
            notices[Source(notice.recall.source)][notice] = None
    day = datetime.date.fromisoformat(recording.start.today) if recording.start.today else None
    storage = StorageEffectHandler.of(
        folder, microphone=_RecordedMicrophone(recording), today=lambda: day, jobs=_RecordedJobs()
    )
    if not recording.start.catalog_is_empty:  # An import of nothing stands for the rest of it.
        found.setdefault(Source.OPEN_FACTS_CSV, [])
    for source, products in found.items():
        storage.catalog.imported.import_records(products, source, "")
    for source, recalled in notices.items():
        storage.catalog.recalls.import_records(recalled, source, "")
    return storage
