"""The live scanner: one loop that waits for workers, presses and the clock."""

import multiprocessing
import os
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack, closing
from multiprocessing.connection import wait
from pathlib import Path
from typing import NoReturn

from device import control, parts
from device.catalog.store import Catalog
from device.controller.events import Booted, Event, Fault, Faulted, Pressed
from device.errors import BladeError
from device.keeper import Keeper
from device.pipeline.dispatcher import CAPTURE
from device.pipeline.messages import Located
from device.pipeline.processes import Pipeline
from device.pipeline.worker import WorkerError
from device.scanner import Outputs, Scanner
from device.settings import Settings, load_settings
from device.transcript import Transcript
from device.vibration import Vibration
from hw.buttons import Button
from hw.camera import Camera
from hw.clock import trusted_today
from hw.microphone import Microphone

BUSY_TICK_S = 0.01
IDLE_TICK_S = 0.25


class Daemon:
    def __init__(
        self,
        folder: Path,
        open_camera: Callable[[], Camera],
        transcript: Transcript,
        locator: str = "default",
    ) -> None:
        self._locator = locator
        self._folder, self._open_camera, self._transcript = folder, open_camera, transcript
        self._inbox, self._outbox = multiprocessing.Pipe(duplex=False)
        self._posting = threading.Lock()
        self._started = time.monotonic()
        # Seconds from a frame's arrival to its tone command, and whether speech was playing.
        self.latencies: deque[tuple[float, bool]] = deque(maxlen=3000)

    def post(self, event: Event) -> None:
        """Hand an event to the loop, from any thread."""
        with self._posting:
            self._outbox.send(event)

    def run(self) -> NoReturn:
        """Until KeyboardInterrupt, or a fault that needs a restart."""
        with control.sole_daemon(self._folder), ExitStack() as stack:
            settings = self._load_settings()
            self._pipeline = stack.enter_context(
                closing(Pipeline(self._open_camera, settings.caution, self._locator))
            )
            try:
                self._pipeline.wait_until_ready()
            except WorkerError as error:
                self._assemble(stack, settings, lambda entry: None)  # The error is the one line.
                self._announce(error)
                raise
            self._assemble(stack, settings, self._transcript)
            parts.open_buttons(stack, settings.pins, self.post)
            stack.enter_context(control.serving(self._folder, self._answer))
            self.post(Booted())
            try:
                while True:
                    self._turn()
            except WorkerError as error:
                self._announce(error)
                raise

    def _load_settings(self) -> Settings:
        try:
            return load_settings(self._folder)
        except BladeError as error:
            self.post(Faulted(Fault.SETTINGS, str(error)))
            return Settings()

    def _assemble(self, stack: ExitStack, settings: Settings, transcript: Transcript) -> None:
        self._player = parts.open_player(stack, settings, self.post)
        outputs = Outputs(
            self._player,
            Vibration(parts.open_motor(stack, settings.pins, self.post)),
            parts.open_torch(stack, settings.pins, self.post),
            parts.open_pose_watcher(stack, settings.motion_axes, self.post),
        )
        microphone = stack.enter_context(closing(Microphone(settings.microphone)))
        keeper = Keeper(Catalog(self._folder), microphone, trusted_today, lists_unknown=True)
        self._scanner = Scanner(settings, self._pipeline, outputs, keeper, transcript)

    def _turn(self) -> None:
        timeout = BUSY_TICK_S if self._scanner.busy else IDLE_TICK_S
        wait([self._inbox, *self._pipeline.connections], timeout)
        self._tick()
        while self._inbox.poll():
            self._scanner.handle(self._inbox.recv())
        for reply, event in self._pipeline.collect():
            if event:
                self._scanner.handle(event)
            if event and isinstance(reply, Located):
                delay = time.monotonic() - reply.ticket.arrived_at
                self.latencies.append((delay, self._player.mixer.speaking))
        self._pipeline.dispatch()

    def _tick(self) -> None:
        self._scanner.advance_to(time.monotonic() - self._started)

    def _announce(self, error: WorkerError) -> None:
        """Tell the user, by voice and motor, before exiting for systemd to restart us."""
        self._tick()
        self._scanner.handle(Faulted(Fault.CAMERA if error.worker == CAPTURE else Fault.VISION))
        while self._scanner.busy:
            time.sleep(BUSY_TICK_S)
            self._tick()
        self._player.finish()

    def _answer(self, request: control.Message) -> control.Message:
        match request:
            case {"command": "press", "button": str(button), "hold": bool(hold)}:
                self.post(Pressed(Button(button), hold))
                return {}
            case {"command": "status"}:
                state = self._scanner.state
                return {
                    "pid": os.getpid(),
                    "workers": self._pipeline.pids,
                    "state": state.name,
                    "last_answer": state.answer and state.answer.text,
                }
        raise ValueError("unknown command")
