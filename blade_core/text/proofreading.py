"""Mends the few slips that come of letters which look alike in sans-serif type."""

import re

from blade_core.text.lexicon import lexicon
from blade_core.text.vocabulary import key_of

_SLIPS = (
    # The French and Italian article, which English "I'm" and "I'll" never resemble.
    (re.compile(r"\bI(?=['\u2019][aeiouhéèœ])"), "l"),
    (re.compile(r"(?<=[^\W\d]{2}[:,;])(?=[^\W\d]{2})"), " "),
)
_WORD_WITH_A_BAR = re.compile(r"\b(?=[^\W\d]*[Il])[^\W\d]{2,}\b(?!['\u2019])")
_ROMAN = re.compile("[IlVX]+")


def proofread(text: str) -> str:
    for slip, correction in _SLIPS:
        text = slip.sub(correction, text)
    return _WORD_WITH_A_BAR.sub(lambda word: _with_i_and_l_told_apart(word[0]), text)


def _with_i_and_l_told_apart(word: str) -> str:
    """Capital I and small l are one shape, so the word's case and the lexicon must decide."""
    others = word.replace("I", "").replace("l", "")
    if word in ("lU", "Ul") or (_ROMAN.fullmatch(word) and others):
        return word.replace("l", "I")
    if key_of(word) in lexicon() or not others:
        return word
    if others.isupper() and len(others) > 1:
        spellings = [word.replace("l", "I")]
    else:
        rest = word[1:].replace("I", "l")
        spellings = [word[0] + rest, "I" + rest] if word[0] == "l" else [word[0] + rest]
        spellings += ["l" + rest] * (word[0] == "I")
    return next((each for each in spellings if key_of(each) in lexicon()), word)
