"""Writes the verdict on a number into PP-OCR's text of the line."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from blade_core.text.marks import UNCLEAR_NUMBER
from blade_core.text.numbers.forms import NO_NUMBER, NUMBER, LineSpan, numbers_in, spelling

MAX_REACH = 0.4  # line heights from a number's end, within which a character is a misreading of it
STRAY_NUMERATOR = re.compile(r"[¹²³]/?(?= ?(?:\[\?\]|[¼-¾⅐-⅞]))")  # The fraction's top, read twice.
LOOKALIKES = {"0": "o", "1": "l", "5": "s", "9": "g"}  # as in "0il", "m1" and "10 9"


class PlacedText(NamedTuple):
    text: str
    places: Sequence[float]  # of each character, in pixels along the line


class Edit(NamedTuple):
    first: int
    last: int
    text: str


def corrected(
    read: PlacedText,
    seen: PlacedText,
    verdicts: Sequence[tuple[LineSpan, str | None]],
    height: float,
) -> str:
    """`read` is PP-OCR's text, and `seen` the number recogniser's. Verdicts run left to right."""
    text, done = "", 0
    for site, number in verdicts:
        found = [match for match, span in numbers_in(*read) if span.overlaps(site)]
        if number == NO_NUMBER:
            edits = [_as_a_letter(match, read, seen, height) for match in found]
        else:
            edits = [_as_a_number(number, found, site, read, seen, height)]
        for first, last, new in edits:
            text, done = text + read.text[done:first] + new, max(done, last)
    return re.sub(" +", " ", STRAY_NUMERATOR.sub(" ", text + read.text[done:])).strip()


def _as_a_number(
    number: str | None,
    found: Sequence[re.Match[str]],
    site: LineSpan,
    read: PlacedText,
    seen: PlacedText,
    height: float,
) -> Edit:
    """Keeps PP-OCR's characters if they are the number. Puts back a lost space or degree sign."""
    seen_first, seen_last = _characters_in(site.grown(1), seen)
    # Beside a fraction, PP-OCR often has a stray letter or sign that is really its other half.
    if [spelling(match[0]) for match in found] == [number] and str(number).isascii():
        (first, last), text = found[0].span(), found[0][0]
    else:
        first, last = _characters_in(_own_room(site, seen, height), read)
        text = _as_seen(number, seen.text[seen_first:seen_last]) if number else UNCLEAR_NUMBER
        # The mark that ends a clause is not part of a misread number.
        while last > first and read.text[last - 1] in ",.:;)" and read.places[last - 1] > site.end:
            last -= 1
    if seen.text[:seen_first].endswith(" ") and read.text[:first][-1:].isalnum():
        text = f" {text}"
    if re.match(" ?°[cf]", seen.text[seen_last:]) and re.match(" ?[CF]", read.text[last:]):
        return Edit(first, last + read.text[last:].startswith(" "), f"{text}°")
    if seen.text[seen_last:].startswith(" ") and read.text[last:][:1].isalnum():
        text = f"{text} "
    return Edit(first, last, text)


def _as_seen(number: str, seen: str) -> str:
    """The number recogniser's text if it has the number, such as "6,2 g" for PP-OCR's "6,29"."""
    return seen if [spelling(each) for each in NUMBER.findall(seen)] == [number] else number


def _as_a_letter(digits: re.Match[str], read: PlacedText, seen: PlacedText, height: float) -> Edit:
    """For what PP-OCR alone took for a number. It is unclear unless it is a letter's lookalike."""
    place = read.places[digits.start()]
    first, last = _characters_in(LineSpan(place, place).grown(MAX_REACH * height), seen)
    letter = LOOKALIKES.get(digits[0])
    if letter is None or letter not in seen.text[first:last]:
        return Edit(*digits.span(), UNCLEAR_NUMBER)
    is_capital = letter != "g" and read.text.isupper()
    return Edit(*digits.span(), letter.upper() if is_capital else letter)


def _own_room(site: LineSpan, seen: PlacedText, height: float) -> LineSpan:
    """The site, out to half way to the characters on either side of it."""
    others = [at for at, each in zip(seen.places, seen.text, strict=True) if each != " "]
    widest = site.grown(MAX_REACH * height)
    start = max((widest.start, *((at + site.start) / 2 for at in others if at < site.start - 1)))
    end = min((widest.end, *((at + site.end) / 2 for at in others if at > site.end + 1)))
    return LineSpan(start, end)


def _characters_in(span: LineSpan, line: PlacedText) -> tuple[int, int]:
    """Returns their range in the text, without spaces at its ends."""
    first, last = bisect_left(line.places, span.start), bisect_right(line.places, span.end)
    text = line.text[first:last]
    first += len(text) - len(text.lstrip())
    return first, max(first, last - len(text) + len(text.rstrip()))
