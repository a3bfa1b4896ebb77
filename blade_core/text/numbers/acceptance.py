"""The acceptance rule for a number: two kinds of recogniser agree, and no rival comes near.

PP-OCR is good at digits in real print, but it passes over small marks, and gives "4" for ¼ with
full confidence. The number recogniser was trained to see just those things. So each candidate is
scored by the number recogniser's odds, times the chance that PP-OCR would have answered as it did
if that candidate were the truth.
"""

import re
import unicodedata
from collections.abc import Sequence

from blade_core.text.numbers.alphabet import FRACTIONS, OTHER_FRACTION
from blade_core.text.numbers.forms import NO_NUMBER, Odds

# The chance that PP-OCR loses a mark, a gap or a digit; and that it makes any other mistake.
PASSED_OVER, MISREAD = 0.1, 0.004
MIN_INK_ODDS = 0.002  # The number recogniser has seen only rendered type, so it rules nothing out.
MIN_OCR_SUPPORT = 0.3  # PP-OCR's odds, averaged over its readings
# A number's share of all the candidates' scores. It needs more after only one look, and if it has
# a fraction, as PP-OCR says little of which fraction that is.
MIN_SHARE, MIN_SHARE_ALONE = 0.98, 0.995


def accepted(ink: Sequence[Odds], ocr: Sequence[Odds]) -> str | None:
    """Returns the number's spelling, "" if there is surely none, or None if it is unclear.

    `ink` has the number recogniser's odds for each crop, and `ocr` has PP-OCR's. One crop of each
    is enough only for a very clear number with no fraction.
    """
    scores = _scores(ink, ocr)
    best = max(scores, key=lambda number: scores[number])
    is_first_look = len(ink) == 1
    if "|" in best or OTHER_FRACTION in best or (is_first_look and _has_fraction(best)):
        return None
    support = sum(odds for read, odds in _mean(ocr).items() if _is_read_as(best, read))
    share = scores[best] / sum(scores.values())
    is_sure = share >= (MIN_SHARE_ALONE if is_first_look or _has_fraction(best) else MIN_SHARE)
    return best if is_sure and support >= MIN_OCR_SUPPORT else None


def is_likeliest_no_number(ink: Sequence[Odds], ocr: Sequence[Odds], is_a_word: bool) -> bool:
    """A letter or a speck that is only a little like a digit should not be called a number.

    If PP-OCR has a word there, such as "to", it has passed nothing over: it would have misread.
    """
    scores = _scores(ink, ocr)
    scores[NO_NUMBER] = scores.get(NO_NUMBER, 0) * (PASSED_OVER / MISREAD if is_a_word else 1)
    return max(scores, key=lambda number: scores[number]) == NO_NUMBER


def _scores(ink: Sequence[Odds], ocr: Sequence[Odds]) -> Odds:
    by_ink, by_ocr = _mean(ink), _mean(ocr)
    return {
        number: MIN_INK_ODDS * by_ocr.get(number, 0)
        + by_ink.get(number, 0) * sum(p * _chance_of(read, number) for read, p in by_ocr.items())
        for number in (*by_ink, *by_ocr)
    }


def _mean(readings: Sequence[Odds]) -> Odds:
    numbers = dict.fromkeys(number for odds in readings for number in odds)
    return {each: sum(odds.get(each, 0) for odds in readings) / len(readings) for each in numbers}


def _chance_of(read: str, truth: str) -> float:
    if _is_read_as(truth, read):
        return 1.0
    rest = iter(truth)
    is_part = all(character in rest for character in read.replace("|", ""))
    return PASSED_OVER if is_part or _has_fraction(truth) else MISREAD


def _has_fraction(number: str) -> bool:
    return any(character in FRACTIONS + OTHER_FRACTION for character in number)


def _is_read_as(truth: str, read: str) -> bool:
    """Whether `read` is what PP-OCR gives for `truth` when it makes no mistake but its usual ones.

    For any small fraction it may give ½, some of the fraction's digits, or no number at all.
    """
    if not _has_fraction(truth):
        return truth == re.sub("([¼½¾])", lambda glyph: f" {_slashed(glyph[0])}", read).strip()
    return bool(re.fullmatch("".join(map(_pattern_for, truth)), read))


def _pattern_for(character: str) -> str:
    if character == OTHER_FRACTION:
        return r"[ \d/¼½¾]{0,5}"
    if character not in FRACTIONS:
        return re.escape(character)
    top, bottom = _slashed(character).split("/")
    # "1½" is far likelier to be one and a half than a misreading of a half.
    return rf"[ |]?(?!1[¼½¾]){top}?[¼½¾]?/?{bottom}?[¼½¾]?"


def _slashed(fraction: str) -> str:
    return unicodedata.normalize("NFKC", fraction).replace("\N{FRACTION SLASH}", "/")
