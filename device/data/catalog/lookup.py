"""Looks a code up in the user's own entries, the imported products and the recalls."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from device.data.catalog.imported import ImportedData
from device.data.catalog.keys import CodeKind, alternate_key, kind_of, ndc_unit_of
from device.data.catalog.own import OwnData
from device.data.catalog.product import Entry, Product, Source
from device.data.catalog.store_codes import is_store_code
from device.data.recalls.recall import Recall
from device.data.recalls.store import RecallData
from device.errors import BladeError


class Catalog:
    def __init__(self, folder: Path) -> None:
        self.own, self.imported = OwnData(folder), ImportedData(folder)
        self.recalls = RecallData(folder)
        self.on_records: Callable[[Sequence[Product | Recall]], None] = lambda records: None

    def look_up(self, key: str) -> Entry:
        """All that is stored for a key. Never raises: if a file is damaged, the rest answer."""
        entry = self._stored_under(key)
        if twin := alternate_key(key):
            other = self._stored_under(twin)
            if not (other.other_weight or entry.own or entry.label):
                entry = replace(entry, own=other.own, label=other.label)
            faults = tuple(dict.fromkeys(entry.faults + other.faults))
            records, recalls = entry.records or other.records, entry.recalls + other.recalls
            entry = replace(entry, records=records, recalls=recalls, faults=faults)
        if not entry.records and (unit := ndc_unit_of(key)):
            entry = _with_medicine_of(entry, self._stored_under(unit))
        return entry

    def _stored_under(self, gtin: str) -> Entry:
        try:
            entry = self.own.look_up(gtin)
        except BladeError as error:
            entry = Entry(gtin, faults=(str(error),))
        if kind_of(gtin) is not CodeKind.PRODUCT or is_store_code(gtin):
            return entry
        records: tuple[Product, ...] = ()
        recalls: tuple[Recall, ...] = ()
        faults = entry.faults
        try:
            records = self.imported.records(gtin)
        except BladeError as error:
            faults += (str(error),)
        try:
            recalls = self.recalls.of(gtin)
        except BladeError as error:
            faults += (str(error),)
        self.on_records((*records, *recalls))
        return replace(entry, records=records, recalls=recalls, faults=faults)

    def import_times(self) -> dict[Source, float]:
        """The time of each source's last import, in seconds since 1970."""
        return self.imported.import_times() | self.recalls.import_times()

    def add(self, products: Iterable[Product]) -> None:
        self.own.add(products)


def _with_medicine_of(entry: Entry, unit: Entry) -> Entry:
    """Adds the NDC records of the unit pack, without their size, which is not this pack's."""
    records = tuple(
        each._replace(gtin=entry.gtin, size="")
        for each in unit.records
        if each.source is Source.NDC
    )
    faults = tuple(dict.fromkeys(entry.faults + unit.faults))
    return replace(entry, records=records, recalls=entry.recalls + unit.recalls, faults=faults)
