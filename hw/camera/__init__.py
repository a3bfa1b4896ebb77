"""The interface of every source of frames. A driver is imported only when it is opened.

`pi.py` and `webcam.py` are cameras. `footage.py` stands in for one, from videos or images.
"""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Gray = NDArray[np.uint8]


@dataclass(frozen=True)
class Lens:
    focal_length_px: float  # in pixels of the full stream
    nearest_focus_m: float


@dataclass(frozen=True)
class Frame:
    """One exposure. The arrays may be the driver's own buffers: copy what you keep."""

    full: Gray
    taken_at: float  # seconds, on the camera's own clock
    reduced: Gray | None = None  # if the camera makes a second stream
    lens: Lens | None = None
    lux: float | None = None  # if the camera meters the light
    gain: float | None = None  # analogue times digital, if the camera tells it


@dataclass(frozen=True)
class Window:
    """An autofocus window: its centre and size, as shares of the frame's width and height."""

    x: float
    y: float
    width: float
    height: float
    in_hand: bool = False  # The subject is held, so the lens need not go beyond about 33 cm.
    guess_m: float | None = None  # Set the lens to this distance, whatever is in the window.


class EndOfFootage(Exception):  # noqa: N818 - an ordinary ending, like StopIteration
    pass


class Camera(Protocol):
    def frame(self) -> AbstractContextManager[Frame]:
        """Wait for the next frame, starting the camera if needed. It is valid inside the block."""

    def focus_on(self, window: Window | None) -> None:
        """Point the autofocus, if it can be pointed. None is the middle of the view."""

    def rest(self) -> None:
        """Save power, and forget any frame already taken."""

    def close(self) -> None: ...


def open_camera(source: str) -> Camera:
    """A live camera: "pi", a webcam's number, or the path of footage to play in a loop."""
    if source == "pi":
        from hw.camera.pi import PiCamera

        return PiCamera()
    if source.isdecimal():
        from hw.camera.webcam import Webcam

        return Webcam(int(source))
    from hw.camera.footage import Looping

    return Looping(open_footage(Path(source)))


def open_footage(path: Path, fps: float | None = None) -> Camera:
    """A video, a folder of images or one image, played once and as fast as it is asked for."""
    from hw.camera.footage import Footage, frames_of

    return Footage(lambda: frames_of(path, fps))
