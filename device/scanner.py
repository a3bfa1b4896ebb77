"""Feeds events to the controller and carries out its actions."""

import logging
from typing import Any, Protocol, assert_never

from blade_core import Read
from device.catalog.store import Catalog
from device.controller import machine
from device.controller.actions import (
    Action,
    Guide,
    Hush,
    LookUp,
    RestCamera,
    Say,
    Signal,
    StartCamera,
)
from device.controller.events import Event, Faulted, LookedUp, Pressed, Tick
from device.errors import BladeError
from device.sound.players import Player
from device.transcript import Transcript
from device.vibration import Vibration

log = logging.getLogger(__name__)


class Eyes(Protocol):
    def start_scan(self) -> None: ...

    def rest(self) -> None: ...


class Scanner:
    def __init__(
        self,
        eyes: Eyes,
        player: Player,
        vibration: Vibration,
        catalog: Catalog,
        transcript: Transcript,
    ) -> None:
        self.state = machine.State()
        self._eyes, self._player, self._vibration = eyes, player, vibration
        self._catalog, self._transcript = catalog, transcript

    @property
    def busy(self) -> bool:
        """Whether anything depends on the passing of time."""
        return self.state.scan is not None or self._vibration.busy

    def advance_to(self, now: float) -> None:
        self.handle(Tick(now))

    def handle(self, event: Event) -> None:
        if isinstance(event, Pressed):
            self._note("press", button=event.button.value, hold=event.held)
        elif isinstance(event, Faulted):
            if event.cause:
                log.warning("%s", event.cause)
            self._note("fault", part=event.fault.name.lower())
        before = self.state.name
        self.state, actions = machine.step(self.state, event)
        for action in actions:
            self._perform(action)
        self._vibration.update(self.state.now)
        if self.state.name != before:
            self._note("state", state=self.state.name)

    def _perform(self, action: Action) -> None:
        match action:
            case Guide(framing):
                self._player.mixer.guide(framing)
                self._vibration.guide(framing)
                if framing:
                    self._note("guide", size=framing.size, alignment=framing.alignment)
                else:
                    self._note("lost")
            case Signal(cue):
                self._player.mixer.signal(cue)
                self._vibration.signal(cue, self.state.now)
            case Say(text, urgent):
                if urgent:
                    self._player.hush()
                self._player.say(text)
                self._note("speech", text=text)
            case Hush():
                self._player.hush()
            case StartCamera():
                self._eyes.start_scan()
            case RestCamera():
                self._eyes.rest()
            case LookUp(read):
                self._note("read", gtin=read.gtin, symbology=read.symbology.value, text=read.text)
                self.handle(self._look_up(read))
            case _:
                assert_never(action)

    def _look_up(self, read: Read) -> LookedUp:
        try:
            return LookedUp(read, self._catalog.find(read.gtin))
        except BladeError as error:
            log.error("%s", error)
            return LookedUp(read, None, catalog_failed=True)

    def _note(self, event: str, **fields: Any) -> None:
        self._transcript({"t": round(self.state.now, 3), "event": event, **fields})
