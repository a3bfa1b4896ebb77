"""What is left of the shopping list, in the order of the current store's route."""

from collections.abc import Callable
from dataclasses import dataclass

from device.data.catalog.product import Entry
from device.data.shop.places import Spot, route_rank
from device.data.shop.shopping import Item, Shopping, Store


@dataclass(frozen=True)
class ProductNames:
    """The names available for a product on the list or on a shelf."""

    entry: Entry | None  # None unless it is exactly one product
    other_name: str  # the map's or the list's


@dataclass(frozen=True)
class Stop:
    item: int  # its id
    ware: ProductNames
    gtins: frozenset[str]  # any of which will do
    spots: tuple[Spot, ...]  # empty if the store lacks it


@dataclass(frozen=True)
class Trip:
    store: str | None = None  # None without a store map
    stops: tuple[Stop, ...] = ()

    def stop_for(self, item: int | None) -> Stop | None:
        return next((stop for stop in self.stops if stop.item == item), None)


def plan(shopping: Shopping, look_up: Callable[[str], Entry]) -> Trip:
    store = shopping.current_store()
    stops = [_stop(item, store, shopping, look_up) for item in shopping.items() if not item.done]
    ranks = route_rank([stop.spots[0] for stop in stops if stop.spots])
    stops.sort(key=lambda stop: ranks[stop.spots[0]] if stop.spots else len(ranks))
    return Trip(store.name if store else None, tuple(stops))


def _stop(
    item: Item, store: Store | None, shopping: Shopping, look_up: Callable[[str], Entry]
) -> Stop:
    gtins = [item.gtin] if item.gtin else []
    spots = []
    if store:
        gtins = gtins or shopping.matches(store, item)
        spots = [spot for gtin in gtins for spot in shopping.spots_with(store, gtin)]
        spots.sort(key=lambda spot: (spot.along, spot.depth))
    ware = ProductNames(None, item.text)
    if len(gtins) == 1:  # Say what the words were taken to mean, so that a bad match is heard.
        on_the_map = spots[0].name if spots else ""
        ware = ProductNames(look_up(gtins[0]), on_the_map or item.text)
    return Stop(item.id, ware, frozenset(gtins), tuple(spots))
