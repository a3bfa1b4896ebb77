"""The interface of a caller's spelling dictionary, and the keys by which words are looked up."""

import re
import unicodedata
from functools import lru_cache
from typing import Protocol

_INSIDE_A_WORD = re.compile("['\u2019\u0300-\u036f]")  # apostrophes and combining accents
_KEY = re.compile(r"[a-z0-9]+")


class Vocabulary(Protocol):
    """The words in a catalog's brands and product names."""

    def count(self, key: str) -> int:
        """How many times the word with this key is used; 0 if it is no word.

        A key is a word's letters and digits in lower case, without accents: "Kellogg's" has
        "kelloggs". The reader asks about a few dozen for each frame.
        """


@lru_cache(maxsize=512)  # Choosing a headline asks for each word's key many times.
def key_of(word: str) -> str:
    """Returns the word's letters and digits, in lower case and without accents."""
    return "".join(keys_in(word))


def keys_in(text: str) -> list[str]:
    """Returns the key of each word. A hyphen separates words."""
    text = text.casefold()
    if not text.isascii():
        for sign, letters in ("œ", "oe"), ("æ", "ae"), ("ø", "o"), ("™", " "):
            text = text.replace(sign, letters)
        text = unicodedata.normalize("NFKD", text)
    return _KEY.findall(_INSIDE_A_WORD.sub("", text))
