"""Rewrite a whole text for the voice."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from device.data.languages import languages
from device.speech.normaliser import abbreviations, characters, fractions, numerals, signs, units
from device.speech.normaliser.amounts import Amount, amounts_in
from device.speech.normaliser.numerals import SpokenNumber
from device.speech.normaliser.signs import TextBetween
from device.speech.text.language import current_language, speaking
from device.speech.text.voices import by_voice, in_voice_of

# "2-2 1/2 hours" is a range. In "6-12 1/2 tablet", the half is a dose and the rest an age.
MAX_RANGE_TO_A_FRACTION = 3


class _Piece(NamedTuple):
    """An amount, or the gap between two."""

    written: str
    said: str
    is_gap: bool = False
    is_whole_number: bool = False


def normalised(text: str) -> str:
    """`text` as eSpeak should be given it, each stretch in the words of its own voice.

    Whether "1.250" has decimals or thousands is judged by the other amounts in its stretch. The
    rest of a page is no guide, as it may be in another language. Normalising twice changes nothing.
    """
    stretches = []
    for language, words in by_voice(text):
        if language is None or language in languages():
            with speaking(language or current_language()):
                said = _joined(list(_pieces(words)))
            stretches.append(in_voice_of(language or "", said))
        else:
            stretches.append(_in_untranslated(language, words))
    return "".join(stretches)


def normalised_size(size: str) -> str:
    """As `normalised`, for a record's size, in which a unit may be a word or a code."""
    return _joined(list(_pieces(size, is_size=True)))


@cache
def _words_in_numbers(language: str) -> frozenset[str]:
    with speaking(language):
        samples = " ; ".join(["[?]", "½", "1½", "2½", "⅓", "¼", "⅕", "⅙", "⅛", "⅒", "1/16 g"])
        said = normalised(f"{samples} ; <1 ; >1 ; ≤1 ; ≥1 ; ±1 ; ~1 ; -1 ; 1-2 ; 1/1 ; 1x1")
    return frozenset(re.findall(r"[^\W\d]+", said))


def words_in_numbers(language: str | None) -> frozenset[str]:
    """The words that a number, its sign or a range may be made of, in a stretch's language."""
    return _words_in_numbers(language if language in languages() else current_language())


def amounts_of_size(size: str) -> tuple[str, list[tuple[Amount, SpokenNumber]]]:
    """The size made uniform, and each of its amounts with how it is read."""
    size = fractions.marked(characters.uniform(size))
    return size, [(each, _in_size(each)) for each in amounts_in(size, is_size=True)]


def _pieces(text: str, is_size: bool = False) -> Iterator[_Piece]:
    text = fractions.marked(characters.uniform(text))
    amounts = list(_with_ages_apart(text, list(amounts_in(text, is_size))))
    gaps = [TextBetween(text, left, right) for left, right in pairwise([None, *amounts, None])]
    is_range = _ranges(gaps)
    decimal_mark = _decimal_mark(amounts)
    for place, gap in enumerate(gaps):
        words = signs.as_range(gap) if is_range[place] else _gap_in_words(gap)
        yield _Piece(gap.written, words, is_gap=True)
        if amount := gap.right:
            is_code = any(_is_in_code(gaps[at], is_range[at]) for at in (place, place + 1))
            reading = _in_size(amount) if is_size else _in_text(amount, decimal_mark, is_code)
            written, is_whole = text[amount.start : amount.end], amount.number.isdecimal()
            yield _Piece(written, amount.in_words(reading), is_whole_number=is_whole)


def _with_ages_apart(text: str, amounts: list[Amount]) -> Iterator[Amount]:
    """Parts a whole number from its fraction, where it is more likely to end a range of ages."""
    for left, amount in pairwise([None, *amounts]):
        assert amount
        whole, _, part = amount.number.partition(" ")
        is_after_dash = fractions.BAR in part and signs.is_dash(TextBetween(text, left, amount))
        low = left.read().value if left and is_after_dash else None
        if low is None or int(whole) - low < MAX_RANGE_TO_A_FRACTION:
            yield amount
            continue
        end = amount.start + len(whole)
        yield Amount(amount.start, end, whole)
        yield replace(amount, start=end + 1, number=part, reading=next(amounts_in(part)).reading)


