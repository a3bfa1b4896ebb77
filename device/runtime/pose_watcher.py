"""Polls the IMU on its own thread, and only while the alignment loop runs."""

import threading
import time
from collections.abc import Callable

from device.controller.events import Event, Faulted
from device.data.faults import Fault
from device.runtime.pose import ImuPose
from hw.errors import HardwareError
from hw.motion import MotionSensor

SAMPLE_S = 0.01
SAMPLES_PER_EVENT = 5


class PoseWatcher:
    def __init__(self, sensor: MotionSensor, axes: str, post: Callable[[Event], None]) -> None:
        self._sensor, self._pose, self._post = sensor, ImuPose(axes), post
        self._changed = threading.Event()
        self._watching = self._closing = False
        self._thread = threading.Thread(target=self._run, name="motion", daemon=True)
        self._thread.start()

    def watch(self, on: bool) -> None:
        """Start or stop posting the pose. Starting takes the present pose as the reference."""
        self._watching = on
        self._changed.set()

    def close(self) -> None:
        self._closing = True
        self._changed.set()
        self._thread.join(timeout=2)

    def _run(self) -> None:
        try:
            while self._changed.wait() and not self._closing:
                self._changed.clear()
                if self._watching and not self._closing:
                    self._follow()
        except HardwareError as error:
            self._post(Faulted(Fault.MOTION, str(error)))

    def _follow(self) -> None:
        self._sensor.wake()
        self._pose.store()
        before, samples = time.monotonic(), 0
        while not self._changed.wait(SAMPLE_S):
            now = time.monotonic()
            tilt = self._pose.update(self._sensor.read(), now - before)
            before, samples = now, samples + 1
            if samples % SAMPLES_PER_EVENT == 0:
                self._post(tilt)
        self._sensor.rest()
