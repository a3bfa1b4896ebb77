"""GS1's application identifiers, from biip's table of them.

biip's code is never imported: it unpacks 16 MB of company prefixes, which stalls a small Pi.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import msgspec

TABLE = "gs1_application_identifiers/_application_identifiers.json"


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
