"""The whole scanner in one process, for journeys that read as a list of presses."""

from contextlib import contextmanager

from device.catalog.store import Catalog
from device.controller.actions import Cue
from device.controller.events import Pressed
from device.pipeline.capture import CaptureStage
from device.pipeline.decode import DecodeStage
from device.pipeline.dispatcher import CAPTURE, DECODE, LOCALIZE, Dispatcher
from device.pipeline.localize import LocalizeStage
from device.pipeline.slots import FrameSlots
from device.replay import pass_time
from device.scanner import Scanner
from device.sound.mixer import Mixer
from device.sound.players import OfflinePlayer
from device.vibration import Vibration
from hw.camera import Frame
from hw.motor import NoMotor


class View:
    picture = None
    awake = False
    now = 0.0

    @contextmanager
    def frame(self):
        self.awake = True
        yield Frame(self.picture, self.now)

    def rest(self):
        self.awake = False


class ListeningMixer(Mixer):
    def __init__(self):
        super().__init__(100)
        self.cues: list[Cue] = []

    def signal(self, cue):
        self.cues.append(cue)
        super().signal(cue)


class Handheld:
    def __init__(self, folder, products=()):
        self.events, self.camera, self.mixer = [], View(), ListeningMixer()
        slots, catalog = FrameSlots(), Catalog(folder)
        catalog.add(products)
        self._stages = {
            CAPTURE: CaptureStage(slots, lambda: self.camera),
            LOCALIZE: LocalizeStage(slots),
            DECODE: DecodeStage(slots),
        }
        self._dispatcher, self._player = Dispatcher(), OfflinePlayer(self.mixer)
        self._scanner = Scanner(
            self._dispatcher, self._player, Vibration(NoMotor()), catalog, self.events.append
        )

    @property
    def said(self):
        return [event["text"] for event in self.events if event["event"] == "speech"]

    @property
    def tones(self):
        return [(e["size"], e["alignment"]) for e in self.events if e["event"] == "guide"]

    @property
    def scanning(self):
        return self._scanner.state.scan is not None

    def press(self, button):
        self._scanner.handle(Pressed(button))

    def hold(self, button):
        self._scanner.handle(Pressed(button, held=True))

    def show(self, picture, seconds=0.3, fps=10):
        self.camera.picture = picture
        for _ in range(round(seconds * fps)):
            self.wait(1 / fps)
            self.camera.now = self._scanner.state.now
            jobs = self._dispatcher.next_jobs(capture=True)
            while jobs:
                for stage, job in jobs.items():
                    if event := self._dispatcher.finish(stage, self._stages[stage].work(job)):
                        self._scanner.handle(event)
                jobs = self._dispatcher.next_jobs(capture=False)

    def wait(self, seconds):
        pass_time(self._scanner, self._player, self._scanner.state.now + seconds)
