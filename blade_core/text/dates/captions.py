"""Classify a date by its caption, and find legends such as DD/MM/YY that give its order.

A date is a last day only if all the words that lead up to it are understood. So a caption that is
missing from `phrases.py` loses a date, but never gives a wrong one.
"""

import re
from dataclasses import dataclass
from enum import Enum, auto

from blade_core.text.dates import phrases
from blade_core.text.dates.results import DateKind
from blade_core.text.dates.spelling import fold

# Shorter runs of letters are ignored, as production codes or OCR noise.
MIN_WORD_LETTERS = 3  # beside a caption
MIN_CAPTION_LETTERS = 4  # for a caption that is not understood

_CLEAN_END = re.compile(rf"(^|[~:)]|(?<![A-Z\d])({phrases.FILLER.pattern}|[EPM])|YY|AA|JJ)\W*$")
_SENTENCE_END = re.compile(r"[A-Z]{4}[.!;,] |\d ?(?:[MK]?G|[MC]?L|OZ) ")
_OPENS_A_SENTENCE = re.compile(r"(?<=[a-z]) (?=Use by)")
# OCR may drop the spaces between filler words. The limit of five bounds the regex's backtracking.
_FILLERS = re.compile(f"(?:{phrases.FILLER.pattern}){{1,5}}")
_LOT_AND_NUMBER = re.compile(rf"(?:{phrases.LOT.pattern})[ .:#]*[A-Z\d-]*")

_DAY_WORDS = "D[DO]|TT|GG|DAY|JOUR|TAG|DIA|GIORNO|DAG"
_MONTH_WORDS = "M[MN]M?|MONTH|MOIS|MONAT|MESE?|MAAND"
_YEAR_WORDS = "YY(?:YY)?|AA(?:AA)?|JJJJ|YEAR|ANNEE|JAHR|ANN?O|JAAR"
# JJ is the day in French, but the year in German and Dutch. The other field tells which.
_LEGENDS = {
    "DMY": (f"{_DAY_WORDS}|JJ(?=...?.?AA)", _MONTH_WORDS, f"{_YEAR_WORDS}|JJ"),
    "MDY": (_MONTH_WORDS, f"{_DAY_WORDS}|JJ", f"{_YEAR_WORDS}|JJ"),
    "YMD": (f"{_YEAR_WORDS}|JJ", _MONTH_WORDS, f"{_DAY_WORDS}|JJ"),
    "MY": (_MONTH_WORDS, _YEAR_WORDS),
    "DM": (_DAY_WORDS, _MONTH_WORDS),
    "MD": (_MONTH_WORDS, _DAY_WORDS),
}


class Refusal(Enum):
    """Why a date is rejected."""

    NOT_THE_PACKS = auto()  # It is an offer's or a prescription's, or it is a lot number.
    NOT_UNDERSTOOD = auto()


Meaning = DateKind | Refusal


@dataclass(frozen=True)
class Caption:
    kind: DateKind
    start: int
    end: int
    points_elsewhere: bool  # "see lid": the date beside it is some other date


def find_captions(text: str) -> list[Caption]:
    """The known captions in `text`, from left to right."""
    folded, captions = fold(text), []
    rest = folded
    for kind, pattern in phrases.CAPTIONS.items():
        for match in pattern.finditer(rest):
            elsewhere = phrases.ELSEWHERE.search(folded, match.end()) is not None
            captions.append(Caption(kind, *match.span(), elsewhere))
        rest = pattern.sub(lambda match: "~" * len(match[0]), rest)
    return sorted(captions, key=lambda caption: caption.start)


def meaning_of(before: str, after: str = "", heading: str = "") -> Meaning:
    """A date's kind, or why it is rejected, from the words `before` and `after` it on its line.

    `heading` is the line above it, or to its left, or the line up to an earlier date.
    """
    meaning = meaning_after(before)
    # A caption may begin on the line above.
    if before.strip() and (meaning is Refusal.NOT_UNDERSTOOD or before.lstrip()[0].islower()):
        whole = meaning_after(f"{heading.replace('/', ' ')} {before}")
        meaning = meaning if whole is DateKind.DATE else whole
    if meaning is DateKind.DATE or (meaning is DateKind.USE_BY and _is_generic_expiry(before)):
        if phrases.OFFER.search(fold(f"{heading} {after}")):
            return Refusal.NOT_THE_PACKS
        if phrases.PRESCRIPTION.search(_last_word(heading)):
            return Refusal.NOT_THE_PACKS
    own_start = len(heading) if before.strip() else 0  # of the words that are this date's caption
    if _is_no_last_day(fold(f"{heading} {before}"), own_start):
        return Refusal.NOT_THE_PACKS
    if meaning is not DateKind.DATE:
        return meaning
    if meaning_after(after) is DateKind.MADE or phrases.PRESCRIPTION.search(fold(after)):
        return Refusal.NOT_UNDERSTOOD
    return DateKind.DATE


def meaning_after(words: str) -> Meaning:
    """A date's kind, or why it is rejected, from only the words before it."""
    words = _OPENS_A_SENTENCE.sub(". ", words)
    folded = fold(words)
    if phrases.OTHER_NUMBER.search(folded) and not phrases.PERIOD_FROM.search(folded):
        return Refusal.NOT_THE_PACKS
    if phrases.MADE_INITIALS.search(folded) or _ends_in_a_period(folded):
        return DateKind.MADE
    if captions := find_captions(words):
        return _meaning_by(captions, folded)
    if phrases.OFFER.search(folded) or phrases.PRESCRIPTION.search(folded):
        return Refusal.NOT_THE_PACKS
    if phrases.MADE_ALONE.fullmatch(_last_sentence(folded).strip(" .:-")):
        return DateKind.MADE
    has_a_word = any(len(word) >= MIN_CAPTION_LETTERS for word in _unknown_words(folded))
    return Refusal.NOT_UNDERSTOOD if has_a_word or _leads_to_a_date(folded) else DateKind.DATE


