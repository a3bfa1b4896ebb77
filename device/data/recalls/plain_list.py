"""The grammar of a plain list of lots and dates, in English and French.

    list    = run, { [separator], ["and"], run }, ["only"]
    run     = heading, value, { separator, value }
    heading = "Lot numbers" | "Best by" | "DLC" | "UPC" | "Item" | ...
    value   = a lot written in full | a date | a date "to" a date | a product's number

Only a plain list can show that a pack is not in a recall. So every character must fit, and a
text with one word or sign that the grammar lacks is not understood at all.
"""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from device.data.recalls.dates import DATE, ORDERS, RANGE_WORD, DateRange, range_of

MIN_SPACED_LOTS = 3  # Two values with only a space between may be a range that lost its dash.

_NOUN = r"(?:numbers?|nos?\b\.?|codes?)"
LOT_HEADING = (
    rf"(?:lot|batch)(?:e?s|\(s\))?(?: ?{_NOUN})?(?: n[°o]s?(?![a-z]))?"
    r"|(?:numeros?|n[°o]s?|codes?) ?(?:de |du |des )?lots?"
)
DATE_HEADING = (
    r"(?:best(?:[ -](?:if|when))?(?:[ -](?:used?|enjoyed))?[ -](?:by|buy|before)|(?:use|sell)[ -]by"
    r"|expiration|expiry|expires|exp\b\.?|bbd?)(?:[ /]dates?)?(?: codes?)?(?: of)?"
    r"|dlc|ddm|dluo|dates? limites? de consommation|dates? de durabilite minimale"
    r"|a consommer de preference avant le"
)
BARCODE_HEADING = rf"(?:upc|gtin|ean|bar ?code)s?(?: {_NOUN})?"
BARCODE = r"\d(?:[ -]?\d){9,13}"
_ITEM_HEADING = rf"(?:item|sku)(?: {_NOUN})?|product ?(?:#|numbers?)"
_END = r"(?=[\s,;&)]|\.(?!\S)|\Z)"
_OPENING = re.compile(r"(?:the )?(?:(?:affected|recalled|following) )?|les? ")
_ALL_WITH = re.compile(r"all (?:lots|products?) with (?:an? )?|tous les lots avec (?:une |la )?")
_AFTER_HEADING = re.compile(r"(?:(?:affected|recalled|concernes?)\b ?)?(?:(?:is|are)\b)?[ :#]*")
_AND = r"(?:(?:and|or|et|ou)\b|&)"
_BETWEEN_VALUES = re.compile(rf"(?:[,;\n]\s*)?{_AND}\s*#?|[,;\n]\s*#?")
_BETWEEN_RUNS = re.compile(rf"\)?\s*(?:[,;.]|/ )?\s*(?P<and>{_AND})?\s*\(?")
_CLOSING = re.compile(r"\)?\s*(?:only|uniquement)?\s*[.;]?\s*\Z")
_FROM = re.compile(r"(?:from|du)\b")
_BETWEEN = re.compile(r"between\b|entre le\b")
_AND_THE = re.compile(r"and\b|et le\b")
# A lot has a digit, and no sign that could make it a range ("4711-19") or a pattern ("47**").
_LOT = re.compile(rf"(?:[a-z]{{1,3}}-?|l )?\d+(?:[a-z]{{1,2}}\d+)*(?:[a-z]{{1,2}}| [b-w])?{_END}")
# Nor has it letters that stand for digits ("47xx", "26jj"), or a glued word ("4711to4720").
_NOT_ONE_LOT = re.compile(
    r"\dx|\d[a-z]x|xx|\d(?:nn|dd|jj|mm|yy|hh|to|au|up|on|et|ff)|00s\Z|\A(?:all|pre|des|to|up|yy)"
    r"|(\d\d)\d{1,20}[at]\1\d|\A[a-z-]*0+\Z"
)
# A size, a year or a barcode is often typed where the lot should be.
_MAY_BE_NO_LOT = re.compile(r"\d+(?:oz|lb|kg|[mc]l|ct|pk)|\d{1,3} ?[gl]|20[1-3]\d|\d{12,14}")


class ListField(Enum):
    LOTS = auto()
    DATES = auto()
    BARCODES = auto()
    ITEMS = auto()


_HEADINGS = {
    ListField.LOTS: re.compile(rf"(?:{LOT_HEADING})(?![a-z])"),
    ListField.DATES: re.compile(rf"(?:{DATE_HEADING})(?![a-z])"),
    ListField.BARCODES: re.compile(rf"(?:{BARCODE_HEADING})(?![a-z])"),
    ListField.ITEMS: re.compile(rf"(?:{_ITEM_HEADING})(?![a-z])"),
}
_VALUES = {
    ListField.LOTS: _LOT,
    ListField.BARCODES: re.compile(BARCODE + _END),
    ListField.ITEMS: _LOT,
}


class Packs(NamedTuple):
    """What a list says of one product."""

    lots: tuple[str, ...] = ()
    dates: tuple[DateRange, ...] = ()  # in every order that they can be read in
    is_paired: bool = False  # Each lot has its date, so a miss of either is a miss of both.
    is_sell_by: bool = False
    barcodes: tuple[str, ...] = ()  # digits only


