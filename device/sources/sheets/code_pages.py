"""Guess which of the old Latin code pages a text was saved in.

The statistical detectors need far more text than a short sheet has. This asks only whether each
word could be spelled in some language, so it can be wrong, and the caller must say so.
"""

import re
from itertools import islice

USUAL_CODE_PAGE = "cp1252"
# With the name that the user is given. The earlier one wins a tie.
CODE_PAGES = {
    USUAL_CODE_PAGE: "Windows-1252",
    "mac_roman": "Mac Roman",  # Excel's "CSV (Macintosh)"
    "cp850": "DOS 850",  # Excel's "CSV (MS-DOS)"
    "cp1250": "Windows-1250",
    "iso8859_2": "ISO 8859-2",
    "iso8859_15": "ISO 8859-15",
    "cp1254": "Windows-1254",
    "cp1257": "Windows-1257",
    "cp852": "DOS 852",
}
MAX_WORDS = 2000  # that are looked at. The first few dozen nearly always decide.
# Each language's letters beyond a to z. Icelandic is left out: Turkish would pass for it.
_ALPHABETS = {
    "fr": "àâæçéèêëîïôœùûü",
    "de": "äöüßé",
    "es": "áéíñóúü",
    "it": "àèéìòù",
    "nl": "éèëïöü",
    "pt": "áàâãçéêíóôõú",
    "da": "æøåé",
    "sv": "åäöé",
    "pl": "ąćęłńóśźż",
    "cs": "áčďéěíňóřšťúůýž",
    "sk": "áäčďéíĺľňóôŕšťúýž",
    "hu": "áéíóöőúüű",
    "hr": "čćđšž",
    "ro": "ăâîşţ",
    "tr": "âçğ\u0131İöşü",
    "lt": "ąčęėįšųūž",
    "lv": "āčēģīķļņšūž",
    "et": "äöõüšž",
}
# Signs, by where they may stand in relation to a word.
_BEFORE = "\u2018\u201a“„«»¡¿•€°µ½¼¾\xd7"
_AFTER = "\u2018“”«»…®™©€°ºª²³"
_INSIDE = "\u2019\xb4\u2013\xa0"
_ALONE = "£¥¢§±·—†‡‰¹"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")


def likeliest_code_page(data: bytes) -> str:
    """The code page that gives the fewest words that are impossible in every language.

    A sheet may mix languages. But any code page other than the usual one must suit the most words
    to one language too, because a wrong one can give a different language's letters to each word.
    """
    accented = (found[0] for found in _WORD.finditer(data) if not found[0].isascii())
    words = set(islice(accented, MAX_WORDS))

    def misfits(code_page: str) -> tuple[int, int]:
        possible = [_languages_of(word.decode(code_page, "replace")) for word in words]
        in_one_language = max(sum(language in each for each in possible) for language in _ALPHABETS)
        in_none = possible.count(set())
        return in_none, 0 if code_page == USUAL_CODE_PAGE else len(words) - in_one_language

    return min(CODE_PAGES, key=misfits)


def _languages_of(text: str) -> set[str]:
    """The languages whose alphabet can spell the word. A lone symbol fits them all."""
    if len(text) == 1 and text in _ALONE:
        return set(_ALPHABETS)
    parts = [part.lstrip(_BEFORE).rstrip(_AFTER) for part in re.split(f"[{_INSIDE}]", text)]
    if any(map(_has_a_stray_capital, parts)):
        return set()
    accented = {letter for letter in "".join(parts) if not letter.isascii()}
    return {name for name, own in _ALPHABETS.items() if accented <= set(own + own.upper())}


def _has_a_stray_capital(word: str) -> bool:
    has_small_letters = any(letter.islower() and letter != "ß" for letter in word)
    return has_small_letters and any(each.isupper() and not each.isascii() for each in word[1:])
