"""Make spaces, dashes and digits uniform, so that the later steps meet one form of each."""

import re

_SAME = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\ufe63\uff0d", "-"),
        **dict.fromkeys("\u2012\u02d7", "\u2013"),
        **dict.fromkeys("\u00ad\u200b\u2060\ufeff", ""),
        **{chr(0xFEE0 + ord(each)): each for each in "0123456789%+./<>~"},  # full width
        **{"\u2015": "\u2014", "\u2215": "\u2044", "\u02da": "°", "\u301c": "~", "\u223c": "~"},
        **{"\u2103": "°C", "\u2109": "°F", "\u03bc": "µ", "\u2113": "l"},
        **dict.fromkeys("\u2266\u2a7d", "≤"),
        **dict.fromkeys("\u2267\u2a7e", "≥"),
    }
)
_SPACES = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
# A typesetter puts one of these between thousands, and never between two numbers.
_GROUPING_SPACES = ("\u00a0", "\u2007", "\u2009", "\u202f")
_GROUP = re.compile(r"[0-9]{3}(?![0-9])")
_RAISED_POINT = re.compile("(?<=[0-9])[\u00b7\u22c5](?=[0-9])")  # as in British medical print
# An apostrophe is a decimal mark in older Spanish print, and parts thousands in Swiss.
_APOSTROPHE = re.compile(
    "(?<=[0-9])['`\u00b4\u2019](?:(?=[0-9]{1,2} ?(?:[mck]?[gl]\\b|%))|(?=([0-9]{3})\\b))"
)


def uniform(text: str) -> str:
    """`text` with one form of each mark and space. A wide gap between numbers becomes a comma."""
    text = _RAISED_POINT.sub(".", _SPACES.sub(_space, text.translate(_SAME)))
    return _APOSTROPHE.sub(_apostrophe, text)


def _apostrophe(found: re.Match[str]) -> str:
    is_decimal = not found[1] or re.search(r"(?<![0-9])0\Z", found.string[: found.start()][-2:])
    return "," if is_decimal else ""


def _space(found: re.Match[str]) -> str:
    text, start, end = found.string, found.start(), found.end()
    if found[0] == " " or not (
        text[start - 1 : start].isdecimal() and text[end : end + 1].isdecimal()
    ):
        return " "
    if found[0] in _GROUPING_SPACES:
        return "" if _GROUP.match(text, end) else " "
    return ", "
