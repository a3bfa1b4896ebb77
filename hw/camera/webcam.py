"""A USB webcam, through OpenCV."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import cv2

from hw.camera import Frame, Window
from hw.camera.opencv import open_capture, read_gray
from hw.errors import HardwareError

# A webcam picks the nearest that it has. USB 2 carries 1080p at 30 fps only as MJPEG.
REQUESTED_SETTINGS = {
    cv2.CAP_PROP_FOURCC: cv2.VideoWriter.fourcc(*"MJPG"),
    cv2.CAP_PROP_FRAME_WIDTH: 1920,
    cv2.CAP_PROP_FRAME_HEIGHT: 1080,
    cv2.CAP_PROP_FPS: 30,
    cv2.CAP_PROP_AUTOFOCUS: 1,
    cv2.CAP_PROP_BUFFERSIZE: 2,
}
MAX_NUMBER = 99  # OpenCV reads the hundreds as the choice of a back end.


class Webcam:
    def __init__(self, number: int) -> None:
        self._number = number
        self._capture: cv2.VideoCapture | None = self._open()

    @contextmanager
    def frame(self) -> Iterator[Frame]:
        self._capture = self._capture or self._open()
        if (gray := read_gray(self._capture)) is None:
            raise HardwareError(f"webcam {self._number} stopped sending frames; check its cable")
        yield Frame(gray, time.monotonic())

    def focus_on(self, window: Window | None) -> None:
        pass  # OpenCV cannot set an autofocus window.

    def rest(self) -> None:
        # Only closing drops the queued frames, which could show the previous product.
        if self._capture:
            self._capture.release()
            self._capture = None

    def close(self) -> None:
        self.rest()

    def _open(self) -> cv2.VideoCapture:
        backend = cv2.CAP_V4L2 if sys.platform == "linux" else cv2.CAP_ANY
        capture = open_capture(self._number, backend) if self._number <= MAX_NUMBER else None
        if capture is None or not capture.isOpened():
            raise HardwareError(f"no camera: webcam {self._number} is missing or in use")
        for setting, value in REQUESTED_SETTINGS.items():
            capture.set(setting, value)
        return capture
