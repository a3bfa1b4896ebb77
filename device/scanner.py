"""Feeds events to the controller and carries out its effects."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import msgspec

from device.controller import machine
from device.controller.effects import (
    ALIGNMENT_CUES,
    TURN_CUES,
    CancelSpeech,
    Coach,
    Cue,
    Effect,
    Guide,
    LookUp,
    LookUpOnShelves,
    Play,
    QueueSpeech,
    ReadPrint,
    ReportPrint,
    RestCamera,
    SetTorch,
    Signal,
    SpeakDirection,
    StartCamera,
    WatchPose,
    WatchPrint,
    WithdrawDirection,
    WithdrawTurn,
)
from device.controller.events import (
    Event,
    FaultCleared,
    Faulted,
    JobReported,
    Pressed,
    SettingChanged,
    SticksChanged,
    Tick,
)
from device.data import label_audio
from device.data.faults import Fault
from device.data.scan_goal import ScanGoal
from device.data.settings import Settings, Style
from device.output.players import Player
from device.output.transcript import Transcript
from device.output.vibration import Vibration
from device.pipeline.stages.ocr import OCR
from device.speech.text.voices import unmarked
from device.storage_effects import StorageEffectHandler
from hw.torch import NoTorch, Torch

log = logging.getLogger(__name__)


class VisionPipeline(Protocol):
    def start_scan(self, goal: ScanGoal) -> None: ...

    def ask(self, name: str, request: object) -> None: ...

    def follow_up(self, name: str, request: object) -> None: ...

    def rest(self) -> None: ...


@dataclass(frozen=True)
class Outputs:
    player: Player
    vibration: Vibration
    torch: Torch = field(default_factory=NoTorch)
    watch_pose: Callable[[bool], None] | None = None  # None without a motion sensor


class Scanner:
    def __init__(
        self,
        settings: Settings,
        vision: VisionPipeline,
        outputs: Outputs,
        storage: StorageEffectHandler,
        transcript: Transcript,
    ) -> None:
        self.state = machine.first_state(settings)
        self._noted_state = self.state.name
        self.faults_seen: set[Fault] = set()
        self._outcomes: list[Event] = []  # handled once the step's other effects are done
        self._vision, self._outputs = vision, outputs
        self._player, self._vibration = outputs.player, outputs.vibration
        self._storage, self._transcript = storage, transcript
        self._player.adjust(settings)

    @property
    def busy(self) -> bool:
        """Whether the controller or the motor needs frequent ticks."""
        has_more_to_say = bool(self.state.speech.sentences) or self.state.mode.is_waiting()
        is_active = self.state.name != "idle" or self.state.menu is not None
        return is_active or has_more_to_say or self._vibration.busy

    def advance_to(self, now: float) -> None:
        self.handle(Tick(now))

    def handle(self, event: Event) -> None:
        if isinstance(event, Pressed):
            self._note("press", button=event.button.value, hold=event.held)
        elif isinstance(event, Faulted):
            if event.cause:
                log.warning("%s", event.cause)
            self.faults_seen.add(event.fault)
            self._note("fault", part=event.fault.name.lower())
        elif isinstance(event, FaultCleared):
            self.faults_seen.discard(event.fault)
            self._note("mended", part=event.fault.name.lower())
        elif isinstance(event, SettingChanged):
            self._player.adjust(event.settings)
        elif isinstance(event, JobReported):
            self._note("job", job=event.job.value, report=msgspec.to_builtins(event.report))
        elif isinstance(event, SticksChanged):
            self._note("stick", state="in" if event.any_is_in else "out")
        self.state, actions = machine.step(self.state, event)
        self._player.now = self.state.now
        for action in actions:
            self._perform(action)
        self._outcomes += self._player.take_reports()
        while self._outcomes:
            self.handle(self._outcomes.pop(0))
        self._vibration.update(self.state.now)
        if self.state.name != self._noted_state:
            self._noted_state = self.state.name
            self._note("state", state=self.state.name)

    def _perform(self, action: Effect) -> None:
        style = self.state.settings.style
        match action:
            case Guide(framing):
                self._player.mixer.guide(framing if style.hums else None)
                self._vibration.guide(framing)
                if framing:
                    self._note("guide", size=framing.size, alignment=framing.alignment)
                else:
                    self._note("lost")
            case Signal(cue):
                if style is not Style.VIBRATION or cue is not Cue.SEARCHING:
                    self._player.mixer.signal(cue)
                self._vibration.signal(cue, self.state.now)
                if cue in ALIGNMENT_CUES:
                    self._note("tilt", way=cue.name.lower().replace("_", " "))
            case QueueSpeech(phrases, first):
                for number, phrase in enumerate(phrases, first):
                    self._player.say(phrase, number)
                self._note("speech", text=unmarked(action.text))
            case SpeakDirection(text, may_wait):
                self._player.direct(text, may_wait)
                self._note("speech", text=text)
            case WithdrawDirection():
                self._player.withdraw_direction()
            case Coach(turn):
                self._note("turn", show=turn.value)
                self._vibration.signal(TURN_CUES[turn], self.state.now)
            case WithdrawTurn():
                self._player.withdraw_direction()
                self._vibration.withdraw_turn()
            case Play(label, number):
                self._player.say(label_audio.samples_of(label.wav), number)
                self._note(
                    "label", gtin=label.gtin, seconds=round(label_audio.seconds_of(label.wav), 1)
                )
            case CancelSpeech():
                self._player.hush()
            case StartCamera(goal):
                if goal.shelf_labels:  # The current store may have rules of its own.
                    rules = self._storage.msi_rules(goal.shelf_labels.check)
                    goal = replace(goal, shelf_labels=rules)
                self._vision.start_scan(goal)
            case WatchPrint() | ReadPrint() if self.state.settings.print == "off":
                pass  # There is no OCR stage to ask.
            case WatchPrint(request):
                self._vision.ask(OCR.name, request)
            case ReadPrint(request):
                self._vision.follow_up(OCR.name, request)
            case ReportPrint():
                self._report(action)
            case RestCamera():
                self._vision.rest()
            case SetTorch(on):
                self._outputs.torch.shine(on)
                self._note("torch", state="on" if on else "off")
            case WatchPose(on):
                if self._outputs.watch_pose:
                    self._outputs.watch_pose(on)
            case storage_effect:
                if isinstance(storage_effect, LookUp | LookUpOnShelves):
                    self._note("read", **storage_effect.code.fields())
                if outcome := self._storage.run(storage_effect):
                    self._outcomes.append(outcome)

    def _report(self, report: ReportPrint) -> None:
        if report.headline:
            self._note("print", text=report.headline)
        if report.date:
            self._note("date", date=report.date.date, kind=report.date.kind)
        if report.text:
            self._note("text", text=report.text)

    def _note(self, event: str, **fields: Any) -> None:
        self._transcript({"t": round(self.state.now, 3), "event": event, **fields})
