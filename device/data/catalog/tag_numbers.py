"""Ingredient tags, stored by number. Written out, they would nearly double a record's size.

A packed list is UTF-8 text with one character for each numbered tag. A tag without a number is
written out between two commas.
"""

import sqlite3

# The taxonomy has a few thousand tags, and they recur. The rest is free text, which has no end.
MAX_TAGS = 20_000
MAX_TAG_LENGTH = 40
_FIRST_NUMBER = ord(",") + 1


class TagPacker(dict[str, str]):
    """Numbers each tag when it is first met."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        stored = connection.execute("SELECT tag, number FROM tags")
        super().__init__((tag, chr(number)) for tag, number in stored)
        self._connection = connection

    def __missing__(self, tag: str) -> str:
        if len(self) >= MAX_TAGS or len(tag) > MAX_TAG_LENGTH:
            return f",{tag},"
        self[tag] = chr(_FIRST_NUMBER + len(self))
        return self[tag]

    def packed(self, tags: str) -> bytearray | str:
        """Not bytes, for which sqlite3 would search its adapters on every row."""
        if not tags:
            return ""
        return bytearray("".join([self[tag] for tag in tags.split(",")]), "utf-8")

    def save(self) -> None:
        numbered = ((ord(letter), tag) for tag, letter in self.items())
        self._connection.executemany("INSERT OR IGNORE INTO tags VALUES (?, ?)", numbered)


def unpacked(stored: bytes | str, connection: sqlite3.Connection) -> str:
    if isinstance(stored, str):
        return stored
    pieces = stored.decode(errors="replace").split(",")
    numbers = ",".join(str(ord(letter)) for letter in set("".join(pieces[::2])))
    known = dict(connection.execute(f"SELECT number, tag FROM tags WHERE number IN ({numbers})"))
    tags = []
    for place, piece in enumerate(pieces):
        if place % 2:
            tags.append(piece)
        else:
            tags += [known.get(ord(letter), "") for letter in piece]
    return ",".join(tags)