def _ranges(gaps: list[TextBetween]) -> list[bool]:
    """Whether each gap is a range's dash. "1-0-1" has none: it is a date, a code or doses."""
    dashes = ["", *(gap.written if signs.is_dash(gap) else "" for gap in gaps), ""]
    return [
        bool(dash) and signs.is_range(gap) and not _is_chained(dash, before, after)
        for gap, before, dash, after in zip(gaps, dashes, dashes[1:], dashes[2:], strict=False)
    ]


def _is_chained(dash: str, *neighbours: str) -> bool:
    return any(each and (" " in dash or " " not in each) for each in neighbours)


def _is_in_code(gap: TextBetween, is_range: bool) -> bool:
    has_unit = any(each and each.unit for each in (gap.left, gap.right))
    return signs.is_dash(gap) and " " not in gap.written and not is_range and not has_unit


def _decimal_mark(amounts: list[Amount]) -> str:
    """The one mark that all the amounts agree on, or nothing.

    Only a number with a unit's symbol counts. That leaves out times and section numbers, and the
    scanner's own numbers, which are in the user's convention and have their units in words.
    """
    marks = {numerals.decimal_mark_of(each.number) for each in amounts if each.unit} - {""}
    return marks.pop() if len(marks) == 1 else ""


def _in_text(amount: Amount, decimal_mark: str, is_code: bool) -> SpokenNumber:
    if is_code and not amount.reading and amount.number.isdecimal():
        return SpokenNumber(numerals.as_code(amount.number))
    may_be_scanners_own = not amount.unit and numerals.voices_decimal_mark() in amount.number
    return amount.read("" if may_be_scanners_own else decimal_mark)


def _in_size(amount: Amount) -> SpokenNumber:
    """Reads an amount in a pack's size, where "1,500 kg" has decimals and "1,500 g" thousands."""
    mark = "." if "." in amount.number else ","
    if amount.unit in (units.KILOGRAM, units.LITRE) or (
        amount.unit in (units.OUNCE, units.FLUID_OUNCE, units.POUND) and mark == "."
    ):
        return amount.read(mark)
    if amount.unit in (units.GRAM, units.MILLILITRE) and amount.number.endswith("0"):
        return amount.read("," if mark == "." else ".")
    return amount.read()


def _gap_in_words(gap: TextBetween) -> str:
    words = abbreviations.in_words(signs.in_words(gap))
    if gap.left and re.match(r"[^\W\d]", words) and not _is_plain(gap.left):
        words = f" {words}"
    if gap.right and re.search(r"[\w.,]$", words) and not _is_plain(gap.right, words):
        words = f"{words} "
    return words


def _is_plain(amount: Amount, before: str = "") -> bool:
    """Whether it is said as it is written, and so can stay joined to a word, as in "B12"."""
    is_same = not amount.unit and amount.read().words == amount.number
    return is_same and not before.endswith((".", ","))


def _joined(pieces: list[_Piece]) -> str:
    """Joins the spoken pieces, without the spare spaces round each inserted word."""
    written = "".join(each.written for each in pieces)
    said = re.sub(" {2,}", " ", "".join(each.said for each in pieces))
    if "( " not in written:
        said = said.replace("( ", "(")
    said = said if written.startswith(" ") else said.removeprefix(" ")
    return said if written.endswith(" ") else said.removesuffix(" ")


def _in_untranslated(language: str, words: str) -> str:
    """Normalises a language with no translation, by giving its numbers to the user's voice.

    A stretch with nothing but whole numbers, such as "Brie 200g", is left to its own voice.
    """
    pieces = list(_pieces(words))
    if all(each.is_whole_number or each.written.split() == each.said.split() for each in pieces):
        return in_voice_of(language, words)
    runs: list[tuple[str, str]] = []
    for piece in pieces:
        as_written = set(re.findall(r"\w+", piece.written)) if piece.is_gap else set()
        for word in re.findall(r"\W*\w+|\W+", piece.said):
            is_foreign = re.sub(r"\W", "", word) in as_written
            runs.append((language if is_foreign else "", word))
    return "".join(
        in_voice_of(voice, re.sub(" {2,}", " ", "".join(word for _, word in run)))
        for voice, run in groupby(runs, itemgetter(0))
    )
