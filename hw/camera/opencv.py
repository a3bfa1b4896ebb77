"""What the webcam and the video reader share."""

import os

import cv2
import numpy as np

from hw.camera import Gray


def open_capture(source: int | str, backend: int) -> cv2.VideoCapture:
    # Silence OpenCV and FFmpeg: the caller reports a failure in one line.
    os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
    cv2.setLogLevel(0)
    cv2.setNumThreads(1)
    return cv2.VideoCapture(source, backend)


def read_gray(capture: cv2.VideoCapture) -> Gray | None:
    delivered, image = capture.read()
    if not delivered:
        return None
    return np.asarray(
        cv2.cvtColor(image, cv2.COLOR_BGR2GRAY) if image.ndim == 3 else image, np.uint8
    )
