"""The capture stage: from the camera into a slot."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from blade_core.image.arrays import Gray
from device.data.faults import Fault
from device.pipeline.messages import Capture, Ended, Ready, Rest
from device.pipeline.slots import FULL_PIXELS, REDUCED_SIDE, FrameRef, FrameSlots
from device.pipeline.stage import Stage
from hw.camera import Camera, EndOfFootage, Frame


class CaptureStage:
    def __init__(
        self, slots: FrameSlots, open_camera: Callable[[], Camera], live: bool = False
    ) -> None:
        self._slots = slots
        self._camera = open_camera()
        if live:
            with self._camera.frame():  # A loose cable can let a camera open, yet send nothing.
                pass
        self._camera.rest()

    def work(self, job: Capture | Rest) -> FrameRef | Ready | Ended:
        if isinstance(job, Rest):
            self._camera.rest()
            return Ready()
        self._camera.focus_on(job.focus)
        try:
            with self._camera.frame() as frame:
                return self._store(frame, job)
        except EndOfFootage:
            return Ended(job.scan)

    def close(self) -> None:
        self._camera.close()

    def _store(self, frame: Frame, job: Capture) -> FrameRef:
        arrived_at = time.monotonic()
        full = _scaled(frame.full, math.sqrt(FULL_PIXELS / frame.full.size))
        reduced = full if frame.reduced is None else frame.reduced
        reduced = _scaled(reduced, REDUCED_SIDE / max(reduced.shape))
        lens = frame.lens
        if lens and full is not frame.full:
            scale = full.shape[1] / frame.full.shape[1]
            lens = replace(lens, focal_length_px=lens.focal_length_px * scale)
        shapes = (full.shape[0], full.shape[1]), (reduced.shape[0], reduced.shape[1])
        times = frame.taken_at, arrived_at
        frame_ref = FrameRef(job.slot, job.scan, *shapes, *times, lens, frame.lux, frame.gain)
        self._slots.full(frame_ref)[:] = full
        self._slots.reduced(frame_ref)[:] = reduced
        return frame_ref


def _scaled(image: Gray, scale: float) -> Gray:
    """Shrunk by `scale`, never enlarged."""
    if scale >= 1:
        return image
    import cv2  # Imported late: the Pi camera scales its own frames, and OpenCV takes memory.

    size = max(1, int(image.shape[1] * scale + 1e-9)), max(1, int(image.shape[0] * scale + 1e-9))
    return np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_AREA), np.uint8)


CAPTURE = Stage(
    name="capture",
    takes=Capture,
    answers=FrameRef,
    maker=lambda setup: partial(CaptureStage, setup.slots, setup.open_camera, setup.live),
    fault=Fault.CAMERA,
    start_s=20.0,
    hung_after_s=2.5,  # longer than the driver's own timeout, which names the cause
)
