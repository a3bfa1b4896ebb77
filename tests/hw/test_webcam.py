import cv2
import numpy as np
import pytest

from hw.camera.webcam import Webcam
from hw.errors import HardwareError


class FakeCapture:
    plugged_in = True
    times_opened = 0

    def __init__(self, number, backend):
        self.open = self.plugged_in
        FakeCapture.times_opened += 1
        self.shade = FakeCapture.times_opened

    def isOpened(self):  # noqa: N802
        return self.open

    def set(self, setting, value):
        return False

    def read(self):
        if self.open and self.plugged_in:
            return True, np.full((48, 64, 3), self.shade, np.uint8)
        return False, None

    def release(self):
        self.open = False


@pytest.fixture(autouse=True)
def _fake_capture(monkeypatch):
    monkeypatch.setattr(cv2, "VideoCapture", FakeCapture)


def test_no_frame_from_before_a_rest_is_delivered():
    webcam = Webcam(0)
    with webcam.frame() as before:
        assert before.full.shape == (48, 64)
    webcam.rest()
    with webcam.frame() as after:
        assert after.full[0, 0] == before.full[0, 0] + 1


def test_unplugging_is_reported(monkeypatch):
    webcam = Webcam(3)
    monkeypatch.setattr(FakeCapture, "plugged_in", False)
    with pytest.raises(HardwareError, match="webcam 3 stopped"), webcam.frame():
        pass
    with pytest.raises(HardwareError, match="webcam 3 is missing"):
        Webcam(3)
