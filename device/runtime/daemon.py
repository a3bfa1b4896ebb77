"""The live scanner: one loop that waits for workers, presses and the clock."""

import logging
import os
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from multiprocessing.connection import wait
from pathlib import Path

import msgspec

from device.controller.events import (
    Booted,
    Event,
    FaultCleared,
    Faulted,
    LabelRecording,
    Pressed,
    Reset,
    Stopping,
)
from device.data.allergens import search as allergen_search
from device.data.faults import Fault
from device.data.settings import salvage_settings
from device.data.storage.flag_files import FlagFile, has_flag
from device.output.transcript import LoggedEvent, Transcript
from device.pipeline.process.trim_heap import release_library_pages, trim_heap
from device.pipeline.process.worker import WorkerError
from device.pipeline.runners.live import Supervisor
from device.pipeline.stage import Setup
from device.pipeline.stages.registry import BARCODE_STAGES, STAGES, slots_for
from device.replay.tap import Tap
from device.runtime import control_socket, data_folder, parts
from device.runtime.inbox import Inbox
from device.runtime.job_caller import open_jobs, watch_sticks
from device.runtime.memory_budget import choose_print
from device.runtime.metrics import Metrics
from device.runtime.slow_start import SlowStart
from device.runtime.systemd import Notifier
from device.scanner import Scanner
from device.storage_effects import StorageEffectHandler
from hw.buttons import Button
from hw.camera import Camera
from hw.clock import trusted_today
from hw.microphone import Microphone

BUSY_TICK_S = 0.01
IDLE_TICK_S = 0.25

log = logging.getLogger(__name__)


