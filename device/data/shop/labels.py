"""From a shelf label as a sheet gives it to what the scanner will read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from blade_core.msi.symbol import MAX_DIGITS, MIN_DIGITS, Check
from device.data.catalog.gtins import bare_digits, gtins_of
from device.errors import BladeError

MIN_GTIN_DIGITS = 11  # digits. A label this long is tried as a GTIN even in a sheet of MSI labels.


@dataclass(frozen=True)
class ShelfLabel:
    """Digits alone may not tell the symbology, so a label can have both forms."""

    msi: str  # with its check digits; "" if it cannot be MSI
    gtins: tuple[str, ...]

    @property
    def identity(self) -> str:
        return self.gtins[0] if self.gtins else msi_key(self.msi)


def msi_key(text: str) -> str:
    """An MSI label's key. Leading zeros are dropped: spreadsheets lose them, checks ignore them."""
    return "msi " + text.lstrip("0")


def label_digits(typed: str) -> str:
    if not re.fullmatch(f"[0-9]{{1,{MAX_DIGITS}}}", digits := bare_digits(typed)):
        raise BladeError(f"label {typed[:40]!r} is not a number of up to {MAX_DIGITS} digits")
    return digits


@dataclass(frozen=True)
class LabelScheme:
    """A sheet's kind of label, by majority vote: one label can pass a check by chance."""

    check: Check
    mostly_retail: bool
    has_check_digits: bool

    @classmethod
    def of(
        cls, labels: Sequence[str], check: Check, has_check_digits: bool | None
    ) -> "LabelScheme":
        others = [digits for digits in labels if not _as_retail(digits)]
        if has_check_digits is None:
            has_check_digits = 2 * sum(map(check.passes, others)) >= len(others)
        return cls(check, 2 * len(others) < len(labels), has_check_digits)

    def label(self, digits: str) -> ShelfLabel:
        gtins = _as_retail(digits) if self.mostly_retail or len(digits) >= MIN_GTIN_DIGITS else ()
        if self.mostly_retail and not gtins and len(digits) >= MIN_GTIN_DIGITS:
            raise BladeError(f"label {digits!r} fails its check digit; look for a typing mistake")
        msi = digits if self.has_check_digits else self.check.completed(digits)
        if self.check.passes(msi):
            return ShelfLabel(msi.zfill(MIN_DIGITS), gtins)
        if not gtins:
            raise BladeError(f"label {digits!r} fails the {self.check} check that the others pass")
        return ShelfLabel("", gtins)


def _as_retail(digits: str) -> tuple[str, ...]:
    try:
        return tuple(gtins_of(digits))
    except BladeError:
        return ()
