"""Find each number in a text, with its unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from device.data.languages import ENGLISH
from device.speech.normaliser import durations, fractions, numerals, units, words
from device.speech.normaliser.fractions import BAR
from device.speech.normaliser.numerals import SpokenNumber
from device.speech.normaliser.units import Unit
from device.speech.text.language import current_language

_DIGITS = r"(?:[0-9]+|\[\?\])"
_RUN = rf"{_DIGITS}(?:[.,]{_DIGITS})*"
# The number in "B12" or "Omega-3" is part of a name, so it opens no longer number.
_NOT_IN_A_NAME = r"(?<![A-Z])(?<![^\W\d]-)"
_NUMBER = re.compile(
    # As `formats.in_groups` spells a code. Its "5 G" is no weight, but "2 X 5 G" is.
    r"(?P<spelled>(?<![\w.,])(?!(?:[0-9] |(?<=[0-9] ))X [0-9] (?:[GLl]|[A-Za-z]{2,3})\b)"
    r"(?:[0-9A-Z] ){2,}[0-9A-Z]"
    rf"(?![\w{BAR}]|[.,][0-9]| ?[%°]| (?:[mµk]?g|ml|mcg)\b|-[a-z]))"
    rf"|(?:{_NOT_IN_A_NAME}(?P<whole>[1-9][0-9]{{0,2}})"
    rf"(?: |(?<![0-9]-[0-9])-(?![0-9]+{BAR}[0-9]+-[0-9])))?(?P<top>[0-9]+){BAR}(?P<bottom>[0-9]+)"
    r"|10(?:\^(?P<power>[0-9]{1,2})|(?P<raised>[⁰¹²³⁴-⁹]{1,2}))"
    r"|(?P<telephone>0[0-9]{1,4}(?: [0-9]{2,4}){2,5}(?![0-9]|[.,][0-9]))"
    rf"|{_NOT_IN_A_NAME}[1-9][0-9]{{0,2}}(?:(?: [0-9]{{3}}){{1,4}}|(?:['\u2019][0-9]{{3}}){{1,3}})"
    r"(?![0-9])(?:[.,][0-9]+)*"
    rf"|(?:(?<![.,])[.,])?{_RUN}"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
# The full stop after one of these is theirs, and no decimal point: "ca.5 g".
_SHORT_FORM = re.compile(
    r"\b(?:ca|no|nr|n|min|max|approx|env|art|vol|alc|alk|wt|tel|exp|lot|ref|vit|p)$", re.IGNORECASE
)
_ENDS_IN_A_YEAR = re.compile(r"[0-9]{1,2}[.,](?:19|20)[0-9]{2}")
_NETWORK = re.compile(r"(?:[2-6]|2\.4)G")  # as in a Wi-Fi network's name
# On an American medicine, "5 gr" is five grains, which is a third of a gram.
_GRAINS = re.compile(r"(?:10|[0-9]?)(?![0-9]).*grs?", re.IGNORECASE)
_QUOTATION_MARK = re.compile(r"""(“|(?<![^ (:])(?:"|''))|["”]|\'\'""")  # The group opens one.
_MAX_QUOTATION = 1000  # characters
# The full stop of "tsp." or "I.U." would be heard as the end of a sentence.
_UNITS_STOP = re.compile(r"\.(?= [a-zà-ÿ(]|[,/)])|(?:(?<=[oO][zZ])|(?<=[lL][bB]))\.(?= [^\d])")
_SLASH = re.compile(" ?/ ?")
_MEASURES = (
    *(units.KILOGRAM, units.GRAM, units.LITRE, units.DECILITRE, units.MILLILITRE),
    *(units.HOUR, units.MINUTE, units.SQUARE_METRE, units.SQUARE_CENTIMETRE, units.DOSE),
)
_ONE_LETTER_DAY = re.compile(r"[dj](?![\w'\u2019])")
_LONGEST_SHORT_FORM = 8  # characters


@dataclass(frozen=True)
class Amount:
    start: int
    end: int
    number: str  # as it is written
    unit: Unit | None = None
    measures: tuple[Unit, ...] = ()  # what it is per, as in "mg/kg/h"
    reading: SpokenNumber | None = None  # set if it does not depend on the text's decimal mark
    is_spelled: bool = False  # It is already in single characters.
    is_adjective: bool = False  # as in "a 15-oz can"
    is_duration: bool = False  # as in "1h30". Its `reading` includes the units.

    def read(self, decimal_mark: str = "") -> SpokenNumber:
        return self.reading or numerals.read(self.number, decimal_mark)

    def in_words(self, reading: SpokenNumber) -> str:
        if not self.unit or self.is_duration:
            return reading.words
        is_part = BAR in self.number and reading.value is not None and reading.value < 1
        value = Decimal(1) if is_part or self.is_adjective else reading.value
        measures = [words.per(units.alone(each)) for each in self.measures]
        return " ".join([units.with_unit(reading.words, self.unit, value), *measures])


def amounts_in(text: str, is_size: bool = False) -> Iterator[Amount]:
    """Each amount in `text`, which has been through `characters.uniform` and `fractions.marked`."""
    place = 0
    while found := _NUMBER.search(text, place):
        if _opens_with_punctuation(found):
            place = found.start() + 1
            continue
        amount = _duration(text, found.start()) or _amount(found, is_size)
        place = amount.end
        yield amount


def _opens_with_punctuation(found: re.Match[str]) -> bool:
    """Whether a leading mark belongs to the word before it, as in "sugar,5% salt"."""
    before = found.string[max(0, found.start() - _LONGEST_SHORT_FORM) : found.start()]
    if found[0].startswith(","):
        return bool(re.search(r"[\w)\]%*]$", before))
    return found[0].startswith(".") and bool(_SHORT_FORM.search(before))


def _duration(text: str, start: int) -> Amount | None:
    if not (duration := durations.duration_at(text, start)):
        return None
    end, unit, reading = duration
    if text[end - 1] in '"”' and closes_a_quotation(text, start):
        return None
    return Amount(start, end, text[start:end], unit, reading=reading, is_duration=True)


def _amount(found: re.Match[str], is_size: bool) -> Amount:
    text, start, end = found.string, found.start(), found.end()
    number = re.sub("['\u2019]", "", found[0])
    is_in_name = text[start - 1 : start].isupper() and not re.search("[0-9 ]X$", _before(found))
    if found["spelled"] or (is_in_name and number.isdecimal()):
        as_written = SpokenNumber(number)
        return Amount(start, end, number, reading=as_written, is_spelled=bool(found["spelled"]))
    joint = text[end : end + 1]
    written_unit = units.unit_at(text, end + (joint in (" ", "-")), is_size)
    if not written_unit or _may_be_no_unit(found, *written_unit, is_size):
        is_code = is_in_name or bool(_ENDS_IN_A_YEAR.fullmatch(number))
        return Amount(start, end, number, reading=_fixed_reading(found, is_code))
    unit, end = written_unit
    measures, end = _measures_at(text, end)
    reading = _fixed_reading(found, is_code=is_in_name)
    return Amount(start, end, number, unit, measures, reading, is_adjective=joint == "-")


def _may_be_no_unit(found: re.Match[str], unit: Unit, end: int, is_size: bool) -> bool:
    """Whether what follows a number, up to `end`, only looks like `unit`."""
    text, start = found.string, found.start()
    if unit is units.INCH and not text[end - 1].isalpha():
        return closes_a_quotation(text, start) or text[start - 1 : start] in ("'", "\u2019")
    if is_size:
        return False
    may_be_grains = current_language() == ENGLISH and _GRAINS.fullmatch(text, start, end)
    return bool(may_be_grains or _NETWORK.fullmatch(text, start, end))


def closes_a_quotation(text: str, place: int) -> bool:
    """Whether a double quotation is open at `place`, so that the next such mark closes it."""
    marks = _QUOTATION_MARK.findall(text, max(0, place - _MAX_QUOTATION), place)
    return bool(marks and marks[-1])


def _before(found: re.Match[str]) -> str:
    return found.string[max(0, found.start() - 2) : found.start()]


def _fixed_reading(found: re.Match[str], is_code: bool) -> SpokenNumber | None:
    if found["top"]:
        whole, top, bottom = found["whole"] or "", int(found["top"]), int(found["bottom"])
        value = int(whole or 0) + Decimal(top) / bottom
        return SpokenNumber(fractions.in_words(whole, top, bottom), value)
    if power := found["power"] or found["raised"]:
        return SpokenNumber(f"10 {words.to_the_power_of(power.translate(_RAISED))}")
    if found["telephone"]:
        return SpokenNumber(", ".join(map(numerals.as_code, found[0].split())))
    # "salt ,5 g" may have a misplaced comma, and "Fat.5 g" a full stop.
    may_be_punctuation = re.fullmatch(r"[\w)%] ,|.?[\w)%]\.", _before(found) + found[0][0])
    return SpokenNumber(numerals.as_code(found[0])) if is_code or may_be_punctuation else None


def _measures_at(text: str, place: int) -> tuple[tuple[Unit, ...], int]:
    """The units that follow slashes with no number, and where the last one ends."""
    measures = []
    while True:
        if stop := _UNITS_STOP.match(text, place):
            place = stop.end()
        if not (slash := _SLASH.match(text, place)):
            break
        if day := _ONE_LETTER_DAY.match(text, slash.end()):
            measure, place = units.DAY, day.end()
        elif (found := units.unit_at(text, slash.end())) and found[0] in _MEASURES:
            measure, place = found
        else:
            break
        measures.append(measure)
    return tuple(measures), place
