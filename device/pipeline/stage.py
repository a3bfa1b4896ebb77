"""What a stage declares about itself. Everything else in the pipeline works from that."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from blade_core.decode.caution import Caution
from device.controller.events import Event
from device.data.faults import Fault
from device.pipeline.process.priority import Priority
from device.pipeline.process.worker import Work
from device.pipeline.slots import FrameSlots
from hw.camera import Camera


@dataclass(frozen=True)
class Setup:
    """What the stages are made from."""

    slots: FrameSlots
    open_camera: Callable[[], Camera]  # It runs in another process, so it must be picklable.
    caution: Caution = Caution.NORMAL
    locator: str = "default"
    live: bool = False
    catalog: Path | None = None  # the data folder, whose words mend the spelling of print


class WorkFactory(Protocol):
    def __call__(self) -> Work:
        """Build the stage's worker. Import numba, OpenCV or a model here, not in the daemon."""


def _nothing(answer: Any) -> None:
    return None


@dataclass(frozen=True)
class Stage:
    """One step of the pipeline, and one process.

    An `optional` stage may be slow, and the others do without it. It gets frames only after
    `Dispatcher.ask`, and is never waited for at the start.
    """

    name: str  # of its process, and in `blade status`
    takes: type  # the answer of an earlier stage that is its job
    answers: type  # Its `frame_ref` field must be the job's `FrameRef`.
    maker: Callable[[Setup], WorkFactory]  # Its result must be picklable, like a `partial`.
    event: Callable[[Any], Event | None] = _nothing  # turns an answer into a controller event
    note: Callable[[Any], object] = _nothing  # turns any stage's answer into a note for this one
    fault: Fault = Fault.VISION  # announced if it keeps failing
    start_s: float = 900.0  # The time limit for starting. A cold start compiles the kernels.
    hung_after_s: float = 1.5  # the time limit for one job
    retry_s: float = 3.0  # the wait before another try, if it failed to start
    every_s: float = 0.0  # It gets at most one frame in this long, on the camera's clock.
    optional: bool = False
    priority: Priority = Priority.URGENT
    latency: str = ""  # the name in `blade status` of the time from a frame to its answer
