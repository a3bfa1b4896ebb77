"""What only a medicine or a book has. It is stored as JSON, so add fields only with defaults."""

from typing import TypeVar

import msgspec


class Medicine(msgspec.Struct, frozen=True, omit_defaults=True):
    """As its source wrote it. A French medicine's strength is in its name."""

    form: str = ""
    route: str = ""
    maker: str = ""
    generic_name: str = ""
    # Three lists that are separated by semicolons, and should be equally long.
    substances: str = ""
    strengths: str = ""
    units: str = ""


class Book(msgspec.Struct, frozen=True, omit_defaults=True):
    subtitle: str = ""
    by: str = ""  # as on the title page
    publisher: str = ""
    published: str = ""
    binding: str = ""


Facts = TypeVar("Facts", Medicine, Book)


def written(facts: Medicine | Book) -> str:
    return msgspec.json.encode(facts).decode()


def read(stored: str, kind: type[Facts]) -> Facts:
    """Decodes stored facts. Damaged JSON gives empty facts, so that the name is still spoken."""
    try:
        return msgspec.json.decode(stored, type=kind)
    except msgspec.DecodeError:
        return kind()
