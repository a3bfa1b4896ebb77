"""Carries out the effects on stored data, the microphone and the jobs, and reports each outcome."""

import datetime
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol, assert_never

import msgspec

from blade_core.msi.symbol import Check, Rules
from device.controller.effects import (
    AddToList,
    ChangeAllergens,
    CheckPage,
    DeleteLabel,
    DiscardRecording,
    LoadMenuData,
    LookUp,
    LookUpOnShelves,
    NextStore,
    NoteUnknown,
    PlanTrip,
    RestoreSettings,
    SaveLabel,
    SaveName,
    SaveSetting,
    SetFlagFile,
    StartJob,
    StartRecording,
    StopJob,
    StorageEffect,
    TickOff,
)
from device.controller.events import (
    AllergensChanged,
    Event,
    Faulted,
    JobReported,
    LookedUp,
    MenuData,
    Named,
    NothingHeard,
    PageChecked,
    Planned,
    Reason,
    Relabelled,
    SettingChanged,
    ShelfRead,
)
from device.data import label_audio
from device.data.catalog.keys import CodeKind
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Entry, Product, VoiceLabel
from device.data.faults import Fault
from device.data.jobs import Failed, Request, SystemJob, Trouble
from device.data.reads import Code
from device.data.settings import Settings, salvage_settings, save_setting
from device.data.shop import trip
from device.data.shop.shopping import Item, Shopping
from device.data.storage.flag_files import set_flag
from device.errors import BladeError
from device.jobs.catalog_age import updated_at
from hw.errors import HardwareError
from hw.microphone import NoMicrophone, Recorder

log = logging.getLogger(__name__)


class JobRunner(Protocol):
    """A job's reports come back later, as events."""

    def start(self, request: Request) -> None: ...

    def stop(self, job: SystemJob) -> None: ...


