"""Shelf mode: say where a label is, lead to the chosen item, and check the pack picked up."""

from dataclasses import dataclass, field, replace
from typing import Self

from blade_core.msi.symbol import Rules
from device.controller.answer import telling
from device.controller.effects import (
    Action,
    AddToList,
    LookUpOnShelves,
    NextStore,
    PlanTrip,
    RequestSpeech,
    StartCamera,
    StorageEffect,
    TickOff,
)
from device.controller.events import Event, LookedUp, Planned, Reason, ShelfRead
from device.controller.state import MenuItem, Mode, State, Step
from device.data.reads import Code
from device.data.scan_goal import ScanGoal
from device.data.settings import Settings
from device.data.shop.places import Spot
from device.data.shop.trip import Stop, Trip
from device.speech.product import recalls
from device.speech.prompts import lessons, menu_words, routes, shop_words
from device.speech.text.utterances import Words, chain


def _describe_store(state: State) -> str:
    assert isinstance(state.mode, ShelfMode)
    return menu_words.store(state.mode.trip.store)


@dataclass(frozen=True)
class ShelfMode(Mode):
    name = "shelf"
    menu_items = (MenuItem(_describe_store, lambda state: (state, [NextStore()])),)

    trip: Trip = field(default_factory=Trip)
    chosen: int | None = None  # an item's id
    here: Spot | None = None  # the last label scanned
    wants_pack: bool = False  # That label is the chosen item's.
    offered: str = ""  # the product that holding Info would add to the list
    just_named: bool = False  # The last words were about the chosen item.

    def spoken_name(self) -> str:
        return shop_words.shelf_mode()

    def help(self, settings: Settings) -> str:
        return lessons.shelf_help()

    def opening(self) -> list[Action]:
        return [PlanTrip(Reason.ENTERED)]

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera(ScanGoal(shelf_labels=Rules(settings.msi_check)))]

    def at_new_scan(self) -> Self:
        return replace(self, offered="", just_named=False)

    def look_up(self, code: Code) -> StorageEffect:
        return LookUpOnShelves(code)

    def expects_a_pack(self) -> bool:
        return self.wants_pack

    def nothing_found(self) -> str:
        return shop_words.no_label_found()

    def press_info(self, state: State, held: bool) -> Step:
        if not held:
            if state.answer and state.times_told <= len(state.answer.details):
                return telling.tell_more(state)
            return state, [PlanTrip(Reason.NEXT)]
        if self.chosen is not None and self.just_named:
            return state, [TickOff(self.chosen, Reason.SKIPPED)]
        if self.offered and state.answer_is_current:
            return state, [AddToList(self.offered)]
        return state, [RequestSpeech(shop_words.scan_to_add())]

    def react(self, state: State, event: Event) -> Step:
        match event:
            case Planned(trip, Reason.ADDED):
                return replace(state, mode=replace(self, trip=trip)), [
                    RequestSpeech(shop_words.added(trip))
                ]
            case Planned(trip, Reason.OTHER_STORE):
                return ShelfMode()._move_on(state, trip, Reason.OTHER_STORE)
            case Planned(trip, reason):
                return self._move_on(state, trip, reason)
            case ShelfRead():
                return self._read(state, event)
        return state, []

    def _move_on(self, state: State, trip: Trip, reason: Reason) -> Step:
        """Choose and announce the next item. Any change to the list is already safely stored."""
        stop = self._next_stop(trip, reason)
        words = chain(self._news(trip, reason, stop))
        if stop:
            words = chain(words, shop_words.next_item(stop, trip, self.here))
        chosen = stop.item if stop else None
        state = replace(state, mode=ShelfMode(trip, chosen, self.here, just_named=True))
        if reason is Reason.BOUGHT and state.answer:  # Info must still reach its allergens.
            answer = replace(state.answer, details=(words, *state.answer.details))
            return replace(state, answer=answer), [RequestSpeech(words, urgent=False)]
        state, _ = telling.conclude(state, words)
        state = replace(state, times_told=1 if reason is Reason.NEXT else 0)
        return state, [RequestSpeech(words, urgent=reason is not Reason.ENTERED)]

    def _next_stop(self, trip: Trip, reason: Reason) -> Stop | None:
        """Returns the stop after the chosen item, or None on stepping past the last one."""
        stepping = reason is Reason.NEXT
        items = [stop.item for stop in (trip if stepping else self.trip).stops]
        later = items[items.index(self.chosen) + 1 :] if self.chosen in items else items
        for stop in trip.stops:
            if stop.item in later:
                return stop
        return trip.stops[0] if trip.stops and not stepping else None

    def _news(self, trip: Trip, reason: Reason, stop: Stop | None) -> Words:
        rest = shop_words.items_left(trip) if trip.stops else shop_words.list_done()
        match reason:
            case Reason.BOUGHT:
                return chain(shop_words.bought(), rest)
            case Reason.SKIPPED:
                return chain(shop_words.ticked_off(self.trip.stop_for(self.chosen)), rest)
            case Reason.NEXT if stop:
                return ""
            case Reason.NEXT:
                return shop_words.no_item_chosen() if trip.stops else shop_words.empty_list()
        return shop_words.overview(trip)

    def _read(self, state: State, event: ShelfRead) -> Step:
        """Handle a read. A code on both label and pack is the pack's if a pack is expected."""
        stop, spot = event.trip.stop_for(self.chosen), event.spot
        mode = replace(
            self,
            trip=event.trip,
            chosen=stop.item if stop else None,
            offered=spot.gtin if spot else event.code.gtin,
            just_named=False,
        )
        state = replace(state, mode=mode)
        is_label = spot and not (self.wants_pack and spot.gtin == event.code.gtin)
        if event.found and not is_label:
            return mode._read_pack(state, event.found, stop, spot)
        if spot is None:
            unknown = shop_words.unknown_label(event.trip.store, event.code.text)
            return telling.conclude(state, unknown)
        return mode._read_label(state, event, stop, spot)

    def _read_label(self, state: State, event: ShelfRead, stop: Stop | None, spot: Spot) -> Step:
        if stop and event.shelved and spot.gtin in stop.gtins:
            mode = replace(self, here=spot, wants_pack=True, just_named=True)
            arrived = shop_words.arrived(event.shelved)
            return telling.conclude_at_label(replace(state, mode=mode), arrived, event)
        state = replace(state, mode=replace(self, here=spot, wants_pack=False))
        if stop:
            where = chain(shop_words.way_to(stop, spot), routes.standing_at(spot))
        else:
            where = chain(routes.place_alone(spot))
        words = chain(where, shop_words.shelved(event.shelved))
        return telling.conclude_at_label(state, words, event)

    def _read_pack(
        self, state: State, found: LookedUp, stop: Stop | None, spot: Spot | None
    ) -> Step:
        gtin = found.code.gtin
        # Before any label is scanned, this may be the empty pack at home.
        if stop and self.here and gtin in stop.gtins:
            if recalls.still_open(found.entry.recalls, found.today):
                state = replace(state, mode=replace(self, just_named=True))
                lead = shop_words.recalled_pack()
                return telling.announce(state, found, lead, shop_words.hold_to_tick_off())
            state, actions = telling.announce(state, found, lead=shop_words.right_pack())
            return state, [*actions, TickOff(stop.item, Reason.BOUGHT)]
        remark: Words = ""
        if any(gtin in each.gtins for each in self.trip.stops):
            remark = shop_words.on_the_list()
        elif gtin and not self.here:
            remark = shop_words.hold_to_add()
        if not (stop and self.wants_pack and found.code.ends_search):
            return telling.announce(state, found, remark=remark)
        remark = chain(remark, shop_words.still_wanted(stop))
        if spot:  # It may have been the neighbouring label. Then the next read is a label too.
            remark = chain(remark, shop_words.way_from_the_pack(stop, spot))
            state = replace(state, mode=replace(self, here=spot, wants_pack=False))
        return telling.announce(state, found, lead=shop_words.wrong_pack(), remark=remark)
