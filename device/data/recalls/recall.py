"""What is known about a recall. It is stored as JSON, so add fields only with defaults."""

import datetime
from typing import NamedTuple

import msgspec


class Batch(msgspec.Struct, frozen=True, omit_defaults=True):
    """Some packs of a product, from a publisher that lists them field by field."""

    lots: str = ""  # as written
    first: datetime.date | None = None  # of the dates on these packs. Alone, it is the only one.
    last: datetime.date | None = None  # Alone, it is that day and all before it.


class Recall(msgspec.Struct, frozen=True, omit_defaults=True):
    day: datetime.date | None = None
    reason: str = ""
    product: str = ""  # what the notice calls it
    language: str = ""  # of the notice
    batches: tuple[Batch, ...] = ()
    batch_text: str = ""  # from a publisher that lists lots and dates in free text
    ends: datetime.date | None = None
    remarks: str = ""  # what the notice's other fields say of lots or dates
    # These are set by the look-up.
    source: int = 0
    gtin: str = ""
    is_partial: bool = False  # The notice's code lacks a digit or two, or may be no barcode.
    hides_others: bool = False  # The code has more recalls than a look-up returns.

    def is_open(self, today: datetime.date | None) -> bool:
        return not (today and self.ends and today > self.ends)


class Notice(NamedTuple):
    """One report in an export. With no GTINs, it only withdraws the notice of that number."""

    number: str
    recall: Recall = Recall()
    gtins: tuple[str, ...] = ()
    partial_gtins: tuple[str, ...] = ()
    # Batches that apply to only some GTINs. Those in `recall` apply to all of them.
    own_batches: tuple[tuple[Batch, tuple[str, ...]], ...] = ()
