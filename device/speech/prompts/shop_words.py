"""What Shelf mode says about the list and the packs. The way there is in `routes`."""

from device.data.catalog.gtins import printed
from device.data.catalog.product import VoiceLabel
from device.data.shop.places import Spot
from device.data.shop.trip import ProductNames, Stop, Trip
from device.speech.product.answers import product_name
from device.speech.prompts import routes
from device.speech.text.formats import in_groups, joined, sentence
from device.speech.text.language import _, ngettext
from device.speech.text.utterances import Utterance, chain, fill


def shelf_mode() -> str:
    # Translators: The name of the mode that leads the user round a shop.
    return _("Shelf mode.")


def no_map() -> str:
    # Translators: No shop's map has been imported.
    return _("There is no store map, so I cannot say where things are.")


def no_label_found() -> str:
    # Translators: A scan for a shelf label gave up.
    return _("No barcode found. Point at the front edge of a shelf and press Scan.")


def empty_list() -> str:
    # Translators: The shopping list is empty.
    return _("There is nothing to get.")


def list_done() -> str:
    # Translators: The shopping is done.
    return _("That was the last item.")


def no_item_chosen() -> str:
    # Translators: The user stepped past the last item. These labels are the shop's.
    return _("End of the list. No item is chosen, so labels will only say where you are.")


def scan_the_pack() -> str:
    # Translators: The user has reached the right shelf label.
    return _("Pick up the pack and scan it.")


def right_pack() -> str:
    # Translators: The pack in the hand is the item wanted. Its name follows.
    return _("That is it.")


def recalled_pack() -> str:
    # Translators: Follows a warning of a recall. The pack is the item wanted; its name follows.
    return joined(right_pack(), _("Not ticked off, because of the recall."))


def hold_to_tick_off() -> str:
    # Translators: Follows the name of a recalled pack that is on the shopping list.
    return _("Hold Info to tick it off anyway.")


def wrong_pack() -> str:
    # Translators: The pack in the hand is not the item wanted. Its name follows.
    return _("Not that one. This is:")


def on_the_list() -> str:
    # Translators: Follows a pack's name.
    return _("It is on your list.")


def hold_to_add() -> str:
    # Translators: Follows a pack's name.
    return _("Hold Info to add it to your list.")


def scan_to_add() -> str:
    # Translators: Info was held with no pack scanned.
    return _("Scan a pack first, then hold Info to add it to your list.")


def bought() -> str:
    # Translators: The pack just scanned was ticked off the shopping list.
    return _("Ticked off.")


def written_name(ware: ProductNames) -> str:
    if name := ware.entry and product_name(ware.entry):
        return name
    if ware.other_name or not ware.entry:
        return ware.other_name
    # Translators: Stands for the name of a product that has none, inside a sentence.
    return _("product {digits}").format(digits=in_groups(printed(ware.entry.gtin)))


def items_left(trip: Trip) -> str:
    count = len(trip.stops)
    if not count:
        return empty_list()
    # Translators: How many things are still on the shopping list.
    return ngettext("{count} item to get.", "{count} items to get.", count).format(count=count)


def overview(trip: Trip) -> str:
    return joined(sentence(trip.store) if trip.store else no_map(), items_left(trip))


def added(trip: Trip) -> str:
    # Translators: The pack just scanned is now on the shopping list.
    return joined(_("Added to your list."), items_left(trip))


def ticked_off(stop: Stop | None) -> Utterance:
    if stop is None:
        return chain(bought())
    # Translators: The user ticked an item off the list without scanning it.
    return fill(_("Ticked off: {name}."), name=_name(stop.ware))


def next_item(stop: Stop, trip: Trip, here: Spot | None) -> Utterance:
    # Translators: The next thing to fetch.
    opening = fill(_("Next: {name}."), name=_name(stop.ware))
    if (count := len(stop.gtins)) > 1:
        # Translators: The words on the list fit several products, and any will do.
        matching = ngettext("{count} product matches that.", "{count} products match that.", count)
        opening = chain(opening, matching.format(count=count))
    if stop.spots:
        return chain(opening, way_to(stop, here) if here else routes.found_in(stop.spots[0]))
    if not trip.store:
        return opening
    if stop.gtins:
        # Translators: Follows the name of an item on the list.
        absent = _("This store does not have it.")
    else:
        # Translators: Follows the name of an item. The shop may have it under another name.
        absent = _("Nothing in this store's map has that name.")
    # Translators: Follows the news that an item cannot be found.
    return chain(opening, absent, _("Tap Info to move on, or hold Info to tick it off."))


def way_to(stop: Stop, here: Spot) -> Utterance:
    if not stop.gtins:
        # Translators: The shop may have the item under another name.
        return fill(_("Nothing in this store's map is called {name}."), name=_name(stop.ware))
    if not stop.spots:
        # Translators: The name is of an item on the list.
        return fill(_("This store does not have {name}."), name=_name(stop.ware))
    return chain(routes.to_nearest(here, stop.spots))


def shelved(ware: ProductNames | None) -> Utterance:
    if ware is None:
        # Translators: The shop's map has this shelf label, but no product for it.
        return chain(_("No product is recorded here."))
    return fill("{name}.", name=_name(ware))


def arrived(ware: ProductNames) -> Utterance:
    # Translators: The shelf label just scanned is that of the item wanted.
    return chain(fill(_("Here it is: {name}."), name=_name(ware)), scan_the_pack())


def still_wanted(stop: Stop) -> Utterance:
    # Translators: Follows the name of a wrong pack.
    return fill(_("You want {name}."), name=_name(stop.ware))


def way_from_the_pack(stop: Stop, spot: Spot) -> Utterance:
    # Translators: The way to the right item follows, starting at the wrong pack's shelf label.
    return chain(_("From that product's label:"), way_to(stop, spot))


def unknown_label(store: str | None, digits: str) -> str:
    if store is None:
        return joined(no_map(), sentence(in_groups(digits)))
    # Translators: The label's digits follow.
    trouble = _("Unknown shelf label, not in the map of {store}.").format(store=store)
    return joined(trouble, sentence(in_groups(digits)))


def _name(ware: ProductNames) -> str | VoiceLabel:
    if ware.entry and ware.entry.label:
        return ware.entry.label
    return written_name(ware)