def is_refused_caption(line: str, is_set_like_one: bool = False) -> bool:
    """Whether a line with no date is a caption that is not understood, or is not the pack's.

    Any words count as a caption if `is_set_like_one`: aligned above a date, and of its size.
    """
    folded, captions = fold(line), find_captions(line)
    if not isinstance(meaning_after(line), Refusal):
        return False
    if phrases.LOT.fullmatch(folded.strip(" .:")):
        return is_set_like_one
    if not _unknown_words(folded) and not phrases.PRESCRIPTION.search(folded):
        return False  # the end of a caption that began a line earlier
    ends_in_a_caption = bool(captions) and not _unknown_words(folded[captions[-1].end :])
    return is_set_like_one or ends_in_a_caption or _leads_to_a_date(folded)


def open_captions(line: str) -> list[Caption]:
    """The captions in a line that may be those of a date which is printed apart from them."""
    folded, captions = fold(line), find_captions(line)
    if _ends_in_a_period(folded):
        return [Caption(DateKind.MADE, 0, len(line), False)]
    starts = [caption.start for caption in captions[1:]] + [len(line)]
    return [
        caption
        for caption, end in zip(captions, starts, strict=False)
        if caption.kind == DateKind.MADE
        or (not caption.points_elsewhere and _meaning_by([caption], folded[:end]) == caption.kind)
    ]


def _meaning_by(captions: list[Caption], folded: str) -> Meaning:
    last = captions[-1]
    link = folded[last.end :]
    if phrases.OFFER.search(link) or phrases.PRESCRIPTION.search(link):
        return Refusal.NOT_THE_PACKS
    if _is_no_last_day(folded, last.start):
        return Refusal.NOT_THE_PACKS
    if last.points_elsewhere:  # "see" and the place are two words
        return DateKind.DATE if len(_unknown_words(link)) <= 2 else Refusal.NOT_UNDERSTOOD
    own_words, *translations = link.split("/")
    if _unknown_words(own_words) or phrases.MADE_ALONE.search(" ".join(translations)):
        return Refusal.NOT_UNDERSTOOD
    if len({caption.kind == DateKind.MADE for caption in captions}) > 1:
        is_a_period = last.kind == DateKind.MADE and phrases.PERIOD_FROM.search(folded)
        # "MFG/EXP" stands before both dates, so it gives neither its kind.
        return DateKind.MADE if is_a_period else DateKind.DATE
    # Of "Expiry: use by", the first caption is the one that a word before it would change.
    first = next(each for each in captions if not _unknown_words(folded[each.end : last.start]))
    if not phrases.GENERIC_EXPIRY.match(folded, first.start):
        return last.kind
    opening = folded[: first.start]
    if phrases.OFFER.search(opening) or phrases.PRESCRIPTION.search(_last_word(opening)):
        return Refusal.NOT_THE_PACKS
    # Something else may be what expires.
    subject = _last_sentence(opening).split("/")[-1]
    return Refusal.NOT_UNDERSTOOD if _unknown_words(subject) else last.kind


def _is_no_last_day(folded: str, start: int) -> bool:
    """Whether the caption from `start` on is part of a phrase such as "Do not use before"."""
    return any(each.end() > start for each in phrases.NO_LAST_DAY.finditer(folded))


def _is_generic_expiry(words: str) -> bool:
    folded = fold(words)
    return all(
        phrases.GENERIC_EXPIRY.match(folded, caption.start) for caption in find_captions(words)
    )


def _ends_in_a_period(folded: str) -> bool:
    """Whether the words end like "within 6 months of" or "9 months from packing"."""
    period = phrases.PERIOD_FROM.search(folded)
    if period is None:
        return False
    rest = folded[period.end() :].strip(" .:")
    return not rest or (folded.rstrip().endswith(":") and bool(phrases.MADE_ALONE.fullmatch(rest)))


def _leads_to_a_date(folded: str) -> bool:
    return phrases.LEADS_TO_DATE.search(folded) is not None


def _unknown_words(folded: str) -> list[str]:
    """The words that are not fillers, part of a lot number, or joined to digits."""
    words = re.findall(r"[A-Z\d]+", _LOT_AND_NUMBER.sub(" ", folded))
    return [
        word
        for word in words
        if word.isalpha() and len(word) >= MIN_WORD_LETTERS and not _FILLERS.fullmatch(word)
    ]


def _last_sentence(folded: str) -> str:
    return _SENTENCE_END.split(folded)[-1]


def _last_word(text: str) -> str:
    return "".join(re.findall(r"[A-Z\d]+", fold(text))[-1:])


def ends_cleanly(words: str) -> bool:
    """Whether the words before a date end so that they cannot be its misread first field."""
    folded = fold(words)
    for caption in find_captions(words):
        folded = folded[: caption.start].ljust(caption.end, "~") + folded[caption.end :]
    return _CLEAN_END.search(folded) is not None


def find_legend(text: str) -> str | None:
    """The order that a legend such as DD/MM/YY gives."""
    folded = re.sub(r"(?<![A-Z])([A-Z])(?=/[A-Z]\b)|(?<=/)([A-Z])\b", r"\1\1\2\2", fold(text))
    for order, fields in _LEGENDS.items():
        link = "[ ./-]{0,3}" if len(fields) == 3 else "[./-]"
        pattern = link.join(f"(?:{field})" for field in fields)
        if re.search(f"(?<![A-Z]){pattern}(?![A-Z])", folded):
            return order
    return None
