"""Labels on packs that stand side by side, and what the stages make of them."""

import subprocess
from functools import cache

import cv2
import numpy as np

from blade_core import Symbology
from blade_core.decode.caution import Caution
from device.controller.events import Decoded, Sighted
from device.pipeline.runners.lockstep import InlinePipeline
from device.simulator.printing import INK, PAPER, print_label, stick
from tests.support.handheld import Parts

FPS = 15
MIDDLE, SIDE = (384, 216), (640, 216)


def ean(text):
    return print_label(Symbology.EAN_13, text, module=2)


@cache
def zint(kind, data, module=2):
    flags = ["--gs1"] if data.startswith("[") else []
    command = ["zint", "-b", kind, "-d", data, *flags, "--direct", "--filetype=png", "--notext"]
    png = subprocess.check_output([*command, f"--scale={module / 2}"])
    symbol = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE)
    return np.pad(np.where(symbol > 127, PAPER, INK).astype(np.uint8), 22, constant_values=PAPER)


def view(middle=None, side=None, cards=(170, 60), seam=None):
    """Two packs that touch, each of one grey and with a label. `seam` is the shadow between."""
    picture = np.full((432, 768), cards[0], np.uint8)
    picture[:, 514:] = cards[1]
    if seam is not None:
        picture[:, 513:515] = seam
    for label, place in ((middle, MIDDLE), (side, SIDE)):
        if label is not None:
            stick(picture, label, place)
    return cv2.GaussianBlur(picture, (0, 0), 0.6)


class Stages:
    """One scan through the real stages, with a slightly shaky hand."""

    def __init__(self, caution=Caution.NORMAL):
        self.codes, self.sightings = [], []
        self._camera, self._chance = Parts(), np.random.default_rng(0)
        self._pipeline = InlinePipeline(self._camera, caution)
        self._pipeline.start_scan()

    @property
    def texts(self):
        return {code.text for code in self.codes}

    def show(self, picture, seconds, shift=0):
        for _ in range(round(seconds * FPS)):
            x, y = self._chance.integers(-2, 3, 2)
            self._camera.picture = np.roll(picture, (y, x + shift), (0, 1))
            self._camera.now += 1 / FPS
            for event in self._pipeline.process_one_frame():
                if isinstance(event, Decoded):
                    self.codes.append(event.read)
                elif isinstance(event, Sighted):
                    self.sightings.append(event.sighting)
        return self
