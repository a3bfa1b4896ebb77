"""Stages and a camera that start at once, for tests of the processes that run them."""

import itertools
import threading
import time
from contextlib import contextmanager

import numpy as np

from device.errors import BladeError
from device.pipeline.messages import DecodeResult
from hw.camera import Frame

TABLE_MB = 60


class Heavy:
    def __init__(self):
        self._table = np.ones(TABLE_MB * 2**20, np.uint8)

    def work(self, frame_ref):
        return DecodeResult(frame_ref, track=int(self._table[-1]))

    def close(self):
        pass


class Threaded(Heavy):
    def __init__(self):
        super().__init__()
        threading.Thread(target=time.sleep, args=[600], daemon=True).start()


class Broken:
    def __init__(self):
        raise BladeError("its table is missing")


class SmallCamera:
    def __init__(self):
        self._numbers = itertools.count()

    @contextmanager
    def frame(self):
        time.sleep(0.03)
        yield Frame(np.zeros((48, 64), np.uint8), next(self._numbers) * 0.03)

    def focus_on(self, window):
        pass

    def rest(self):
        pass

    def close(self):
        pass
