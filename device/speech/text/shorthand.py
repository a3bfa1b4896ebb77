"""Shorthand and symbols in public records, which a voice would spell out or stumble on."""

import re
import unicodedata

from device.data.text import without_outer_commas

# Only those with one meaning on a pack: "wht" may be white or wheat, and "bf" beef or breakfast.
_WORDS = {
    **{"asst": "assorted", "asstd": "assorted", "astd": "assorted", "bnls": "boneless"},
    **{"bros": "brothers", "brth": "broth", "btl": "bottle", "chkn": "chicken", "crm": "cream"},
    **{"ctn": "carton", "flvr": "flavor", "flvrd": "flavored", "frz": "frozen", "frzn": "frozen"},
    **{"jr": "junior", "mtn": "mountain", "orig": "original", "pkg": "package", "rstd": "roasted"},
    **{"sknls": "skinless", "slcd": "sliced", "smkd": "smoked", "swt": "sweet"},
    **{"unswt": "unsweetened", "aspt": "aseptic", "asptc": "aseptic", "mrs": "mrs"},
}
_TITLES = {"mt": "Mount", "st": "Saint", "dr": "Doctor", "mr": "Mister", "ft": "Fort"}
_WORD = re.compile(rf"(?<![\w'])({'|'.join(_WORDS)})(?![\w'])\.?", re.IGNORECASE | re.ASCII)
# A title opens a name. Further on, "St." may be a street and "Dr." a drive.
_TITLE = re.compile(
    rf"(?:^|(?<=, )|(?<=\bdiet ))({'|'.join(_TITLES)})(?:\. ?| )(?=[a-z]{{3}})",
    re.IGNORECASE | re.ASCII,
)
_PHRASES = (
    (re.compile(r"(?<!\S)w/o(?:ut)?\b ?", re.IGNORECASE), "without "),
    (re.compile(r"(?<!\S)w/ ?(?=\w{2})", re.IGNORECASE), "with "),
    (re.compile(r"(?<=\w) ?'n' ?(?=\w)|(?<=\w) (?:'n|n') (?=\w)", re.IGNORECASE), " and "),
    (re.compile(r"(?<=\d(?:st|nd|rd|th)) st\b\.?", re.IGNORECASE), " Street"),
)
_EMOJI_FROM = "\u2600"  # Symbols below it, such as the degree sign, carry meaning.


def written_out(text: str) -> str:
    """Expands abbreviations such as "chkn" and "w/o". For English text only."""
    text = _TITLE.sub(lambda found: _TITLES[found[1].lower()] + " ", text)
    text = _WORD.sub(_word, text)
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    return text


def without_ornaments(text: str) -> str:
    """Removes emoji, asterisks and bars, which a voice would name."""
    text = "".join(" " if _is_emoji(letter) else letter for letter in text)
    text = re.sub(r"(?<=\D) [*|•·] (?=\S)", ", ", text)
    text = re.sub(r"_|(?<![\d ])\*+(?!\d)|^\*+|\(\s*\)", " ", text)
    text = re.sub(r"!+(?=,|$)", "", re.sub('"{2,}', '"', text))
    text = re.sub(r" ,(?!\d)", ",", " ".join(text.split()))
    return without_outer_commas(text, "`").removesuffix(" -")


def _word(found: re.Match[str]) -> str:
    word = _WORDS[found[1].lower()]
    if found[1].isupper():
        return word.upper()
    return word.capitalize() if found[1].istitle() else word


def _is_emoji(letter: str) -> bool:
    if letter < _EMOJI_FROM:
        return False
    return letter == "\ufe0f" or unicodedata.category(letter) in ("So", "Sk")