class Daemon:
    """The main loop: routes button, worker, player and clock events to the controller.

    With `appliance` there is no terminal, so it waits for a missing camera instead of exiting.
    """

    def __init__(
        self,
        folder: Path,
        open_camera: Callable[[], Camera],
        transcript: Transcript,
        locator: str = "default",
        appliance: bool = False,
    ) -> None:
        self.metrics = Metrics()
        self._folder, self._open_camera, self._transcript = folder, open_camera, transcript
        self._locator, self._appliance = locator, appliance
        self._inbox: Inbox[Event] = Inbox()
        self._notifier, self._tap = Notifier(), Tap()
        self._started = time.monotonic()
        self._sound_was_stuck = False
        self._making_label = False  # until its outcome has been heard

    def post(self, event: Event) -> None:
        """Hand an event to the loop, from any thread."""
        self._inbox.post(event)

    def run(self) -> None:
        """Returns when the scanner should be switched off. Stop it with KeyboardInterrupt."""
        with control_socket.sole_daemon(self._folder), ExitStack() as stack:
            self._assemble(stack)
            try:
                self._start()
                trim_heap()
                release_library_pages()
                stack.enter_context(control_socket.serving(self._folder, self._answer))
                self._notifier.send("READY=1")
                log.info(self._button_help)
                self._handle(self._booted())
                watch_sticks(stack, self.post)  # only now, or one could take the set-up's place
                while not self._scanner.state.switching_off:
                    self._turn()
            except KeyboardInterrupt:
                if self._appliance:  # perhaps by its power button
                    self._handle(Stopping())
                    self._finish_speaking()
                raise
            except Exception as error:
                self._transcript = lambda entry: None  # The error is what gets printed.
                self._handle(
                    Faulted(Fault.CAMERA if isinstance(error, WorkerError) else Fault.VISION)
                )
                self._finish_speaking()
                raise
            finally:
                self._notifier.send("STOPPING=1")
            self._finish_speaking()

    def _assemble(self, stack: ExitStack) -> None:
        settings, mistake = salvage_settings(self._folder)
        self._print = choose_print(settings.print)
        # Recordings keep the settings, and so replay with the same choice.
        settings = msgspec.structs.replace(settings, print="on" if self._print.on else "off")
        stages = STAGES if self._print.on else BARCODE_STAGES
        self._slots, self.metrics = slots_for(stages), Metrics(stages)
        setup = Setup(
            self._slots,
            self._open_camera,
            settings.caution,
            self._locator,
            live=True,
            catalog=self._folder,
        )
        self._workers = stack.enter_context(closing(Supervisor(setup, stages)))
        if mistake:
            self.post(Faulted(Fault.SETTINGS, mistake))
        self._player = parts.open_player(stack, settings, self.post)
        outputs = parts.open_outputs(stack, settings, self._player, self.post)
        self._button_help = parts.open_buttons(stack, settings.pins, self.post)
        parts.watch_battery(stack, self.post)
        microphone = stack.enter_context(closing(Microphone(settings.microphone)))
        storage = StorageEffectHandler.of(
            self._folder,
            microphone=self._tap.listening_to(microphone),
            today=trusted_today,
            lists_unknown=True,
            jobs=open_jobs(stack, self.post),
        )
        self._storage = storage
        self._wants_set_up = data_folder.wants_set_up(self._folder, storage)
        allergen_search.warm_up()  # or the first answer would wait for the word lists
        storage.catalog.on_records = self._tap.products
        self._scanner = Scanner(settings, self._workers, outputs, storage, self._transcribe)
        for fault in data_folder.faults(self._folder, storage):
            self.post(fault)

    def _start(self) -> None:
        """Wait for the workers. Sound and buttons already work, so a long start is not silent."""
        if not self._appliance:
            self._workers.wait_for_camera()
        slow_start = SlowStart()
        while not self._workers.settled and not self._scanner.state.switching_off:
            if sign := slow_start.sign_due(time.monotonic() - self._started):
                self._handle(sign)
            self._turn()

    def _booted(self) -> Booted:
        return Booted(
            first_time=not has_flag(self._folder, FlagFile.LESSON_GIVEN),
            catalog_is_empty=self._storage.catalog_is_empty(),
            wants_set_up=self._wants_set_up,
            update_is_unfinished=has_flag(self._folder, FlagFile.UPDATE_UNFINISHED),
        )

    def _turn(self) -> None:
        timeout = BUSY_TICK_S if self._scanner.busy else IDLE_TICK_S
        wait([self._inbox.wakeup, *self._workers.connections], timeout)
        self._tick()
        for event in self._inbox.take():
            self._handle(event)
        for reply, outcome in self._workers.collect():
            if outcome and not reply:
                self._handle(outcome)
            elif reply:
                if outcome:
                    self._scanner.handle(outcome)
                self.metrics.note(reply, self._player.mixer.speaking)
                self._tap.reply(reply, outcome, self._slots)
        self._workers.dispatch()
        self._switch_recording()
        self._watch_sound()

    def _watch_sound(self) -> None:
        """Report stuck sound, and stop feeding the watchdog: only a restart frees the thread."""
        stuck = self._player.stuck
        if not stuck:
            self._notifier.feed_watchdog()
        if stuck and not self._sound_was_stuck:
            self._handle(Faulted(Fault.SOUND, "the sound device or the synthesiser has stalled"))
        elif self._sound_was_stuck and not stuck and self._player.working:
            self._handle(FaultCleared(Fault.SOUND))
        self._sound_was_stuck = stuck

    def _tick(self) -> None:
        now = round(time.monotonic() - self._started, 4)
        self._tap.tick(now)
        self._scanner.advance_to(now)

    def _handle(self, event: Event) -> None:
        self._tap.input(event, self._scanner.state)
        self._scanner.handle(event)

    def _switch_recording(self) -> None:
        if self._tap.has_ended():
            self._handle(LabelRecording(on=False))
            trim_heap()
        state = self._scanner.state
        confirming = self._making_label and state.is_speaking
        self._making_label = bool(state.labelling) or confirming
        if self._tap.is_wanted() and not self._making_label and not state.speech.is_warning:
            self._handle(Reset())  # so that a replay can start from the same state
            is_empty = self._storage.catalog_is_empty()
            self._tap.begin(self._scanner.state, self._locator, trusted_today(), is_empty)
            self._handle(LabelRecording(on=True))

    def _transcribe(self, entry: LoggedEvent) -> None:
        self._tap.event(entry)
        with suppress(OSError):  # A full disk or a closed pipe must not stop the scanner.
            self._transcript(entry)

    def _finish_speaking(self) -> None:
        self._scanner.handle(Reset(quietly=True))
        while self._scanner.busy:
            time.sleep(BUSY_TICK_S)
            self._tick()
        self._player.finish()

    def _answer(self, request: control_socket.Message) -> control_socket.Answer:
        match request:
            case {"command": "press", "button": str(button), "hold": bool(hold)}:
                self.post(Pressed(Button(button), hold))
                return {}
            case {"command": "record"}:
                return self._tap.open()
            case {"command": "status"}:
                return self._status()
        raise ValueError("unknown command")

    def _status(self) -> control_socket.Message:
        state = self._scanner.state
        return {
            "pid": os.getpid(),
            "workers": self._workers.pids,
            "state": state.name,
            "mode": state.mode.name,
            "last_answer": state.answer and state.answer.text,
            "faults": sorted(fault.name.lower() for fault in self._scanner.faults_seen),
            "battery_percent": state.power.charge and state.power.charge.percent,
            "recording": self._tap.active,
            "jobs": [each.request.job.value for each in state.jobs.running],
            "uptime_s": round(state.now),
            "restarts": self._workers.restarts,
            "print": self._print._asdict(),
        } | self.metrics.report()
