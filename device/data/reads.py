"""What a barcode says, whichever reader read it."""

import datetime
from dataclasses import dataclass, field

from blade_core import Read, Region
from device.data.catalog.keys import CodeKind, kind_of, text_of
from device.data.wifi import Network

SQUARE_SYMBOLOGIES = ("QR Code", "DataMatrix", "Aztec")


@dataclass(frozen=True)
class PackDate:
    last_day: datetime.date
    is_use_by: bool  # If it is neither this nor sell by, it is best before.
    whole_month: bool = False  # The code gave no day.
    is_sell_by: bool = False

    @property
    def kind(self) -> str:
        if self.is_use_by:
            return "use by"
        return "sell by" if self.is_sell_by else "best before"


@dataclass(frozen=True)
class Code:
    symbology: str
    text: str
    gtin: str  # "" for an MSI label, and for a code with an `other_key`
    region: Region
    date: PackDate | None = None
    # Its date field is invalid, so the pack may have expired unannounced.
    has_bad_date: bool = False
    other_key: str = ""  # the catalog's key for a code that is no GTIN
    lot: str = ""
    network: Network | None = field(default=None, repr=False)  # a Wi-Fi code's, with its password

    @classmethod
    def of(cls, read: Read) -> "Code":
        return cls(read.symbology.value, read.text, read.gtin or "", read.region)

    @property
    def key(self) -> str:
        """The same for any two reads of one product, or of one shelf label."""
        return self.gtin or self.other_key or self.text

    @property
    def kind(self) -> CodeKind:
        return kind_of(self.key) if self.gtin or self.other_key else CodeKind.SHELF_LABEL

    @property
    def ends_search(self) -> bool:
        """False if it is announced while the search for the pack's own code goes on."""
        # Many packs have a factory's 2D code beside their barcode.
        if self.kind is CodeKind.TEXT:
            return self.symbology not in SQUARE_SYMBOLOGIES
        return self.kind in (CodeKind.PRODUCT, CodeKind.SHELF_LABEL, CodeKind.PZN, CodeKind.AIC)

    @property
    def digits(self) -> str:
        """The product's number as it is printed."""
        if self.other_key:
            return text_of(self.other_key)
        plain = self.text.isdecimal() and len(self.text) <= len(self.key)
        return self.text if plain else self.gtin.removeprefix("0")

    def fields(self) -> dict[str, str | None]:
        """For JSON output."""
        fields = {"gtin": self.gtin or None, "symbology": self.symbology, "text": self.text}
        if self.date:
            fields[self.date.kind.replace(" ", "_")] = self.date.last_day.isoformat()
        if self.has_bad_date:
            fields["date_fault"] = "not a date"
        if self.kind not in (CodeKind.PRODUCT, CodeKind.SHELF_LABEL):
            fields |= {"kind": self.kind.value, "key": self.key}
        return fields
