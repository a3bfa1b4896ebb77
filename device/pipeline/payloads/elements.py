"""Splits GS1 data into its elements, so that a malformed one does not spoil the rest.

Only biip's table of formats is used. Its parser refuses a whole message for one fault, and
importing it unpacks 16 MB of company prefixes, which stalls a small Pi.
"""

import re
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import unquote

import msgspec

TABLE = "gs1_application_identifiers/_application_identifiers.json"  # inside biip
GTIN = "01"
SEPARATOR = "\x1d"
# The length of an element that needs no separator after it, by its first two digits.
_FIXED_LENGTHS = {
    "00": 20,
    **dict.fromkeys(("01", "02", "03", "41"), 16),
    "04": 18,
    **dict.fromkeys(map(str, range(11, 20)), 8),
    "20": 4,
    **dict.fromkeys(map(str, range(31, 37)), 10),
}
_BRACKETED = re.compile(r"\(([0-9]{2,4})\)")
_LINK = re.compile(r"https?://[^/?#]+(?P<path>[^?#]*)\??(?P<query>[^#]*)", re.IGNORECASE)
# The first edition of Digital Link allowed names in place of numbers.
_NAMES = {"gtin": GTIN, "cpv": "22", "lot": "10", "ser": "21", "exp": "17", "expdt": "7003"}
_LINKED_GTIN = re.compile(r"[0-9]{8}|[0-9]{12,14}")


class Identifier(msgspec.Struct, frozen=True):
    ai: str
    pattern: str  # of a whole element, this identifier included


@cache
def identifiers() -> tuple[Identifier, ...]:
    package = find_spec("biip")
    if package is None or package.origin is None:
        raise ImportError("biip is not installed")
    table = (Path(package.origin).parent / TABLE).read_bytes()
    return msgspec.json.decode(table, type=tuple[Identifier, ...])


def identifier_of(text: str) -> Identifier | None:
    """The identifier that `text` starts with. They are prefix-free, so at most one matches."""
    return next((each for each in identifiers() if text.startswith(each.ai)), None)


@dataclass(frozen=True)
class Element:
    identifier: str  # "" if GS1 has defined none that fits
    value: str

    @property
    def is_well_formed(self) -> bool:
        known = identifier_of(self.identifier)
        if known is None or known.ai != self.identifier:
            return False
        return re.fullmatch(known.pattern, self.identifier + self.value, re.ASCII) is not None


def of_string(text: str) -> list[Element]:
    """Split an element string, in which the GS character stands for FNC1."""
    elements = []
    for rest in text.split(SEPARATOR):
        while rest:
            length = _FIXED_LENGTHS.get(rest[:2], len(rest))
            if not re.fullmatch("[0-9]+", rest[:length]):
                length = len(rest)  # Only the next separator shows where such an element ends.
            known = identifier_of(rest)
            identifier = known.ai if known else ""
            elements.append(Element(identifier, rest[len(identifier) : length]))
            rest = rest[length:]
    return elements


def of_brackets(text: str) -> list[Element]:
    """Split the human-readable form, "(01)...(17)...", which some printers encode by mistake."""
    before, *parts = _BRACKETED.split(text)
    if before:
        return []
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return [Element(identifier, value.strip(f" {SEPARATOR}")) for identifier, value in pairs]


def of_link(address: str) -> list[Element]:
    """Split a GS1 Digital Link. Empty unless the address names a product."""
    if (link := _LINK.match(address.strip())) is None:
        return []
    steps = [step for step in link["path"].split("/") if step]
    for start in range(len(steps) - 1):
        pairs = zip(steps[start::2], steps[start + 1 :: 2], strict=False)
        first, *others = (_linked(name, value) for name, value in pairs)
        if first.identifier != GTIN or not _LINKED_GTIN.fullmatch(first.value):
            continue
        # A shorter number may be an article's, in a path such as /2025/01/20250131/title.
        is_all_pairs = (len(steps) - start) % 2 == 0
        is_all_gs1 = is_all_pairs and all(each.identifier.isdecimal() for each in others)
        if len(first.value) == 14 or is_all_gs1:
            settings = (pair.partition("=") for pair in re.split("[&;]", link["query"]))
            others += [_linked(name, value) for name, _, value in settings]
            return [_padded(element) for element in (first, *others)]
    return []


def _linked(name: str, value: str) -> Element:
    return Element(_NAMES.get(name.lower(), name), unquote(value))


def _padded(element: Element) -> Element:
    if element.identifier == GTIN and _LINKED_GTIN.fullmatch(element.value):
        return Element(GTIN, element.value.zfill(14))
    return element
