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
        """Runs in the stage's own process. Import numba, OpenCV or a model here, not before."""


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
    answers: type  # has the job's ticket as `ticket`
    maker: Callable[
        [Setup], WorkFactory
    ]  # The maker must be picklable, as a `partial` of a class is.
    event: Callable[[Any], Event | None] = _nothing  # what the controller hears of an answer
    note: Callable[[Any], object] = _nothing  # what to tell this stage of another's answer, if any
    fault: Fault = Fault.VISION  # announced if it keeps failing
    start_s: float = 900.0  # A cold start compiles the vision code.
    hung_after_s: float = 1.5
    retry_s: float = 3.0  # after it has failed to start
    every_s: float = 0.0  # It gets at most one frame in this long, on the camera's clock.
    optional: bool = False
    priority: Priority = Priority.URGENT
    latency: str = ""  # the name in `blade status` of the time from a frame to its answer