@dataclass
class _Run:
    """One heading and its values."""

    kind: ListField
    is_added: bool  # It follows "and" or "or", so it does not describe the run before it.
    is_sell_by: bool = False
    values: list[str] = field(default_factory=list)
    dates: list[DateRange] = field(default_factory=list)

    @property
    def names_a_product(self) -> bool:
        return self.kind in (ListField.BARCODES, ListField.ITEMS)


class _NotPlain(Exception):  # noqa: N818
    pass


def parse(text: str, order: str, holds_lots: bool = False) -> tuple[Packs, ...]:
    """What a folded text lists for each product, or nothing unless all of it is a plain list.

    With `holds_lots`, the text is from a field of lots, and needs no heading.
    """
    try:
        return _by_product(_Parser(text, order).runs(holds_lots))
    except _NotPlain:
        return ()


class _Parser:
    def __init__(self, text: str, order: str) -> None:
        self._text, self._at, self._order = re.sub(r"[ \t\r]+", " ", text.strip()), 0, order

    def runs(self, holds_lots: bool) -> list[_Run]:
        runs = [self._run(False, ListField.LOTS if holds_lots else None)]
        while not self._take(_CLOSING):
            run = self._run(bool(self._need(_BETWEEN_RUNS)["and"]), None)
            if run.kind is runs[-1].kind:
                runs[-1].values += run.values
                runs[-1].dates += run.dates
                runs[-1].is_sell_by |= run.is_sell_by
            else:
                runs.append(run)
        return runs

    def _run(self, is_added: bool, usual_kind: ListField | None) -> _Run:
        if self._take(_ALL_WITH):
            is_added = True
        self._take(_OPENING)
        run = _Run(usual_kind, is_added) if usual_kind else None
        for kind, pattern in _HEADINGS.items():
            if heading := self._take(pattern):
                run = _Run(kind, is_added, is_sell_by="sell" in heading[0])
                self._take(_AFTER_HEADING)
                break
        if run is None or not self._spaced_values(run):
            raise _NotPlain
        while True:
            before = self._at
            if not (self._take(_BETWEEN_VALUES) and self._spaced_values(run)):
                self._at = before
                return run

    def _spaced_values(self, run: _Run) -> bool:
        """Takes the values up to the next separator, and returns whether there were any."""
        if run.kind is ListField.DATES:
            return self._date_or_range(run)
        count = 0
        while not self._is_at_heading() and (value := self._take(_VALUES[run.kind])):
            is_doubtful = _NOT_ONE_LOT.search(value[0]) or _MAY_BE_NO_LOT.fullmatch(value[0])
            if run.kind is ListField.LOTS and is_doubtful:
                raise _NotPlain
            run.values.append(value[0])
            count += 1
        if 1 < count < MIN_SPACED_LOTS:
            raise _NotPlain
        return count > 0

    def _date_or_range(self, run: _Run) -> bool:
        if self._take(_BETWEEN):
            start, _, end = map(self._need, (DATE, _AND_THE, DATE))
        elif self._take(_FROM):
            start, _, end = map(self._need, (DATE, RANGE_WORD, DATE))
        elif found := self._take(DATE):
            start, end = found, self._need(DATE) if self._take(RANGE_WORD) else found
        else:
            return False
        if not range_of(start[0], end[0], self._order):
            raise _NotPlain
        run.values.append(start[0])
        run.dates += filter(None, (range_of(start[0], end[0], order) for order in ORDERS))
        return True

    def _is_at_heading(self) -> bool:
        at = self._after_space()
        return any(pattern.match(self._text, at) for pattern in _HEADINGS.values())

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._after_space()):
            self._at = found.end()
        return found

    def _need(self, pattern: re.Pattern[str]) -> re.Match[str]:
        if found := self._take(pattern):
            return found
        raise _NotPlain

    def _after_space(self) -> int:
        return self._at + self._text.startswith(" ", self._at)


def _by_product(runs: list[_Run]) -> tuple[Packs, ...]:
    """Groups the runs by product. Each product's number must have a list before or after it."""
    groups = [list(group) for _, group in groupby(runs, lambda run: run.names_a_product)]
    products = [group for group in groups if group[0].names_a_product]
    lists = [group for group in groups if not group[0].names_a_product]
    if len(lists) != max(len(products), 1):
        raise _NotPlain
    return tuple(map(_packs, lists, products or [[]]))


def _packs(runs: list[_Run], product: list[_Run]) -> Packs:
    is_paired = len(runs) % 2 == 0 and all(
        len(first.values) == len(second.values) and not second.is_added
        for first, second in zip(runs[::2], runs[1::2], strict=True)
    )
    barcodes = (value for run in product if run.kind is ListField.BARCODES for value in run.values)
    return Packs(
        tuple(value for run in runs if run.kind is ListField.LOTS for value in run.values),
        tuple(span for run in runs for span in run.dates),
        is_paired,
        any(run.is_sell_by for run in runs),
        tuple(re.sub(r"\D", "", barcode) for barcode in barcodes),
    )
