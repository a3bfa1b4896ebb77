"""Mends the recogniser's few regular slips, such as taking a capital I for a small l."""

import re

from blade_core.text.lexicon import lexicon
from blade_core.text.vocabulary import key_of

_SLIPS = (
    # What is left of the dots that lead from one cell of a table to the next.
    (re.compile(r" ?\.{2,}$"), ""),
    # The French and Italian article, which English "I'm" and "I'll" never resemble.
    (re.compile(r"\bI(?=['\u2019][aeiouhéèœ])"), "l"),
    (re.compile(r"(?<=[^\W\d]{2}[:,;])(?=[^\W\d]{2})"), " "),
)
_WORD_WITH_A_BAR = re.compile(r"\b(?=[^\W\d]*[Il])[^\W\d]{2,}\b(?!['\u2019])")
TELLING_START = 5  # letters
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
    if not others or (key_of(word) in lexicon() and not re.search("[a-z]I[a-z]", word)):
        return word
    if others.isupper() and len(others) > 1:
        spellings = [word.replace("l", "I")]
    else:
        rest = word[1:].replace("I", "l")
        spellings = [word[0] + rest, "I" + rest] if word[0] == "l" else [word[0] + rest]
        spellings += ["l" + rest] * (word[0] == "I")
    known = (each for each in spellings if key_of(each) in lexicon())
    return next(known, None) or _with_likelier_start(word)


def _with_likelier_start(word: str) -> str:
    """For a word that the lexicon lacks, as it does "Iodised": some words start as that does."""
    if word[0] != "l" or len(word) <= TELLING_START:
        return word
    rest, starts_a_word = key_of(word)[1:TELLING_START], lexicon().starts_a_word
    return f"I{word[1:]}" if starts_a_word(f"i{rest}") and not starts_a_word(f"l{rest}") else word
