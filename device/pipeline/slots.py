"""Frames in shared memory. A slot holds one frame, in full and at reduced resolution."""

import mmap
import os
import tempfile
import weakref
from dataclasses import dataclass

import numpy as np

from blade_core.image.arrays import Gray
from device.data.scan_goal import PRODUCT, ScanGoal
from hw.camera import Lens

FULL_PIXELS = 2304 * 1728  # Larger frames are scaled down to this many pixels.
REDUCED_SIDE = 768  # pixels along the longer side of the picture that the locator searches
SLOT_BYTES = FULL_PIXELS + REDUCED_SIDE**2


@dataclass(frozen=True)
class FrameRef:
    """A frame's slot number and metadata. The slot is not reused while a job refers to it."""

    slot: int
    scan: int
    full_shape: tuple[int, int]
    reduced_shape: tuple[int, int]
    taken_at: float  # on the camera's clock
    arrived_at: float  # on time.monotonic
    lens: Lens | None = None
    lux: float | None = None
    gain: float | None = None
    goal: ScanGoal = PRODUCT  # The dispatcher sets it as the frame leaves the capture stage.


class FrameSlots:
    """An array of slots in anonymous shared memory, which cannot outlive its processes.

    A page uses RAM only once a frame has been written to it.
    """

    def __init__(self, count: int = 1, descriptor: int | None = None) -> None:
        self._count = count
        self.descriptor = _new_memory(count * SLOT_BYTES) if descriptor is None else descriptor
        self._memory = mmap.mmap(self.descriptor, count * SLOT_BYTES)
        if descriptor is None:
            weakref.finalize(self, os.close, self.descriptor)

    def __reduce__(self) -> tuple[type["FrameSlots"], tuple[int, int]]:
        """Pickle only the descriptor's number. The receiving process must have inherited it."""
        return FrameSlots, (self._count, self.descriptor)

    def full(self, frame_ref: FrameRef) -> Gray:
        return self._view(frame_ref.slot * SLOT_BYTES, frame_ref.full_shape)

    def reduced(self, frame_ref: FrameRef) -> Gray:
        return self._view(frame_ref.slot * SLOT_BYTES + FULL_PIXELS, frame_ref.reduced_shape)

    def _view(self, offset: int, shape: tuple[int, int]) -> Gray:
        pixels = np.frombuffer(memoryview(self._memory), np.uint8, shape[0] * shape[1], offset)
        return pixels.reshape(shape)


def _new_memory(size: int) -> int:
    if hasattr(os, "memfd_create"):
        descriptor = os.memfd_create("frames")
    else:  # a laptop without Linux
        with tempfile.TemporaryFile() as file:
            descriptor = os.dup(file.fileno())
    os.ftruncate(descriptor, size)
    return descriptor