@dataclass(frozen=True)
class StorageEffectHandler:
    folder: Path
    catalog: Catalog
    shopping: Shopping
    microphone: Recorder = field(default_factory=NoMicrophone)
    today: Callable[[], datetime.date | None] = lambda: None
    lists_unknown: bool = False  # Unknown products are listed for live scans, not for replays.
    jobs: JobRunner | None = None

    @classmethod
    def of(cls, folder: Path, **options: Any) -> "StorageEffectHandler":
        return cls(folder, Catalog(folder), Shopping(folder), **options)

    def msi_rules(self, usual_check: Check) -> Rules:
        with suppress(BladeError):  # The look-up that follows will report it.
            if store := self.shopping.current_store():
                return store.rules
        return Rules(usual_check)

    def catalog_is_empty(self) -> bool:
        try:
            return not (self.catalog.imported.sources() or self.catalog.own.has_names())
        except BladeError:  # That is a fault, which has its own sentence.
            return False

    def run(self, effect: StorageEffect) -> Event | None:
        try:
            return self._run(effect)
        except HardwareError as error:
            return Faulted(Fault.MICROPHONE, str(error))
        except BladeError as error:
            only_read = isinstance(effect, LookUp | LookUpOnShelves | PlanTrip)
            return Faulted(Fault.STORE_MAP if only_read else Fault.STORAGE, str(error))

    def _run(self, effect: StorageEffect) -> Event | None:
        match effect:
            case LookUp(code):
                return self._look_up(code)
            case LookUpOnShelves(code):
                return self._look_up_shelf(code)
            case PlanTrip(reason):
                return Planned(self._plan(), reason)
            case AddToList(gtin):
                self.shopping.add_items([Item(gtin=gtin)])
                return Planned(self._plan(), Reason.ADDED)
            case TickOff(item, reason):
                self.shopping.tick(item)
                return Planned(self._plan(), reason)
            case NextStore():
                self.shopping.use_next_store()
                return Planned(self._plan(), Reason.OTHER_STORE)
            case SaveSetting(settings, name, value):
                changed = _changed(settings, name, value)
                return SettingChanged(changed, self._save_setting(name, value))
            case RestoreSettings():
                return SettingChanged(salvage_settings(self.folder)[0], saved=True, restored=True)
            case LoadMenuData():
                has_jobs = self.jobs is not None
                return MenuData(self._avoided(), self._updated_on(), self.today(), has_jobs)
            case ChangeAllergens(allergen, removed):
                own = self.catalog.own
                kept = [word for word in own.avoided() if word not in removed]
                own.set_avoided(kept if removed else [*kept, allergen])
                return AllergensChanged(allergen, own.avoided())
            case SetFlagFile(mark, present):
                set_flag(self.folder, mark, present)
            case StartJob(request):
                if self.jobs is None:
                    return JobReported(request.job, Failed(Trouble.NOT_INSTALLED))
                self.jobs.start(request)
            case StopJob(job):
                if self.jobs:
                    self.jobs.stop(job)
            case NoteUnknown(gtin):
                self._note_unknown(gtin)
            case StartRecording():
                self.microphone.start()
            case DiscardRecording():
                with suppress(HardwareError):
                    self.microphone.stop()
            case SaveLabel(code):
                if (wav := label_audio.wav_of(*self.microphone.stop())) is None:
                    return NothingHeard()
                self.catalog.own.save_label(VoiceLabel(code.key, wav))
                return Relabelled(self._look_up(code))
            case SaveName(code, name):
                self.catalog.add([Product(code.key, name)])
                return Named(self._look_up(code))
            case CheckPage(page):
                return PageChecked(page, self._avoided(), self.today())
            case DeleteLabel(code, gtin):
                self.catalog.own.delete_label(gtin)
                return Relabelled(self._look_up(code), deleted=True)
            case _:
                assert_never(effect)
        return None

    def _look_up(self, code: Code) -> LookedUp:
        entry = self._entry(code.key)
        return LookedUp(code, entry, self.today(), not entry.known and self.catalog_is_empty())

    def _entry(self, key: str) -> Entry:
        """Returns the catalog's entry. A voice label that cannot be played becomes a fault."""
        entry = self.catalog.look_up(key)
        try:
            if entry.label:
                label_audio.frames_of(entry.label.wav)
        except ValueError as error:
            entry = replace(entry, label=None, faults=(f"the label of {key}: {error}",))
        for fault in entry.faults:
            log.error("%s", fault)
        return entry

    def _look_up_shelf(self, code: Code) -> ShelfRead:
        store = self.shopping.current_store()
        spot = self.shopping.spot_of(store, code) if store else None
        shelved = None
        if spot and spot.gtin:
            shelved = trip.ProductNames(self._entry(spot.gtin), spot.name)
        found = self._look_up(code) if code.kind is not CodeKind.SHELF_LABEL else None
        return ShelfRead(code, self._plan(), spot, shelved, found)

    def _avoided(self) -> tuple[str, ...] | None:
        try:
            return self.catalog.own.avoided()
        except BladeError as error:
            log.error("%s", error)
            return None

    def _updated_on(self) -> datetime.date | None:
        try:
            seconds = updated_at(self.catalog)
        except BladeError as error:  # An update replaces a damaged catalog.
            log.error("%s", error)
            return None
        return None if seconds is None else datetime.date.fromtimestamp(seconds)

    def _save_setting(self, name: str, value: str | int) -> bool:
        try:
            save_setting(self.folder, name, value)
        except BladeError as error:
            log.error("%s", error)
            return False
        return True

    def _plan(self) -> trip.Trip:
        return trip.plan(self.shopping, self._entry)

    def _note_unknown(self, gtin: str) -> None:
        try:
            if self.lists_unknown:
                self.catalog.own.note_unknown(gtin)
        except BladeError as error:
            log.warning("%s", error)  # The user asked for nothing to be saved.


def _changed(settings: Settings, name: str, value: str | int) -> Settings:
    changed = msgspec.structs.replace(settings, **{name: value})
    if changed.language != settings.language:  # One language's voice would garble another.
        return msgspec.structs.replace(changed, voice=None)
    return changed
