"""What is known about a barcode."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from device.data.recalls.recall import Recall
from device.data.text import is_placeholder, without_markup

NUTRIENTS = ("energy-kcal", "fat", "saturated-fat", "carbohydrates", "sugars", "proteins", "salt")
SOURCES_PER_CODE = 8  # The catalog's keys have room for this many.
MAX_WRITTEN_NAME = 1200  # characters. More is never spoken, and would be slow to tidy.


class Source(IntEnum):
    """Where a record came from. The numbers are stored in the catalog, so never change them.

    A new export takes a free number in its own module, as `Source(7)`.
    """

    OWN = 0
    OPEN_FACTS_CSV = 1
    OPEN_FACTS_JSONL = 2
    USDA = 3
    NDC = 4
    BDPM = 5
    OPEN_LIBRARY = 6
    # Recalls are stored apart, so their numbers need no room in the products' keys.
    FDA_RECALLS = 100
    RAPPEL_CONSO = 101

    @classmethod
    def _missing_(cls, value: object) -> "Source | None":
        if not isinstance(value, int) or not 0 <= value < SOURCES_PER_CODE:
            return None
        source = int.__new__(cls, value)
        source._name_, source._value_ = f"SOURCE_{value}", value
        return source

    def __reduce_ex__(self, protocol: object) -> tuple[type["Source"], tuple[int]]:
        return Source, (self.value,)  # Python 3.11 pickles by name, which a free number lacks.


class Product(NamedTuple):
    """Text is kept as its source wrote it, and tidied only when it is spoken."""

    gtin: str
    name: str
    brand: str = ""
    size: str = ""
    ingredients: str = ""
    allergens: str = ""  # separated by commas, like the traces
    traces: str = ""
    nutrition: str = ""  # NUTRIENTS in 100 g or ml, separated by semicolons; kcal, then grams
    source: Source = Source.OWN
    updated: int = 0  # seconds since 1970
    revision: int = 0  # orders records of the same date
    # Recordings store the fields above by position, so add new ones last.
    ingredient_tags: str = ""  # Open Food Facts' tags, such as "en:milk", separated by commas
    ingredients_language: str = ""  # an ISO 639 code, or empty if it is not known
    name_language: str = ""  # likewise
    other_names: str = ""  # a line for each language, such as "fr:Lait entier"
    facts: str = ""  # what only a medicine or a book has, as JSON
    left_out: str = ""  # the part of the user's sheet that was not read, and may tell of allergens

    @property
    def is_medicine(self) -> bool:
        return self.source in (Source.NDC, Source.BDPM)

    @property
    def is_book(self) -> bool:
        return self.source is Source.OPEN_LIBRARY

    @property
    def has_name(self) -> bool:
        return bool(self.names())

    def names(self) -> dict[str, str]:
        """The product's names by language, the main one first, without markup or placeholders."""
        others = (line.partition(":")[::2] for line in self.other_names.split("\n"))
        names: dict[str, str] = {}
        for language, written in ((self.name_language, self.name), *others):
            name = without_markup(written[:MAX_WRITTEN_NAME])
            if name and (self.source is Source.OWN or not is_placeholder(name)):
                names.setdefault(language, name)
        return names


@dataclass(frozen=True)
class VoiceLabel:
    gtin: str
    wav: bytes = field(repr=False)


@dataclass(frozen=True)
class Entry:
    """The result of a look-up."""

    gtin: str
    own: Product | None = None
    label: VoiceLabel | None = None
    records: tuple[Product, ...] = ()  # imported, newest first
    other_weight: bool = False  # `own` and `label` were matched by item number alone
    is_sticker: bool = False
    avoided: tuple[str, ...] = ()  # the user's allergens
    faults: tuple[str, ...] = ()  # why parts of the catalog could not be read
    recalls: tuple[Recall, ...] = ()  # A product may have these and no record.

    @property
    def products(self) -> tuple[Product, ...]:
        return (self.own, *self.records) if self.own else self.records

    @property
    def medicine(self) -> Product | None:
        return next((each for each in self.records if each.is_medicine), None)

    @property
    def book(self) -> Product | None:
        return next((each for each in self.records if each.is_book), None)

    @property
    def foods(self) -> tuple[Product, ...]:
        """The products that are neither medicines nor books."""
        return tuple(each for each in self.products if not (each.is_medicine or each.is_book))

    @property
    def lists_contents(self) -> bool:
        return any(each.ingredients or each.allergens or each.traces for each in self.products)

    @property
    def known(self) -> bool:
        return bool(self.products or self.label)

    @property
    def named(self) -> bool:
        """Whether it has a name or a voice label. A record may have allergens and no name."""
        return bool(self.label) or any(product.has_name for product in self.products)
