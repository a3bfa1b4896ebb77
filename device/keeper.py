"""Carries out the actions that read or change what is stored, and reports how each went."""

import datetime
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import assert_never

from device.catalog.product import VoiceLabel
from device.catalog.store import Catalog
from device.controller.actions import (
    DeleteLabel,
    DiscardRecording,
    Errand,
    LookUp,
    NoteUnknown,
    SaveLabel,
    StartRecording,
)
from device.controller.events import Event, Fault, Faulted, LookedUp, NothingHeard, Relabelled
from device.errors import BladeError
from device.reads import Code
from device.sound import labels
from hw.errors import HardwareError
from hw.microphone import NoMicrophone, Recorder

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Keeper:
    catalog: Catalog
    microphone: Recorder = field(default_factory=NoMicrophone)
    today: Callable[[], datetime.date | None] = lambda: None
    lists_unknown: bool = False  # Only live scans are the user's.

    def run(self, errand: Errand) -> Event | None:
        try:
            return self._run(errand)
        except HardwareError as error:
            return Faulted(Fault.MICROPHONE, str(error))
        except BladeError as error:
            return Faulted(Fault.STORAGE, str(error))

    def _run(self, errand: Errand) -> Event | None:
        match errand:
            case LookUp(code):
                return self._look_up(code)
            case NoteUnknown(gtin):
                self._note_unknown(gtin)
            case StartRecording():
                self.microphone.start()
            case DiscardRecording():
                with suppress(HardwareError):
                    self.microphone.stop()
            case SaveLabel(code):
                if (wav := labels.wav_of(*self.microphone.stop())) is None:
                    return NothingHeard()
                self.catalog.own.save_label(VoiceLabel(code.gtin, wav))
                return Relabelled(self._look_up(code))
            case DeleteLabel(code, gtin):
                self.catalog.own.delete_label(gtin)
                return Relabelled(self._look_up(code), deleted=True)
            case _:
                assert_never(errand)
        return None

    def _look_up(self, code: Code) -> LookedUp:
        entry = self.catalog.look_up(code.gtin)
        try:
            if entry.label:
                labels.samples_of(entry.label.wav)
        except ValueError as error:
            entry = replace(entry, label=None, faults=(f"the label of {code.gtin}: {error}",))
        for fault in entry.faults:
            log.error("%s", fault)
        return LookedUp(code, entry, self.today() if code.date else None)

    def _note_unknown(self, gtin: str) -> None:
        try:
            if self.lists_unknown:
                self.catalog.own.note_unknown(gtin)
        except BladeError as error:
            log.warning("%s", error)  # The user asked for nothing to be saved.
