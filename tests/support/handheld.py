"""The whole scanner in one process, for journeys that read as a list of presses."""

from contextlib import contextmanager

import numpy as np
from msgspec.structs import replace

from device.controller.events import Pressed, Tilted
from device.data.catalog.lookup import Catalog
from device.data.settings import load_settings
from device.data.turns import Turn
from device.output.mixer import Mixer
from device.output.players import OfflinePlayer
from device.output.vibration import Vibration
from device.pipeline.runners.lockstep import InlinePipeline
from device.pipeline.stages.registry import BARCODE_STAGES, STAGES
from device.replay.footage import pass_time
from device.scanner import Outputs, Scanner
from device.speech.prompts.directions import Direction, phrase_for, word_for
from device.speech.text.language import speaking
from device.storage_effects import StorageEffectHandler
from hw.camera import Frame
from hw.speaker import RATE


class Parts:
    """Camera, motor, torch and motion sensor, each remembering what it was last told."""

    picture = focus = None
    awake = lit = watching = False
    now = power = 0.0

    @contextmanager
    def frame(self):
        self.awake = True
        yield Frame(self.picture, self.now)

    def focus_on(self, window):
        self.focus = window

    def rest(self):
        self.awake = False

    def drive(self, power):
        self.power = power

    def shine(self, on):
        self.lit = on

    def watch(self, on):
        self.watching = on


class Microphone:
    """Hears whatever the test puts in `sound`, and objects to being misused."""

    sound, is_open = np.zeros(RATE, np.float32), False

    def start(self):
        assert not self.is_open
        self.is_open = True

    def stop(self):
        assert self.is_open
        self.is_open = False
        return self.sound, RATE


class Ears(OfflinePlayer):
    def __init__(self):
        super().__init__(Mixer(100))
        self.cues, self.played, self.hushes = [], [], 0
        self.texts = []  # with the marks of their voices
        play = self.mixer.signal
        self.mixer.signal = lambda cue: (self.cues.append(cue), play(cue))

    def _begin(self, sound, starts_at):
        (self.texts if isinstance(sound, str) else self.played).append(sound)
        return super()._begin(sound, starts_at)

    def _hush(self):
        super()._hush()
        self.hushes += 1


class Handheld:
    def __init__(self, folder, products=(), reads_print=False, jobs=None, **settings):
        self.events, self.parts, self.ears = [], Parts(), Ears()
        self.microphone, self.today = Microphone(), None
        settings, catalog = replace(load_settings(folder), **settings), Catalog(folder)
        catalog.add(products)
        stages = STAGES if reads_print else BARCODE_STAGES
        self._pipeline = InlinePipeline(self.parts, settings.caution, stages=stages)
        outputs = Outputs(self.ears, Vibration(self.parts), self.parts, self.parts.watch)
        storage = StorageEffectHandler.of(
            folder,
            microphone=self.microphone,
            today=lambda: self.today,
            lists_unknown=True,
            jobs=jobs,
        )
        self._scanner = Scanner(settings, self._pipeline, outputs, storage, self.events.append)

    @property
    def said(self):
        return [event["text"] for event in self.events if event["event"] == "speech"]

    @property
    def answers(self):
        with speaking(self.state.settings.language):
            directions = [*map(word_for, Direction), *map(phrase_for, Turn)]
        return [text for text in self.said if text not in directions]

    @property
    def tones(self):
        return [(e["size"], e["alignment"]) for e in self.events if e["event"] == "guide"]

    @property
    def scanning(self):
        return self._scanner.state.scan is not None

    @property
    def state(self):
        return self._scanner.state

    def handle(self, event):
        self._scanner.handle(event)

    def press(self, button):
        self._scanner.handle(Pressed(button))

    def hold(self, button):
        self._scanner.handle(Pressed(button, held=True))

    def tilt(self, up=0.0, left=0.0):
        self._scanner.handle(Tilted(up, left))

    def show(self, picture, seconds=0.5, fps=10):
        self.parts.picture = picture
        for _ in range(round(seconds * fps)):
            self.wait(1 / fps)
            self.parts.now = self._scanner.state.now
            for event in self._pipeline.process_one_frame():
                self._scanner.handle(event)

    def wait(self, seconds):
        pass_time(self._scanner, self.ears, self._scanner.state.now + seconds)
