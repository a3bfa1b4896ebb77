"""Normalises text, so that it can be compared with the vocabulary."""

import re
import unicodedata

# Accents, soft hyphens and the invisible characters that web pages leave inside words.
_INVISIBLE = re.compile("[\u0300-\u036f\u00ad\u200b-\u200d\u2060\ufeff]")
_GAP = re.compile(r"[\W_]+|(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)")


def unaccented(text: str) -> str:
    """The text in lower case, without accents or invisible characters."""
    text = text.casefold()
    if text.isascii():
        return text
    return _INVISIBLE.sub("", unicodedata.normalize("NFKD", text.replace("œ", "oe")))


def plain(text: str) -> str:
    """Only words and numbers, with one space between them. A space at either end is kept."""
    return _GAP.sub(" ", unaccented(text).replace("&", " and "))
