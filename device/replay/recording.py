"""A recording on disk. One that was cut short opens as far as it is whole."""

import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec
import numpy as np

from blade_core.image.arrays import Gray
from device.errors import BladeError
from device.pipeline.slots import FULL_PIXELS, REDUCED_SIDE
from device.replay import records
from hw.camera import Camera, Frame, Lens, open_camera

MAX_GAP_S = 0.5  # between frames, when a recording stands in for a camera


def is_recording(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(records.MAGIC)) == records.MAGIC
    return False


class Recording:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.records: list[tuple[records.Record, int]] = []  # each with its payload's offset
        self.damaged = False
        with path.open("rb") as file:
            version = file.readline(100).removeprefix(records.MAGIC).strip()
            if version.isdigit() and int(version) > records.VERSION:
                raise BladeError(f"{path} has format {int(version)}; upgrade BLaDE to replay it")
            self.version = int(version) if version.isdigit() else records.VERSION
            try:
                self.records.extend(records.index(file))
            except (msgspec.DecodeError, UnicodeDecodeError):
                self.damaged = True
        starts = [each for each, _ in self.records if isinstance(each, records.StartRecord)]
        if not starts:
            raise BladeError(f"cannot replay {path}: it breaks off before its start")
        self.start = starts[0]
        # What follows the last tick may lack its events.
        ticks = [
            at for at, (each, _) in enumerate(self.records) if isinstance(each, records.TickRecord)
        ]
        del self.records[ticks[-1] if ticks else 0 :]

    def payload(self, record: records.Record, offset: int) -> bytes:
        with self._path.open("rb") as file:
            file.seek(offset)
            unpacker = zlib.decompressobj()
            with suppress(zlib.error):
                content = unpacker.decompress(file.read(record.size), records.MAX_PAYLOAD)
                if unpacker.eof or not record.size:
                    return content
        raise BladeError(f"cannot replay {self._path}: it is damaged at byte {offset}")

    def pictures(self, frame: records.FrameRecord, offset: int) -> tuple[Gray, Gray]:
        pixels = np.frombuffer(self.payload(frame, offset), np.uint8)
        full, reduced = (rows * columns for rows, columns in (frame.full, frame.reduced))
        if len(pixels) != full + reduced or full > FULL_PIXELS or reduced > REDUCED_SIDE**2:
            raise BladeError(f"cannot replay {self._path}: the frame at byte {offset} is damaged")
        return pixels[:full].reshape(frame.full), pixels[full:].reshape(frame.reduced)

    def frames(self) -> Iterator[Frame]:
        saved = [
            (each, at)
            for each, at in self.records
            if isinstance(each, records.FrameRecord) and each.size
        ]
        if not saved:
            raise BladeError(f"{self._path} holds no frames")
        now, before = 0.0, saved[0][0].taken_at
        for frame, offset in saved:
            now, before = now + min(max(frame.taken_at - before, 0), MAX_GAP_S), frame.taken_at
            full, reduced = self.pictures(frame, offset)
            lens = Lens(*frame.lens) if frame.lens else None
            yield Frame(full, now, reduced, lens, frame.lux, frame.gain)


def open_source(source: str) -> Camera:
    """As `hw.camera.open_camera`, but the path may also be a recording."""
    if source == "pi" or source.isdecimal() or not is_recording(Path(source)):
        return open_camera(source)
    from hw.camera.footage import Footage, Looping

    return Looping(Footage(Recording(Path(source)).frames))
