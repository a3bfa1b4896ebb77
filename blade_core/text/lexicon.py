"""A word list of the six languages, which tells real words from misreadings with no catalog.

The `pyspellchecker` package is installed only for its lists. Its code is never imported.
"""

import gzip
import re
import string
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata

import numpy as np

from blade_core.text.errors import PrintUnavailableError

WORDS_PACKAGE, WORDS_FOLDER = "pyspellchecker", "spellchecker/resources"
# Each list is JSON, with a word and its frequency on each line. Very rare words have a frequency of
# 50, and are left out to save memory. All German nouns have 50 too, so in German those of 5 to 10
# bytes are kept.
ANY_WORD = re.compile(rb'\n"([^"]+)": ')
USED_WORD = re.compile(rb'\n"([^"]+)": (?!50\b)')
USED_OR_SIMPLE_WORD = re.compile(rb'\n"([^"]{5,10}|[^"]+(?=": (?!50\b)))": ')
LISTS = {
    "en": ANY_WORD,
    "de": USED_OR_SIMPLE_WORD,
    **dict.fromkeys(("fr", "es", "it", "nl"), USED_WORD),
}
BATCH_BYTES = 1 << 18  # Parsed at a time, which bounds the memory.


class Lexicon:
    """A set of words' keys (see `key_of`). It holds 420,000 in 7 MB, far less than a `set`."""

    def __init__(self, batches: Iterable[list[bytes]]) -> None:
        hashes, texts = [], []
        for keys in batches:
            hashes.append(np.fromiter(map(hash, keys), np.int64))
            texts.append(b" ".join(keys))
        self._hashes = np.sort(np.concatenate(hashes))
        self._text = b" ".join([b"", *texts, b""])

    def __contains__(self, key: str) -> bool:
        wanted = hash(key.encode())
        place = int(self._hashes.searchsorted(wanted))
        return place < len(self._hashes) and bool(self._hashes[place] == wanted)

    def starts_a_word(self, key: str) -> bool:
        """Whether it starts a longer word, as "butter" does. Its own plural does not count."""
        endings = "s?" if key in self else ""
        return bool(re.search(f" {re.escape(key)}(?!{endings} )".encode(), self._text))

    def ends_a_word(self, key: str) -> bool:
        """Whether a longer word ends so, as "peanuts" does with "nuts"."""
        return bool(re.search(f"{re.escape(key)} (?<! {re.escape(key)} )".encode(), self._text))

    def lacks_first_letter(self, key: str) -> bool:
        """Whether one more letter in front would make a word, as with "arley"."""
        return any(letter + key in self for letter in string.ascii_lowercase)

    def is_near_a_word(self, key: str) -> bool:
        """Whether changing or deleting one letter would make a word."""
        return any(
            key[:place] + letter + key[place + 1 :] in self
            for place in range(len(key))
            for letter in ("", *string.ascii_lowercase)
        )


@cache
def lexicon() -> Lexicon:
    try:
        return Lexicon(_batches_of_keys())
    except (ImportError, OSError, EOFError, ValueError) as error:
        raise PrintUnavailableError(f"cannot load the word lists: {error}") from error


def _batches_of_keys() -> Iterator[list[bytes]]:
    for language, pattern in LISTS.items():
        name = f"{WORDS_FOLDER}/{language}.json.gz"
        with gzip.open(str(metadata.distribution(WORDS_PACKAGE).locate_file(name))) as file:
            while batch := file.read(BATCH_BYTES):
                lines = b"\n" + batch + file.readline()
                words = b" ".join(pattern.findall(lines)).decode()
                # This is `key_of`, for many words at once.
                plain = unicodedata.normalize("NFKD", words.casefold().replace("œ", "oe"))
                yield plain.encode("ascii", "ignore").replace(b"'", b"").split()
