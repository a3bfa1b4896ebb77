"""The products that an item's words may mean."""

import re
from collections.abc import Callable, Iterator, Mapping

from device.data.catalog.lookup import Catalog
from device.data.shop.shopping import Shopping
from device.data.text import folded, tidy
from device.sources.lists import amounts

Words = tuple[str, ...]


def match_words(shopping: Shopping, catalog: Catalog) -> None:
    """Stores the products that each item without a barcode may mean, in each store.

    It reads every product's name, so it runs when a list or a store is imported.
    """
    worded = [item for item in shopping.items() if not item.gtin]
    matches = []
    for store in shopping.stores() if worded else ():
        names = {spot.gtin: spot.name for spot in shopping.all_spots(store) if spot.gtin}
        phrases = {gtin: _phrases(catalog, gtin, name) for gtin, name in names.items()}
        for item in worded:
            matches += [(item.id, store.name, gtin) for gtin in _best(item.text, phrases)]
    shopping.save_matches(matches)


def _phrases(catalog: Catalog, gtin: str, sheet_name: str) -> set[Words]:
    names = {sheet_name}
    for product in catalog.look_up(gtin).products:
        for name in product.name, f"{product.brand} {product.name}":
            names |= {name, f"{name} {product.size}"}
    plain = {folded(tidy(name)) for name in names}
    sized = (name for name in plain if re.search(r"\d", name))
    return set(map(_words, {*plain, *map(amounts.without_quantities, sized)}))


def _best(text: str, phrases: Mapping[str, set[Words]]) -> list[str]:
    """The best-matching GTINs. For "milk": "Milk", else "Whole milk", else "Milk chocolate"."""
    for wanted, fits in dict.fromkeys(_attempts(text)):
        found = [gtin for gtin, each in phrases.items() if any(fits(wanted, p) for p in each)]
        if wanted and found:
            return found
    return []


def _attempts(text: str) -> Iterator[tuple[Words, Callable[[Words, Words], bool]]]:
    """Yields (words, test), strictest first. A number is tried as a name before as an amount."""
    readings = amounts.readings(tidy(text))
    for reading in readings:
        yield from ((_words(reading), fits) for fits in (_is_all_of, _ends))
    yield _words(readings[-1]), _is_within
    uncounted = amounts.without_trailing_count(readings[-1])
    yield from ((_words(uncounted), fits) for fits in (_is_all_of, _ends))


def _is_all_of(wanted: Words, name: Words) -> bool:
    return name == wanted


def _ends(wanted: Words, name: Words) -> bool:
    return name[-len(wanted) :] == wanted


def _is_within(wanted: Words, name: Words) -> bool:
    return set(wanted) <= set(name)


def _words(text: str) -> Words:
    words = re.findall(r"\d+(?:[.,]\d+)?(?: ?%)?|[^\W\d_]+", text.replace("'", ""))
    spelled = (word.replace(" ", "").replace(",", ".") for word in words)
    return tuple(re.sub(r"(?<=...)(e?s|e)$", "", word) for word in spelled)  # plural or not
